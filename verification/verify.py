"""Runs the studies against exact and published answers, draws them, and prints their tables."""

import argparse
import itertools
import sys
import tempfile
from pathlib import Path

from parakin import figures
from parakin.program import UNCHECKED, example, solve
from parakin.results import Result
from verification import (
    boltzmann,
    graded,
    hard_spheres,
    iteration,
    limits,
    near_continuum,
    plane,
    plasma,
    rarefied,
)

GROUPS = {
    "iteration": iteration.STUDIES,
    "rarefied": rarefied.STUDIES,
    "plasma": plasma.STUDIES,
    "limits": limits.STUDIES,
    "boltzmann": boltzmann.STUDIES,
    "hard-spheres": hard_spheres.STUDIES,
    "plane": plane.STUDIES,
    "near-continuum": near_continuum.STUDIES,
    "graded": graded.STUDIES,
}


def verify(group: str, scratch: Path, folder: Path) -> bool:
    numbers = itertools.count()

    def run(case: str, /, *overrides: str) -> Result:
        return solve(example(case), scratch / f"{group}{next(numbers)}.h5", (UNCHECKED, *overrides))

    studies = GROUPS[group]
    rows = -(-len(studies) // 3)
    figure, axes = figures.panels(rows, -(-len(studies) // rows))
    figure.set_figheight(3.3 * rows)
    print(f"\n| {group.capitalize()} | Parakin | Expected |\n|---|---|---|")
    passed = True
    for study, axis in zip(studies, axes.flat):
        for check in study(run, axis):
            passed = passed and check.passed
            verdict = check.expected + ("" if check.passed else ": FAILED")
            print(f"| {check.name} | {check.value:.5g} | {verdict} |", flush=True)
        axis.legend(fontsize="small")
    for axis in axes.flat[len(studies) :]:
        axis.remove()
    figures.save(figure, folder / f"{group}.png")
    return passed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=GROUPS, default=list(GROUPS))
    parser.add_argument(
        "--directory", type=Path, default=Path("verification-figures"), help="for the figures"
    )
    arguments = parser.parse_args()
    arguments.directory.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        outcomes = [verify(group, Path(scratch), arguments.directory) for group in arguments.only]
    sys.exit(0 if all(outcomes) else 1)
