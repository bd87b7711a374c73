"""The files that a run starts from and writes: nothing is lost, replayed or swapped in silence."""

import shutil

import h5py
import numpy as np
import pytest

from driver import SMALL, assert_same_bits
from parakin.results import MOMENTS, Result

STOP = "checkpoint.wall_time=1e-6"
DRIVEN = """
mode: kinetic
model: {knudsen: 0.1, force: "0.5*sin(2*pi*x)*exp(-((t-0.4)/0.2)^2)"}
space: {range: [0, 1], cells: 16, boundary: periodic}
velocity: {range: [-6, 6], cells: [24, 12, 12]}
initial: {density: 1, temperature: 1}
time: {end: 2, slices: 8}
"""
ONWARD = ["initial={file: first.h5}", "time.slices=4"]
REPLAY = "starts again at 0"


@pytest.fixture
def case(parakin):
    """A driven gas, with its state at t = 0 and t = 1 in first.h5."""
    path = parakin.write("case.yaml", DRIVEN)
    first = ["time.end=1", "time.slices=4", "output.distribution=[0,1]", "-o", "first.h5"]
    assert parakin.attempt(path, *first).returncode == 0
    return path


def test_a_run_that_goes_on_with_time_start_equals_the_unbroken_one(parakin, case):
    assert "set time.start=1," in parakin.solve(case, *ONWARD).attrs["warnings"]
    assert REPLAY in parakin.call("plan", case, *ONWARD).stderr
    unbroken = parakin.solve(case)
    for mode in ("kinetic", "parareal"):
        onward = parakin.solve(case, *ONWARD, "time.start=1", f"mode={mode}")
        assert REPLAY not in onward.stderr
        for name in ("t", *MOMENTS):
            error = np.abs(onward[name] - unbroken[name][4:]).max()
            assert error < (1e-12 if mode == "kinetic" else 1e-6), name


@pytest.mark.parametrize("setting", ["time.start=0", "initial.0.time=0", "model.force=0.1"])
def test_no_warning_where_nothing_is_replayed_unasked(parakin, case, setting):
    assert REPLAY not in parakin.solve(case, *ONWARD, setting).stderr


@pytest.mark.parametrize("start", [-3, 10**7])
def test_a_saved_time_is_found_on_any_clock(parakin, start):
    case = parakin.write("case.yaml", DRIVEN)
    first = parakin.solve(
        case,
        "initial.density=1+0.2*sin(2*pi*x)",
        f"time={{start: {start}, end: {start + 1}, slices: 4}}",
        f"output.distribution=[{start + 0.25},{start + 0.5},{start + 1}]",
    )
    saved = f"initial={{file: {first.path.name}}}"
    onward = parakin.solve(case, saved, f"initial.0.time={start + 0.5}")
    assert np.abs(onward["density"][0] - first["density"][2]).max() < 1e-13
    assert f"time.start={start + 0.5}," in onward.stderr
    assert "and not at" in parakin.refuse(case, saved, f"initial.0.time={start + 0.75}")


def test_the_saved_state_is_never_overwritten(parakin, case):
    saved = (parakin.folder / "first.h5").read_bytes()
    (parakin.folder / "case.kinetic.h5").symlink_to("first.h5")
    for names in (["-o", "./first.h5"], [], ["-o", "new.h5", "checkpoint.file=first.h5"]):
        assert "it is initial.0.file" in parakin.refuse(case, *ONWARD, *names, "--resume")
    assert parakin.call("plan", case, *ONWARD).returncode == 2
    assert "it is the input file" in parakin.refuse(case, "-o", "a.h5", "checkpoint.file=case.yaml")
    assert (parakin.folder / "first.h5").read_bytes() == saved and case.read_text() == DRIVEN


@pytest.mark.parametrize("mode", ["kinetic", "parareal"])
def test_resuming_needs_the_same_saved_state_under_any_name(parakin, case, mode):
    settings = [case, *ONWARD, f"mode={mode}", "checkpoint.file=saved.h5"]
    unbroken = parakin.solve(*settings)
    assert parakin.attempt(*settings, STOP, ranks=2).returncode == 4
    checkpoint = (parakin.folder / "saved.h5").read_bytes()
    shutil.copy(parakin.folder / "first.h5", parakin.folder / "moved.h5")
    with h5py.File(parakin.folder / "first.h5", "r+") as file:
        file["distribution/f"][1, 15, 12, 6, 6] *= 1 + 1e-15
    assert "first.h5 holds another f" in parakin.refuse(*settings, "--resume", ranks=2)
    assert (parakin.folder / "saved.h5").read_bytes() == checkpoint
    resumed = parakin.solve(*settings, "initial.0.file=moved.h5", "--resume")
    assert resumed.attrs["resumed_at"] == 1
    assert_same_bits(resumed, unbroken)


def test_a_saved_state_needs_no_file_lock(parakin, case):
    fcntl = pytest.importorskip("fcntl")
    with open(parakin.folder / "first.h5") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        assert parakin.attempt(case, *ONWARD).returncode == 0


@pytest.mark.parametrize(
    "name, library",
    [
        ("d" * 240 + "/sod.h5", "ompio"),
        ("/".join(["d" * 200] * 6) + "/" + "n" * 240 + ".h5", "ompio"),
        ("12:30/a:b.h5", "^ompio"),
    ],
    ids=["long", "very long", "colons"],
)
def test_paths_that_mpi_io_cannot_take_as_they_are(parakin, name, library):
    path = parakin.folder / name
    path.parent.mkdir(parents=True)
    for code, extra in ((4, STOP), (0, "--resume")):
        finished = parakin.attempt(
            "sod", *SMALL, extra, "-o", name, ranks=2, env={"OMPI_MCA_io": library}
        )
        assert finished.returncode == code, finished.stderr
    assert list(path.parent.iterdir()) == [path]
    assert_same_bits(Result(path), parakin.solve("sod", *SMALL))


def test_what_could_not_be_written_at_the_end_is_refused_at_the_start(parakin):
    assert "File name too long" in parakin.refuse("sod", "-o", "n" * 256, ranks=2)
    no_library = {"OMPI_MCA_io": "^ompio,romio321,romio341"}
    if "Open MPI" in parakin.call("--version").stdout:
        assert "MPI-IO" in parakin.refuse("sod", *SMALL, env=no_library)
    huge = ["velocity.cells=520", "space.cells=2", "output.distribution=0.5"]
    assert "cannot save f at more than" in parakin.refuse("sod", *huge)
    assert parakin.files() == []
