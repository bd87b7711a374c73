"""What a run from Python tells its user."""

from __future__ import annotations

import os
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from types import FrameType
from typing import Any

from parakin.errors import ParakinWarning

Progress = Callable[[float, str], object]
PACKAGE = f"{Path(__file__).parent}{os.sep}"


def warn(message: str) -> None:
    """Issues a ParakinWarning, whose place is the user's own line that called the package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_code.co_filename.startswith(PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ParakinWarning, stacklevel=level)


class Listener:
    """Takes the solver's lines, warnings and progress.

    The progress bar appears after a second, or in a log after ten.
    """

    def __init__(self, progress: bool | Progress, verbose: bool = False) -> None:
        self.wanted, self.verbose = progress, verbose
        self.redraws = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
        self.bar_due = time.monotonic() + (1 if self.redraws else 10)
        self.bar: Any = None

    def say(self, line: str) -> None:
        if self.verbose:
            self.make_room()
            print(line, flush=True)

    def warn(self, message: str) -> None:
        self.make_room()
        warn(message)

    def progress(self, fraction: float, label: str) -> None:
        if callable(self.wanted):
            self.wanted(fraction, label)
        elif self.wanted and sys.stderr and time.monotonic() >= self.bar_due:
            if self.bar is None:
                from parakin.progress_bar import open_bar  # the tools that only draw need no tqdm

                self.bar = open_bar(self.redraws, fraction, label)
            self.bar.n, self.bar.desc = fraction, label
            self.bar.update(0)  # draws the bar, if its interval has passed

    def make_room(self) -> None:
        """Erases the bar from the line on which other text is about to appear."""
        if self.redraws:
            self.close_bar()

    def close_bar(self) -> None:
        if self.bar is not None:
            self.bar.close()
        self.bar = None
