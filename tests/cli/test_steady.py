"""Stopping at the steady state, and the partial result of a run that has not ended."""

import math

import numpy as np
import pytest
from driver import SMALL, assert_same_bits, datasets

from parakin.results import Result

COUETTE = [
    "couette",
    "mode=parareal",
    "space.cells=8",
    "velocity.cells=[24,12,12]",
    "time={end: 400, slices: 400, steady: 1e-3}",
]
# A shear wave, which decays as exp(−ε k² t) and in the fluid solver at no other rate.
WAVE = [
    "sod",
    "mode=fluid",
    "fluid={model: navier_stokes, order: 2}",
    "space={range: [0, 2], cells: 32, boundary: periodic}",
]


@pytest.mark.parametrize("drive", [1e-6, 0.1])
@pytest.mark.parametrize("knudsen", [0.003, 0.1])
def test_a_faint_or_slow_decay_does_not_stop_early(parakin, drive, knudsen):
    settings = [f"initial={{density: 1, temperature: 1, velocity: [0, {drive}*sin(pi*x), 0]}}"]
    settings += [
        f"model.knudsen={knudsen}",
        f"time={{end: {30 / knudsen}, slices: 3000, steady: 1e-3}}",
    ]
    result = parakin.solve(*WAVE, *settings)
    assert result.attrs["status"] == "steady" and "time.steady" not in result.stderr
    left = math.exp(-knudsen * math.pi**2 * result["t"][-1])
    assert left < 2e-3 and result["t"][-1] < 6 / knudsen
    assert result["velocity_y"].shape == (len(result["t"]), 32)


@pytest.mark.parametrize("delta", [0.1, 1, 10])
def test_a_channel_stops_within_the_distance(parakin, delta):
    settings = [*COUETTE, "mode=kinetic", f"model.knudsen={1 / (math.sqrt(2) * delta)}"]
    result, long = parakin.solve(*settings), parakin.solve(*settings, "time.steady=null")
    assert result.attrs["status"] == "steady" and result["t"][-1] < 200
    assert np.abs(result["velocity_y"][-1] - long["velocity_y"][-1]).max() < 1e-3 * 1e-3


@pytest.mark.parametrize("mode", ["kinetic", "parareal"])
def test_the_same_stop_on_any_split_and_across_a_resume(parakin, mode):
    settings = [
        *COUETTE,
        f"mode={mode}",
        "parareal={window: 2, tolerance: 1e-12}",
        "output.distribution=[1, 400]",
    ]
    settings += ["checkpoint.file=c.h5"]
    expected = parakin.solve(*settings)
    assert expected.attrs["status"] == "steady" and "f is not saved" in expected.stderr
    assert list(expected["distribution/time"]) == [1]
    for _ in range(3):
        assert parakin.attempt(*settings, "checkpoint.wall_time=1e-9", "--resume").returncode == 4
    assert_same_bits(parakin.solve(*settings, "--resume", "space.ranks=2", ranks=4), expected)


@pytest.mark.parametrize(
    "settings",
    [
        [*COUETTE, "mode=kinetic", "time={end: 2, slices: 8, steady: 1e-3}"],
        [
            *WAVE,
            "fluid.model=euler",
            "initial.density=1+1e-3*sin(pi*x)",
            "initial.temperature=1",
            "time={end: 20, steady: 1e-3}",
        ],
        ["boltzmann-relaxation", "model.collisions=bgk", "time.steady=1e-3"],
    ],
    ids=["too short", "sound", "a change that the moments do not show"],
)
def test_reaching_the_end_first_is_a_warning(parakin, settings):
    result = parakin.solve(*settings)
    assert result.attrs["status"] == "finished" and "before time.steady" in result.stderr


def test_a_drive_in_time_has_no_steady_state(parakin):
    assert "time.steady" in parakin.refuse(*COUETTE, "model.force=t > 300 ? 1 : 0")


@pytest.mark.parametrize("extra", ["mode=kinetic", "mode=parareal", "parareal.window=2"])
def test_a_partial_result_holds_the_final_slices(parakin, extra):
    settings = [
        "sod",
        *SMALL,
        extra,
        "parareal.tolerance=0",
        "output.distribution=[0.05, 0.5]",
        "-o",
        "a.h5",
    ]
    for _ in range(3):
        assert (
            parakin.attempt(*settings, "checkpoint.wall_time=1e-9", "--resume", ranks=2).returncode
            == 4
        )
    partial = Result(parakin.folder / "a.partial.h5")
    assert partial.attrs["status"] == "partial" and len(partial["t"]) == 4
    found = datasets(partial)
    assert parakin.attempt(*settings, "--resume").returncode == 0 and parakin.files() == ["a.h5"]
    whole = Result(parakin.folder / "a.h5")
    for name, values in found.items():
        np.testing.assert_allclose(
            values, whole[name][: len(values)], rtol=0, atol=1e-15, err_msg=name
        )


def test_a_start_from_the_partial_result_is_not_overwritten(parakin):
    saved = parakin.solve("sod", *SMALL, "mode=kinetic", "output.distribution=[0.5]")
    (parakin.folder / "a.partial.h5").write_bytes(open(saved.file.filename, "rb").read())
    assert "initial.0.file" in parakin.refuse(
        "sod", *SMALL, "initial={file: a.partial.h5}", "-o", "a.h5"
    )


GAP = """
mode: kinetic
model: {knudsen: 0.1}
space:
  range: [0, 1]
  cells: 4
  boundary: {left: {type: diffuse, temperature: 1}, right: {type: diffuse, temperature: 1}}
velocity: {range: [-6, 6], cells: 12}
initial: {density: 1, temperature: 1}
time: {end: 4000, slices: 4000, steady: 1.0e-2}
"""


@pytest.mark.parametrize("mode", ["kinetic", "fluid"])
@pytest.mark.parametrize(
    "wall, name",
    [
        ("{type: evaporating, density: 2, temperature: 1, condensation: 0.005}", "density"),
        ("{type: diffuse, temperature: 2, accommodation: 0.005}", "temperature"),
    ],
    ids=["fills", "warms"],
)
def test_a_gap_is_not_steady_while_it_slowly_changes_as_a_whole(parakin, mode, wall, name):
    """The gas ends in equilibrium with the wall, long after its initial wave has died."""
    result = parakin.solve(
        parakin.write("gap.yaml", GAP),
        f"mode={mode}",
        "velocity={range: [-8, 8], cells: 16}",
        f"space.boundary={{left: {wall}, right: specular}}",
        "initial={density: 1 + 0.5*cos(pi*x), temperature: 1 + 0.3*cos(pi*x)}",
    )
    assert result.attrs["status"] == "steady"
    assert result[name][-1] == pytest.approx(2, abs=0.015)


def test_a_thin_chamber_comes_to_the_temperature_of_its_wall(parakin):
    result = parakin.solve(
        parakin.write("gap.yaml", GAP),
        "space={range: [[0, 2.5], [0, 1]], cells: [5, 1], boundary: specular}",
        "space.boundary.left={type: diffuse, temperature: 1.1}",
        "space.boundary.right={type: diffuse, temperature: 1.5, accommodation: 0.05}",
        "space.solids={where: abs(x - 1.25) < 0.1, type: specular}",
        "initial.density='x < 1.25 ? 1 : 1e-5'",
        "model.knudsen=0.5",
    )
    assert result.attrs["status"] == "steady"
    assert result["temperature"][-1, 0, 3:] == pytest.approx(1.5, abs=0.005)


@pytest.mark.parametrize("window", ["null", 50, 4])
def test_parareal_stops_where_the_kinetic_run_does(parakin, window):
    case = [parakin.write("gap.yaml", GAP), "space.boundary.left.temperature=1.2"]
    case += ["parareal.tolerance=1e-13"]
    case += ["model.knudsen=0.5", "time={end: 100, slices: 100, steady: 1e-3}", "output.state=true"]
    kinetic = parakin.solve(*case)
    result = parakin.solve(*case, "mode=parareal", f"parareal.window={window}", ranks=2)
    assert result.attrs["status"] == "steady" and "time.steady" not in result.stderr
    assert result["t"][-1] == kinetic["t"][-1]
    np.testing.assert_allclose(result["state/f"], kinetic["state/f"], atol=1e-12)
    left, right = result["boundary/energy_flux"][-1]
    assert left == pytest.approx(right, rel=1e-3)


def test_parareal_that_converges_early_sees_the_steady_state(parakin):
    case = [parakin.write("gap.yaml", GAP), "space.boundary.left.temperature=1.2", "mode=parareal"]
    case += ["parareal.coarse=kinetic", "time={end: 200, slices: 200, steady: 1e-3}"]
    result = parakin.solve(*case)
    assert result.attrs["status"] == "steady" and result.attrs["iterations"] < 4
