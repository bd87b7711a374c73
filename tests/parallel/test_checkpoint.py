"""Stopping, killing and resuming: the result keeps its bits, and nothing good is lost."""

import os
import random
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest

from driver import INPUTS, SMALL, assert_same_bits
from parakin.results import Result

SAVING = [*SMALL, "output.iterates=true", "output.distribution=[0,0.25,0.5]"]
LONG = [*SAVING, "time.slices=20", "time.fine_steps=6000", "parareal.tolerance=0"]
STOP = "checkpoint.wall_time=1e-3"


def start(parakin, *arguments, ranks=1):
    return subprocess.Popen(
        parakin.command("run", INPUTS / "sod.yaml", *arguments, ranks=ranks),
        cwd=parakin.folder,
        text=True,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    )


def await_line(process, word):
    assert any(word in line for line in process.stdout), process.stderr.read()


def resume(parakin, *arguments, **options):
    finished = parakin.attempt("sod", *arguments, "--resume", "-o", "sod.h5", **options)
    assert finished.returncode == 0, finished.stderr
    return Result(parakin.folder / "sod.h5")


@pytest.mark.parametrize(
    "method", ["mode=parareal", "parareal.matching=false", "mode=kinetic", "mode=fluid"]
)
def test_resuming_on_other_ranks_and_threads(parakin, method):
    for step, (ranks, threads) in enumerate([(3, 1), (1, 2), (4, 1)], start=1):
        finished = parakin.attempt(
            "sod",
            *SAVING,
            method,
            STOP,
            "--resume",
            "-o",
            "sod.h5",
            f"parareal.min_slices_per_rank={step}",
            ranks=ranks,
            threads=threads,
        )
        assert finished.returncode == 4 and f" {step}; this run advanced by 1." in finished.stderr
        assert parakin.files() == ["sod.checkpoint.h5", "sod.partial.h5"]
    result = resume(parakin, *SAVING, method, ranks=2)
    assert result.attrs["resumed_at"] == 3 and parakin.files() == ["sod.h5"]
    assert_same_bits(result, parakin.solve("sod", *SAVING, method))


def test_going_on_past_max_iterations(parakin):
    first = parakin.attempt(
        "sod", *SAVING, "parareal.max_iterations=2", "checkpoint={}", "parareal.tolerance=1e-3"
    )
    assert first.returncode == 0 and parakin.files() == ["sod.checkpoint.h5", "sod.h5"]
    assert "add --resume" in parakin.refuse("sod", *SAVING)
    result = resume(parakin, *SAVING)
    assert len(result["timing/per_iteration"]) == result.attrs["iterations"] + 1
    assert_same_bits(result, parakin.solve("sod", *SAVING))


def test_a_changed_run_or_a_damaged_file_is_refused(parakin):
    assert parakin.attempt("sod", *SAVING, STOP).returncode == 4
    for change in (
        "model.knudsen=0.02",
        "initial.0.density=2",
        "output.iterates=false",
        "mode=kinetic",
    ):
        error = parakin.refuse("sod", *SAVING, change, "--resume", "-o", "sod.h5", ranks=2)
        assert error.count(change.split("=")[0] + ": is ") == 1

    file = parakin.folder / "sod.checkpoint.h5"
    good = file.read_bytes()
    places = [5, 300, 520, *random.Random(1).sample(range(len(good)), 5)]
    flipped = [good[:at] + bytes([good[at] ^ 1]) + good[at + 1 :] for at in places]
    for damaged in (b"", good[:-1], *flipped):
        file.write_bytes(damaged)
        assert "sod.checkpoint.h5 is damaged" in parakin.refuse("sod", *SAVING, "--resume")
        assert file.read_bytes() == damaged


@pytest.mark.parametrize(
    "ranks, method", [(1, "mode=parareal"), (2, "mode=parareal"), (2, "mode=kinetic")]
)
def test_sigusr1_stops_with_a_checkpoint(parakin, ranks, method):
    settings = [*LONG, method, "time.fine_steps=40000", "parareal.max_iterations=3"]
    with start(parakin, *settings, "-o", "sod.h5", ranks=ranks) as process:
        await_line(process, "parallel")
        process.send_signal(signal.SIGUSR1)
        assert process.wait() == 4
    assert parakin.files() == ["sod.checkpoint.h5", "sod.partial.h5"]
    assert resume(parakin, *settings, ranks=2).attrs["status"] != "converged"


def test_sigusr1_while_the_shared_libraries_start(parakin, preload):
    source = "#include <signal.h>\n__attribute__((constructor)) void early() { raise(SIGUSR1); }"
    finished = parakin.attempt("sod", *SMALL, env=preload(source))
    assert finished.returncode == 4 and "stopped on request" in finished.stderr


def test_sigusr1_while_the_shared_libraries_are_read_in(parakin):
    with start(parakin, "time.slices=200") as process:
        while "libfmt" not in Path(f"/proc/{process.pid}/maps").read_text():
            assert process.poll() is None
        process.send_signal(signal.SIGUSR1)
        assert process.wait() == 4


def test_a_sigusr1_that_the_parent_has_held_back(parakin):
    def hold_one_back():
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGUSR1})
        signal.raise_signal(signal.SIGUSR1)

    assert parakin.attempt("sod", *SMALL, preexec_fn=hold_one_back).returncode == 4


@pytest.mark.parametrize("ranks", [1, 2])
def test_killed_at_random_moments(parakin, ranks):
    """Checkpoints take most of the time here, so most kills strike a write."""
    settings = [*SAVING, "time.slices=30", "parareal.tolerance=0", "checkpoint.interval=0"]
    assert parakin.attempt("sod", *SMALL).returncode == 0
    earlier = (parakin.folder / "sod.h5").read_bytes()
    moments = random.Random(ranks)
    torn = 0
    for round_ in range(8):
        with start(parakin, *settings, "--resume", ranks=ranks) as process:
            await_line(process, "successive error")
            if round_ % 2:
                while process.poll() is None and not list(
                    parakin.folder.glob("*checkpoint*partial")
                ):
                    pass
            else:
                time.sleep(moments.uniform(0, 0.05))
            children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
            victim = int(moments.choice(children)) if ranks > 1 else process.pid
            os.kill(victim, signal.SIGTERM if round_ == 4 else signal.SIGKILL)
            assert process.wait() not in (0, 2)
        torn += len(list(parakin.folder.glob("*checkpoint*partial")))
        assert (parakin.folder / "sod.h5").read_bytes() == earlier
    assert torn > 0
    result = resume(parakin, *settings, "checkpoint.interval=600")
    assert parakin.files() == ["sod.h5"]
    assert_same_bits(result, parakin.solve("sod", *settings, "checkpoint.interval=600"))


def test_a_file_size_limit(parakin):
    assert parakin.attempt("sod", *SAVING, STOP).returncode == 4
    good = (parakin.folder / "sod.checkpoint.h5").read_bytes()
    limit = len(good) // 2
    error = parakin.refuse(
        "sod",
        *SAVING,
        STOP,
        "--resume",
        code=3,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
    )
    assert "cannot write sod.checkpoint.h5: File too large" in error
    assert parakin.files() == ["sod.checkpoint.h5", "sod.partial.h5"]
    assert (parakin.folder / "sod.checkpoint.h5").read_bytes() == good


def test_a_full_disk(parakin, on_disk):
    """On a small file system of the test's own, which has room for one checkpoint and not two.

    A fresh run would be refused there, so this one resumes.
    """
    assert parakin.attempt("sod", *SMALL).returncode == 0
    earlier = (parakin.folder / "sod.h5").read_bytes()
    assert parakin.attempt("sod", *SAVING, STOP).returncode == 4
    onward = ["run", INPUTS / "sod.yaml", *SAVING, "checkpoint.interval=0", "--resume"]
    script = 'mv ../*.h5 .; "$@"; code=$?; cp * ..; exit $code'
    finished = on_disk("20m", script, *onward, ranks=2)
    assert finished.returncode == 3 and finished.stderr.count("No space left") == 1
    assert parakin.files() == ["disk", "sod.checkpoint.h5", "sod.h5", "sod.partial.h5"]
    assert (parakin.folder / "sod.h5").read_bytes() == earlier
    result = resume(parakin, *SAVING)
    assert result.attrs["resumed_at"] == 1
    assert_same_bits(result, parakin.solve("sod", *SAVING))


@pytest.mark.parametrize("mode", ["parareal", "kinetic", "fluid"])
@pytest.mark.parametrize("flux", ["conservative", "rusanov"])
def test_a_checkpoint_goes_on_with_its_own_force_flux(parakin, mode, flux):
    settings = [*SMALL, f"mode={mode}", "model.force=0.5"]
    chosen = f"kinetic.force_flux={flux}"
    assert parakin.attempt("sod", *settings, chosen, STOP, "-o", "sod.h5").returncode == 4
    resumed, unbroken = resume(parakin, *settings), parakin.solve("sod", *settings, chosen)
    assert_same_bits(resumed, unbroken)
    assert (f"force_flux: {flux}" in resumed.attrs["input"]) == (
        "force_flux" in unbroken.attrs["input"]
    )
