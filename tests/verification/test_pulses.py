"""Formulas in t that jump, or change within a step. The steps must follow them."""

import math

import numpy as np
import pytest
from driver import assert_same_bits

UNIFORM = """
mode: kinetic
model: {knudsen: 0.1}
space: {range: [0, 1], cells: 8, boundary: periodic}
velocity: {range: [-7, 7], cells: [28, 14, 14]}
initial: {density: 1, temperature: 1}
time: {end: 4, slices: 3}
"""
EMPTY = """
mode: kinetic
model: {collisions: none}
space: {range: [0, 24], cells: 48, boundary: vacuum}
velocity: {range: [-6, 6], cells: [48, 12, 12]}
initial: {density: 0, temperature: 1}
time: {end: 1.5, slices: 4}
"""
# Each has the area 0.002, and a step is about 0.01.
PULSES = {
    "box": ("t > 1.301 && t < 1.303 ? 1 : 0", 1e-9),
    "box at the start": ("t < 0.002", 1e-9),
    "box from a slice's end": ("t >= 4/3 and t <= 4/3 + 0.002", 1e-9),
    "train": ("mod(t, 0.15) < 0.0002 && t < 1.4", 1e-9),
    "signs": ("(sign(t - 1.3) - sign(t - 1.302))/2", 1e-9),
    "gaussian": ("2/sqrt(pi)*exp(-((t - 1.3)/0.001)^2)", 0.005),
    "triangle": ("max(0, 1 - abs(t - 1.3)/0.002)", 0.01),
    "exponential": ("t > 1.3 ? exp(-(t - 1.3)/0.002) : 0", 0.03),
    "two in a step": ("(exp(-(1e3*t - 1300)^2) + exp(-(1e3*t - 1305)^2))/sqrt(pi)", 0.005),
    "steep ramps": ("(tanh((t - 1.3)/1e-5) - tanh((t - 1.302)/1e-5))/2", 0.005),
}


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize("shape", PULSES)
def test_a_kick_gives_its_impulse_and_no_heat(parakin, shape, order):
    pulse, error = PULSES[shape]
    case = parakin.write("case.yaml", UNIFORM)
    result = parakin.solve(case, f"model.force='250*({pulse})'", f"kinetic.order={order}")
    assert result["velocity_x"][-1] == pytest.approx(0.5, rel=max(error, 1e-7))
    assert result["temperature"][-1] == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("mode", ["fluid", "parareal"])
def test_every_mode_takes_a_kick_on_any_split(parakin, mode):
    case = [parakin.write("case.yaml", UNIFORM), f"mode={mode}"]
    case += [f"model.force=[0, '250*({PULSES['box'][0]})', 0]"]
    result = parakin.solve(*case)
    assert result["velocity_y"][-1] == pytest.approx(0.5, rel=1e-6)
    assert_same_bits(parakin.solve(*case, "space.ranks=2", ranks=2), result)


@pytest.mark.parametrize(
    "force, mean",
    [
        ("abs(x - 0.3125) < 0.01 && abs(t - 1) < 0.001", 0.002 / 8),
        ("abs(x - 500*(t - 1)) < 0.25", 0.001),
        ("exp(-((t - 1 - x)/0.001)^2)", 0.001 * math.sqrt(math.pi)),
        ("sin(100*pi*t)^2/1000", 0.002),
    ],
    ids=["in one cell", "a moving box", "a moving gaussian", "faster than the steps"],
)
def test_each_cell_gets_its_impulse(parakin, force, mean):
    """A force along y moves no mass, so the mean velocity is the mean impulse."""
    case = parakin.write("case.yaml", UNIFORM)
    result = parakin.solve(case, f"model.force=[0, '{force}', 0]", "kinetic.order=2")
    assert result["velocity_y"][-1].mean() == pytest.approx(mean, rel=5e-3)


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize("shape", ["box", "box at the start", "gaussian"])
def test_a_valve_lets_in_what_effuses_while_it_is_open(parakin, shape, order):
    valve = f"{{type: inflow, density: '1e-12 + ({PULSES[shape][0]})', temperature: 1}}"
    case = parakin.write("case.yaml", EMPTY)
    result = parakin.solve(case, f"space.boundary.left={valve}", f"kinetic.order={order}")
    mass = 0.5 * result["density"][-1].sum()
    assert mass == pytest.approx(0.002 / math.sqrt(2 * math.pi), rel=0.01)


def test_a_valve_in_part_of_a_side(parakin):
    density = f"1e-12 + (y > 0.75 && ({PULSES['box'][0]}))"
    result = parakin.solve(
        parakin.write("case.yaml", EMPTY),
        "space={range: [[0, 24], [0, 1]], cells: [12, 4], boundary: specular}",
        f"space.boundary.left={{type: inflow, density: '{density}', temperature: 1}}",
    )
    mass = 2 * 0.25 * result["density"][-1].sum()
    assert mass == pytest.approx(0.25 * 0.002 / math.sqrt(2 * math.pi), rel=0.01)


def test_a_pulse_of_the_potential_kicks_a_neutral_plasma(parakin):
    result = parakin.solve(
        parakin.write("case.yaml", UNIFORM),
        "space={range: [0, 40], cells: 40, boundary: {type: inflow, density: 1, temperature: 1}}",
        "model.poisson={debye_length: 1000, background: 1}",
        f"model.poisson.potential=['4000*({PULSES['box'][0]})', 0]",
        "time.end=1.5",
    )
    assert result["velocity_x"][-1, 15:25] == pytest.approx(4000 / 40 * 0.002, rel=1e-4)


@pytest.mark.parametrize("mode", ["kinetic", "fluid"])
def test_a_pulse_of_force_drifts_a_diffusing_gas(parakin, mode):
    """In the limit, ∂t ρ + E ∂x ρ = ∂x² ρ, so a wave moves by the integral of E."""
    result = parakin.solve(
        parakin.write("case.yaml", UNIFORM),
        f"mode={mode}",
        "model={knudsen: 1e-6, scaling: diffusive, force: 't > 0.1 && t < 0.1001 ? 100 : 0'}",
        "space={range: [0, 2*pi], cells: 32, boundary: periodic}",
        "initial.density=1 + 0.1*cos(x)",
        "time.end=0.3",
    )
    phase = np.angle(result["density"][-1] @ np.exp(1j * result["x"]))
    assert phase == pytest.approx(0.01, rel=0.02)


def test_a_formula_with_too_many_jumps_is_refused(parakin):
    case = parakin.write("case.yaml", UNIFORM)
    assert "model.force: jumps more than" in parakin.refuse(case, "model.force=floor(1e15*t)/1e15")
