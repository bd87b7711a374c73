"""A force does work on the gas, and does not heat it."""

import numpy as np
import pytest

from driver import SMALL

ORDERS = ["kinetic.order=1", "kinetic.order=2"]
LAYOUTS = ["velocity.layout=reduced", "velocity.layout=full"]
GAS = [
    "mode=kinetic",
    "time.fine_steps=1",
    "velocity.cells=[32,16,16]",
    "initial={density: 1, temperature: 1}",
]
ATMOSPHERE = [
    *GAS,
    "model.force=-1",
    "space={range: [0, 2], cells: 100, boundary: specular}",
    "initial.density=exp(-x)",
    "time={end: 10, slices: 2}",
]


@pytest.mark.parametrize("mode", ["kinetic", "fluid"])
@pytest.mark.parametrize("order, within", [(1, 0.1), (2, 0.02)])
def test_an_isothermal_atmosphere_stays_so(parakin, mode, order, within):
    result = parakin.solve("sod", *ATMOSPHERE, f"mode={mode}", f"kinetic.order={order}")
    assert np.abs(result["temperature"] - 1).max() < within


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("force", [(1, 0, 0), (-1, 0, 0), (0.5, -0.7, 0.3)])
@pytest.mark.parametrize("collisions, cells", [("bgk", 20), ("bgk", 1), ("none", 5)])
def test_a_uniform_gas_only_speeds_up(parakin, collisions, cells, force, order, layout):
    result = parakin.solve(
        "sod",
        *GAS,
        order,
        layout,
        f"model.collisions={collisions}",
        f"model.force={list(force)}",
        f"space={{range: [0, 2], cells: {cells}, boundary: periodic}}",
        "time={end: 2, slices: 2}",
    )
    assert np.abs(result["temperature"] - 1).max() < 1e-3
    for axis, component in zip("xyz", force):
        assert np.abs(result[f"velocity_{axis}"].T - component * result["t"]).max() < 1e-3


# Without the curvature of the flux's weights, each component would grow by about E Δv² t / 4.
@pytest.mark.parametrize("order", ORDERS)
def test_a_force_makes_no_heat_flux_along_any_axis(parakin, order):
    result = parakin.solve(
        "sod",
        *GAS,
        order,
        "velocity={range: [-8, 8], cells: 32, layout: full}",
        "model={collisions: none, force: [0.5, -0.4, 0.3]}",
        "space={range: [0, 2], cells: 20, boundary: periodic}",
        "time={end: 1, slices: 1}",
    )
    for axis in "xyz":
        assert np.abs(result[f"heat_flux_{axis}"]).max() < 1e-4


@pytest.mark.parametrize("setting", [*LAYOUTS, "mode=fluid"])
@pytest.mark.parametrize("order", ORDERS)
def test_nothing_changes_out_of_reach(parakin, order, setting):
    result = parakin.solve(
        "sod",
        *GAS,
        order,
        setting,
        "model.force.0=abs(x) < 0.5 ? -2*x : 0",
        f"model.force.1=abs(x) < 0.5 ? {int(order != ORDERS[0])} : 0",
        "space={range: [-12, 12], cells: 120, boundary: periodic}",
        "time={end: 0.5, slices: 2}",
    )
    assert np.abs(result["temperature"][-1] - 1).max() > 0.01
    assert np.abs(result["temperature"][:, [0, -1]] - 1).max() < 1e-13


@pytest.mark.parametrize("order", ORDERS)
def test_a_weak_force_heats_only_by_its_square(parakin, order):
    result = parakin.solve(
        "couette",
        *GAS,
        order,
        "model={knudsen: 0.05, force: 0.01}",
        "space.boundary={type: diffuse, temperature: 1}",
        "time={end: 30, slices: 2}",
    )
    assert np.abs(result["temperature"][-1] - 1).max() < 0.01**2


@pytest.mark.parametrize("flux", ["conservative", "rusanov"])
def test_the_fluid_solver_is_the_limit(parakin, flux):
    case = [
        *ATMOSPHERE,
        f"kinetic.force_flux={flux}",
        "model={knudsen: 1e-10, force: [-1, 0.5*x, 0]}",
        "velocity.cells=[256,32,32]",
        "space.cells=30",
        "time={end: 1, slices: 2}",
    ]
    fluid = parakin.solve("sod", *case, "mode=fluid")
    assert parakin.solve("sod", *case).distance(fluid) < 1e-4


@pytest.mark.parametrize("order", ORDERS)
def test_a_force_keeps_f_positive(parakin, order):
    result = parakin.solve(
        "sod",
        *GAS,
        order,
        "model={collisions: none, force: 3*sin(pi*x)}",
        "space={range: [0, 2], cells: 12, boundary: vacuum}",
        "initial={density: 'x < 1 ? 1 : 0', velocity: 1, temperature: 0.6}",
        "time={end: 2, slices: 2}",
        "output.distribution=[1,2]",
    )
    assert result["distribution/f"].min() > -1e-17


def test_the_default_flux_follows_the_maxwellian(parakin):
    for maxwellian, flux in (("conservative", "conservative"), ("pointwise", "rusanov")):
        result = parakin.solve("sod", *SMALL, f"kinetic.maxwellian={maxwellian}")
        assert f"force_flux: {flux}" in result.attrs["input"]
