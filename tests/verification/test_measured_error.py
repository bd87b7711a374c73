"""A run measures its own error: it warns when it is off, is quiet when right, and advises well."""

import math

import numpy as np
import pytest

from driver import CHECKED, advice
from verification.channels import Channel, random_channels
from verification.known_flows import random_planes, stress_from_afar
from verification.reference.values import CLAUSING

slow = pytest.mark.slow
CELLS, NODES = (
    "space.cells: the cells are too coarse",
    "velocity.cells: the velocity nodes are too few",
)
ADVICE = "put an error of"


def judge_sweep(parakin, name, cases):
    """Returns for each case whether its estimate is within a factor of 3 of its true error."""
    warned, quiet, is_near, misjudged = [], [], [], []
    for case in cases:
        result = parakin.solve(case.flow, CHECKED, *case.overrides())
        error, estimates = case.error(result), result.estimated_errors()
        (warned if result.attrs["warnings"] else quiet).append(abs(error))
        if abs(error) < 0.005 if result.attrs["warnings"] else abs(error) > 0.05:
            misjudged.append(f"{case} is {error:.2%} off: {result.attrs['accuracy']}")
        # An error of 500% is one of 83% of the run's own value, and the run knows no other.
        ratio = max(map(estimates.get, case.quantities)) * max(1, 1 + error) / abs(error)
        is_near.append(1 / 3 < ratio < 3)
    wrong, right = sum(e > 0.05 for e in warned), sum(e < 0.005 for e in quiet)
    print(f"\n{name}: {len(warned)} warned, from {min(warned):.2%}; {wrong} of them over 5%")
    print(f"{len(quiet)} quiet, up to {max(quiet):.2%}; {right} of them within 0.5%")
    print(f"{np.mean(is_near):.0%} of the estimates are within a factor of 3")
    assert not misjudged, "\n".join(misjudged)
    assert min(wrong, right) >= len(cases) / 10
    return is_near


@pytest.mark.parametrize(
    "seed, channels, work, planes", [(2, 30, 2e7, 20), pytest.param(5, 240, 3e8, 200, marks=slow)]
)
def test_flows_with_known_answers(parakin, seed, channels, work, planes):
    is_near = judge_sweep(parakin, "Marches", random_channels(seed, channels, work, "kinetic"))
    is_near += judge_sweep(
        parakin, "Steady", random_channels(seed + 10, channels, math.inf, "steady")
    )
    is_near += judge_sweep(parakin, "Planes", random_planes(seed, planes))
    assert np.mean(is_near) >= 0.9


@pytest.mark.parametrize(
    "channel, cause",
    [
        (Channel("poiseuille", 50, 1, 24, 16), CELLS),
        (Channel("poiseuille", 30, 1, 4, 46, mode="steady"), CELLS),
        (Channel("poiseuille", 4, 1, 4, 40), CELLS),  # half of these cells give the same answer
        (Channel("poiseuille", 30, 2, 6, 20), CELLS),
        (Channel("poiseuille", 0.01, 2, 6, 40, mode="steady"), NODES),
        (Channel("poiseuille", 0.034, 1, 10, 22, mode="steady"), NODES),
        (Channel("poiseuille", 0.3, 1, 8, 15), NODES),
        (Channel("couette", 20, 1, 16, 16), CELLS),
        (Channel("fourier", 20, 1, 16, 16), CELLS),
        (Channel("fourier", 0.1, 2, 8, 10), NODES),
    ],
    ids=str,
)
def test_the_advice_resolves_a_channel(parakin, channel, cause):
    before = parakin.solve(channel.flow, CHECKED, *channel.overrides())
    assert cause in before.stderr and abs(channel.error(before)) > 0.03
    mended = parakin.solve(
        channel.flow, CHECKED, *channel.overrides(), *advice(before.stderr, ADVICE)
    )
    assert mended.attrs["warnings"] == "" and abs(channel.error(mended)) < 0.02


def transmission_error(result):
    return 2 * math.sqrt(2 * math.pi) * result["boundary/right/mass_flow"][-1] / CLAUSING[5] - 1


def patch_error(result):
    """The heat that reaches the top from a patch of the width 1/8, which is 0.1 warmer."""
    edges = result["x"] + np.array([[-1], [1]]) / 16
    exact = 0.1 / math.sqrt(2 * math.pi) * np.diff(edges / np.hypot(1, edges), axis=0)[0]
    return np.abs(result["boundary/top/energy_flux"][-1] - exact).mean() / exact.mean()


def jet_error(result):
    """The far density is the part of all directions in which the slit is seen."""
    x, y = np.meshgrid(result["x"], result["y"])
    exact = (np.arctan((y + 0.125) / x) - np.arctan((y - 0.125) / x)) / (2 * math.pi)
    return np.abs(result["density"][-1] - exact)[x > 1.5].mean() / exact[x > 1.5].mean()


GAS = "{type: inflow, density: 1, temperature: 1}"
RAYS = {
    "channel": (
        transmission_error,
        "space={range: [[0, 5], [0, 0.5]], cells: [32, 3]}",
        f"space.boundary={{left: {GAS}, right: vacuum, bottom: specular}}",
        "space.boundary.top={type: diffuse, temperature: 1}",
        "velocity={range: [-5, 5], cells: [16, 16, 10]}",
    ),
    "warm patch": (
        patch_error,
        "space={range: [[0, 1], [0, 1]], cells: 32}",
        f"space.boundary={{left: specular, right: {GAS}, top: {GAS}}}",
        "space.boundary.bottom={type: diffuse, temperature: 'x < 1/16 ? 1.1 : 1'}",
        "velocity={range: [-5, 5], cells: [12, 12, 10]}",
    ),
    # The slit is one cell wide, and lies between the centres of a companion's cells.
    "jet": (
        jet_error,
        "space={range: [[0, 3], [0, 3]], cells: 24}",
        "space.boundary={right: vacuum, top: vacuum, bottom: specular}",
        "space.boundary.left={type: inflow, density: 'y < 0.125 ? 1 : 1e-12', temperature: 1}",
        "velocity={range: [[-5, 6], [-6, 6], [-5, 5]], cells: [36, 39, 12]}",
    ),
}


@pytest.mark.parametrize("name", RAYS)
def test_rays_are_blamed_on_the_nodes_and_mended_by_a_stretch(parakin, name):
    error, *changes = RAYS[name]
    case = ["hot-box", CHECKED, "initial.temperature=1", *changes]
    before = parakin.solve(*case)
    assert NODES in before.stderr and "space.cells" not in before.stderr
    assert "velocity.stretch" in before.stderr and abs(error(before)) > 0.05
    mended = parakin.solve(*case, *advice(before.stderr, ADVICE))
    assert NODES not in mended.stderr and abs(error(mended)) < abs(error(before)) / 8


def test_shear_that_free_molecules_bring_from_an_oscillating_wall(parakin):
    def error(result):
        exact = stress_from_afar(2, result["t"])
        return np.abs(result["boundary/momentum_flux_y"][:, 1] / 1e-3 - exact).max() / exact.max()

    case = ["couette", CHECKED, "mode=kinetic", "model={collisions: none}", "velocity.cells.0=20"]
    case += [
        "space.boundary.left.velocity=[0, 0.001*sin(2*t), 0]",
        "space.boundary.right.velocity=0",
    ]
    case += ["time={end: 8*pi, slices: 128}"]
    before = parakin.solve(*case)
    mended = parakin.solve(*case, *advice(before.stderr, ADVICE))
    assert NODES in before.stderr and error(before) > 0.2
    assert mended.attrs["warnings"] == "" and error(mended) < 0.05


def test_the_faint_pressure_of_a_knudsen_pump_counts(parakin):
    """By slip theory d ln p / d ln θ is 0.0013 here, of which a march on these cells gets half."""
    wall = "{type: diffuse, temperature: 1 + 0.01*x}"
    result = parakin.solve(
        "knudsen-pump",
        CHECKED,
        "mode=kinetic",
        "model.viscosity_index=0.5",
        "space={range: [[0, 4], [0, 0.5]], cells: [16, 8]}",
        f"space.boundary={{left: {wall}, right: {wall}, bottom: {wall}, top: specular}}",
        "velocity={range: [-5, 5], cells: 12}",
        "initial={density: 1/(1 + 0.01*x), temperature: 1 + 0.01*x}",
        "time={end: 100, slices: 200, steady: 1e-3}",
    )
    rises = [
        np.diff(np.log(result[name][-1].mean(axis=0)[[6, 9]]))
        for name in ("pressure", "temperature")
    ]
    assert rises[0] / rises[1] < 0.001
    assert CELLS in result.stderr and "into pressure" in result.stderr


def test_a_cavity_on_cells_of_many_mean_free_paths(parakin):
    result = parakin.solve("ghia-cavity", CHECKED, "space.cells=12", "space.spacing=1")
    assert CELLS in result.stderr and "space.spacing" in result.stderr


def test_the_drag_of_half_a_body_is_not_hidden_by_the_pressure_on_it(parakin):
    stream = "density: 1, velocity: 0.4, temperature: 1"
    case = ["square-body", "model={knudsen: 0.15}", f"initial={{{stream}}}"]
    case += [
        f"space.boundary.{side}={{type: inflow, {stream}}}" for side in ("left", "right", "top")
    ]
    case += ["velocity={range: [-5, 5], cells: 12}", "space.cells=[28, 14]"]
    fine = parakin.solve(*case, "space.cells=[112, 56]")["solids/force_x"][-1, 0]
    result = parakin.solve(*case, CHECKED, "kinetic.order=1")
    error = 1 - fine / result["solids/force_x"][-1, 0]
    assert error > 0.1 and 1 / 3 < result.estimated_errors("space")["solids/1/force_x"] / error < 3
    assert "kinetic.order to 2" in result.stderr


WAVE = ["model.knudsen=0.002", "space={range: [0, 1], cells: 15, boundary: periodic}"]
WAVE += ["velocity={range: [-5, 5], cells: 12}", "time={end: 5, slices: 4}"]
DECAY = math.exp(-0.002 * (2 * math.pi) ** 2 * 5)


@pytest.mark.parametrize(
    "changes",
    [
        ["mode=kinetic"],
        ["mode=parareal", "parareal={window: 2, tolerance: 1e-9}"],
        ["mode=kinetic", "kinetic.order=2", "space.cells=25", "space.spacing=1.3+sin(2*pi*x+1)"],
        ["mode=kinetic", "model.collisions=es_bgk"],
        ["mode=fluid", "fluid={model: navier_stokes, order: 1}"],
    ],
    ids=["kinetic", "windows", "graded", "es_bgk", "fluid"],
)
def test_a_wave_of_shear_that_the_scheme_damps(parakin, changes):
    def error(result):
        return abs(
            result.mean(200 * result["velocity_y"][-1] * np.sin(2 * np.pi * result["x"])) - DECAY
        )

    wave = "initial={density: 1, temperature: 1, velocity: [0, 0.01*sin(2*pi*x), 0]}"
    case = ["sod", CHECKED, *WAVE, wave, *changes]
    coarse = parakin.solve(*case)
    assert CELLS in coarse.stderr and error(coarse) > 0.05
    mended = parakin.solve(*case, *advice(coarse.stderr, ADVICE))
    assert ADVICE not in mended.stderr and error(mended) < 0.02


def test_the_estimates_depend_on_neither_the_units_nor_a_weak_drive(parakin):
    def estimates(density, speed, length, drive):
        wall = f"type: diffuse, temperature: {speed**2}"
        result = parakin.solve(
            "couette",
            CHECKED,
            f"model.knudsen={0.1 * length / speed}",
            f"space={{range: [0, {length}], cells: 12, boundary: {{{wall}}}}}",
            f"space.boundary.left={{{wall}, velocity: [0, {drive * speed}, 0]}}",
            f"velocity={{range: [{-5 * speed}, {5 * speed}], cells: [14, 10, 10]}}",
            f"initial={{density: {density}, temperature: {speed**2}}}",
            "kinetic.order=1",
        )
        errors = result.estimated_errors()
        assert max(errors, key=errors.get).endswith("momentum_flux_y")
        return [errors["velocity_y"], errors["boundary/left/momentum_flux_y"]]

    usual = estimates(1, 1, 1, 1e-3)
    assert estimates(1e-4, 300, 0.01, 1e-3) == pytest.approx(usual, rel=0.05)
    assert estimates(1, 1, 1, 1e-7) == pytest.approx(usual, rel=0.05)


def test_a_slow_wall_that_takes_no_heat_is_a_drive(parakin):
    wall = "space.boundary.left={type: diffuse, temperature: adiabatic, velocity: [0, 1e-4, 0]}"
    case = ["model.knudsen=0.03", "kinetic.order=1", "space.boundary.right.velocity=0"]
    assert CELLS in parakin.solve("couette", CHECKED, wall, *case).stderr


WALLS = "space.boundary={type: diffuse, temperature: 1}"
STREAM = "density: 1, velocity: 0.7, temperature: 1"


@pytest.mark.parametrize(
    "changes",
    [
        [WALLS],
        [WALLS, "mode=kinetic"],
        [WALLS, "initial.temperature=1.3"],
        [WALLS, "initial.temperature=1.3", "mode=kinetic", "time={end: 60, slices: 1}"],
        [
            WALLS,
            "initial.temperature=1.3",
            "mode=kinetic",
            "time={end: 60, slices: 60, steady: 1e-3}",
        ],
        [f"space.boundary={{type: inflow, {STREAM}}}", f"initial={{{STREAM}}}"],
        ["space={range: [0, 1], cells: 1, boundary: periodic}", "mode=kinetic", "model.force=0.02"],
    ],
    ids=["at rest", "marched", "settled", "died down", "stopped", "stream", "one cell"],
)
def test_a_uniform_gas_gets_no_warning(parakin, changes):
    result = parakin.solve("couette", CHECKED, *changes)
    assert result.attrs["warnings"] == "" and max(result.estimated_errors().values()) < 0.01


@pytest.mark.parametrize("mode", ["steady", "kinetic"])
def test_an_atmosphere_at_rest_gets_no_warning_of_the_heat_that_its_walls_should_not_take(
    parakin, mode
):
    atmosphere = [WALLS, "model.force=-1", "initial.density=exp(-x)", f"mode={mode}"]
    assert parakin.solve("couette", CHECKED, *atmosphere).attrs["warnings"] == ""


def test_a_single_cell_gets_advice_on_its_steps(parakin):
    """The force 3t² brings the gas to the speed 1."""
    case = ["couette", CHECKED, "mode=kinetic", "model.force=3*t^2", "kinetic.order=1"]
    case += ["space={range: [0, 1000], cells: 1, boundary: periodic}", "time={end: 1, slices: 1}"]
    case += ["velocity={range: [-7, 7], cells: [112, 14, 14]}"]
    coarse = parakin.solve(*case)
    mended = parakin.solve(*case, *advice(coarse.stderr, "the steps are too long"))
    assert abs(coarse["velocity_x"][-1, 0] - 1) > 0.03 > abs(mended["velocity_x"][-1, 0] - 1)
    assert "steps" not in mended.stderr


@pytest.mark.parametrize("cells", [1, 2])
def test_a_grid_that_is_too_coarse_to_halve(parakin, cells):
    result = parakin.solve("poiseuille", CHECKED, f"space.cells={cells}")
    assert (
        "too coarse to halve along x" in result.stderr and "too coarse" in result.attrs["accuracy"]
    )
    mended = parakin.solve("poiseuille", CHECKED, *advice(result.stderr, "to halve"))
    assert mended.attrs["warnings"] == ""
