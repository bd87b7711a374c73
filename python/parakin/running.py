"""One run, in this process."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from parakin import datasets
from parakin.cases import Case, Overrides, Source, source_of
from parakin.errors import InputError, Stopped
from parakin.extension import require_extension
from parakin.listener import Listener, Progress
from parakin.results import Array

if TYPE_CHECKING:
    import xarray

    from parakin._core import Grids

CoarseModel = Callable[[Array, float, float], ArrayLike]

# MPI and HDF5 serve one thread at a time.
SOLVER_LOCK = threading.RLock()


def grids(source: Source) -> Grids:
    require_extension()
    from parakin import _core

    with SOLVER_LOCK:
        return _core.grids(source)


def handle_of(comm: Any) -> int:
    """The communicator's Fortran handle, checked: one from another MPI would end the process."""
    from mpi4py import MPI

    from parakin import _core

    if not isinstance(comm, MPI.Intracomm) or comm == MPI.COMM_NULL:
        raise InputError(f"comm must be an intracommunicator of mpi4py, not {comm!r}")
    if not MPI.Get_library_version().startswith(_core.mpi_version()):
        raise InputError(f"mpi4py was built with another MPI than Parakin's, {_core.mpi_version()}")
    return int(comm.py2f())


def solve(
    source: Source,
    listener: Listener,
    output: str | os.PathLike[str] = "",
    comm: Any = None,
    coarse_model: CoarseModel | None = None,
    threads: int | None = None,
    resume: bool = False,
    timeline: str | os.PathLike[str] = "",
) -> datasets.Contents:
    require_extension()
    from parakin import _core

    if threads is not None and threads < 1:
        raise InputError(f"threads must be at least 1, not {threads}")
    try:
        with SOLVER_LOCK:
            handle = None if comm is None else handle_of(comm)
            outcome = _core.run(
                source,
                os.fsencode(output),
                handle,
                listener,
                coarse_model,
                threads or 0,
                resume,
                os.fsencode(timeline),
            )
    finally:
        listener.close_bar()
    file = os.fsdecode(outcome["file"])
    if outcome["stopped"]:
        raise Stopped(f"stopped for checkpoint.wall_time; pass resume=True to go on from {file}")
    return datasets.read(file) if outcome["on_disk"] else outcome


def run(
    case: Case,
    overrides: Overrides = None,
    *,
    output: str | os.PathLike[str] | None = None,
    comm: Any = None,
    coarse_model: CoarseModel | None = None,
    threads: int | None = None,
    resume: bool = False,
    timeline: str | os.PathLike[str] | None = None,
    progress: bool | Progress = True,
    verbose: bool = False,
) -> xarray.Dataset:
    """Solves a case, and gives every rank the result, with the same bits as the command's.

    Args:
        case: An input file, or a dict with the same sections.
        overrides: Keys to set, as {"model.knudsen": 0.1}. None takes a key out.
        output: A result file. Without this, output.file or a checkpoint section, none is written.
        comm: An mpi4py communicator, all of whose ranks call this. The default is all ranks.
        coarse_model: advance(moments, start, end) -> moments, in place of the fluid solver. The
            array has a row (ρ, ρux, ρuy, ρuz, energy) for each cell; in 2D x runs first.
        threads: For each rank. The default is OMP_NUM_THREADS, or else its share of the cores.
        resume: Go on from the checkpoint, if there is one.
        timeline: A file for each rank's phases, which Perfetto opens.
        progress: Whether to show a bar; or a function that takes the fraction done and a label.
        verbose: Print what the command prints.

    Raises:
        InputError: With the command's message.
        RunError: If the run fails, or a callback or Ctrl-C ended it on another rank.
    """
    source, listener = source_of(case, overrides), Listener(progress, verbose)
    return datasets.to_dataset(
        solve(source, listener, output or "", comm, coarse_model, threads, resume, timeline or "")
    )
