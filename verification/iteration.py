"""What parareal converges to, and how fast."""

from __future__ import annotations

from typing import Any

from verification.check import Check, Solve, Study, at_least, at_most
from verification.reference.values import ITERATIONS

PAPER = ("parareal.matching=false", "fluid.flux=rusanov", "kinetic.maxwellian=pointwise")


def limit(solve: Solve, axis: Any) -> list[Check]:
    kinetic = solve("sod", "mode=kinetic")
    errors = {}
    for colour, name, choices in (("C0", "defaults", ()), ("C1", "the paper's choices", PAPER)):
        result = solve("sod", "output.iterates=true", *choices)
        errors[name] = result.iterate_errors(kinetic)[1:]
        reported = result[f"convergence/{'successive' if choices else 'estimated'}_error"]
        iterations = result["convergence/iteration"]
        axis.semilogy(iterations, errors[name], color=colour, label=f"{name}: true")
        axis.semilogy(iterations, reported, ".:", color=colour, label=f"{name}: reported")
    axis.set(title="Shock tube, ε = 0.01", xlabel="iteration", ylabel="error")
    return [
        at_most("Shock tube: distance from the kinetic run", errors["defaults"][-1], 1e-5),
        at_least("The same with the paper's choices", errors["the paper's choices"][-1], 1e-2),
    ]


def iterations_by_knudsen(solve: Solve, axis: Any) -> list[Check]:
    numbers = (1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1)
    counts = {}
    for slices in (8, 32, 160):
        counts[slices] = [
            solve("sod", f"model.knudsen={knudsen}", f"time.slices={slices}").attrs["iterations"]
            for knudsen in numbers
        ]
        axis.loglog(
            numbers, [slices / count for count in counts[slices]], "o-", label=f"{slices} slices"
        )
    axis.set(title="The most that parareal can gain", xlabel="ε", ylabel="slices / iterations")
    axis.grid(alpha=0.3)
    return [
        at_most(
            f"Shock tube, ε = {knudsen:g}, 32 slices: iterations",
            count,
            ITERATIONS["sod", knudsen][800],
        )
        for knudsen, count in zip(numbers, counts[32])
        if ("sod", knudsen) in ITERATIONS
    ]


STUDIES: list[Study] = [limit, iterations_by_knudsen]
