"""Estimates of the error due to the grids."""

import math
import subprocess
import sys

import numpy as np
import pytest

import parakin as pk
from plane_case import BODIES

pytestmark = pytest.mark.filterwarnings("ignore::parakin.ParakinWarning")

ANSWERS = {
    "poiseuille": lambda r: math.sqrt(2) * r.velocity_y[-1].mean() / 1e-3,
    "couette": lambda r: -r.boundary_momentum_flux_y[-1, 0] * math.sqrt(2 * math.pi) / 1e-3,
    "fourier": lambda r: r.boundary_energy_flux[-1, 0] * math.sqrt(math.pi / 2) / 1e-3,
}
slow = pytest.mark.slow


@pytest.mark.parametrize(
    "flow, delta, published, order, cells, nodes, grid",
    [
        ("poiseuille", 10, 2.7686, 1, 32, 24, "x"),
        ("poiseuille", 0.1, 2.0328, 2, 8, 24, "v"),
        ("poiseuille", 0.1, 2.0328, 1, 16, 40, "v"),
        ("couette", 10, 0.14731, 1, 16, 24, "x"),
        ("fourier", 1, 0.6409, 1, 8, 24, "x"),
        pytest.param("poiseuille", 1, 1.5386, 2, 4, 40, "x", marks=slow),
        pytest.param("poiseuille", 1, 1.5386, 2, 32, 10, "v", marks=slow),
        pytest.param("poiseuille", 10, 2.7686, 2, 8, 40, "x", marks=slow),
        pytest.param("poiseuille", 0.1, 2.0328, 2, 16, 64, "v", marks=slow),
        pytest.param("couette", 1, 0.6007, 2, 16, 10, "v", marks=slow),
        pytest.param("couette", 0.1, 0.9258, 1, 16, 12, "v", marks=slow),
        pytest.param("fourier", 10, 0.1758, 1, 16, 24, "x", marks=slow),
        pytest.param("fourier", 10, 0.1758, 2, 4, 40, "x", marks=slow),
    ],
)
def test_the_estimate_is_within_a_factor_of_two(flow, delta, published, order, cells, nodes, grid):
    overrides = {
        "mode": "parareal",
        "model.collisions": "bgk",
        "model.knudsen": 1 / (math.sqrt(2) * delta),
        "kinetic.order": order,
        "space.cells": cells,
        "velocity.cells.0": nodes,
        "time": {"end": 400, "slices": 400, "steady": 1e-4},
    }
    found = pk.refine(pk.example(flow), overrides, quantities={"answer": ANSWERS[flow]})
    error = abs(ANSWERS[flow](found.result).item() - published)
    assert found.grid == grid and 0.5 < found.errors.answer.sel(grid="all") / error < 2


def test_the_command_refines_a_flow_in_2d_and_its_advice_runs(plane):
    case = [plane, BODIES, "time.end=0.02"]
    text = subprocess.check_output([sys.executable, "-m", "parakin", "refine", *case], text=True)
    assert "due to x. To refine it: space.cells=[18,14]" in text and "velocity_y" in text


def channel(force):
    return {
        "mode": "kinetic",
        "model": {"knudsen": 0.3, "force": [0, force, 0]},
        "space": {"range": [0, 1], "cells": 8, "boundary": {"type": "diffuse", "temperature": 1}},
        "velocity": {"range": [-6, 6], "cells": 16},
        "initial": {"density": 1, "temperature": 1},
        "time": {"end": 1, "slices": 2},
        "kinetic": {"order": 1},
    }


def test_a_relative_error_depends_on_neither_the_unit_nor_a_linear_drive():
    quantities = {
        "flow": lambda r: r.velocity_y[-1].mean(),
        "never converges": lambda r: r.velocity_y.sel(t=1).sum(),
        "tiny unit": lambda r: 1e-30 * r.velocity_y[-1].mean(),
        "lost mass": lambda r: r.density[-1].mean() - 1,
        "lost mass, huge unit": lambda r: 1e30 * (r.density[-1].mean() - 1),
        "momentum": lambda r: r.velocity_x[-1].mean(),
    }
    usual, weak = (pk.refine(channel(force), quantities=quantities) for force in (1e-4, 1e-20))
    expected = usual.relative.flow.values
    assert expected[0] > 1e-3
    assert usual.relative["tiny unit"].values == pytest.approx(expected)
    assert weak.relative.flow.values == pytest.approx(expected, abs=0.05 * expected[0])
    # Twice the cells double a sum, and at order 1 the estimate is twice that change.
    assert weak.relative["never converges"].sel(grid="x") == pytest.approx(2, rel=0.02)
    for name in ("lost mass", "lost mass, huge unit", "momentum"):  # all are exactly 0 in theory
        assert name in usual.round_off and not usual.relative[name].any()


def test_a_gas_at_rest_has_only_round_off():
    found = pk.refine(
        channel(0), {"space.boundary": "periodic", "velocity.range": [-9, 9], "velocity.cells": 32}
    )
    assert found.relative.to_array().max() == 0
    assert "round-off" in str(found) and "To refine" not in str(found)


def test_the_estimate_on_graded_cells_is_within_a_factor_of_two():
    """Without collisions, a standing wave of the density decays as exp(−k²t²/2)."""
    case = {
        "mode": "kinetic",
        "model": {"collisions": "none"},
        "space": {"range": [0, 1], "cells": 24, "spacing": "0.1 + x", "boundary": "specular"},
        "velocity": {"range": [-6, 6], "cells": [32, 12, 12]},
        "initial": {"density": "1 + 0.2*cos(pi*x)", "temperature": 1},
        "time": {"end": 0.3, "slices": 1},
    }
    found = pk.refine(case)
    result = found.result
    exact = 1 + 0.2 * np.cos(math.pi * result.x) * math.exp(-((0.3 * math.pi) ** 2) / 2)
    error = abs(result.density[-1] - exact).weighted(result.dx).mean()
    assert found.grid == "x" and 0.5 < found.errors.density.sel(grid="all") / error < 2


def test_a_sweep_over_spacings_keeps_the_widths_of_each():
    swept = pk.sweep(channel(1e-3), {"space.spacing": ["1", "1 + x"]})
    ends = pk.last(swept)
    assert (ends.density * ends.dx).sum("x").values == pytest.approx([1, 1], abs=1e-13)
    widths = pk.pick(swept, {"space.spacing": "1 + x"}).dx
    assert widths.values == pytest.approx(np.diff(2 ** np.linspace(0, 1, 9)))


def test_held_integrals_are_one_more_grid():
    case = pk.example("boltzmann-relaxation")
    given = {"model.viscosity_index": 0.5, "velocity.cells": 16, "kinetic.integral_every": 8}
    given["time"] = {"end": 1, "slices": 1, "fine_steps": 32}
    stress = {"stress": lambda result: result.stress_xx[-1, 0]}
    found = pk.refine(case, given, quantities=stress, workers=1)
    exact = pk.run(case, {**given, "kinetic.integral_every": 1})
    error = abs(float(stress["stress"](exact) - stress["stress"](found.result)))
    assert found.errors.stress.sel(grid="integral") == pytest.approx(error) and error > 0
    assert "due to integral" in str(found)
