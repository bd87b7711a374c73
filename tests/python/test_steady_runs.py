"""Runs, sweeps and refinements in mode: steady."""

import math

import numpy as np
import pytest

import parakin as pk

pytestmark = pytest.mark.filterwarnings("ignore::parakin.ParakinWarning")

CAVITY = pk.example("cavity")
SMALL = {"mode": "steady", "space.cells": 8, "velocity.cells": [14, 14, 10]}
FIELDS = ["density", "velocity_x", "velocity_y", "temperature"]


def distance(run, reference):
    """As a part of the flow's variation."""
    a, b = (each[FIELDS].to_array() for each in (run, reference))
    return float(abs(a - b).max() / (b.max(["x", "y"]) - b.min(["x", "y"])).max())


def test_a_run_has_one_time_and_reports_its_progress():
    seen = []
    result = pk.run(CAVITY, SMALL, progress=lambda *report: seen.append(report))
    assert result.attrs["status"] == "steady" and result.sizes["t"] == 1
    errors = result.convergence_estimated_error
    assert len(errors) == result.attrs["iterations"] and errors[-1] <= 1e-5
    fractions = [fraction for fraction, _ in seen]
    assert fractions == sorted(fractions) and 0 <= fractions[0] < fractions[-1] <= 1
    assert pk.Units("argon", 300, 1, 1).to_si(result).convergence_estimated_error.equals(errors)


def test_a_sweep_starts_from_neighbours_and_gives_the_flows_of_cold_starts(here):
    values = {"initial.density": [1, 1.5], "model.knudsen": [0.1, 0.1001, 1e-3]}
    warm = pk.sweep(CAVITY, values, SMALL, workers=1)
    assert (warm.status == "steady").all() and "state_f" not in warm and not list(here.iterdir())
    masses = pk.last(warm).density.mean(["x", "y"])
    assert masses.values == pytest.approx(np.array([[1] * 3, [1.5] * 3]), abs=1e-12)
    # The second row runs backwards. No run starts from another mass, or from a distant ε.
    for density, knudsen, is_warm in [(1, 0.1001, 1), (1, 1e-3, 0), (1.5, 1e-3, 0), (1.5, 0.1, 1)]:
        choice = {"initial.density": density, "model.knudsen": knudsen}
        run, cold = pk.pick(warm, choice), pk.run(CAVITY, {**SMALL, **choice})
        assert run.input == cold.attrs["input"]
        if is_warm:
            assert run.iterations < cold.attrs["iterations"] and distance(run, cold) < 2e-4
        else:
            assert distance(run, cold) == 0


def test_a_box_of_mirrors_keeps_the_energy_of_its_own_start():
    box = {**SMALL, "space.boundary": "specular", "initial.density": "1 + x"}
    swept = pk.sweep(CAVITY, {"initial.temperature": [1, 1.2]}, box, workers=1)
    assert swept.temperature.mean(["t", "y", "x"]).values == pytest.approx([1, 1.2], abs=1e-6)


def test_the_ranks_of_a_communicator_share_a_sweep(script):
    pytest.importorskip("mpi4py")
    job = script(
        f"""
        from mpi4py import MPI
        import parakin as pk
        values = {{"model.knudsen": [0.1, 0.1001, 0.3, 0.3001]}}
        swept = pk.sweep(pk.example("cavity"), values, {SMALL}, comm=MPI.COMM_WORLD)
        assert (swept.iterations.values[1::2] < swept.iterations.values[::2]).all()
        """,
        ranks=2,
    )
    errors = job.communicate(timeout=120)[1]
    assert job.returncode == 0, errors


@pytest.mark.parametrize(
    "delta, published, cells, nodes, grid", [(10, 2.7686, 8, 40, "x"), (0.1, 2.0328, 8, 24, "v")]
)
def test_the_estimate_is_within_a_factor_of_two(delta, published, cells, nodes, grid):
    """Poiseuille flow has no velocity across the channel, but for what the iteration leaves."""
    overrides = {"mode": "steady", "model.collisions": "bgk", "steady.tolerance": 0.1}
    overrides |= {"model.knudsen": 1 / (math.sqrt(2) * delta)}
    overrides |= {"space.cells": cells, "velocity.cells.0": nodes}
    quantities = {
        "flow": lambda r: math.sqrt(2) * r.velocity_y[-1].mean() / 1e-3,
        "leak": lambda r: r.boundary_mass_flux[-1, 0],
    }
    found = pk.refine(pk.example("poiseuille"), overrides, quantities=quantities)
    error = abs(quantities["flow"](found.result).item() - published)
    assert found.grid == grid and 0.5 < found.errors.flow.sel(grid="all") / error < 2
    assert list(found.errors.grid) == ["x", "v", "all"] and found.round_off == ("leak",)


@pytest.mark.parametrize("density", [1, "1 + x^2"])
def test_each_level_of_a_refinement_has_its_own_initial_mass(density):
    """The midpoint rule misses h²/12 of the mean of x²."""
    quantities = {"mass": lambda r: r.density.mean()}
    found = pk.refine(CAVITY, {**SMALL, "initial.density": density}, quantities=quantities)
    exact = 0 if density == 1 else 1 / (12 * 8**2)
    assert found.errors.mass.sel(grid="x") == pytest.approx(exact, abs=1e-12)


def test_a_refinement_needs_steady_states():
    with pytest.raises(pk.RunError, match="raise steady.max_iterations"):
        pk.refine(CAVITY, {**SMALL, "steady.max_iterations": 2})
