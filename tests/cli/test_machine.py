"""`parakin plan`, and the checks of the machine and the launcher."""

import os
import re
import resource
import shutil
import subprocess

import pytest

from driver import INPUTS, SMALL

UNITS = {"kB": 1e3, "MB": 1e6, "GB": 1e9}
PROCESSORS = sorted(os.sched_getaffinity(0))
PLACE_OF_ALL = "{" + ",".join(map(str, PROCESSORS)) + "}"
two_processors = pytest.mark.skipif(len(PROCESSORS) < 2, reason="needs two processors")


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


@two_processors
@pytest.mark.parametrize(
    "ranks, threads, binding, pinned",
    [
        (1, 2, {"OMP_PROC_BIND": "close", "OMP_PLACES": "cores"}, False),
        (1, 2, {"OMP_PROC_BIND": "spread", "OMP_PLACES": "cores"}, False),
        (1, 2, {"OMP_PROC_BIND": "primary", "OMP_PLACES": PLACE_OF_ALL}, False),
        (1, 2, {"OMP_PROC_BIND": "primary"}, True),
        (1, 2, {"OMP_PROC_BIND": "master", "OMP_PLACES": "cores"}, True),
        (1, 2, {"OMP_PLACES": f"{{{PROCESSORS[0]}}},{{{PROCESSORS[0]}}}"}, True),
        (1, 2, {"GOMP_CPU_AFFINITY": f"{PROCESSORS[0]} {PROCESSORS[0]}"}, True),
        (2, 1, {"OMP_PROC_BIND": "close"}, True),  # both ranks choose the first core
        (2, 1, {}, False),
    ],
)
def test_the_binding_of_openmp(parakin, ranks, threads, binding, pinned):
    options = {"ranks": ranks, "threads": threads}
    warnings = parakin.solve("sod", *SMALL, env=binding, **options).stderr
    assert ("are pinned to" in warnings) == pinned
    if "OMP_PROC_BIND=false" in warnings:
        mended = {**binding, "OMP_PROC_BIND": "false"}
        assert "are pinned to" not in parakin.solve("sod", *SMALL, env=mended, **options).stderr


def test_the_number_of_threads_is_the_one_that_openmp_gives(parakin):
    limited = parakin.solve("sod", *SMALL, threads=3, env={"OMP_THREAD_LIMIT": "1"})
    assert limited.attrs["threads"] == 1 and "are pinned to" not in limited.stderr
    shared = parakin.solve("sod", *SMALL, ranks=2, threads="all")
    assert shared.attrs["threads"] <= max(1, len(PROCESSORS) // 2)


@two_processors
def test_a_quota_of_processor_time(parakin):
    """With a /sys/fs/cgroup of the test's own, which allows one core in either version."""
    script = """mount -t tmpfs none /sys/fs/cgroup
        for top in $(grep -E ' - cgroup2? ' /proc/self/mountinfo | cut -d' ' -f5); do
            mkdir -p "$top"; echo 100000 100000 > "$top/cpu.max"
        done
        exec "$@"
    """
    boxed = ["unshare", "--mount", "sh", "-ec", script, "sh"]
    if not shutil.which("unshare") or subprocess.run([*boxed, "true"]).returncode:
        pytest.skip("no privilege to mount a file system")
    bare = parakin.command
    parakin.command = lambda *arguments, ranks: [*boxed, *bare(*arguments, ranks=ranks)]
    free = parakin.solve("sod", *SMALL, env={"OMP_NUM_THREADS": None})
    assert free.attrs["threads"] == 1 and "quota" not in free.stderr
    assert "share the time of 1 core" in parakin.solve("sod", *SMALL, threads=2).stderr


@pytest.mark.parametrize(
    "variables",
    [
        {"PMI_SIZE": "4", "PMI_RANK": "0"},
        {"MPI_LOCALNRANKS": "4", "MPI_LOCALRANKID": "0"},
        {"SLURM_STEP_NUM_TASKS": "4", "SLURM_PROCID": "0"},
    ],
)
def test_a_launcher_of_another_mpi(parakin, variables):
    assert "4 separate runs" in parakin.refuse("sod", env=variables)


@pytest.mark.parametrize(
    "variables",
    [
        {"SLURM_NTASKS": "4", "SLURM_PROCID": "0"},
        {"SLURM_STEP_NUM_TASKS": "4", "SLURM_PTY_PORT": "1", "SLURM_TASK_PID": str(os.getpid())},
        {"SLURM_STEP_NUM_TASKS": "4", "PMI_SIZE": "1"},
    ],
    ids=["batch job", "shell of srun --pty", "mpirun -n 1 in a step"],
)
def test_a_single_process_within_a_larger_job(parakin, variables):
    assert parakin.solve("sod", *SMALL, env=variables).attrs["ranks"] == 1


def test_spaces_accents_and_a_foreign_locale(parakin):
    case = parakin.write("côté $(x) a.yaml", (INPUTS / "sod.yaml").read_text())
    assert parakin.attempt(case, *SMALL, ranks=2, env={"LC_ALL": "de_DE.UTF-8"}).returncode == 0
    assert parakin.files() == ["côté $(x) a.h5", "côté $(x) a.yaml"]
