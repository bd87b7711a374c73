"""The input of a scaling study, and how a weak study grows it."""

import json
import math
import re
from collections.abc import Sequence
from pathlib import Path

from parakin.errors import ToolError
from parakin.program import UNCHECKED, find_program, output_of, plan


class Workload:
    """A parareal run grows in time, and a kinetic run in space, at the same resolution."""

    def __init__(self, case: Path, overrides: Sequence[str], mode: str) -> None:
        self.case = case.resolve()
        self.mode = mode
        self.overrides = (*overrides, f"mode={mode}", UNCHECKED)
        self.recorded = output_of([find_program(), "check", str(self.case), *self.overrides])
        self.space, self.time = self.section("space"), self.section("time")
        self.planar = self.space["cells"].startswith("[")
        self.counts = [int(count) for count in self.space["cells"].strip("[]").split(",")]
        self.cells, self.slices = math.prod(self.counts), int(self.time["slices"])
        if "ranks" in self.space:
            raise ToolError("a study splits space by --space-ranks; leave the key space.ranks out")

    def section(self, name: str) -> dict[str, str]:
        """The keys of one section of the input, from `parakin check`, which puts one on a line."""
        body = re.split(r"\n(?=\S)", self.recorded.partition(f"\n{name}:\n")[2])[0]
        return dict(re.findall(r"(?m)^  (\w+): (.+)$", body))

    def cells_at(self, scale: int) -> int:
        return self.cells * (scale if self.mode == "kinetic" else 1)

    def widened(self, scale: int) -> tuple[str, str]:
        """The overrides for `scale` times the domain. In 2D, x and y grow about equally."""
        rows = (
            max(n for n in range(1, math.isqrt(scale) + 1) if scale % n == 0) if self.planar else 1
        )
        factors, given = (scale // rows, rows), json.loads(self.space["range"])
        ranges = [
            [low, low + factor * (high - low)]
            for (low, high), factor in zip(given if self.planar else [given], factors)
        ]
        cells = [count * factor for count, factor in zip(self.counts, factors)]
        if self.planar:
            return f"space.range={ranges}", f"space.cells={cells}"
        return f"space.range={ranges[0]}", f"space.cells={cells[0]}"

    def grown(self, scale: int) -> tuple[str, ...]:
        """The overrides for `scale` times the work."""
        if scale == 1:
            return self.overrides
        if self.mode == "kinetic":
            return (*self.overrides, *self.widened(scale))
        start, end = float(self.time["start"]), float(self.time["end"])
        counts = (key for key in ("slices", "fine_steps") if key in self.time)
        return (
            *self.overrides,
            f"time.end={start + scale * (end - start)!r}",
            *(f"time.{key}={scale * int(self.time[key])}" for key in counts),
        )

    def require_same_steps_when_wider(self) -> None:
        """A force that grows with x shortens the step, which would pass for a loss of speed."""
        scales = (1, 4 if self.planar else 2)
        one, two = (plan(self.case, self.grown(scale))["steps_per_slice"] for scale in scales)
        if one != two:
            raise ToolError(
                f"a slice of {self.case.name} takes {one} steps, but {two} on twice the domain; "
                f"a weak study in space needs formulas that repeat in x{' and y' * self.planar}"
            )
