"""The compiled solver, which raises the exceptions of parakin.errors."""

from collections.abc import Callable, Sequence
from typing import TypedDict

from parakin.cases import Source
from parakin.datasets import Contents
from parakin.listener import Listener
from parakin.results import Array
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
    integral_every: int

class SteadyCase(TypedDict):
    input: str  # as a result records it
    tolerance: float
    saves_state: bool
    faces: list[list[float]]  # along x, and in 2D along y
    periodic: list[bool]
    # The initial density in the cells of closed regions, and 0 in the others; x runs first. None if
    # the steady state may depend on more of the initial data than on those regions' masses.
    kept_density: Array | None

class JudgedQuantity(TypedDict):
    values: list[Array]  # of each run, on the cells of the first
    weights: Array  # the volume, the mass or the area that each value stands for
    size: float
    scale: float  # of which its error is given as a part

def run(
    source: Source,
    output: bytes,
    communicator: int | None,
    listener: Listener,
    model: CoarseModel | None,
    threads: int,
    resume: bool,
    timeline: bytes,
    /,
) -> Outcome:
    """The communicator is MPI's Fortran handle."""

def grids(source: Source, /) -> Grids: ...
def judged_quantities(
    runs: Sequence[tuple[Source, Callable[[str], Array]]], /
) -> dict[str, JudgedQuantity]:
    """What accuracy.check judges. Each function gives a dataset of its run at the last time."""

def richardson_factor(ratio: float, order: float, /) -> float:
    """From the change on cells that are `ratio` times as wide, to the error before it."""

def steady_case(source: Source, /) -> SteadyCase | None:
    """None for a run that follows the time."""

def mpi_version() -> str: ...
def allowed_processors() -> list[int]:
    """The processors of the whole process, even if OpenMP has bound this thread to one."""

def cgroup_cores() -> float:
    """The cgroup's quota of processor time, in cores; infinity if there is none."""

def abort_job_at_exit() -> None:
    """Ends all ranks, if there are several, once Python has shut down and closed its files."""
