"""Vacuum, very thin gas, strong shocks and fast drifts, against exact answers."""

import math

import numpy as np
import pytest

from driver import SMALL, assert_same_bits, datasets, totals

ORDERS = ["kinetic.order=1", "kinetic.order=2"]
EXPANSION = [
    "space={range: [-1, 1], cells: 200, boundary: outflow}",
    "initial={density: 'x < 0 ? 1 : 0', temperature: 'x < 0 ? 1 : 0'}",
    "time={end: 0.1, slices: 4}",
]
erfc = np.vectorize(math.erfc)


def assert_sound(result):
    assert all(np.isfinite(values).all() for values in datasets(result).values())
    assert result["density"].min() > -1e-12 and result["temperature"].min() >= 0


@pytest.mark.parametrize("order, within", [(1, 5e-3), (2, 5e-4)])
def test_free_expansion(parakin, order, within):
    result = parakin.solve(
        "sod",
        *EXPANSION,
        "mode=kinetic",
        f"kinetic.order={order}",
        "model.collisions=none",
        "velocity.cells.0=128",
    )
    assert_sound(result)
    assert np.abs(result["density"][-1] - erfc(result["x"] / 0.1 / 2**0.5) / 2).mean() < within
    assert result["temperature"][0, -1] == 0


@pytest.mark.parametrize("order", ORDERS)
def test_a_slab_drains_through_vacuum_ends(parakin, order):
    result = parakin.solve(
        "sod",
        "mode=kinetic",
        order,
        "model.collisions=none",
        "space={range: [-1, 1], cells: 200, boundary: vacuum}",
        "velocity.cells.0=1024",
        "initial={density: 1, temperature: 1}",
        "time={end: 1, slices: 4}",
    )
    x = result["x"]
    exact = (erfc((x - 1) / 2**0.5) - erfc((x + 1) / 2**0.5)) / 2
    assert np.abs(result["density"][-1] - exact).max() < 3e-3
    effusion = 1 / math.sqrt(2 * math.pi)
    assert result["boundary/mass_flux"][0] == pytest.approx([-effusion, effusion], rel=1e-3)


@pytest.mark.parametrize("order, within", [(1, 0.012), (2, 0.005)])
@pytest.mark.parametrize(
    "setting",
    [
        "mode=kinetic",
        "mode=fluid",
        "mode=parareal",
        "model.collisions=shakhov",
        "fluid.model=navier_stokes",
        "parareal.lifting=chapman_enskog",
    ],
)
def test_the_rarefaction_into_vacuum(parakin, setting, order, within):
    result = parakin.solve(
        "sod", *EXPANSION, setting, f"kinetic.order={order}", "model.knudsen=1e-4"
    )
    assert_sound(result)
    exact = np.clip(0.75 - result["x"] / 0.1 / (4 * math.sqrt(5 / 3)), 0, 1) ** 3
    assert np.abs(result["density"][-1] - exact).mean() < within
    assert np.ptp(totals(result)[[0, 4]], axis=1).max() < 1e-9


@pytest.mark.parametrize(
    "settings",
    [
        ["velocity.layout=full"],
        ["model.collisions=es_bgk"],
        ["model.viscosity_index=0.5", "model.force=1"],
        ["model.scaling=diffusive", "space.boundary=periodic"],
        ["mode=fluid", "fluid.model=navier_stokes"],
        ["mode=fluid", "fluid.flux=rusanov"],
    ],
    ids=" ".join,
)
def test_every_model_takes_an_empty_half(parakin, settings):
    case = [*EXPANSION, "space.cells=24", "velocity.cells=[32,16,16]", "time.end=0.04", *settings]
    result = parakin.solve("sod", *case)
    assert np.abs(totals(result)[0] - 0.5).max() < 1e-3
    assert result["density"][-1, 12] > 0.05
    assert_same_bits(parakin.solve("sod", *case, ranks=2, threads=2), result)


@pytest.mark.parametrize("mode", ["kinetic", "fluid"])
def test_an_inflow_fills_an_empty_domain(parakin, mode):
    case = [f"mode={mode}", "space.cells=10", "initial.density=0", "time={end: 8, slices: 2}"]
    ends = "space.boundary.left={type: inflow, density: 2, velocity: 4, temperature: 0.5}"
    result = parakin.solve("sod", *case, ends, "space.boundary.right=vacuum")
    assert result["density"][-1] == pytest.approx(2, abs=1e-6)
    assert "has no gas" in parakin.refuse("sod", *case)


@pytest.mark.parametrize("thin", [1e-20, 1e-30, 0])
def test_all_iterations_give_the_kinetic_run_beside_thin_gas(parakin, thin):
    case = [
        "model.knudsen=1",
        "space={range: [0, 2], cells: 50, boundary: periodic}",
        f"initial={{density: 'x < 1 ? 1 : {thin}', temperature: 1}}",
        "time={end: 0.2, slices: 4}",
    ]
    assert parakin.solve("sod", *case).distance(parakin.solve("sod", *case, "mode=kinetic")) == 0


@pytest.mark.parametrize("collisions", ["bgk", "shakhov"])
def test_a_mach_70_stream_hits_a_mirror(parakin, collisions):
    speed = 70 * math.sqrt(5 / 3)
    gas = f"density: 1, velocity: {-speed}, temperature: 1"
    result = parakin.solve(
        "sod",
        "mode=kinetic",
        "kinetic.order=2",
        f"model={{knudsen: 1e-6, collisions: {collisions}}}",
        "space={range: [0, 1], cells: 100}",
        f"space.boundary={{left: specular, right: {{type: inflow, {gas}}}}}",
        "velocity={range: [-290, 290], cells: 580}",
        f"initial={{{gas}}}",
        "time={end: 0.02, slices: 2}",
    )
    # Rankine and Hugoniot, where the shock moves at `closing` into the stream.
    closing = 2 * speed / 3 + math.sqrt(4 * speed**2 / 9 + 5 / 3)
    assert result["density"][-1, 15:45] == pytest.approx(closing / (closing - speed), rel=2e-3)
    assert result["boundary/momentum_flux_x"][-1, 0] == pytest.approx(1 + closing * speed, rel=1e-3)


@pytest.mark.parametrize("collisions", ["bgk", "shakhov"])
@pytest.mark.parametrize("density", ["1", "x < 1 ? 1 : 1e-3"])
def test_order_2_does_not_depend_on_the_frame(parakin, collisions, density):
    at_rest, drifting = (
        parakin.solve(
            "sod",
            "mode=kinetic",
            "kinetic.order=2",
            f"model={{knudsen: 0.01, collisions: {collisions}, force: sin(pi*x)}}",
            "space={range: [0, 2], cells: 40, boundary: periodic}",
            f"velocity.range=[[-8,8],[{drift - 8},{drift + 8}],[{-drift - 8},{8 - drift}]]",
            f"initial={{density: '{density}', temperature: 1}}",
            f"initial.velocity=[0, {drift}+0.5*sin(pi*x), {-drift}]",
            "time={end: 0.2, slices: 2}",
        )
        for drift in (0, 100)
    )
    for name in ("density", "temperature", "stress_xy"):
        assert np.abs(at_rest[name] - drifting[name]).max() < 1e-7, name


def test_rare_collisions_do_not_stall_the_diffusive_coarse_model(parakin):
    """With its own τ, the coarse model would take 1e11 steps."""
    case = [*SMALL, "model.knudsen=1", "model.force=0", "model.collision_rate=1e-9"]
    kinetic = parakin.solve("diffusion", *case, "mode=kinetic")
    assert parakin.solve("diffusion", *case).distance(kinetic) < 1e-5
