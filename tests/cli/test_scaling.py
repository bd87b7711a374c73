"""tools/scaling.py, here and on a simulated cluster."""

import csv
import json
import shutil
import subprocess

import numpy as np
import pytest

from driver import INPUTS, SMALL
from parakin.program import ROOT
from parakin.results import Result
from parakin.scaling import report
from parakin.scaling.backends import Run, Simulated
from parakin.scaling.timing import PHASES, Cost, Timing

TINY = ["--set", "space.cells=10", "velocity.cells=16"]
BEAMS = ["--input", INPUTS / "scaling/beams.yaml", *TINY]
SHORT_BEAMS = [*BEAMS, "time={end: 0.03125, slices: 2, fine_steps: 50}"]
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
    assert len(rows_of(tmp_path, "strong", *BEAMS, "--ranks", "1", "2")) == 2
    kept = tmp_path / "a study/ranks1-threads1.h5"
    written = kept.stat().st_mtime_ns
    (tmp_path / "a study/ranks2-threads1.h5").unlink()
    rows = rows_of(tmp_path, "strong", *BEAMS, "--ranks", "1", "2", "--threads", "1", "2")
    assert [row["ranks"] + row["threads"] + row["slices"] for row in rows] == [
        "1116",
        "2116",
        "1216",
        "2216",
    ]
    assert kept.stat().st_mtime_ns == written
    assert "different study" in scaling(tmp_path, "strong", *BEAMS, "model.knudsen=1").stderr
    assert "outnumber" in scaling(tmp_path, "strong", *BEAMS, "--ranks", "17").stderr


def test_a_weak_study_grows_with_the_ranks(tmp_path):
    rows = rows_of(tmp_path, "weak", *SHORT_BEAMS, "--ranks", "1", "3")
    assert [row["slices"] for row in rows] == ["2", "6"]
    serial = Timing.read(tmp_path / "a study/kinetic-thread-x3.h5")
    assert serial.slices == 6
    assert [float(row["kinetic_one_thread"]) for row in rows] == pytest.approx(
        [serial.setup + serial.steps.sum() / 3, serial.total]
    )


@pytest.mark.parametrize("kind", ["strong", "weak"])
def test_the_default_studies_leave_the_ranks_only_time_to_split(tmp_path, kind):
    """One iteration on two ranks solves half as many slices on each as the serial run does."""
    (row,) = rows_of(tmp_path, kind, "--ranks", "2")
    assert (row["cells"], row["iterations"], row["converged"]) == ("1", "1", "True")
    assert "in the full layout" in row["baseline"]


def test_the_default_study_has_cells_for_ranks_in_space(tmp_path):
    short = ["--set", "time={end: 0.01, slices: 2}"]
    (row,) = rows_of(tmp_path, "strong", *short, "--ranks", "2", "--space-ranks", "2")
    assert row["cells"] == "4"


@pytest.mark.parametrize(
    "settings, layout",
    [([], "reduced"), (["output.distribution=[0.25]"], "full")],
)
def test_the_baseline_is_the_fastest_serial_run(tmp_path, settings, layout):
    (row,) = rows_of(tmp_path, "strong", *BEAMS, *settings, "--ranks", "1")
    assert Result(tmp_path / "a study/ranks1-threads1.h5").attrs["layout"] == "full"
    files = [tmp_path / f"a study/kinetic-{name}-x1.h5" for name in ("thread", "node")]
    assert [Result(file).attrs["layout"] for file in files] == [layout, layout]
    assert row["baseline"].startswith(f"mode: kinetic in the {layout} layout on one ")
    serial = min(Timing.read(file).total for file in files)
    assert float(row["speed_up"]) == pytest.approx(serial / float(row["time_to_tolerance"]))


def test_a_study_leaves_out_nothing_but_the_output(tmp_path):
    (row,) = rows_of(tmp_path, "strong", *BEAMS, "--ranks", "1")
    result = Result(tmp_path / "a study/ranks1-threads1.h5")
    whole = result["timing/total"][0] - result["timing/output"][0]
    assert float(row["time_to_tolerance"]) == pytest.approx(whole)
    assert float(row["setup"]) == pytest.approx(whole - result["timing/per_iteration"].sum())
    assert float(row["setup"]) > 0 and float(row["baseline_setup"]) > 0


@needs_simgrid
@pytest.mark.parametrize(
    "mode, options",
    [("parareal", {}), ("parareal", {"real_up_to": 0}), ("kinetic", {"kernels": "even"})],
    ids=["real", "timed", "even"],
)
def test_every_kind_of_simulated_run_pays_a_set_up(parakin, mode, options):
    run = Run(INPUTS / "sod.yaml", (*SMALL, f"mode={mode}"), 2, 1, parakin.folder / "run.json")
    Simulated(latency=1e-6, **options).start(run)
    assert Timing.read(run.file).setup > 1e-7  # far more than the two meetings that time it


def test_a_slower_baseline_in_the_folder_is_not_used(parakin):
    case = INPUTS / "scaling/beams.yaml"
    baseline = parakin.folder / "a study/kinetic-thread-x1.h5"
    baseline.parent.mkdir()
    assert parakin.attempt(case, *TINY[1:], "mode=kinetic", "-o", baseline).returncode == 0
    rows_of(parakin.folder, "strong", *BEAMS, "--ranks", "1")
    assert Result(baseline).attrs["layout"] == "reduced"
    assert Result(baseline.with_name(f"own-layout-{baseline.name}")).attrs["layout"] == "full"


@pytest.mark.parametrize(
    "rival, where, speed_up", [(1, "split in space over 4 ranks", 1), (4, "on one node", 3)]
)
def test_the_speed_up_is_over_the_fastest_rival(rival, where, speed_up):
    phases = dict.fromkeys(PHASES, np.ones(4))
    half = Timing(0, np.array([rival]), phases, 5, True, space_ranks=4)
    timing = Timing(0, np.ones(2), phases, 10, True)
    row = report.make_row(4, 1, "measured", timing, Cost(20, 0), Cost(6, 0), "reduced", rival=half)
    assert (row.baseline, row.speed_up) == (
        f"mode: kinetic in the reduced layout {where}",
        speed_up,
    )


@pytest.mark.parametrize("backend", ["local", pytest.param("simulated", marks=needs_simgrid)])
def test_a_study_of_ranks_in_space_and_time(tmp_path, backend):
    splits = ["--ranks", "1", "2", "--space-ranks", "1", "2", "--real-up-to", "1"]
    rows = rows_of(tmp_path, "strong", *BEAMS, *splits, "--backend", backend)
    assert [row["ranks"] + row["space_ranks"] for row in rows] == ["11", "21", "22"]
    assert len({row["iterations"] for row in rows}) == 1
    assert ("timed" in rows[2]["source"]) == (backend == "simulated")
    planned = json.loads((tmp_path / "a study/ranks2-threads1.plan").read_text())
    assert float(rows[1]["model_first_iteration"]) == planned["first_iteration_seconds"]
    (rival,) = map(Timing.read, tmp_path.glob("a study/kinetic-ranks*"))
    assert rival.space_ranks == 2
    assert [float(row["kinetic_same_ranks"]) for row in rows[1:]] == pytest.approx(
        2 * [rival.total]
    )


def test_a_weak_study_in_space_widens_the_domain(tmp_path):
    rows = rows_of(tmp_path, "weak", "--mode", "kinetic", *TINY, "--ranks", "1", "3")
    assert [(row["space_ranks"], row["cells"]) for row in rows] == [("1", "10"), ("3", "30")]
    one = Result(tmp_path / "a study/ranks1-threads1.h5")
    three = Result(tmp_path / "a study/ranks3-threads1-space3.h5")
    assert three["density"] == pytest.approx(np.tile(one["density"], 3), abs=1e-12)


@needs_simgrid
def test_a_simulated_strong_study_in_space(tmp_path):
    options = ["--mode", "kinetic", "--backend", "simulated", "--real-up-to", "1"]
    rows = rows_of(tmp_path, "strong", *options, *TINY, "--ranks", "2", "3")
    assert [(row["space_ranks"], row["cells"]) for row in rows] == [("2", "10"), ("3", "10")]
    assert {row["source"] for row in rows} == {"simulated, real kernels"}


@pytest.mark.parametrize(
    "arguments, expected",
    [
        ("strong --ranks 2 --space-ranks 1 3", "3 divides none"),
        ("strong --ranks 2 3 --space-ranks 2", "divides --ranks 3"),
        ("strong --mode kinetic --space-ranks 2", "omit --space-ranks"),
        ("strong --mode kinetic --ranks 201", "outnumber the 200 cells"),
        ("strong --set space.ranks=2", "leave the key space.ranks out"),
        ("weak --mode kinetic --set space.cells=10 model.force=x^4", "repeat in x"),
    ],
)
def test_a_study_that_cannot_work_is_refused_before_any_run(tmp_path, arguments, expected):
    finished = scaling(tmp_path, *arguments.split())
    assert finished.returncode == 2 and expected in finished.stderr
    assert not list(tmp_path.iterdir())


@needs_simgrid
def test_a_simulated_study_is_labelled(tmp_path):
    rows = rows_of(
        tmp_path, "weak", *SHORT_BEAMS, "--backend", "simulated", "--ranks", "1", "4", "40"
    )
    assert [row["source"] for row in rows] == 2 * ["simulated, real kernels"] + [
        "simulated, timed kernels"
    ]
    assert rows[-1]["slices"] == "80" and rows[-1]["converged"] == "True"
    assert rows[0]["baseline"] == "mode: kinetic in the reduced layout on one thread"
    rival = Timing.read(tmp_path / "a study/kinetic-ranks40-threads1.json")
    assert rival.slices == 32 and rival.space_ranks > 1
    assert float(rows[-1]["kinetic_same_ranks"]) == pytest.approx(
        rival.setup + rival.steps[0] + rival.steps[1:].sum() * 80 / 32
    )
    timed = json.loads((tmp_path / "a study/ranks40-threads1.json").read_text())
    assert float(rows[-1]["kinetic_one_thread"]) == timed["kinetic_run"]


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
def test_even_kernels_keep_the_messages(parakin):
    """On a slow link, a step takes as long as its halo of one cell, or up to two of them."""
    settings = (*SMALL, "mode=kinetic", "velocity.layout=full", "model.collisions=shakhov")
    run = Run(INPUTS / "sod.yaml", settings, 4, 1, parakin.folder / "run.json")
    Simulated(bandwidth=SLOW_GB_PER_SECOND, kernels="even").start(run)
    halos = Timing.read(run.file).steps[1:].sum() / (MESSAGE_SECONDS / 23)
    assert 60 <= halos <= 2.1 * 70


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
    assert "fastest serial run is mode: kinetic in the reduced layout" in finished.stdout
    assert (
        "(simulated)" in finished.stdout
        and "| 3 | 1.387e-03 | 71.7 | 9.4 | 1.268e-05 |" in finished.stdout
    )


def test_one_figure_of_the_paper_on_request(tmp_path):
    words = [ROOT / "tools/paper.py", "sod-convergence", "--set", "velocity.layout=reduced"]
    subprocess.run(words, cwd=tmp_path, check=True, capture_output=True)
    made = sorted(file.name for file in tmp_path.glob("paper/*"))
    assert made == ["sod-convergence.png", "sod-parareal.h5"]
