"""The compiled solver, which raises the exceptions of parakin.errors."""

from collections.abc import Sequence
from typing import TypedDict

from parakin.cases import Source
from parakin.datasets import Contents
from parakin.listener import Listener
from parakin.running import CoarseModel

version: str

class Outcome(Contents):
    file: bytes  # the result, if it is not in memory; or the checkpoint of a run that stopped
    on_disk: bool
    stopped: bool

class Grids(TypedDict):
    cells: list[int]
    velocities: Sequence[tuple[float, float, int]]  # the ends and the cells of each axis
    slices: int
    steps_per_slice: float
    order: int
    fluid: bool
    fluid_cfl: float

def run(
    source: Source,
    output: bytes,
    communicator: int | None,
    listener: Listener,
    model: CoarseModel | None,
    threads: int,
    resume: bool,
    /,
) -> Outcome:
    """The communicator is MPI's Fortran handle."""

def grids(source: Source, /) -> Grids: ...
def mpi_version() -> str: ...
def allowed_processors() -> list[int]:
    """The processors of the whole process, even if OpenMP has bound this thread to one."""

def cgroup_cores() -> float:
    """The cgroup's quota of processor time, in cores; infinity if there is none."""

def abort_job_at_exit() -> None:
    """Ends all ranks, if there are several, once Python has shut down and closed its files."""
