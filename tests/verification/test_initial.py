"""Initial data and formulas as users write them."""

import numpy as np
import pytest

from driver import SMALL

GRAD = (
    "initial={{distribution: 'exp(-(vx^2+vy^2+vz^2)/2)/(2*pi)^1.5"
    " * (1 + {}*(vx+vy+vz)*((vx^2+vy^2+vz^2)/5 - 1))'}}"
)
UNIFORM = [
    "mode=kinetic",
    "model={knudsen: 1, collisions: shakhov}",
    "space={range: [0, 1000], cells: 1, boundary: periodic}",
    "velocity={range: [-7, 7], cells: 20}",
    "time={end: 3, slices: 4, fine_steps: 100}",
    "kinetic.order=2",
]


def test_the_heat_flux_of_grads_distribution_decays(parakin):
    result = parakin.solve("sod", *UNIFORM, GRAD.format(0.5))
    assert result["heat_flux_x"][:, 0] == pytest.approx(0.5 * np.exp(-2 * result["t"] / 3), 1e-3)
    assert "f is negative" not in result.stderr


def test_more_than_negative_tails(parakin):
    assert "f is negative in places" in parakin.solve("sod", *UNIFORM, GRAD.format(1)).stderr
    assert "only its far tails may be" in parakin.refuse("sod", *UNIFORM, GRAD.format(10))


@pytest.mark.parametrize(
    "formula", ["0.5 < x < 1.5 ? 2 : 1", "1 + (1.5 >= (x) > max(0.5, 0))", "x>0&&0.5<x<=1.5?2:1"]
)
def test_a_chained_comparison_is_refused_with_its_mend(parakin, formula):
    error = parakin.refuse("sod", *SMALL, f"initial.density={formula}")
    assert "chains two comparisons" in error
    result = parakin.solve("sod", *SMALL, "initial.density=" + error.split('"')[-2])
    assert result["density"][0] == pytest.approx(1 + (np.abs(result["x"] - 1) < 0.5))


@pytest.mark.parametrize("start", [3, -0.25])
@pytest.mark.parametrize("mode", ["kinetic", "parareal", "fluid"])
def test_the_clock_starts_at_time_start(parakin, mode, start):
    result = parakin.solve(
        "sod",
        f"mode={mode}",
        "kinetic.order=2",
        "fluid.order=2",
        "space.cells=1",
        "model.force=0.2*t",
        "velocity.cells=[32,16,16]",
        "initial={density: 1, temperature: 1}",
        f"time={{start: {start}, end: {start + 1}, slices: 4, fine_steps: 40}}",
        f"output.distribution=[{start + 0.5}]",
    )
    t = start + np.linspace(0, 1, 5)
    assert result["t"] == pytest.approx(t) and result["distribution/time"] == [start + 0.5]
    assert result["velocity_x"][:, 0] == pytest.approx(0.1 * (t * t - start**2), abs=1e-5)


def test_time_must_run_forwards(parakin):
    assert "must be > 1, which is time.start" in parakin.refuse("sod", "time.start=1")
