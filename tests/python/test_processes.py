"""The package among launchers, forks, bound threads and file locks."""

import fcntl
import os
import shutil
import subprocess
import sys

import h5py
import pytest

import parakin as pk
from driver import SMALL
from parakin import _core, workers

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
    (outcome,) = workers.run_all([pk.cases.source_of(SOD, CASE)], None, workers.Silent(False))
    assert outcome["attributes"]["threads"] == threads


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
