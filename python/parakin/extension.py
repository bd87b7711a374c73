"""Loading the compiled solver."""

from __future__ import annotations

import functools
import sys
from typing import Any

from parakin.errors import RunError


@functools.cache
def require_extension() -> None:
    """Loads the solver, and makes an uncaught exception on one rank end the whole MPI job.

    Otherwise the failed rank would wait in MPI_Finalize, and the others in their next run.
    """
    try:
        import parakin._core as _core
    except ModuleNotFoundError:
        raise RunError(
            "this copy of the package has no solver for this Python; install it with pip, or build "
            "the target python and put build/python on PYTHONPATH"
        ) from None

    show = sys.excepthook

    def show_and_abort(*exception: Any) -> None:
        if not (sys.flags.inspect or hasattr(sys, "ps1")):  # a prompt goes on after an exception
            _core.abort_job_at_exit()
        show(*exception)

    sys.excepthook = show_and_abort
