"""A long run as a chain of windows."""

import numpy as np
import pytest
from driver import SMALL, assert_same_bits, datasets

SOD = ["sod", *SMALL, "parareal.window=4"]
CASES = {
    "saved f": [*SOD, "output.distribution=[0, 0.2, 0.25, 0.5]"],
    "no matching": [*SOD, "parareal.matching=false", "output.distribution=[0.2, 0.5]"],
    "plasma": ["plasma-wave", "space.cells=12", "time.slices=10", "parareal.window=3"],
    "diffusive": ["diffusion", "space.cells=12", "time.slices=7", "parareal.window=2"],
    "kinetic coarse": [
        "boltzmann-sod",
        "space.cells=6",
        "velocity.cells=16",
        "time.slices=12",
        "parareal.window=5",
    ],
}


def fields(result):
    return {k: v for k, v in datasets(result).items() if not k.startswith("convergence")}


def test_windows_that_make_all_their_iterations_give_the_kinetic_run(parakin):
    result = parakin.solve(*CASES["saved f"], "parareal.tolerance=0", ranks=2)
    assert list(result["convergence/window"]) == [1] * 4 + [2] * 4 + [3] * 2
    assert (result.attrs["iterations"], result.attrs["status"]) == (4, "converged")
    expected = fields(parakin.solve(*CASES["saved f"], "mode=kinetic"))
    assert fields(result).keys() == expected.keys()
    for name, values in fields(result).items():
        np.testing.assert_allclose(values, expected[name], rtol=0, atol=1e-15, err_msg=name)


def test_the_promise_covers_all_windows(parakin):
    settings = ["beams", "space.cells=20", "time={end: 2, slices: 240}", "parareal.tolerance=1e-5"]
    result = parakin.solve(*settings, "parareal.window=16")
    kinetic = parakin.solve(*settings, "mode=kinetic")
    assert result.attrs["iterations"] < 8
    for name in ("density", "velocity_x", "temperature"):
        assert np.abs(result[name] - kinetic[name]).max() < 1e-4


@pytest.mark.parametrize("name", CASES)
def test_a_run_stops_and_resumes_at_every_iteration_on_any_split(parakin, name):
    settings = [*CASES[name], "parareal.max_iterations=2", "parareal.tolerance=1e-12"]
    expected = parakin.solve(*settings)
    stepping = [*settings, "checkpoint.wall_time=1e-9", "--resume", "-o", "stepped.h5"]
    splits = [(1, 1), (2, 1), (4, 2)]
    for ranks, space in splits:
        assert parakin.attempt(*stepping, f"space.ranks={space}", ranks=ranks).returncode == 4
    result = parakin.solve(*settings, "checkpoint.file=stepped.checkpoint.h5", "--resume", ranks=3)
    assert result.attrs["resumed_at"] == len(splits)
    assert_same_bits(result, expected)


def test_an_earlier_window_that_fell_short_is_reported(parakin):
    result = parakin.solve(*SOD, "parareal.max_iterations=2")  # which makes the last one exact
    assert result.attrs["status"] == "max_iterations"
    assert "of a window" in result.stderr


@pytest.mark.parametrize("name", CASES)
def test_resuming_with_more_iterations_gives_the_run_that_had_them(parakin, name):
    settings = [*CASES[name], "checkpoint.file=saved.h5", "parareal.tolerance=1e-9"]
    assert parakin.solve(*settings, "parareal.max_iterations=1").attrs["status"] == "max_iterations"
    result = parakin.solve(*settings, "--resume", ranks=2)
    assert result.attrs["status"] == "converged" and "saved.h5" not in parakin.files()
    assert len(result["timing/per_iteration"]) == len(result["convergence/window"]) + 1
    assert_same_bits(result, parakin.solve(*settings))


# A gas at rest takes one iteration a window, until the force starts in the third.
LATE = [
    *SOD,
    "time={end: 0.5, slices: 16}",
    "space.boundary=periodic",
    "initial={density: 1, temperature: 1}",
    "model={knudsen: 0.1, force: 't < 0.26 ? 0 : sin(pi*x)'}",
    "checkpoint.file=saved.h5",
]


@pytest.mark.parametrize(
    "extra",
    ["output.distribution=[0.25,0.5]", "parareal.matching=false", "model.scaling=diffusive"],
)
def test_resuming_keeps_the_windows_that_converged(parakin, extra):
    limited = [*LATE, extra, "parareal.max_iterations=1"]
    for ranks in (1, 2, 2):  # so that the window's start passes through checkpoints
        stop = ["checkpoint.wall_time=1e-9", "--resume", f"space.ranks={ranks}"]
        assert parakin.attempt(*limited, *stop, ranks=ranks).returncode == 4
    assert parakin.solve(*limited, "--resume").attrs["status"] == "max_iterations"
    result = parakin.solve(*LATE, extra, "--resume", "space.ranks=2", ranks=4)
    assert result.attrs["resumed_at"] == 2 and "start of window 3" in result.stdout
    assert_same_bits(result, parakin.solve(*LATE, extra))


def test_a_lower_tolerance_goes_back_before_the_start_that_was_kept(parakin):
    parakin.solve(*LATE, "parareal.max_iterations=1")
    result = parakin.solve(*LATE, "parareal.tolerance=0", "--resume")
    assert result.attrs["resumed_at"] == 0
    assert_same_bits(result, parakin.solve(*LATE, "parareal.tolerance=0"))


def test_a_warning_about_the_result_sees_the_earlier_windows(parakin):
    pulse = "model.force=t < 0.1 ? 40 : (t < 0.2 ? -40 : 0)"
    result = parakin.solve(*SOD, pulse, "initial={density: 1, temperature: 1}", ranks=2)
    assert "in the result, the velocity" in result.stderr and "t = 0.1," in result.stderr


def test_iterates_need_one_window(parakin):
    assert "parareal.window" in parakin.refuse(*SOD, "output.iterates=true")


def test_thousands_of_slices_are_read_back_by_one_rank(parakin):
    long = [
        "space.cells=4",
        "time={end: 1, slices: 3200}",
        "parareal={window: 64, max_iterations: 1}",
    ]
    assert parakin.solve("sod", *long, ranks=2)["density"].shape == (3201, 4)
