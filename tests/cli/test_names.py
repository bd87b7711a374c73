"""A run has its files' names to itself, and replaces only what an earlier run wrote."""

import h5py
import pytest

from driver import INPUTS, SMALL, assert_same_bits
from parakin.results import Result

STOP = "checkpoint.wall_time=1e-6"
NAMES = ["sod.h5", "sod.partial.h5", "sod.checkpoint.h5"]
# Stands in for a file system without locks.
NO_LOCKS = """
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <sys/syscall.h>
#include <unistd.h>
int flock(int file, int operation) { return errno = ENOSYS, -1; }
int fcntl(int file, int command, ...) {
    va_list rest;
    va_start(rest, command);
    if (command == F_SETLK || command == F_OFD_SETLK) return errno = ENOSYS, -1;
    return syscall(SYS_fcntl, file, command, va_arg(rest, void*));
}
"""


def test_a_second_run_is_refused_under_every_spelling_of_a_name(parakin):
    (parakin.folder / "link.h5").symlink_to("sod.h5")
    (parakin.folder / "here").symlink_to(".")
    with parakin.held("sod", *SMALL) as first:
        for names, ranks in [
            ([], 2),
            (["--resume"], 1),
            (["-o", "link.h5"], 1),
            (["-o", parakin.folder / "here/./sod.h5", "checkpoint.file=other.h5"], 1),
            (["-o", "other.h5", "checkpoint.file=here/sod.checkpoint.h5"], 1),
            (["-o", "sod.partial.h5"], 1),
        ]:
            error = parakin.refuse("sod", *SMALL, "model.knudsen=1", *names, ranks=ranks)
            assert error.count("another run is writing") == 1
        assert parakin.call("plan", INPUTS / "sod.yaml", *SMALL).returncode == 0
        expected = parakin.solve("sod", *SMALL)
    assert first.returncode == 0
    assert_same_bits(Result(parakin.folder / "sod.h5"), expected)
    assert parakin.files() == ["here", "link.h5", expected.path.name, "sod.h5"]


def test_a_killed_run_blocks_nothing_and_the_next_clears_up(parakin):
    with parakin.held("sod", *SMALL) as first:
        first.kill()
    parakin.write("sod.h5.0123abcd.partial", "half written")
    assert parakin.attempt("sod", *SMALL).returncode == 0
    assert parakin.files() == ["sod.h5"]


def test_without_locks_two_runs_lose_no_result(parakin, preload):
    env = preload(NO_LOCKS)
    with parakin.held("sod", *SMALL, env=env) as first:
        assert parakin.attempt("sod", *SMALL, "time.slices=5", env=env).returncode == 0
    assert first.returncode == 3, first.errors
    named, aside = parakin.files()
    assert aside in first.errors
    assert [len(Result(parakin.folder / name)["t"]) for name in (named, aside)] == [6, 11]


@pytest.mark.parametrize("name", NAMES)
def test_a_file_of_another_kind_is_never_replaced(parakin, name):
    kinds = {"sod.h5": parakin.solve("sod", *SMALL).path.read_bytes(), "text": b"my notes\n"}
    assert parakin.attempt("sod", *SMALL, STOP, "-o", "other.h5").returncode == 4
    kinds["sod.checkpoint.h5"] = (parakin.folder / "other.checkpoint.h5").read_bytes()
    with h5py.File(parakin.folder / "derived.h5", "w") as file:
        file.attrs.update(Result(parakin.folder / "result0.h5").attrs)
    kinds["derived"] = (parakin.folder / "derived.h5").read_bytes()
    kinds.pop(name, None)
    for content in kinds.values():
        file = parakin.write(name, content)
        assert f"{name} is damaged, or is no " in parakin.refuse("sod", *SMALL, "--resume")
        assert file.read_bytes() == content


@pytest.mark.parametrize(
    "name, arguments, code",
    [
        ("sod.h5", [], 3),
        ("sod.checkpoint.h5", [STOP], 3),
        ("sod.partial.h5", ["checkpoint.interval=0"], 0),
    ],
)
def test_a_file_that_appears_during_the_run_is_left_alone(parakin, name, arguments, code):
    with parakin.held("sod", *SMALL, *arguments) as run:
        file = parakin.write(name, "my notes")
    assert run.returncode == code and "another file has taken that name" in run.errors
    assert file.read_text() == "my notes"
    (own,) = set(parakin.files()) - {name}
    assert code == 0 or own in run.errors
    resume = [f"checkpoint.file={own}", "--resume"]
    result = parakin.solve("sod", *SMALL, *resume) if STOP in arguments else None
    assert_same_bits(result or Result(parakin.folder / own), parakin.solve("sod", *SMALL))


def test_replacing_the_result_of_another_input_is_told(parakin):
    def is_told(*arguments, **options):
        finished = parakin.attempt("sod", *SMALL, "-q", *arguments, **options)
        assert finished.returncode == 0, finished.stderr
        return "sod.h5 is a result of another input" in finished.stderr

    parakin.write("sod.h5", "")  # as from mktemp
    assert not is_told()
    assert not is_told("-o", "./sod.h5", "space.ranks=2", "checkpoint={}", ranks=2)
    assert is_told("model.knudsen=0.5")
    assert is_told("parareal.max_iterations=1", "checkpoint={}")
    assert not is_told("--resume")
