"""A run that its disk cannot hold is refused at once, and a failed last write loses no work."""

import json
import re
import resource
import shutil

import pytest

from driver import INPUTS, SMALL, assert_same_bits
from parakin.results import Result
from plane_case import BODIES, OPEN_SIDES

SAVING = "checkpoint.interval=0"
EVERYTHING = "output={samples: 3, marginal: all, state: true}"
FULL_STATE = ["output.state=true", "velocity.layout=full"]
FEW = ["space.cells=6", "time={end: 0.05, slices: 4}"]
CASES = {
    "tiny": ["sod", "space.cells=2", "time.slices=1", "mode=fluid"],
    "long": ["sod", "space.cells=2", "time.slices=5000", "mode=kinetic", "checkpoint=null"],
    "iterates": ["sod", *SMALL, "output.iterates=true", "parareal.tolerance=0"],
    "saved f": ["sod", *SMALL, "output.distribution=[0,0.25,0.5]", "parareal.max_iterations=2"],
    "windows": ["sod", *SMALL, EVERYTHING, "parareal={window: 4, max_iterations: 3}"],
    "steady": [
        "couette",
        "mode=parareal",
        "space.cells=8",
        "time.steady=0.1",
        "parareal.window=2",
        EVERYTHING,
    ],
    "plasma": ["plasma-wave", *FEW, EVERYTHING],
    "diffusive": ["diffusion", *FEW, EVERYTHING],
    "kinetic coarse": ["boltzmann-sod", *FEW, "velocity.cells=16", "parareal.window=2"],
    "bodies": ["plane", BODIES, OPEN_SIDES, EVERYTHING],
    "thin plane": ["plane", "space.cells=[60,2]", "time.slices=8", "output.samples=8"],
    "plane in windows": ["plane", BODIES, EVERYTHING, "mode=parareal", "parareal.window=2"],
}


def demanded(error):
    """The bytes that a refusal asks for."""

    def size(pattern):
        found = re.search(pattern + r" up to ([\d.]+) (.)B", error)
        return float(found[1]) * {"k": 1e3, "M": 1e6}[found[2]] if found else 0

    results = 2 if "room for a copy" in error else 1
    return results * size("The result takes") + 2 * size("Two checkpoints take")


@pytest.mark.parametrize("name", CASES)
def test_the_room_that_a_run_asks_for_is_enough(parakin, plane, on_disk, name):
    """With a checkpoint and a partial result after every step, all on the one disk."""
    case, *settings = CASES[name]
    path = plane if case == "plane" else INPUTS / f"{case}.yaml"
    arguments = ["run", path, SAVING, *settings, "-o", "out.h5"]
    refused = on_disk(4096, '"$@"; code=$?; ls -A; exit $code', *arguments)
    assert (refused.returncode, refused.stdout) == (2, ""), refused.stderr
    size = int(1.005 * demanded(refused.stderr)) + 4 * 4096  # for three digits, and whole pages
    finished = on_disk(size, '"$@" && cp out.h5 ..', *arguments, ranks=2)
    assert finished.returncode == 0, finished.stderr

    figures = json.loads(parakin.call("plan", path, *settings, "--json").stdout)
    actual = (parakin.folder / "out.h5").stat().st_size
    assert actual <= figures["output_bytes"]
    assert name in ("steady", "iterates") or figures["output_bytes"] < 1.1 * actual + 400e3


def test_a_disk_one_page_short_of_the_result_refuses_the_run(parakin, plane, on_disk):
    settings = [BODIES, EVERYTHING]
    size = parakin.solve(plane, *settings).path.stat().st_size
    refused = on_disk(size - 4096, '"$@"', "run", plane, *settings)
    assert (refused.returncode, refused.stdout) == (2, "") and "The result takes" in refused.stderr


def test_plan_needs_no_folder_that_it_can_write(on_disk):
    script = 'mount -o remount,ro . && "$@"'
    assert on_disk(4096, script, "plan", INPUTS / "sod.yaml", *SMALL).returncode == 0
    refused = on_disk(4096, script, "run", INPUTS / "sod.yaml", *SMALL)
    assert refused.returncode == 2 and "Read-only" in refused.stderr


def test_a_limit_on_the_size_of_a_file_refuses_the_run(parakin):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (5 << 20, 5 << 20))

    saved = "output.distribution=[0,0.1,0.2,0.3,0.4,0.5]"
    assert "File too large" in parakin.refuse("sod", *SMALL, saved, preexec_fn=limit)


@pytest.mark.parametrize(
    "settings",
    [
        ["mode=kinetic", "output.state=true"],
        ["mode=fluid"],
        ["parareal.tolerance=1e-3", "output.distribution=[0.5]"],
        ["parareal.tolerance=0"],
    ],
    ids=" ".join,
)
def test_a_result_that_cannot_be_written_at_the_end_is_saved_for_resume(parakin, settings):
    (parakin.folder / "far").mkdir()
    (parakin.folder / "sod.h5").symlink_to("far/sod.h5")
    run = ["sod", *SMALL, *settings, "-o", "sod.h5"]
    with parakin.held(*run) as first:
        shutil.rmtree(parakin.folder / "far")
    assert first.returncode == 3 and "the finished run is in sod.checkpoint.h5" in first.errors
    expected = parakin.solve("sod", *SMALL, *settings)
    assert Result(parakin.folder / "sod.partial.h5").distance(expected) == 0

    (parakin.folder / "far").mkdir()
    resumed = parakin.attempt(*run, "--resume", ranks=2)
    assert resumed.returncode == 0 and not re.search("^(iteration|slice) ", resumed.stdout, re.M)
    assert_same_bits(Result(parakin.folder / "sod.h5"), expected)
    assert parakin.files() == ["far", expected.path.name, "sod.h5"]


def fail_at_the_end(parakin, *arguments, limit):
    """Lowers the limit on a file's size once the run has passed its checks."""
    with parakin.held("sod", *SMALL, *arguments, "-o", "sod.h5") as run:
        resource.prlimit(run.pid, resource.RLIMIT_FSIZE, (limit, limit))
    assert run.returncode == 3 and "cannot write sod.h5: File too large" in run.errors
    assert parakin.files() == ["sod.checkpoint.h5", "sod.partial.h5"]
    return run.errors


def test_the_earlier_windows_are_saved_from_a_result_that_fails(parakin):
    settings = [*FULL_STATE, "parareal={window: 4, matching: false}"]
    assert "the finished run is in" in fail_at_the_end(parakin, *settings, limit=800_000)
    resumed = parakin.solve(
        "sod", *SMALL, *settings, "checkpoint.file=sod.checkpoint.h5", "--resume"
    )
    assert_same_bits(resumed, parakin.solve("sod", *SMALL, *settings))


def test_where_nothing_can_be_written_the_earlier_files_stay(parakin):
    settings = [*FULL_STATE, "mode=kinetic"]
    stop = ["checkpoint.wall_time=1e-6", "-o", "sod.h5"]
    assert parakin.attempt("sod", *SMALL, *settings, *stop).returncode == 4
    before = {file: file.read_bytes() for file in parakin.folder.iterdir()}
    errors = fail_at_the_end(parakin, *settings, "--resume", limit=1000)
    assert all(f"the earlier {file.name} is kept" in errors for file in before)
    assert all(file.read_bytes() == content for file, content in before.items())


def test_partial_results_give_way_to_the_result(on_disk):
    run = [
        "run",
        INPUTS / "sod.yaml",
        *SMALL,
        "mode=kinetic",
        "space.cells=300",
        EVERYTHING,
        SAVING,
    ]
    run += ["time.fine_steps=600"]
    size = int(1.005 * demanded(on_disk(4096, '"$@"', *run).stderr))
    finished = on_disk(size, '"$@" && ls -A', *run, "--quiet")
    assert (
        finished.stdout == "sod.kinetic.h5\n" and "would leave the disk too full" in finished.stderr
    )
