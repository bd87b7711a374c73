"""Bad input exits 2, a failed run exits 3, and each says why, once."""

import pytest

from driver import INPUTS, SMALL

SOD = (INPUTS / "sod.yaml").read_text()


@pytest.mark.parametrize(
    "argument, expected",
    [
        ("time.slises=4", "did you mean time.slices?"),
        ("time.slices=0", "time.slices: must be from 1"),
        ("model.knudsen=-1", "model.knudsen: must be > 0"),
        ("initial.0.density=x-1", "initial.0.density: must be >= 0, but is -0.995 at x = 0.005"),
        ("model.force=sqrt(1-x)", "model.force: must be finite"),
        ("model.collision_rate=rho-0.5", "model.collision_rate: must be > 0"),
        ("output.distribution=[0.1]", "not a slice boundary; the nearest is 0.09375"),
        ("output.file=nowhere/sod.h5", "cannot write nowhere/sod.h5: its directory does not exist"),
        ("output.file=.", "it is a directory"),
        ("output.file=/dev/null", "not a regular file"),
        ("initial.temperature=0.01", "too coarse at t = 0, x = 0.005"),
        ("initial.velocity=9", "too narrow"),
        ("model.force=1e300", "steps"),
        ("--frobnicate", "--frobnicate"),
    ],
)
def test_bad_input(parakin, argument, expected):
    assert expected in parakin.refuse("sod", argument)
    assert parakin.files() == []


def test_an_error_is_printed_once_on_many_ranks(parakin):
    case = parakin.write("case.yaml", SOD + "  end: 1\n")
    lines = len(SOD.splitlines())
    assert parakin.refuse(case, ranks=3).count(f"case.yaml:{lines + 1}: repeated key 'end'") == 1


def test_files_that_are_no_input(parakin):
    assert "No such file" in parakin.refuse(parakin.folder / "absent.yaml", ranks=2)
    assert "Is a directory" in parakin.refuse(parakin.folder)
    assert "missing key time.end" in parakin.refuse(parakin.write("empty.yaml", ""))


def test_the_input_is_never_overwritten(parakin):
    case = parakin.write("case.yaml", SOD)
    assert "it is the input file" in parakin.refuse(case, "-o", "case.yaml")
    assert case.read_text() == SOD


@pytest.mark.parametrize("mode, ranks", [("parareal", 1), ("parareal", 3), ("kinetic", 2)])
def test_a_failed_run_names_the_place_and_keeps_the_old_result(parakin, mode, ranks):
    assert parakin.attempt("sod", *SMALL, "-o", "out.h5").returncode == 0
    old = (parakin.folder / "out.h5").read_bytes()
    # The collision rate is not defined below a density that the expansion soon reaches.
    error = parakin.refuse(
        "sod",
        *SMALL,
        f"mode={mode}",
        "output.iterates=true",
        "-o",
        "out.h5",
        "initial={density: 1, temperature: 1}",
        "initial.velocity=tanh(5*(x-1))",
        "model.collision_rate=sqrt(rho-0.6)",
        code=3,
        ranks=ranks,
    )
    assert error.count("non-physical state in slice") == 1
    assert ", at t = " in error and "x = 1:" in error and "model.collision_rate" in error
    assert parakin.files() == ["out.h5"] and (parakin.folder / "out.h5").read_bytes() == old


def test_a_poor_grid_warns_and_its_advice_helps(parakin):
    flow = ["initial={density: 1, velocity: 6, temperature: 2}", "space.cells=4", "time.slices=2"]
    warnings = parakin.solve("sod", *flow).stderr
    assert "too narrow at t = 0, x = 0.25" in warnings and "in the result" in warnings
    assert (
        "velocity.range to [[-8, 14], [-8, 8], [-8, 8]] and velocity.cells to [44, 32, 32]"
        in warnings
    )
    mended = parakin.solve("sod", *flow, "velocity.range.0=[-8,14]", "velocity.cells.0=44")
    assert mended.stderr == ""


def test_a_flow_that_outgrows_the_grid_warns_afterwards(parakin):
    case = ["mode=kinetic", "space.cells=4", "space.boundary=periodic", "model.force=9"]
    result = parakin.solve("sod", *case)
    assert result.stderr.count("warning") == 1 and "in the result" in result.stderr


@pytest.mark.parametrize("arguments", [[], ["walk"], ["run"]])
def test_bad_commands(parakin, arguments):
    finished = parakin.call(*arguments)
    assert finished.returncode == 2 and "--help" in finished.stderr
