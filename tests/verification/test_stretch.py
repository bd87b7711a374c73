"""Velocity nodes that crowd about the middle of their range."""

import math

import numpy as np
import pytest
from driver import SMALL, assert_same_bits, totals
from verification.reference.values import POISEUILLE

ORDERS = ["kinetic.order=1", "kinetic.order=2"]
LAYOUTS = ["velocity.layout=reduced", "velocity.layout=full"]
GRID = ["velocity={range: [-7, 7], cells: [30, 21, 20], stretch: [3, 2, 1.5]}"]
BOX = ["sod", "mode=kinetic", *GRID, "space={range: [0, 2], cells: 6, boundary: periodic}"]
BOX += ["time={end: 0.5, slices: 2}"]
WAVES = "initial={density: 1+0.3*sin(pi*x), temperature: 1, velocity: [0.3*cos(pi*x), 0.4, -0.1]}"


@pytest.mark.parametrize("delta, rate", POISEUILLE.items())
def test_poiseuille_flow_at_any_rarefaction(parakin, delta, rate):
    result = parakin.solve("poiseuille-steady", f"model.knudsen=1/(sqrt(2)*{delta})")
    found = math.sqrt(2) * result["velocity_y"][-1].mean() / 1e-3
    assert result.attrs["status"] == "steady" and not result.stderr
    assert found == pytest.approx(rate, rel=0.01)


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("collisions", ["bgk", "shakhov", "es_bgk"])
def test_conservation(parakin, collisions, order):
    found = totals(parakin.solve(*BOX, WAVES, order, f"model.collisions={collisions}"))
    np.testing.assert_allclose(found.T, np.tile([1, 0, 0.4, -0.1, 1.6075], (3, 1)), atol=1e-13)


def test_the_saved_maxwellian_is_the_gaussian(parakin):
    gas = "initial={density: 2, temperature: 0.8, velocity: [0.3, 0, 0]}"
    saved = ["output={distribution: 0.5, marginal: 0.5}", "velocity.stretch=3", "velocity.cells=32"]
    result = parakin.solve(*BOX, gas, *saved)
    vx, vy, vz = (result[f"distribution/v{axis}"] for axis in "xyz")
    np.testing.assert_allclose(vx, 7 * np.linspace(-31 / 32, 31 / 32, 32) ** 3)
    x, y, z = (np.exp(-(c**2) / 1.6) / math.sqrt(1.6 * math.pi) for c in (vx - 0.3, vy, vz))
    f = result["distribution/f"][0, 0]
    np.testing.assert_allclose(f, 2 * np.einsum("i,j,k", x, y, z), atol=1e-6)
    np.testing.assert_allclose(result["marginal/f"][0, 0], 2 * x, atol=1e-5)
    weights = (result[f"distribution/dv{axis}"] for axis in "xyz")
    assert np.einsum("ijk,i,j,k", f, *weights) == pytest.approx(2, rel=1e-13)


@pytest.mark.parametrize("stretch", [1.3, 2, 2.5, 3, 4])
def test_a_formula_is_sampled_at_the_nodes(parakin, stretch):
    gas = "initial={distribution: exp(-((vx-0.5)^2 + vy^2 + vz^2)/2) / (2*pi)^1.5}"
    result = parakin.solve(*BOX, gas, f"velocity.stretch={stretch}", "velocity.cells=[40, 41, 40]")
    for name, value in (("density", 1), ("velocity_x", 0.5), ("temperature", 1)):
        np.testing.assert_allclose(result[name], value, atol=1e-4)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("force", [(0.5, -0.7, 0.3), (-0.5, 0.7, 0)])
def test_a_force_does_its_work_and_no_more(parakin, force, order, layout):
    settings = [
        "space.cells=1",
        "initial={density: 1, temperature: 1}",
        f"model.force={list(force)}",
    ]
    result = parakin.solve(*BOX, *settings, order, layout, "model.collisions=none")
    assert np.abs(result["temperature"] - 1).max() < 1e-4
    for axis, component in zip("xyz", force):
        assert np.abs(result[f"velocity_{axis}"].T - component * result["t"]).max() < 1e-6


def test_a_force_shifts_f(parakin):
    settings = ["space.cells=1", "initial={density: 1, temperature: 1}", "model.force=[1, 1, 0]"]
    settings += ["velocity={range: [-6, 6], cells: [64, 48, 12], stretch: [2, 2, 1]}"]
    result = parakin.solve(
        *BOX, *settings, "kinetic.order=2", "model.collisions=none", "output.distribution=0.5"
    )
    x, y = (np.exp(-((result[f"distribution/v{axis}"] - 0.5) ** 2) / 2) for axis in "xy")
    np.testing.assert_allclose(
        result["distribution/f"][0, 0].sum(axis=2) * 2 * math.pi, np.outer(x, y), atol=0.02
    )


def test_the_layouts_agree_with_a_force_and_walls(parakin):
    settings = [*BOX, WAVES, "model.force=0.2*sin(pi*x)"]
    for ends in ("outflow", "{left: specular, right: {type: diffuse, temperature: 1.2}}"):
        reduced, full = (
            parakin.solve(*settings, f"space.boundary={ends}", each) for each in LAYOUTS
        )
        assert full.distance(reduced) < 1e-11
    assert np.ptp(totals(full)[0]) < 1e-13


def test_the_diffusive_scaling(parakin):
    settings = ["model={knudsen: 1e-6, scaling: diffusive}", "space.cells=50", "time.end=0.05"]
    result = parakin.solve(*BOX, *settings, "initial={density: 1+0.1*sin(pi*x), temperature: 1}")
    exact = 1 + 0.1 * math.exp(-0.05 * math.pi**2) * np.sin(math.pi * result["x"])
    np.testing.assert_allclose(result["density"][-1], exact, atol=2e-4)


@pytest.mark.parametrize("coarse", ["fluid", "kinetic"])
def test_parareal_on_any_split_and_across_a_resume(parakin, coarse):
    settings = ["sod", *SMALL, *GRID, "model.collisions=es_bgk", "space.cells=9", "kinetic.order=2"]
    settings += ["model.force=[0.01, 0.1, 0]", "time={end: 0.2, slices: 5}"]
    kinetic = parakin.solve(*settings, "mode=kinetic")
    settings += [f"parareal.coarse={coarse}", "checkpoint.file=c.h5"]
    result = parakin.solve(*settings)
    assert result.distance(kinetic) < 1e-5
    assert parakin.attempt(*settings, "checkpoint.wall_time=1e-9").returncode == 4
    assert_same_bits(parakin.solve(*settings, "--resume", "space.ranks=2", ranks=4), result)


def test_a_coarse_grid_gets_advice_that_works(parakin):
    settings = [*BOX, WAVES, "velocity={range: [-6, 6], cells: 14, stretch: 3}"]
    warning = parakin.solve(*settings).stderr.splitlines()[0]
    assert "too coarse" in warning
    mends = [each.replace(" to ", "=") for each in warning.split(". Set ")[1].split(" and ")]
    assert "velocity grid" not in parakin.solve(*settings, *mends).stderr


@pytest.mark.parametrize(
    "settings, words",
    [
        (["boltzmann-sod", "velocity.stretch=2"], "spectral, and needs a uniform grid"),
        ([*BOX, "kinetic.maxwellian=pointwise"], "pointwise Maxwellian needs a uniform grid"),
        ([*BOX, "kinetic.force_flux=rusanov", "model.force=1"], "rusanov flux needs a uniform"),
        ([*BOX, "velocity.stretch=0.5"], "must be from 1 to 5"),
    ],
)
def test_what_needs_a_uniform_grid_says_so(parakin, settings, words):
    error = parakin.refuse(*settings)
    assert "velocity.stretch" in error and words in error
