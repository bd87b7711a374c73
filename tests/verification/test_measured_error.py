"""A run measures its own error: it warns when it is off, is quiet when right, and advises well."""

import math

import numpy as np
import pytest

from driver import CHECKED
from verification.channels import random_channels
from verification.known_flows import random_planes

slow = pytest.mark.slow
SWEEPS = {
    "marches": lambda seed, count, work: random_channels(seed, count, work, "kinetic"),
    "steady": lambda seed, count, work: random_channels(seed, count, math.inf, "steady"),
    "planes": lambda seed, count, work: random_planes(seed, count),
}


@pytest.mark.parametrize(
    "kind, seed, count, work",
    [
        ("marches", 2, 30, 2e7),
        ("steady", 4, 30, None),
        ("planes", 6, 20, None),
        pytest.param("marches", 3, 240, 3e8, marks=slow),
        pytest.param("steady", 5, 240, None, marks=slow),
        pytest.param("planes", 7, 200, None, marks=slow),
    ],
)
def test_flows_with_known_answers(parakin, kind, seed, count, work):
    warned, quiet, ratios = [], [], []
    for case in SWEEPS[kind](seed, count, work):
        result = parakin.solve(case.flow, CHECKED, *case.overrides())
        error = case.error(result)
        (warned if result.attrs["warnings"] else quiet).append(abs(error))
        estimates = result.estimated_errors()
        # An error of 500% is one of 83% of the run's own value, and the run knows no other.
        ratios.append(max(map(estimates.get, case.quantities)) * max(1, 1 + error) / abs(error))
        print("ROW", case.quantities[0], error, ratios[-1], max(estimates.values()), max(estimates, key=estimates.get), bool(result.attrs["warnings"]), str(getattr(case,'changes',case))[:260])
    within = np.mean([1 / 3 < ratio < 3 for ratio in ratios])
    wrong, right = sum(e > 0.05 for e in warned), sum(e < 0.005 for e in quiet)
    print(f"{len(warned)} warned, from {min(warned):.2%}; {wrong} of them over 5%")
    print(f"{len(quiet)} quiet, up to {max(quiet):.2%}; {right} of them within 0.5%")
    print(f"{within:.0%} of the estimates are within a factor of 3")
    assert min(warned) > 0.005 and max(quiet) < 0.05 and within >= 0.9
    assert min(wrong, right) >= count / 10
