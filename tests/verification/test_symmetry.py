"""The symmetries in vy and vz: which are found, and that using them changes nothing."""

import numpy as np
import pytest

from driver import assert_same_bits, datasets

CASE = [
    "mode=kinetic",
    "space.cells=5",
    "velocity={range: [-7, 7], cells: [14, 13, 13]}",
    "model.knudsen=0.1",
    "time={end: 0.2, slices: 2}",
    "output.distribution=[0.2]",
]
GAS = "exp(-(vx^2+vy^2+vz^2)/2)/16"
BEAMS = "initial=[{0}1, 0]}}, {0}-1, 0]}}]".format(
    "{density: 1+x, temperature: 0.7, velocity: [0, "
)


def found(result):
    return result.stdout.partition("full layout")[2].partition("\n")[0].removeprefix(", ")


@pytest.mark.parametrize(
    "settings, expected",
    [
        ([], "even and alike in vy and vz"),
        (["velocity.cells=14", "kinetic.order=2", "model.force=x"], "even and alike in vy and vz"),
        (["velocity.cells=[14,12,13]"], "even in vy and vz"),
        (["model.force=[0,'t>0.1?1:0',0]"], "even in vz"),
        (["model.force=[0,0,0.5]", "kinetic.order=2"], "even in vy"),
        (["space.boundary={type: diffuse, temperature: 1, velocity: [0, 0.1, 0]}"], "even in vz"),
        (["initial.velocity=[0,0,'x>1.7?0.1:0']"], "even in vy"),
        (["velocity.range.1=[-6.5,7.5]"], "even in vz"),
        ([BEAMS], "even in vy and vz"),
        ([f"initial={{distribution: (1+x*vx^2)*{GAS}}}"], "even and alike in vy and vz"),
        ([f"initial={{distribution: (1+1e-9*vx*vy)*{GAS}}}"], "even in vz"),
        ([f"initial={{distribution: '(1+(x>1.7?0.01:0)*vy*vz)*{GAS}'}}"], ""),
    ],
    ids=str,
)
def test_a_symmetric_run_equals_the_whole_one(parakin, settings, expected):
    result = parakin.solve("boltzmann-sod", *CASE, *settings)
    whole = parakin.solve("boltzmann-sod", *CASE, *settings, "kinetic.symmetry=none")
    assert (found(result), found(whole)) == (expected, "")
    for name, values in datasets(whole).items():
        assert np.abs(result[name] - values).max() < 1e-13, name


def test_a_saved_start_keeps_its_symmetry_on_any_split(parakin):
    first = parakin.solve("boltzmann-sod", *CASE, "kinetic.symmetry=none")
    onward = [*CASE, f"initial={{file: {first.path}}}", "mode=parareal"]
    result = parakin.solve("boltzmann-sod", *onward, "space.ranks=2", ranks=4)
    assert found(result) == "even and alike in vy and vz"
    assert_same_bits(result, parakin.solve("boltzmann-sod", *onward, threads=2))
