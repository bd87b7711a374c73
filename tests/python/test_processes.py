"""The package among launchers, forks, bound threads and file locks."""

import contextlib
import fcntl
import math
import os
import shutil
import subprocess
import sys
from pathlib import Path

import h5py
import pytest

import parakin as pk
from driver import SMALL
from parakin import _core, listener, workers

pytestmark = pytest.mark.filterwarnings("ignore::parakin.ParakinWarning")
SOD = pk.example("sod")
CASE = [*SMALL, "mode=kinetic"]
RUN = f"parakin.run('{SOD}', {CASE}, threads=2)"
PROCESSORS = sorted(os.sched_getaffinity(0))


def ended(process):
    """The exit code and the output. A launcher that is terminated ends its ranks."""
    try:
        out, err = process.communicate(timeout=60)
    finally:
        process.terminate()
    return process.returncode, out + err


@pytest.mark.parametrize(
    "first, failure, code",
    [("", "1 / 0", 1), ("from mpi4py import MPI", "1 / 0", 1), ("", "sys.exit(7)", 7)],
)
def test_a_failure_of_one_rank_between_runs_ends_the_job(script, here, first, failure, code):
    text = f"""
        {first}
        import os, sys, parakin
        {RUN}
        if os.environ.get("OMPI_COMM_WORLD_RANK", os.environ.get("PMI_RANK")) == "1":
            log = open("log", "w")
            log.write("kept")
            {failure}
        {RUN}
    """
    status, output = ended(script(text, ranks=2))
    assert status == code and (code == 7 or "ZeroDivisionError" in output), output
    assert (here / "log").read_text() == "kept"


def test_a_forked_child_runs_after_a_threaded_run(script):
    text = f"""
        import multiprocessing, parakin
        def density(_):
            return {RUN}.density
        first = density(0)
        with multiprocessing.get_context("fork").Pool(1) as pool:
            assert pool.map_async(density, [0]).get(30)[0].equals(first)
        assert density(0).equals(first)
    """
    status, output = ended(script(text))
    assert status == 0, output


@pytest.mark.skipif(len(PROCESSORS) < 2, reason="needs two processors")
@pytest.mark.parametrize("name, value", [("OMP_PLACES", "cores"), ("OMP_PROC_BIND", "true")])
def test_workers_have_all_processors_though_openmp_binds(script, monkeypatch, name, value):
    """Each worker tells where it may run, once it has solved its case."""
    monkeypatch.setenv(name, value)
    text = f"""
        import parakin
        from parakin import workers
        workers.START += "; import os; mask = sorted(os.sched_getaffinity(0))"
        workers.START += "; print(mask, file=open('mask', 'w'))"
        parakin.sweep("{SOD}", {{"time.end": [0.01]}}, {CASE})
        print(open("mask").read())
    """
    status, output = ended(script(text))
    assert status == 0 and str(PROCESSORS) in output, output


@pytest.mark.parametrize("quota, threads", [(0.5, 1), (1.5, 1), (2, min(2, len(PROCESSORS)))])
def test_workers_keep_to_the_cgroups_quota(monkeypatch, quota, threads):
    monkeypatch.setattr(_core, "cgroup_cores", lambda: quota)
    ((outcome,),) = workers.run_all(
        [[workers.Task(pk.cases.source_of(SOD, CASE))]], None, workers.SilentListener(False)
    )
    assert outcome["attributes"]["threads"] == threads


def test_a_crash_takes_no_other_run_along(monkeypatch):
    crash = "import os, sys; b'end=0.02' in open(sys.argv[1], 'rb').read() and os.abort(); "
    monkeypatch.setattr(workers, "START", crash + workers.START)
    swept = pk.sweep(SOD, {"time.end": [0.02, 0.01]}, CASE, workers=1)
    assert swept.status.values.tolist() == ["failed", "finished"]
    assert "ended with the code -6" in swept.error[0].item()


def test_an_interrupted_sweep_leaves_no_process():
    def interrupt(*_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        pk.sweep(SOD, {"time.end": [0.01, 1e6, 2e6, 3e6]}, CASE, workers=2, progress=interrupt)
    for file in Path("/proc").glob("[0-9]*/stat"):
        with contextlib.suppress(OSError):  # some other process has just ended
            assert int(file.read_text().rpartition(")")[2].split()[1]) != os.getpid()


@pytest.mark.parametrize("redraws", [False, True])
def test_the_bar_waits_and_then_redraws_itself_or_writes_lines(capsys, redraws):
    shown = listener.Listener(True)
    shown.redraws = redraws
    shown.bar_due = math.inf
    shown.progress(0.25, "early")
    shown.bar_due = 0
    shown.progress(0.5, "1 of 2 runs")
    shown.close_bar()
    text = capsys.readouterr().err
    assert "early" not in text and " 50%|" in text and "| 1 of 2 runs" in text
    assert (text.count("\n"), text.endswith(" \r")) == ((0, True) if redraws else (1, False))


@pytest.mark.skipif(not shutil.which("mpiexec.mpich"), reason="needs MPICH's launcher")
def test_a_sweep_runs_under_mpichs_launcher():
    text = f"import parakin; parakin.sweep('{SOD}', {{'time.end': [0.01]}}, {CASE})"
    subprocess.run(["mpiexec.mpich", "-n", "2", sys.executable, "-c", text], check=True, timeout=60)


def test_a_result_opens_without_a_lock_and_beside_another_reader():
    density = pk.run(SOD, CASE, output="a.h5").density
    with open("a.h5") as file:
        fcntl.flock(file, fcntl.LOCK_EX)  # HDF5's own lock now fails, as where there are none
        assert pk.open("a.h5").density.equals(density)
    with h5py.File("a.h5"):
        assert pk.open("a.h5").density.equals(density)
