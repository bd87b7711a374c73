"""`parakin plan`, and the checks of the machine and the launcher."""

import os
import re
import resource

import pytest

from driver import INPUTS, SMALL

UNITS = {"kB": 1e3, "MB": 1e6, "GB": 1e9}


def planned_bytes(text, name):
    value, unit = re.search(rf"^{name} +([\d.]+) (\w+)", text, re.MULTILINE).groups()
    return float(value) * UNITS[unit]


def test_plan_gives_the_sizes_of_the_files(parakin):
    settings = [*SMALL, "output.distribution=[0.25,0.5]"]
    plan = parakin.call("plan", INPUTS / "sod.yaml", *settings, "--ranks", 4).stdout
    assert parakin.files() == []
    assert "each 6 kinetic steps" in plan and re.search("slices per rank +3 ", plan)
    assert all(word in plan for word in ("memory per rank", "time per iteration", "break-even"))
    parakin.attempt("sod", *settings, "parareal.max_iterations=1", "checkpoint={}")
    for name, file in (("output", "sod.h5"), ("checkpoint", "sod.checkpoint.h5")):
        assert planned_bytes(plan, name) == pytest.approx(
            (parakin.folder / file).stat().st_size, rel=0.15
        )


def test_plan_says_what_would_not_pay_or_fit(parakin):
    finished = parakin.call("plan", INPUTS / "sod.yaml", "checkpoint.wall_time=1e-6")
    assert finished.returncode == 0 and "A serial run would win" in finished.stdout
    assert "exceed checkpoint.wall_time" in finished.stderr
    assert parakin.call("plan", INPUTS / "sod.yaml", "initial.temperature=0.01").returncode == 2


@pytest.mark.parametrize(
    "settings, amount",
    [
        (["velocity.cells=2048"], "TB"),
        (["velocity.cells=32768", "space.cells=1e8", "time.slices=1e6"], "EB"),
    ],
)
def test_a_run_too_large_for_any_node(parakin, settings, amount):
    error = parakin.refuse("sod", "velocity.layout=full", *settings, ranks=2)
    assert error.count(f"{amount} of memory on a node") == 1 and "velocity.layout=auto" in error


def test_a_run_too_large_for_the_ulimit(parakin):
    error = parakin.refuse(
        "sod",
        "velocity.layout=full",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9)),
    )
    assert "GB of memory" in error and "ulimit -v" in error


def test_threads_pinned_to_one_core(parakin):
    core = min(os.sched_getaffinity(0))
    result = parakin.solve(
        "sod", *SMALL, threads=2, preexec_fn=lambda: os.sched_setaffinity(0, {core})
    )
    assert "2 threads of rank 0 are pinned to 1 core" in result.stderr


@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="needs two processors")
def test_threads_bound_one_to_a_core_are_fine(parakin):
    assert parakin.solve("sod", *SMALL, threads=2, env={"OMP_PROC_BIND": "close"}).stderr == ""


def test_a_launcher_of_another_mpi(parakin):
    assert "4 separate runs" in parakin.refuse("sod", env={"PMI_SIZE": "4", "PMI_RANK": "0"})


def test_spaces_accents_and_a_foreign_locale(parakin):
    case = parakin.write("côté $(x) a.yaml", (INPUTS / "sod.yaml").read_text())
    assert parakin.attempt(case, *SMALL, ranks=2, env={"LC_ALL": "de_DE.UTF-8"}).returncode == 0
    assert parakin.files() == ["côté $(x) a.h5", "côté $(x) a.yaml"]
