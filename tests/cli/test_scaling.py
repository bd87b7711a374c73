"""tools/scaling.py, here and on a simulated cluster."""

import csv
import shutil
import subprocess

import numpy as np
import pytest

import study
from backends import PHASES, Run, Simulated, Timing
from driver import INPUTS, SMALL
from results import ROOT

TINY = ["--set", "space.cells=10", "velocity.cells=16"]
# A distribution of SMALL in the full layout, and its time on a slow link.
SLOW_GB_PER_SECOND = 1e-5
MESSAGE_SECONDS = 8 * 23 * 24 * 17 * 17 / (1e9 * SLOW_GB_PER_SECOND)
needs_simgrid = pytest.mark.skipif(not shutil.which("smpirun"), reason="SimGrid is not installed")


def scaling(folder, *arguments):
    return subprocess.run(
        [ROOT / "tools/scaling.py", *arguments, "--directory", "a study"],
        cwd=folder,
        text=True,
        capture_output=True,
    )


def rows_of(folder, *arguments):
    finished = scaling(folder, *arguments)
    assert finished.returncode == 0, finished.stderr
    assert (folder / "a study/scaling.png").exists()
    with open(folder / "a study/scaling.csv") as file:
        return list(csv.DictReader(file))


def test_a_strong_study_goes_on_where_it_stopped(tmp_path):
    assert len(rows_of(tmp_path, "strong", *TINY, "--ranks", "1", "2")) == 2
    kept = tmp_path / "a study/ranks1-threads1.h5"
    written = kept.stat().st_mtime_ns
    (tmp_path / "a study/ranks2-threads1.h5").unlink()
    rows = rows_of(tmp_path, "strong", *TINY, "--ranks", "1", "2", "--threads", "1", "2")
    assert [row["ranks"] + row["threads"] + row["slices"] for row in rows] == [
        "1116",
        "2116",
        "1216",
        "2216",
    ]
    assert kept.stat().st_mtime_ns == written
    assert "different study" in scaling(tmp_path, "strong", *TINY, "model.knudsen=1").stderr
    assert "outnumber" in scaling(tmp_path, "strong", *TINY, "--ranks", "17").stderr


def test_a_weak_study_grows_with_the_ranks(tmp_path):
    rows = rows_of(tmp_path, "weak", *TINY, "--ranks", "1", "3")
    assert [row["slices"] for row in rows] == ["2", "6"]
    serial = Timing.read(tmp_path / "a study/kinetic-thread-x3.h5")
    assert serial.slices == 6
    assert [float(row["kinetic_one_thread"]) for row in rows] == pytest.approx(
        [serial.total / 3, serial.total]
    )


def test_the_cost_model():
    # Ten slices and one iteration: 10 fine solves of 1 s, and on the master 19 coarse of 0.1 s.
    phases = dict.fromkeys(PHASES, np.zeros(4)) | {
        "kinetic": np.array([3, 3, 2, 2]),
        "fluid": np.array([1.9]),
    }
    assert study.model_first_iteration(Timing(np.ones(2), phases, 10, True), 4) == pytest.approx(
        4.3
    )


@needs_simgrid
def test_a_simulated_study_is_labelled(tmp_path):
    rows = rows_of(tmp_path, "weak", *TINY, "--backend", "simulated", "--ranks", "1", "4", "40")
    assert [row["source"] for row in rows] == 2 * ["simulated, real kernels"] + [
        "simulated, timed kernels"
    ]
    assert rows[-1]["slices"] == "80" and rows[-1]["converged"] == "True"


@needs_simgrid
@pytest.mark.parametrize("real_up_to", [8, 0])
def test_simulated_messages_have_their_real_size(parakin, real_up_to):
    """On so slow a network, the second iteration is the time to pass one distribution on."""
    settings = (*SMALL, "velocity.layout=full", "time.slices=3", "time.fine_steps=3")
    run = Run(INPUTS / "sod.yaml", settings, 2, 1, parakin.folder / "run.json")
    Simulated(real_up_to, bandwidth=SLOW_GB_PER_SECOND).start(run)
    timing = Timing.read(run.file)
    assert timing.iterations == parakin.solve("sod", *settings).attrs["iterations"]
    assert timing.steps[2] == pytest.approx(MESSAGE_SECONDS, rel=0.03)


@needs_simgrid
def test_ranks_hand_over_their_slices_all_at_once(parakin):
    """When 15 ranks take over from 16, most pass three distributions to the left. In a chain, one
    rank after another, that would take over 30 times as long as one message."""
    settings = (*SMALL, "velocity.layout=full", "time.slices=64", "time.fine_steps=64")
    settings += ("parareal.min_slices_per_rank=4", "parareal.max_iterations=2")
    run = Run(INPUTS / "sod.yaml", settings, 16, 1, parakin.folder / "run.json")
    Simulated(bandwidth=SLOW_GB_PER_SECOND).start(run)
    _, first, second = Timing.read(run.file).steps
    assert (second - first) / MESSAGE_SECONDS == pytest.approx(3, rel=0.1)


@needs_simgrid
def test_the_papers_figures_and_tables(tmp_path):
    finished = subprocess.run(
        [ROOT / "tools/paper.py", "--set", "velocity.layout=reduced"],
        cwd=tmp_path,
        text=True,
        capture_output=True,
    )
    assert finished.returncode == 0, finished.stderr
    assert len(list(tmp_path.glob("paper/*.png"))) == 8
    assert (
        "(simulated)" in finished.stdout
        and "| 3 | 1.387e-03 | 71.7 | 9.4 | 1.268e-05 |" in finished.stdout
    )
