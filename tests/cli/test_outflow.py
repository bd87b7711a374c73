"""The warnings about an outflow where the gas beyond it should have a say."""

import pytest
from driver import SMALL

TUBE = """
mode: kinetic
model: {knudsen: 0.1}
space: {range: [0, 1], cells: 12, boundary: {left: specular, right: outflow}}
velocity: {range: [-8, 8], cells: 16}
initial: {density: 1, temperature: 1}
time: {end: 10, slices: 5}
"""


def stream(speed):
    return f"{{type: inflow, density: 1, velocity: {speed}, temperature: 1}}"


@pytest.mark.parametrize("force", [0.5, 1e-4])
def test_an_atmosphere_draws_gas_in_through_an_outflow(parakin, force):
    case = [parakin.write("case.yaml", TUBE), f"model.force={-force}"]
    case += [f"initial.density=exp({-force}*x)"]
    assert "space.boundary.right: gas keeps entering" in parakin.solve(*case).attrs["warnings"]
    top = f"{{type: inflow, density: exp({-force}), temperature: 1}}"
    assert "outflow" not in parakin.solve(*case, f"space.boundary.right={top}").stderr


@pytest.mark.parametrize("speed, warns", [(0.4, True), (3, False)])
def test_a_stream_past_a_block_must_leave_faster_than_sound(parakin, speed, warns):
    result = parakin.solve(
        parakin.write("case.yaml", TUBE),
        "space={range: [[0, 4], [0, 2]], cells: [12, 6]}",
        f"space.boundary={{left: {stream(speed)}, top: {stream(speed)}, bottom: specular}}",
        "space.boundary.right=outflow",
        "space.solids={where: 'abs(x - 1) < 0.3 && y < 0.3', temperature: 1}",
        f"initial.velocity={speed}",
    )
    assert ("right: the gas leaves this outflow below the speed" in result.stderr) == warns
    assert "keeps entering" not in result.stderr


@pytest.mark.parametrize(
    "settings",
    [
        ["sod", *SMALL, "time.end=0.65"],
        ["blast", "space.cells=40", "velocity.cells=32"],
        ["sod", *SMALL, "initial={density: 1, velocity: 0.4, temperature: 1}", "time.end=9"],
    ],
    ids=["a shock passes out", "streams come in undisturbed", "a uniform stream"],
)
def test_an_outflow_that_is_right_gets_no_warning(parakin, settings):
    assert "outflow" not in parakin.solve(*settings, "mode=kinetic").stderr
