"""Ends, forces, the collision operators and restarts, against exact answers."""

import math

import numpy as np
import pytest

from driver import SMALL, totals

LAYOUTS = ["velocity.layout=reduced", "velocity.layout=full"]
ORDERS = ["kinetic.order=1", "kinetic.order=2"]
BOX = [
    "space.cells=12",
    "velocity.cells=[25,24,24]",
    "time={end: 0.6, slices: 4}",
    "initial={density: 1+0.5*x, velocity: [0.4, x, -0.2], temperature: 1}",
]
WALLS = (
    "space.boundary={left: specular, right: "
    "{type: diffuse, temperature: 1.3, velocity: [0, 0.3, 0.1], accommodation: 0.7}}"
)


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("mode", ["kinetic", "fluid", "parareal"])
def test_walls_keep_the_mass(parakin, mode, order):
    result = parakin.solve("sod", *BOX, WALLS, order, f"mode={mode}", "model.force=[1,0.5,0]")
    assert np.ptp(totals(result)[0]) < 1e-13
    assert mode == "fluid" or np.abs(result["boundary/mass_flux"]).max() < 1e-14


@pytest.mark.parametrize("knudsen", [1, 1e-9])
@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("model", ["shakhov", "es_bgk", "none"])
def test_operators_conserve_on_a_poor_grid(parakin, model, order, knudsen):
    result = parakin.solve(
        "sod",
        *BOX,
        order,
        "mode=kinetic",
        "space.boundary=periodic",
        "velocity.range=[-4,5]",
        "velocity.cells=[9,8,7]",
        f"model.collisions={model}",
        f"model.knudsen={knudsen}",
        "model.viscosity_index=0.7",
    )
    assert np.ptp(totals(result), axis=1).max() < 1e-13


@pytest.mark.parametrize("order", ORDERS)
def test_a_specular_wall_is_a_plane_of_symmetry(parakin, order):
    flow = [
        order,
        "mode=kinetic",
        "model.force=sin(pi*x)",
        "initial.density=2+cos(pi*x)",
        "initial.temperature=1",
    ]
    half = parakin.solve("sod", *flow, "space={range: [0, 1], cells: 10, boundary: specular}")
    whole = parakin.solve("sod", *flow, "space={range: [0, 2], cells: 20, boundary: periodic}")
    assert np.abs(half["temperature"] - whole["temperature"][:, :10]).max() < 1e-12


@pytest.mark.parametrize("alpha", [1, 0.4])
def test_free_molecular_couette_flow(parakin, alpha):
    result = parakin.solve(
        "couette",
        "mode=kinetic",
        "model.collisions=none",
        "space.cells=4",
        "time.end=200",
        *(f"space.boundary.{side}.accommodation={alpha}" for side in ("left", "right")),
    )
    exact = -1e-3 / math.sqrt(2 * math.pi) * alpha / (2 - alpha)
    assert result["boundary/momentum_flux_y"][-1] == pytest.approx([exact, exact], rel=4e-3)
    assert "largest change of the moments over the last slice" in result.stdout


@pytest.mark.parametrize("layout", LAYOUTS)
def test_end_fluxes_are_those_of_the_scheme(parakin, layout):
    """With one step a slice, they account for the change of every total."""
    result = parakin.solve(
        "sod",
        *BOX,
        WALLS,
        layout,
        "mode=kinetic",
        "time={end: 0.04, slices: 4}",
        "space.boundary.left={type: inflow, density: 2, velocity: 1, temperature: 1}",
    )
    names = ("mass_flux", *(f"momentum_flux_{axis}" for axis in "xyz"), "energy_flux")
    for total, name in zip(totals(result), names):
        flux = result[f"boundary/{name}"][:-1]
        assert np.abs(2 * np.diff(total) - 0.01 * (flux[:, 0] - flux[:, 1])).max() < 1e-14


@pytest.mark.parametrize("mode", ["kinetic", "fluid"])
def test_inflow_fills_the_domain(parakin, mode):
    result = parakin.solve(
        "sod",
        f"mode={mode}",
        "space.cells=10",
        "time={end: 60, slices: 2}",
        "space.boundary={type: inflow, density: 2, velocity: -0.5, temperature: 1.2}",
    )
    for name, value in (("density", 2), ("velocity_x", -0.5), ("temperature", 1.2)):
        assert result[name][-1] == pytest.approx(value, abs=1e-6)


@pytest.mark.parametrize("setting", [*LAYOUTS, "mode=fluid"])
def test_a_force_that_turns_in_time(parakin, setting):
    result = parakin.solve(
        "sod",
        "mode=kinetic",
        setting,
        "kinetic.order=2",
        "space.cells=1",
        "model.force=[cos(t), -sin(t), 2*t]",
        "initial={density: 1, temperature: 1}",
        "time={end: 1, slices: 4, fine_steps: 200}",
    )
    t = result["t"]
    for axis, exact in zip("xyz", (np.sin(t), np.cos(t) - 1, t * t)):
        assert np.abs(result[f"velocity_{axis}"][:, 0] - exact).max() < 1e-3
    assert np.abs(result["temperature"] - 1).max() < 0.02


def in_both_layouts(parakin, *overrides):
    case = (*BOX, WALLS, "mode=kinetic", "model.collisions=shakhov", "model.knudsen=0.3")
    return [parakin.solve("sod", *case, *overrides, layout) for layout in LAYOUTS]


# The sums take the exact shift, and the nodes a flux whose error falls with their spacing.
def test_layouts_converge_under_a_force_across_x(parakin):
    def gap(nodes):
        reduced, full = in_both_layouts(
            parakin,
            "model={collisions: bgk, knudsen: 0.3, force: [0, 0.3*x, -0.2]}",
            "velocity.range=[-9,9]",
            f"velocity.cells=[16,{nodes},{nodes}]",
            "time.fine_steps=200",
        )
        return reduced.distance(full)

    assert gap(40) < 0.6 * gap(20) < 0.01


@pytest.mark.parametrize(
    "force, flux", [("[x, 0, 0]", "conservative"), ("[x, 0.3*x, -0.2]", "rusanov")]
)
def test_layouts_agree_for_shakhov_with_walls_and_forces(parakin, force, flux):
    reduced, full = in_both_layouts(
        parakin,
        f"model.force={force}",
        f"kinetic.force_flux={flux}",
        "velocity.range=[-13,13]",
        "velocity.cells=40",
    )
    assert reduced.attrs["layout"] == "reduced" and reduced.distance(full) < 1e-11
    for name in ("stress_yy", "heat_flux_y", "heat_flux_z", "boundary/energy_flux"):
        assert np.abs(reduced[name] - full[name]).max() < 1e-11


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_start_from_a_saved_distribution(parakin, layout):
    first = parakin.solve("sod", *SMALL, "mode=kinetic", "output.distribution=[0.25,0.5]")
    start = [
        *SMALL,
        layout,
        "time={end: 0.25, slices: 5, fine_steps: 30}",
        f"initial={{file: {first.path}, time: 0.25}}",
    ]
    second = parakin.solve("sod", *start, "parareal.tolerance=0", ranks=2)
    assert np.abs(second["heat_flux_x"] - first["heat_flux_x"][5:]).max() < 1e-13
    assert "has f at t = 0.25, 0.5, and not at 0.1" in parakin.refuse(
        "sod", *start, "initial.time=0.1"
    )


@pytest.mark.parametrize(
    "arguments, expected",
    [
        (["model.collisions=es_bgk", "velocity.layout=reduced"], "does not close on sums"),
        (["model.collisions=es_bgk", "model.prandtl=0.5"], "at least 2/3"),
        (["model.viscosity_index=1", "model.collision_rate=rho"], "leave out model.collision_rate"),
        (["space.boundary.left=periodic"], "cannot be periodic without the other"),
        (["space.boundary=diffuse"], "missing key space.boundary.left.temperature"),
        (["space.boundary={type: diffuse, temperature: 1, velocity: 1}"], "can only slide"),
        (["space.boundary={type: diffuse, temperature: 0.01}"], "too coarse"),
        (["space.boundary=specular", "velocity.range=[-7,8]"], "symmetric in vx"),
        (["initial.file=a.h5"], "belongs to a Maxwellian"),
        (["initial={file: a.h5}"], "cannot read a.h5"),
    ],
)
def test_combinations_that_make_no_sense(parakin, arguments, expected):
    assert expected in parakin.refuse("sod", *arguments)


def test_an_idle_key_gets_a_warning(parakin):
    assert (
        "model.prandtl: has no effect" in parakin.solve("sod", *SMALL, "model.prandtl=0.7").stderr
    )


def test_a_force_that_becomes_undefined(parakin):
    assert "model.force is" in parakin.refuse(
        "sod", *SMALL, "model.force=sqrt(0.2-t)", code=3, ranks=2
    )
