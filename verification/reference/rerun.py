"""Computes every reference value again, and compares it with the stored one."""

import argparse
import dataclasses
import itertools
import math
import sys
from collections.abc import Iterator
from typing import NamedTuple

from verification.reference import cavity, channel, coaxial, dispersion, scheme, values


class Comparison(NamedTuple):
    name: str
    computed: float
    stored: float
    relative: float = 0
    absolute: float = 0

    @property
    def agrees(self) -> bool:
        return abs(self.computed - self.stored) <= self.absolute + self.relative * abs(self.stored)


def channels() -> Iterator[Comparison]:
    for delta, stored in values.COUETTE.items():
        stress = math.sqrt(2 * math.pi) * channel.couette(delta)
        yield Comparison(f"Couette, δ = {delta}", stress, stored, 1e-4)
    for delta, stored in values.FOURIER.items():
        heat_flux = math.sqrt(math.pi / 2) * channel.fourier(delta)
        yield Comparison(f"Fourier, δ = {delta}", heat_flux, stored, 1e-4)
    for delta, stored in values.POISEUILLE.items():
        rate = math.sqrt(2) * channel.poiseuille(delta)
        yield Comparison(f"Poiseuille, δ = {delta}", rate, stored, 2e-4)
    for delta, stored in values.POISEUILLE_SHAKHOV.items():
        rate = math.sqrt(2) * channel.poiseuille(delta, prandtl=2 / 3)
        yield Comparison(f"Poiseuille with Shakhov, δ = {delta}", rate, stored, 1e-4)
    yield Comparison("Slip coefficient", channel.slip_coefficient(), values.SLIP_COEFFICIENT, 1e-5)
    for name, coefficient, stored in (
        ("Slip", channel.slip_coefficient(2 / 3), values.SHAKHOV_SLIP),
        ("Creep", channel.creep_coefficient(2 / 3), values.SHAKHOV_CREEP),
        ("Jump", channel.jump_coefficient(2 / 3), values.SHAKHOV_JUMP),
    ):
        yield Comparison(f"{name} coefficient with Shakhov", coefficient, stored, 1e-5)


def plasmas() -> Iterator[Comparison]:
    landau = dispersion.frequency(0.5, streams=[0], guess=1.4 - 0.1j)
    yield Comparison("Landau damping: frequency", landau.real, values.LANDAU_FREQUENCY, 1e-5)
    yield Comparison("Landau damping: rate", landau.imag, values.LANDAU_RATE, 1e-5)
    growth = dispersion.frequency(0.2, streams=[-2.4, 2.4], guess=0.3j).imag
    yield Comparison("Two streams: rate", growth, values.TWO_STREAM_RATE, 1e-5)


def cavities() -> Iterator[Comparison]:
    """The flow is singular in the lid's corners, so another grid moves the rate by up to 0.5%."""
    for delta, stored in values.CAVITY.items():
        yield Comparison(f"Slow cavity, δ = {delta}", cavity.flow_rate(delta), stored, 6e-3)


def cylinders() -> Iterator[Comparison]:
    for delta, stored in values.COAXIAL.items():
        for name, *pair in zip(("stress", "heat"), coaxial.stress_and_heat(delta), stored):
            yield Comparison(f"Coaxial cylinders, δ = {delta}: {name}", pair[0], pair[1], 1e-4)


def states() -> Iterator[Comparison]:
    """For each run of the paper's tests, the stored value that differs most."""
    runs = ("kinetic", "conservative", "fluid", "relifted")
    for case, run in itertools.product(scheme.CASES, runs):
        state = scheme.final_state(case, run)
        comparisons = [
            Comparison(f"{case}, {run}: {name} in cell {cell}", computed, stored, absolute=1e-11)
            for cell, row in values.final_cells(case, run).items()
            for (name, stored), computed in zip(row.items(), state[cell])
        ]
        yield max(comparisons, key=lambda each: (not each.agrees, abs(each.computed - each.stored)))


def iterations() -> Iterator[Comparison]:
    for case, count in values.PAPER_ITERATIONS.items():
        errors = scheme.successive_errors(case, count)
        for k, stored in values.SUCCESSIVE_ERRORS[case].items():
            yield Comparison(f"{case}: successive error {k}", errors[k - 1], stored, 1e-3)
        if case == "sod":  # the other two stop at a fixed count
            needed = 1 + sum(error >= 1e-8 for error in errors)
            yield Comparison("sod: iterations to a successive error of 1e-8", needed, count)
    for (case, knudsen), counts in values.ITERATIONS.items():
        for steps, count in counts.items():
            changed = dataclasses.replace(scheme.CASES[case], knudsen=knudsen)
            name = f"{case}, ε = {knudsen:g}, fine_steps: {steps}: iterations with matching"
            yield Comparison(name, scheme.iteration_count(changed, steps), count)


GROUPS = {
    group.__name__: group for group in (channels, plasmas, cavities, cylinders, states, iterations)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=GROUPS, default=list(GROUPS))
    groups, all_agree = parser.parse_args().only, True
    print("| Value | Computed | Stored |\n|---|---|---|")
    for group in groups:
        for each in GROUPS[group]():
            all_agree = all_agree and each.agrees
            verdict = "" if each.agrees else ": DIFFERS"
            print(f"| {each.name} | {each.computed:.7g} | {each.stored:.7g}{verdict} |", flush=True)
    sys.exit(0 if all_agree else 1)
