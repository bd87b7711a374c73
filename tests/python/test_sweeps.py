"""Sweeps, estimates of the error, and units."""

import math
import subprocess
import sys

import numpy as np
import pytest

import parakin as pk
from driver import SMALL
from plane_case import BODIES

pytestmark = pytest.mark.filterwarnings("ignore::parakin.ParakinWarning")
SOD = pk.example("sod")


def test_a_sweep_keeps_what_finished(here):
    values = {"model.knudsen": np.array([0.1, -1]), "mode": ["kinetic", "parareal"]}
    with pytest.warns(
        pk.ParakinWarning, match="model.knudsen=-1.0, mode=kinetic: failed: .*must be > 0"
    ):
        swept = pk.sweep(SOD, values, SMALL)
    assert swept.density.dims == ("model.knudsen", "mode", "t", "x") and not list(here.iterdir())
    assert swept.status.values.tolist() == [["finished", "converged"], ["failed", "failed"]]
    assert swept.density[1].isnull().all() and "must be > 0" in swept.error[1, 0].item()
    single = pk.run(SOD, [*SMALL, "model.knudsen=0.1"])
    assert (swept.density.sel({"model.knudsen": 0.1, "mode": "parareal"}) == single.density).all()


def test_a_sweep_over_grids_has_the_cells_of_each():
    swept = pk.sweep(SOD, {"space.cells": [4, 6]}, SMALL)
    assert swept.density[:, -1].count("x").values.tolist() == [4, 6]


@pytest.mark.parametrize("values", [{}, {"time.end": 1}, {"time.end": [1, 1]}, {"time.ned": [1]}])
def test_a_sweep_that_can_give_nothing_is_an_error(values):
    with pytest.raises(pk.InputError):
        pk.sweep(SOD, values)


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


def test_argon_has_the_numbers_of_the_published_cavity():
    """John, Gu and Emerson's: a lid at 50 m/s, at 273 K."""
    gas = pk.Units("Ar", temperature=273, pressure=10, length=1e-3)
    assert gas.knudsen == pytest.approx(2.117e-5 * 238.4 / 1e-2, rel=1e-3)
    assert gas.kn / gas.knudsen == pytest.approx(0.075 / 0.058749, rel=1e-4)
    assert 50 / gas.speed == pytest.approx(0.21, rel=0.01)
    assert gas.delta == pytest.approx(10 * 1e-3 / (2.117e-5 * 337.2), rel=1e-3)
    for bad in (("air", 273, 1, 1), ("argon", -20, 1, 1)):
        with pytest.raises(pk.InputError):
            pk.Units(*bad)


def test_a_result_in_si_has_knudsens_heat_flux():
    """Without collisions, q = ΔT p √(2k / πmT) between diffuse plates."""
    gas = pk.Units("helium", temperature=300, pressure=2, length=0.01)
    overrides = {"mode": "kinetic", "model": {"collisions": "none"}, "output.marginal": [20]}
    result = gas.to_si(pk.run(pk.example("fourier"), overrides))
    exact = 0.3 * 2 * math.sqrt(2 * 1.380649e-23 / (math.pi * 6.65e-27 * 300))
    assert result.boundary_energy_flux[-1].values == pytest.approx(exact, rel=0.01)
    assert result.heat_flux_x.attrs["units"] == "W m-2" and result.x.max() < 0.01
    density = (result.marginal_f[0] * result.marginal_dvx).sum("marginal_vx")
    assert density.values == pytest.approx(2 * 6.65e-27 / (1.380649e-23 * 300), rel=0.01)
    with pytest.raises(pk.InputError, match="already"):
        gas.to_si(result)
