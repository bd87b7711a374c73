"""A build with MPICH, if PARAKIN_MPICH names one, beside the usual build with Open MPI."""

import os
import subprocess

import pytest

from driver import INPUTS, SMALL
from parakin.program import find_program
from parakin.results import Result

MPICH_BUILD = os.environ.get("PARAKIN_MPICH")
pytestmark = pytest.mark.skipif(not MPICH_BUILD, reason="PARAKIN_MPICH is not set")


def launch(parakin, launcher, program, *arguments):
    return subprocess.run(
        [launcher, "-n", "2", program, "run", INPUTS / "sod.yaml", *SMALL, *arguments],
        cwd=parakin.folder,
        capture_output=True,
        text=True,
        timeout=300,
    )


def test_two_ranks_stop_resume_and_agree_with_open_mpi(parakin):
    for code, extra in ((4, "checkpoint.wall_time=1e-3"), (0, "--resume")):
        finished = launch(parakin, "mpiexec.mpich", MPICH_BUILD, "output.iterates=true", extra)
        assert finished.returncode == code, finished.stderr
    result = Result(parakin.folder / "sod.h5")
    assert (result.attrs["ranks"], result.attrs["resumed_at"]) == (2, 1)
    assert result.distance(parakin.solve("sod", *SMALL)) < 1e-13


def test_the_other_launcher_is_refused(parakin):
    for launcher, program in (("mpiexec.mpich", find_program()), ("mpiexec.openmpi", MPICH_BUILD)):
        finished = launch(parakin, launcher, program)
        assert finished.returncode == 2 and finished.stderr.count("2 separate runs") == 1
    assert parakin.files() == []


def test_that_build_has_no_fftw_and_says_so(parakin):
    finished = launch(
        parakin,
        "mpiexec.mpich",
        MPICH_BUILD,
        "model.collisions=boltzmann",
        "kinetic.integral=radial",
        "model.viscosity_index=1",
    )
    assert finished.returncode == 2 and finished.stderr.count("boltzmann needs FFTW") == 1
