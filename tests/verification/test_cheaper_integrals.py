"""The two cheaper roads to Boltzmann's answer: the linearised operator, and held integrals."""

import math

import numpy as np
import pytest

from driver import CHECKED, assert_same_bits, totals

LINEARISED = "model.collisions=linearised_boltzmann"
HELD = "kinetic.integral_every=16"
LAYOUTS = ["velocity.layout=auto", "velocity.layout=full"]
MARCH = ["boltzmann-sod", "mode=kinetic", "space.cells=12", "time.slices=4"]
MILD_FLOWS = {
    "a weak shock tube": ["initial={density: 'x < 1 ? 1 : 0.5', temperature: 'x < 1 ? 1 : 0.9'}"],
    "warm and sliding plates": [
        "space={range: [0, 1], cells: 6}",
        "space.boundary.left={type: diffuse, temperature: 0.9}",
        "space.boundary.right={type: diffuse, temperature: 1.1, velocity: [0, 0.2, 0]}",
        "initial={density: 1, temperature: 1}",
        "time.end=0.6",
    ],
}


def decay_time(result, name):
    """∫ value dt / value(0), by Simpson's rule with an exponential tail."""
    step, values = result["t"][1], result[name][:, 0] / result[name][0, 0]
    simpson = (values[:-2:2] + 4 * values[1::2] + values[2::2]).sum() * step / 3
    return simpson + values[-1] * step / math.log(values[-2] / values[-1])


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("omega, prandtl", [(0.5, 0.660694), (1, 2 / 3)])
def test_the_linearised_operator_has_the_gass_own_transport(parakin, layout, omega, prandtl):
    """By Green and Kubo. Pekeris and Alterman give the Prandtl number of hard spheres. The gas
    drifts and is cold, which must change only the unit of time."""
    c2 = "((vx-0.5)^2+(vy-1)^2+vz^2)/0.8"
    shape = f"1+1e-4*(vx-0.5)*((vy-1)+{c2}-5)"
    result = parakin.solve(
        "boltzmann-relaxation",
        LINEARISED,
        layout,
        f"model.viscosity_index={omega}",
        f"initial={{distribution: '({shape})*exp(-{c2}/2)/(2*pi*0.8)^1.5'}}",
        "time={end: 12, slices: 60, fine_steps: 600}",
    )
    rate = 0.8 ** (1 - omega)
    assert rate * decay_time(result, "stress_xy") == pytest.approx(1, abs=3e-3)
    assert rate * decay_time(result, "heat_flux_x") == pytest.approx(1 / prandtl, rel=3e-3)
    assert np.ptp(totals(result), axis=1).max() < 1e-13


@pytest.mark.parametrize("knudsen", [1e-3, 0.1, 1])
@pytest.mark.parametrize("flow", MILD_FLOWS)
def test_the_linearised_operator_is_close_on_mild_flows(parakin, flow, knudsen):
    case = [*MARCH, *MILD_FLOWS[flow], f"model.knudsen={knudsen}"]
    expected = parakin.solve(*case)
    for layout in LAYOUTS:
        assert parakin.solve(*case, LINEARISED, layout).distance(expected) < 1e-3


@pytest.mark.parametrize("case", ["boltzmann-couette", "boltzmann-fourier", "boltzmann-poiseuille"])
def test_the_linearised_operator_in_the_steady_mode(parakin, case):
    result, expected = parakin.solve(case, LINEARISED, CHECKED), parakin.solve(case)
    assert (result.attrs["status"], result.attrs["layout"]) == ("steady", "reduced")
    assert result.attrs["iterations"] <= 25 and result["accuracy/total"].max() < 0.03
    assert result.distance(expected) < 1e-3


def test_the_linearised_operator_in_a_plane_and_in_parareal(parakin):
    plane = ["scaling/boltzmann-plane", "space.cells=4", "time={end: 0.2, slices: 4}"]
    result = parakin.solve(*plane, LINEARISED, "parareal=null")
    assert result.distance(parakin.solve(*plane, "mode=kinetic")) < 1e-3


@pytest.mark.parametrize("road", [LINEARISED, HELD])
def test_any_split_and_a_resume_give_the_same_bits(parakin, road):
    case = [*MARCH, *MILD_FLOWS["warm and sliding plates"], "velocity.cells=16", "kinetic.order=2"]
    case += [road, "model.force=[0.2, 0.1, 0]", "checkpoint.file=saved.h5", "output.state=true"]
    expected = parakin.solve(*case)
    assert parakin.attempt(*case, "checkpoint.wall_time=1e-3", ranks=3).returncode == 4
    assert_same_bits(parakin.solve(*case, "--resume", threads=2), expected)
    assert parakin.solve(*case, "mode=parareal", "parareal=null").distance(expected) < 1e-5


def test_a_linearised_run_goes_on_from_its_saved_state(parakin):
    case = [*MARCH, *MILD_FLOWS["warm and sliding plates"], LINEARISED, "model.knudsen=1"]
    whole = parakin.solve(*case)
    half = parakin.solve(*case, "time={end: 0.3, slices: 2}", "output.state=true")
    start = f"initial={{file: '{half.path}'}}"
    rest = parakin.solve(*case, start, "time={start: 0.3, end: 0.6, slices: 2}")
    assert rest["heat_flux_x"][-1] == pytest.approx(whole["heat_flux_x"][-1], abs=1e-12)


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize("knudsen", [1e-9, 1e-4, 1e-3, 1e-2, 0.1, 10])
def test_held_integrals_are_stable_and_close_at_any_knudsen_number(parakin, knudsen, order):
    case = [*MARCH, "space={range: [0, 2], cells: 8, boundary: specular}", "velocity.cells=20"]
    case += [f"model.knudsen={knudsen}", f"kinetic.order={order}", "time={end: 2, slices: 2}"]
    held = parakin.solve(*case, HELD)
    assert 0 < held.distance(parakin.solve(*case)) < 3e-3
    assert np.ptp(totals(held)[[0, 4]], axis=1).max() < 1e-13


def test_held_integrals_follow_a_strong_shock(parakin):
    case = ["boltzmann-shock", "mode=kinetic", "space.cells=12", "velocity.cells=24"]
    case += ["time={end: 4, slices: 1}"]
    expected = parakin.solve(*case)
    held = parakin.solve(*case, HELD).distance(expected)
    assert held < parakin.solve(*case, LINEARISED).distance(expected) / 5


def test_the_key_is_idle_without_an_integral_or_without_steps(parakin):
    assert "has no effect" in parakin.solve(*MARCH, LINEARISED, HELD).stderr
    assert "takes no steps" in parakin.solve("boltzmann-fourier", HELD).stderr
