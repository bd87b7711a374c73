"""What a run from Python tells its user."""

from __future__ import annotations

import os
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from types import FrameType

from parakin.errors import ParakinWarning

Progress = Callable[[float, str], object]
PACKAGE = f"{Path(__file__).parent}{os.sep}"


def warn(message: str) -> None:
    """Names the user's own line as the place."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_code.co_filename.startswith(PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ParakinWarning, stacklevel=level)


class Listener:
    """Its bar appears after a second. It redraws itself, but in a log it is an occasional line."""

    def __init__(self, progress: bool | Progress, verbose: bool = False) -> None:
        self.wanted, self.verbose = progress, verbose
        self.redraws = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
        self.due = time.monotonic() + (1 if self.redraws else 10)
        self.width = 0

    def say(self, line: str) -> None:
        if self.verbose:
            self.clear()
            print(line, flush=True)

    def warn(self, message: str) -> None:
        self.clear()
        warn(message)

    def progress(self, fraction: float, label: str) -> None:
        if callable(self.wanted):
            self.wanted(fraction, label)
        elif self.wanted and time.monotonic() >= self.due:
            self.due = time.monotonic() + (0.1 if self.redraws else 10)
            bar = f"[{'#' * int(30 * fraction):30}] {fraction:4.0%}  {label}".ljust(self.width)
            print(bar, end="\r" if self.redraws else "\n", file=sys.stderr, flush=True)
            self.width = len(bar) if self.redraws else 0

    def clear(self) -> None:
        if self.width:
            print(" " * self.width, end="\r", file=sys.stderr, flush=True)
        self.width = 0
