"""Ends that change in time, and walls that evaporate."""

import math

import numpy as np
import pytest
from driver import CHECKED, SMALL, advice, assert_same_bits
from verification.reference.values import SLIP_COEFFICIENT

FREE = ["heated-plate", "space.cells=40"]
DRIVEN = [
    "space.boundary.left={type: diffuse, temperature: 1+0.2*t, velocity: [0.1*sin(t), t, 0]}",
    "space.boundary.right={type: evaporating, density: 0.2+0.1*t, temperature: 1}",
    "space.boundary.right.condensation=0.6",
    "model.poisson={debye_length: 1, potential: [0, 0.3*sin(t)]}",
]


def left(**keys):
    return f"space.boundary.left={{{', '.join(f'{key}: {value}' for key, value in keys.items())}}}"


def test_a_plate_without_collisions(parakin):
    """What arrives is the resting gas, so the plate's Maxwellian has the density 1/√θw."""
    result = parakin.solve("heated-plate")
    vx = (np.arange(4000) + 0.5) / 500
    sent = np.maximum(0, 1 - result["x"][:, None] / vx)
    theta, slip = 1 + 0.5 * np.sin(2 * sent) ** 2, 0.3 * np.sin(3 * sent) ** 2
    marginal = np.exp(-(vx**2) / (2 * theta)) / (theta * math.sqrt(2 * math.pi)) / 500
    density = 0.5 + marginal.sum(axis=1)
    np.testing.assert_allclose(result["density"][-1], density, atol=1e-3)
    np.testing.assert_allclose(
        result["velocity_y"][-1], (slip * marginal).sum(axis=1) / density, atol=1.5e-3
    )
    assert not result.stderr


@pytest.mark.parametrize(
    "overrides, error",
    [([], 0.01), (["mode=fluid", "fluid.model=navier_stokes", "space.cells=300"], 0.03)],
)
def test_stokes_layer(parakin, overrides, error):
    """To first order in ε, the gas slips by 1.016 √2 ε times its gradient."""
    result = parakin.solve("stokes-layer", *overrides)
    k = 20 * (1 + 1j)
    wave = np.exp(1j * result["t"][8:, None] - k * result["x"]) / (
        1 + SLIP_COEFFICIENT * math.sqrt(2) * 1.25e-3 * k
    )
    np.testing.assert_allclose(result["velocity_y"][8:] / 0.01, wave.real, atol=error)


def test_the_pressure_on_a_vibrating_wall_without_collisions(parakin):
    result = parakin.solve(*FREE, left(type="diffuse", temperature=1, velocity="1e-3*sin(3*t)"))
    speed = 1e-3 * np.sin(3 * result["t"])
    excess = result["boundary/momentum_flux_x"][:, 0] - 1
    np.testing.assert_allclose(
        excess, (math.sqrt(2 / math.pi) + math.sqrt(math.pi / 8)) * speed, atol=3e-6
    )
    np.testing.assert_allclose(result["boundary/mass_flux"][:, 0], speed, atol=3e-6)


@pytest.mark.parametrize("mode", ["kinetic", "fluid"])
def test_a_vibrating_wall_sends_out_sound(parakin, mode):
    wall = left(type="diffuse", temperature=1, velocity="1e-3*sin(3*t)^2")
    settings = [
        "model={knudsen: 1e-5, collisions: bgk}",
        "velocity.cells=20",
        "time.end=2",
        f"mode={mode}",
    ]
    result = parakin.solve("heated-plate", wall, *settings)
    sent = np.maximum(0, 2 - result["x"] / math.sqrt(5 / 3))
    np.testing.assert_allclose(result["velocity_x"][-1], 1e-3 * np.sin(3 * sent) ** 2, atol=6e-5)


@pytest.mark.parametrize("model", ["collisions: none", "collisions: bgk"])
def test_second_order_in_time(parakin, model):
    settings = [*FREE, "space.cells=15", "velocity.cells=20", f"model={{knudsen: 1, {model}}}"]
    coarse, middle, fine = (
        parakin.solve(*settings, f"time.fine_steps={steps}")["velocity_y"][-1]
        for steps in (100, 200, 400)
    )
    assert math.log2(np.abs(coarse - middle).sum() / np.abs(middle - fine).sum()) > 1.85


@pytest.mark.parametrize("condensation, accommodation", [(1, 1), (0.4, 1), (0.4, 0.3)])
def test_evaporation_without_collisions(parakin, condensation, accommodation):
    """Hertz and Knudsen's flux, of which two such walls pass the part σ/(2 − σ)."""
    walls = [
        f"space.boundary.{side}={{type: evaporating, density: {density}, temperature: {theta}, "
        f"condensation: {condensation}, accommodation: {accommodation}}}"
        for side, density, theta in (("left", 2, 1.2), ("right", 1, 0.9))
    ]
    settings = ["model.collisions=none", "space.cells=2", "kinetic.order=1"]
    result = parakin.solve("evaporation", *walls, *settings, "velocity.range=[-6.5,6.5]")
    flux = (2 * math.sqrt(1.2) - math.sqrt(0.9)) / math.sqrt(2 * math.pi)
    np.testing.assert_allclose(
        result["boundary/mass_flux"][-1], flux * condensation / (2 - condensation), rtol=3e-3
    )


def test_weak_evaporation_has_the_jumps_of_the_half_space(parakin):
    """For BGK, p − pw = −2.13204 u/√2 at a wall (Sone and Onishi 1978). The temperature jumps by
    −0.44675 u/√2 at each, and the heat that this conducts is of order ε."""
    flux = parakin.solve("evaporation", "model.knudsen=0.02")["boundary/mass_flux"][-1]
    np.testing.assert_allclose(flux, math.sqrt(2) * 1e-3 / 2.13204, rtol=0.01)


def test_the_potential_between_driven_ends(parakin):
    poisson = "model.poisson={debye_length: 2, background: 0.5, potential: [0.1*t, sin(t)]}"
    result = parakin.solve(*FREE, poisson, "time={start: 1, end: 1.2, slices: 2}")
    x = result["x"]
    expected = 0.1 + (math.sin(1) - 0.1) * x / 3 + x * (3 - x) / 16
    np.testing.assert_allclose(result["potential"][0], expected, atol=1e-4)
    np.testing.assert_allclose(
        3 * result["field"].mean(axis=1), 0.1 * result["t"] - np.sin(result["t"])
    )


def test_a_sheath_passes_what_can_climb_its_potential(parakin):
    settings = ["model.poisson.potential=[0, 2]", "time.end=80", "output.marginal=[]"]
    flux = parakin.solve("driven-sheath", *settings)["boundary/mass_flux"][-8:, 1].mean()
    assert flux == pytest.approx(math.exp(-2) / math.sqrt(2 * math.pi), rel=0.03)


@pytest.mark.parametrize("mode", ["kinetic", "fluid"])
def test_a_driven_density_diffuses_inwards(parakin, mode):
    wave = "1+0.1*exp(-4*x)*cos(32*t-4*x)"
    ends = "{left: {type: inflow, density: 1+0.1*cos(32*t), temperature: 1}, right: specular}"
    settings = [
        f"space={{range: [0, 2], cells: 100, boundary: {ends}}}",
        "model.knudsen=1e-6",
        "model.force=0",
    ]
    settings += [
        f"initial={{density: {wave.replace('32*t', '0')}, temperature: 1}}",
        "time.end=0.2",
    ]
    result = parakin.solve("diffusion", *settings, f"mode={mode}")
    x = result["x"]
    np.testing.assert_allclose(
        result["density"][-1], 1 + 0.1 * np.exp(-4 * x) * np.cos(6.4 - 4 * x), atol=5e-4
    )


@pytest.mark.parametrize("coarse", ["fluid", "kinetic"])
def test_parareal_on_any_split_and_across_a_resume(parakin, coarse):
    settings = ["sod", *SMALL, *DRIVEN, "kinetic.order=2", "velocity.layout=full"]
    kinetic = parakin.solve(*settings, "mode=kinetic")
    settings += [f"parareal.coarse={coarse}", "parareal.window=6"]
    result = parakin.solve(*settings)
    assert result.distance(kinetic) < 1e-5
    stopped = parakin.attempt(
        *settings, "checkpoint={wall_time: 1e-9, file: c.h5}", "space.ranks=2", ranks=2
    )
    assert stopped.returncode == 4
    assert_same_bits(
        parakin.solve(*settings, "checkpoint.file=c.h5", "--resume", "space.ranks=2", ranks=4),
        result,
    )


def test_a_wall_that_slides_later_breaks_the_symmetry(parakin):
    settings = [
        "boltzmann-sod",
        "mode=kinetic",
        "space.cells=4",
        "velocity.cells=16",
        "time.end=0.3",
    ]
    result = parakin.solve(*settings, left(type="diffuse", temperature=1, velocity="[0, t, 0]"))
    assert "even in vz" in result.stdout and result["velocity_y"][-1, 0] > 0.01


@pytest.mark.parametrize(
    "keys, words",
    [
        ({"temperature": "1-2*t"}, "left.temperature: must be > 0, but is"),
        ({"temperature": 1, "velocity": "[0, log(0.5-t), 0]"}, "left.velocity: must be finite"),
        ({"temperature": 1, "velocity": "sin(t)"}, "as the wall stays in place"),
        ({"temperature": 1, "velocity": "0.1*t", "accommodation": 0.5}, "accommodation 1"),
        ({"temperature": "1+90*t"}, "velocity.range"),
        ({"temperature": "1+x"}, "left.temperature"),
    ],
)
def test_a_formula_that_fails_later_is_refused_at_the_start(parakin, keys, words):
    assert words in parakin.refuse(*FREE, left(type="diffuse", **keys))


@pytest.mark.parametrize("mode", ["kinetic", "fluid", "parareal"])
def test_a_fault_between_the_samples_ends_the_run_with_its_key_and_time(parakin, mode):
    wall = left(type="diffuse", temperature="'abs(t-0.3) < 1e-9 ? -1 : 1'")
    error = parakin.refuse(*FREE, wall, f"mode={mode}", "space.ranks=2", code=3, ranks=2)
    assert "left.temperature: must be > 0, but is -1 at t = 0.3" in error


def test_a_drive_that_is_too_fast_gets_a_warning_whose_advice_works(parakin):
    settings = [*FREE, "velocity.cells=16", left(type="diffuse", temperature="1+0.1*sin(40*t)")]
    warning = parakin.solve(*settings, CHECKED).stderr
    assert "the cells are too coarse" in warning
    mended = parakin.solve(*settings, CHECKED, *advice(warning, "put an error of"))
    assert mended.attrs["warnings"] == ""
