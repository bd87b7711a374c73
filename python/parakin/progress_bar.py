"""The progress bar of a run or a sweep."""

from __future__ import annotations

import sys
import threading
from typing import Any

from tqdm import tqdm


class Bar(tqdm):  # type: ignore[misc]
    """Redraws itself in a terminal or a notebook, and leaves nothing behind."""

    monitor_interval = 0  # tqdm's own thread would outlive the run


class LogBar(Bar):
    """Writes whole lines, since a log cannot be redrawn."""

    def display(self, msg: str | None = None, pos: int | None = None) -> None:
        if msg != "":  # tqdm erases a bar by showing an empty text
            print(self, file=self.fp, flush=True)


# tqdm's default lock would fix the start method of the user's own multiprocessing.
Bar.set_lock(threading.RLock())


def open_bar(redraws: bool, fraction: float, label: str) -> Any:
    """A bar from 0 to 1 on standard error."""
    return (Bar if redraws else LogBar)(
        total=1,
        initial=fraction,
        desc=label,
        bar_format="{percentage:3.0f}%|{bar:30}| {desc}",
        file=sys.stderr,
        leave=False,
        miniters=0,
        mininterval=0.1 if redraws else 10,
    )
