"""The check of a run's accuracy never loses or changes its result, on any split."""

import contextlib
import os
import resource
import signal
import subprocess

import numpy as np
import pytest

from driver import CHECKED, INPUTS, SMALL, assert_same_bits, datasets
from parakin.results import Result


def test_the_check_adds_to_the_result_and_changes_nothing(parakin):
    plain, checked = parakin.solve("sod", *SMALL), parakin.solve("sod", *SMALL, CHECKED)
    added = datasets(checked)
    for name, values in datasets(plain).items():
        assert added.pop(name).tobytes() == values.tobytes()
    assert sorted(added) == ["accuracy/space", "accuracy/total", "accuracy/velocity"]
    assert checked.file["accuracy/space"].dims[0][0].name == "/accuracy/quantity"
    assert {"density", "boundary/right/energy_flux"} < checked.estimated_errors().keys()

    assert checked.stdout.splitlines()[-1].startswith(f"Accuracy: {checked.attrs['accuracy']}.")
    assert checked.attrs["warnings"] in checked.stderr and "too coarse" in checked.attrs["warnings"]
    assert checked["timing/check"] > 0 and plain["timing/check"] == 0
    assert plain.attrs["accuracy"].startswith("unchecked") and "Accuracy" not in plain.stdout


@pytest.mark.parametrize(
    "changes, ranks, split",
    [
        (["mode=parareal", "parareal.window=4", "output.samples=2"], 3, []),
        (["mode=parareal"], 4, ["space.ranks=2"]),
        (["mode=kinetic", "kinetic.order=2"], 9, []),
        (["mode=fluid"], 3, []),
    ],
)
def test_any_split_gives_the_same_estimates(parakin, changes, ranks, split):
    case = ["sod", *SMALL, CHECKED, *changes]
    alone, shared = parakin.solve(*case), parakin.solve(*case, *split, ranks=ranks, threads=2)
    assert_same_bits(shared, alone)
    assert shared.attrs["accuracy"] == alone.attrs["accuracy"] and alone["accuracy/space"].any()


@pytest.mark.parametrize("mode", ["steady", "parareal"])
def test_any_split_of_a_plane_gives_the_same_estimates(parakin, mode):
    case = ["spinning-body", CHECKED, f"mode={mode}", "space.cells=13", "velocity.cells=14"]
    case += ["time={end: 0.1, slices: 2}"]
    alone = parakin.solve(*case)
    assert_same_bits(parakin.solve(*case, ranks=4), alone)
    assert alone.estimated_errors()["solids/1/torque"] > 0


def test_a_resumed_run_has_the_same_estimates(parakin):
    case = ["sod", *SMALL, CHECKED, "parareal.window=4"]
    assert parakin.attempt(*case, "checkpoint.wall_time=1e-9", "-o", "a.h5").returncode == 4
    assert parakin.attempt(*case, "--resume", "-o", "a.h5", ranks=2).returncode == 0
    assert_same_bits(Result(parakin.folder / "a.h5"), parakin.solve(*case))


def test_a_run_from_a_saved_start_is_checked(parakin):
    first = parakin.solve("sod", *SMALL, "mode=kinetic", "output.state=true")
    result = parakin.solve("sod", *SMALL, CHECKED, f"initial={{file: {first.path}}}", ranks=2)
    assert result.estimated_errors()["density"] > 0


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_companion_that_fails_leaves_the_result_unchecked(parakin, ranks):
    """The formula holds in the run's velocity box, and not in the wider one of a companion."""
    start = "initial={distribution: (2 + sin(pi*x)) * sqrt(36 - vx^2) * exp(-(vx^2+vy^2+vz^2)/2)}"
    case = ["sod", *SMALL, start, "space.boundary=periodic"]
    result = parakin.solve(*case, CHECKED, ranks=ranks)
    assert_same_bits(result, parakin.solve(*case))
    assert result.attrs["accuracy"].startswith("unchecked, since a companion")
    assert "must be finite" in result.stderr and "unchecked" in result.attrs["warnings"]


def test_an_iteration_that_has_not_converged_is_not_checked(parakin):
    result = parakin.solve("cavity", CHECKED, "steady.max_iterations=2")
    assert "not converged" in result.attrs["accuracy"] and "accuracy" not in result


@pytest.mark.parametrize("ranks", [1, 2])
def test_the_wall_time_ends_the_check(parakin, ranks):
    """The first step is always taken, and here it is the whole run."""
    case = ["sod", *SMALL, "mode=kinetic", "time.slices=1"]
    result = parakin.solve(*case, CHECKED, "checkpoint.wall_time=1e-9", ranks=ranks)
    assert result.attrs["accuracy"] == "unchecked, since checkpoint.wall_time ran out"
    assert_same_bits(result, parakin.solve(*case))
    assert not [name for name in parakin.files() if "checkpoint" in name]


# Stops the program at its line "Wrote", and so between the result and its check.
PAUSE = """
#include <signal.h>
#include <stdio.h>
#include <string.h>
int fputs(const char* text, FILE* stream) {
    if (strstr(text, ". Wrote ")) raise(SIGSTOP);
    return fwrite(text, 1, strlen(text), stream);
}
"""


@contextlib.contextmanager
def paused_before_check(parakin, preload):
    command = parakin.command("run", INPUTS / "sod.yaml", *SMALL, "-o", "r.h5")
    environment = {**os.environ, **preload(PAUSE)}
    with subprocess.Popen(
        command, cwd=parakin.folder, env=environment, stderr=subprocess.PIPE, text=True
    ) as process:
        os.waitid(os.P_PID, process.pid, os.WSTOPPED)
        try:
            yield process
        finally:
            process.send_signal(signal.SIGCONT)
        process.errors = process.stderr.read()


@pytest.mark.parametrize(
    "sent, code, reason",
    [(signal.SIGUSR1, 0, "told to stop"), (signal.SIGKILL, -9, "ended before")],
)
def test_a_signal_during_the_check_loses_nothing(parakin, preload, sent, code, reason):
    with paused_before_check(parakin, preload) as process:
        process.send_signal(sent)
    result = Result(parakin.folder / "r.h5")
    assert process.returncode == code and result.attrs["status"] == "converged"
    assert result.attrs["accuracy"].startswith("unchecked") and reason in result.attrs["accuracy"]
    assert_same_bits(result, parakin.solve("sod", *SMALL))


def test_a_result_that_is_open_in_a_viewer_still_gains_its_estimates(parakin, preload):
    with paused_before_check(parakin, preload):
        early = Result(parakin.folder / "r.h5")
    density = early["density"]
    early.file.close()
    result = Result(parakin.folder / "r.h5")
    assert result.estimated_errors() and np.array_equal(result["density"], density)


def test_a_file_that_takes_the_name_during_the_check_is_left_alone(parakin, preload):
    other = parakin.solve("sod", *SMALL, "model.knudsen=1").path.read_bytes()
    with paused_before_check(parakin, preload) as process:
        (parakin.folder / "r.h5").rename(parakin.folder / "moved.h5")
        parakin.write("r.h5", other)
    assert process.returncode == 0 and "moved or replaced" in process.errors
    assert (parakin.folder / "r.h5").read_bytes() == other


def test_a_file_that_cannot_grow_stays_whole(parakin, preload):
    with paused_before_check(parakin, preload) as process:
        size = (parakin.folder / "r.h5").stat().st_size
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (size, size))
    assert process.returncode == 0 and "cannot add the check" in process.errors
    assert_same_bits(Result(parakin.folder / "r.h5"), parakin.solve("sod", *SMALL))


def test_timed_inputs_and_the_papers_leave_the_check_out(parakin):
    for case in [*INPUTS.glob("paper/*.yaml"), *INPUTS.glob("scaling/*.yaml")]:
        assert "accuracy:\n  check: false" in parakin.call("check", case).stdout, case
