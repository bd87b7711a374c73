"""Problems that the user can mend, and how a command reports them."""

import sys
from collections.abc import Callable
from pathlib import Path


class ToolError(Exception):
    """A problem that the user can mend."""


class InputError(ToolError, ValueError):
    """A bad input, found before any work. The message has one line for each fault."""


class RunError(ToolError, RuntimeError):
    """A run that failed: a non-physical state, memory, or a file."""


class Stopped(RunError):
    """A run that reached checkpoint.wall_time. Pass `resume=True` to continue the run."""


class ParakinWarning(UserWarning):
    """A warning of the solver, such as that of a grid that does not resolve the flow."""


def run_tool(main: Callable[[], None]) -> None:
    """Runs a tool's main function, and reports what the user can mend without a traceback."""
    try:
        main()
    except (ToolError, OSError) as error:
        print(f"{Path(sys.argv[0]).name}: error: {error}", file=sys.stderr)
        sys.exit(3 if isinstance(error, RunError) else 2)
    except KeyboardInterrupt:
        sys.exit(130)
