"""The times of one run, from its result or from the record of a simulated run."""

from __future__ import annotations

import json
import math
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from parakin.results import Array, Result

PHASES = ("kinetic", "lift", "project", "fluid", "communication")


class Cost(NamedTuple):
    """The seconds of a whole run, and how many of those seconds are its set-up."""

    total: float
    setup: float


NOT_RUN = Cost(math.nan, math.nan)


@dataclass(frozen=True)
class Timing:
    """The seconds of a run, without the start of the process and without the output.

    The set-up is what a run builds before its initial data: the tables of the integral and of the
    coarse model, and its memory.
    """

    setup: float
    steps: Array  # initial data and first guess, then each iteration; or parts of a serial run
    phases: dict[str, Array]  # by rank
    slices: int
    converged: bool
    kernels: str = "real"
    space_ranks: int = 1
    # A simulation with timed kernels also gives the cost of mode: kinetic on one rank, and the
    # set-up of mode: kinetic on one group in space.
    kinetic_run: Cost | None = None
    kinetic_group_setup: float = math.inf

    @property
    def total(self) -> float:
        return self.setup + float(self.steps.sum())

    @property
    def iterations(self) -> int:
        return len(self.steps) - 1

    def cost_if_longer(self, factor: float) -> Cost:
        """The cost of this serial run with `factor` times the duration, and still one set-up.

        Only a simulated run times its initial data apart from its slices.
        """
        initial = float(self.steps[0]) if len(self.steps) > 1 else 0
        once = self.setup + initial
        return Cost(once + factor * (self.total - once), self.setup)

    def cost_if_wider(self, factor: float) -> Cost:
        """The least cost of this serial run with `factor` times the cells.

        The memory grows with the cells and the tables do not, but the set-up times both as one.
        """
        setup = min(1, factor) * self.setup
        return Cost(setup + factor * float(self.steps.sum()), setup)

    @staticmethod
    def read(file: Path) -> Timing:
        if file.suffix == ".json":
            data = json.loads(file.read_text())
            timed = "kinetic_run" in data
            return Timing(
                data["setup"],
                np.array(data["steps"]),
                {name: np.array(data[name]) for name in PHASES},
                data["slices"],
                data["converged"],
                data["kernels"],
                data["space_ranks"],
                Cost(data["kinetic_run"], data["kinetic_run_setup"]) if timed else None,
                data.get("kinetic_group_setup", math.inf),
            )
        result = Result(file)
        return Timing(
            setup_of(result),
            result["timing/per_iteration"],
            {name: result[f"timing/{name}"] for name in PHASES},
            (len(result["t"]) - 1) // result.samples,
            result.attrs["status"] != "max_iterations",
            space_ranks=int(result.attrs.get("space_ranks", 1)),
        )


def setup_of(result: Result) -> float:
    """All of rank 0's time that is neither a step nor output, so the run's checks count too."""
    working = result["timing/total"][0] - result["timing/output"][0]
    if result.attrs.get("resumed_at", 0) > 0:
        # The steps cover the whole run, but the total and the phases only its last job.
        return float(working - sum(result[f"timing/{name}"][0] for name in PHASES))
    return max(0.0, float(working - result["timing/per_iteration"].sum()))


def set_aside_if_without_setup(file: Path) -> None:
    """Renames a simulated record of version 0.1, which lacks the set-up, so that it runs again."""
    if file.suffix == ".json" and file.exists() and "setup" not in json.loads(file.read_text()):
        file.replace(file.with_name(f"without-setup-{file.name}"))
