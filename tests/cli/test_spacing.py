"""Graded cells, from the input to the result."""

import re

import numpy as np
import pytest

from driver import INPUTS, SMALL
from parakin.results import Result

BRIEF = (*SMALL, "time={end: 0.01, slices: 2}", "mode=fluid")
UNIT = (*BRIEF, "space.range=[0,1]")


def faces(cells):
    """Of the spacing 1 + x on [0, 1], where ∫ dx / (1 + x) is shared equally."""
    return 2 ** np.linspace(0, 1, cells + 1) - 1


def centres(cells):
    return (faces(cells)[1:] + faces(cells)[:-1]) / 2


def test_the_cells_follow_the_spacing_and_the_initial_data_their_centres(parakin):
    result = parakin.solve("sod", *UNIT, "space.spacing=1+x", "initial.density=1+x^2")
    assert result["dx"] == pytest.approx(np.diff(faces(23)), rel=1e-7)
    assert result["x"] == pytest.approx(centres(23), rel=1e-7)
    assert result["density"][0] == pytest.approx(1 + centres(23) ** 2, rel=1e-7)
    assert result.file["dx"].dims[0][0].name == "/x"
    assert f"{faces(23)[1]:.3g} to {1 - faces(23)[-2]:.3g} wide in x" in result.stdout


def test_each_axis_has_its_own_spacing_and_bodies_cut_its_cells(parakin, plane):
    square = "space={range: [[0,1],[0,1]], cells: [9,7], boundary: specular, spacing: [3, 1+y]}"
    body = "space.solids={where: 'y < 0.47', type: specular}"
    result = parakin.solve(plane, "mode=fluid", square, body)
    assert result["dx"] == pytest.approx(np.full(9, 1 / 9))
    assert result["dy"] == pytest.approx(np.diff(faces(7)), rel=1e-7)
    assert result.file["dy"].dims[0][0].name == "/y"
    assert list(result["solid"][:, 0]) == [1, 1, 1, 0, 0, 0, 0]
    assert result.volumes.sum() == pytest.approx(0.53, abs=1e-13)


@pytest.mark.parametrize(
    "spacing, words",
    [
        ("0", "must be > 0, not 0"),
        ("1 - x", "must be > 0, but is 0 at x = 1"),
        ('"x < 1 ? 1 : 3"', "changes by a factor of 3 from one cell to the next at x = 1"),
        ("1 + 2*x", "where the periodic ends meet"),
        ("1 + t", "unknown name 't'"),
    ],
)
def test_a_bad_spacing_is_refused_with_its_line_and_place(parakin, spacing, words):
    text = (
        "model: {knudsen: 1}\nspace:\n  range: [0, 2]\n  cells: 200\n  boundary: periodic\n"
        f"  spacing: {spacing}\nvelocity: {{range: [-6, 6], cells: 16}}\n"
        "initial: {density: 1, temperature: 1}\ntime: {end: 1}\n"
    )
    message = parakin.refuse(parakin.write("bad.yaml", text))
    assert "bad.yaml:6: space.spacing: " in message and message.count("error") == 1
    assert words in message


@pytest.mark.parametrize(
    "spacing, words",
    [
        ("1+x", "needs a pair"),
        ("[1+y, 1]", "the first of the pair is a formula in x"),
        ("[1, y-0.1]", "but is -0.1 at y = 0"),
    ],
)
def test_a_bad_spacing_in_2d(parakin, plane, spacing, words):
    assert words in parakin.refuse(plane, f"space.spacing={spacing}")


def test_a_saved_state_on_graded_cells(parakin):
    graded = (*UNIT, "space.spacing=1+x")
    saved = parakin.solve("sod", *graded, "initial.density=1+x", "output.state=true")
    start = f"initial={{file: {saved.file.filename}}}"
    onward = parakin.solve("sod", *graded, start)
    assert onward["density"][0] == pytest.approx(saved["density"][-1], rel=1e-12)


def test_a_run_resumes_only_on_the_same_cells(parakin):
    stop = ("checkpoint.wall_time=1e-9", "-o", "run.h5")
    assert parakin.attempt("sod", *UNIT, "space.spacing=1+x", *stop).returncode == 4
    assert Result(parakin.folder / "run.partial.h5")["dx"] == pytest.approx(
        np.diff(faces(23)), rel=1e-7
    )
    message = parakin.refuse("sod", *UNIT, *stop, "--resume")
    assert 'space.spacing: is 1, but was "1+x"' in message


def warnings(parakin, case, *overrides):
    """Those before the run, which stops after its first step."""
    finished = parakin.attempt(case, "checkpoint.wall_time=1e-9", "mode=kinetic", *overrides)
    assert finished.returncode == 4, finished.stderr
    (parakin.folder / f"{case}.kinetic.checkpoint.h5").unlink()
    return finished.stderr


def test_the_debye_length_is_judged_in_each_cell(parakin):
    """The mean width, 1/23, is below it, and the widest cell is not."""
    plasma = ("model.poisson={debye_length: 0.05, background: 1}", "space.boundary=specular")
    case = (*UNIT, *plasma, "initial={density: 1, temperature: 1}")
    assert "Debye" not in parakin.solve("sod", *case).stderr
    graded = parakin.solve("sod", *case, "space.spacing=1+x")
    assert f"is not resolved by cells of {1 - faces(23)[-2]:.3g}" in graded.stderr


def test_the_plan_takes_its_steps_from_the_narrowest_cell(parakin):
    case = (*SMALL, "space.range=[0,1]", "time={end: 1, slices: 1}", "space.spacing=1+x")
    plan = parakin.call("plan", INPUTS / "sod.yaml", *case, "mode=kinetic").stdout
    fastest = 6 - 6 / 19
    steps = int(re.search(r"each (\d+) kinetic steps", plan)[1])
    assert steps == np.ceil(fastest / (0.9 * faces(23)[1]))
