"""The job scripts, on a real Slurm that each test starts for itself."""

import csv
import os
import shlex
import shutil
import subprocess
import tempfile

import pytest

from driver import INPUTS, SMALL, assert_same_bits
from parakin.program import ROOT
from parakin.results import Result

UNSHARE = ["unshare", "--net", "--pid", "--fork", "--kill-child", "--mount-proc"]
WAIT = 'while [ -n "$(squeue --noheader)" ]; do sleep 0.3; done'


@pytest.fixture
def slurm(parakin):
    """Runs a shell script, with the given arguments, beside a Slurm."""
    if not (shutil.which("sbatch") and shutil.which("ip")):
        pytest.skip("Slurm or iproute2 is not installed")
    if subprocess.run([*UNSHARE, "true"], capture_output=True).returncode != 0:
        pytest.skip("no privilege to make a network namespace")
    site = parakin.write(
        "site.sh",
        (ROOT / "jobscripts/site.sh").read_text() + "\nCORES_PER_NODE=2\nPARTITION=main\n",
    )

    def run(script, *arguments):
        with tempfile.TemporaryDirectory() as folder:
            finished = subprocess.run(
                [
                    *UNSHARE,
                    ROOT / "tests/cli/slurm_sandbox.sh",
                    folder,
                    "bash",
                    "-ec",
                    script,
                    ROOT / "jobscripts",
                    *arguments,
                ],
                env={**os.environ, "PARAKIN_SITE": str(site)},
                cwd=parakin.folder,
                text=True,
                capture_output=True,
                timeout=400,
            )
        logs = "".join(log.read_text() for log in sorted(parakin.folder.rglob("parakin-*.log")))
        assert finished.returncode == 0, finished.stderr + logs
        return logs

    return run


def test_a_hybrid_job_requeues_itself_until_it_is_done(parakin, slurm):
    name = "a $(touch b) 'c'; d.h5"
    settings = [*SMALL, "time.slices=2", "time.fine_steps=12"]
    log = slurm(
        f'"$0/submit.sh" 2 2 "$@"; {WAIT}',
        INPUTS / "sod.yaml",
        *settings,
        "checkpoint.wall_time=1e-3",
        "-o",
        name,
    )
    assert log.count("Requeueing") == 1
    assert parakin.files() == [name, "parakin-1.log", "site.sh"]
    result = Result(parakin.folder / name)
    assert [result.attrs[key] for key in ("ranks", "threads", "resumed_at")] == [2, 2, 1]
    assert_same_bits(result, parakin.solve("sod", *settings))


def test_a_job_requeues_although_a_bad_exit_would_kill_its_slower_rank(parakin, slurm):
    program = shlex.join(parakin.command())
    slow = f'#!/bin/sh\n{program} "$@"; code=$?; sleep $SLURM_PROCID; exit $code\n'
    parakin.write("slow", slow).chmod(0o755)
    log = slurm(
        """SLURM_KILL_BAD_EXIT=1 PARAKIN=./slow "$0/submit.sh" 2 1 "$@"
           until grep -qs Requeueing parakin-1.log || [ -z "$(squeue --noheader)" ]; do
               sleep 0.1
           done""",
        INPUTS / "sod.yaml",
        *SMALL,
        "checkpoint.wall_time=1e-3",
    )
    assert "Requeueing" in log and "srun: error" not in log


def test_the_notice_of_the_time_limit_reaches_the_ranks(parakin, slurm):
    log = slurm(
        """job=$("$0/submit.sh" 2 1 "$@")
                   until grep -qs "iteration  *1 " parakin-1.log; do sleep 0.1; done
                   scancel --batch --signal=USR1 "$job"
                   until grep -qE "equeue|Wrote" parakin-1.log; do sleep 0.1; done""",
        INPUTS / "sod.yaml",
        "model.knudsen=1",
        "time.fine_steps=8000",
    )
    assert "stopped on request" in log and "Requeueing" in log
    assert "sod.checkpoint.h5" in parakin.files()


def test_no_requeue_without_progress_or_after_an_error(parakin, slurm):
    stuck = parakin.write("stuck", "#!/bin/sh\necho 'this run advanced by 1.' >&2\nexit 4\n")
    stuck.chmod(0o755)
    log = slurm(
        f'PARAKIN=$1 "$0/submit.sh" 1 1 "$2"; "$0/submit.sh" 2 1 "$2" time.end=-1; {WAIT}',
        stuck,
        INPUTS / "sod.yaml",
    )
    assert "not requeued" in log and "time.end: must be > 0" in log and "Requeueing" not in log


def test_what_the_job_is_given_even_if_submitted_from_within_another(parakin, slurm):
    program = parakin.write("program", "#!/bin/sh\nenv\nscontrol show job $SLURM_JOB_ID\n")
    program.chmod(0o755)
    log = slurm(f'PARAKIN=$1 srun --ntasks=1 "$0/submit.sh" 1 2 case.yaml; {WAIT}', program)
    assert "SLURM_THREADS_PER_CORE=1" in log and "SLURM_HINT" not in log
    assert "mem=4000M" in log and "OMP_NUM_THREADS=2" in log


def test_a_bare_run_in_a_batch_job_that_a_step_submitted(parakin, slurm):
    parakin.write("bare.sh", '#!/bin/sh\n"$@"\n')
    submit = '[ $SLURM_PROCID = 1 ] || sbatch --ntasks=2 --output=parakin-%j.log bare.sh "$@"'
    command = parakin.command("run", INPUTS / "sod.yaml", *SMALL)
    assert "Wrote sod.h5" in slurm(f"srun --ntasks=2 sh -c '{submit}' sh \"$@\"; {WAIT}", *command)


def test_a_bare_run_in_an_interactive_shell(parakin, slurm):
    if not shutil.which("script"):
        pytest.skip("script is not installed")
    command = shlex.join(parakin.command("run", INPUTS / "sod.yaml", *SMALL))
    parakin.write("typed.sh", f"[ $SLURM_PROCID = 1 ] || {command} > parakin-0.log 2>&1; true")
    log = slurm("script -qec 'srun --ntasks=2 --pty sh typed.sh' /dev/null < /dev/null")
    assert "Wrote sod.h5" in log


@pytest.mark.parametrize("kind", ["strong", "weak"])
def test_studies(parakin, slurm, kind):
    slurm(
        f'"$0/{kind}.sh" "$@"',
        "--ranks",
        "1",
        "2",
        *(["--space-ranks", "1", "2"] if kind == "strong" else []),
        "--set",
        "space.cells=8",
        "velocity.cells=16",
        "time.slices=2",
        "time.fine_steps=50",
    )
    with open(parakin.folder / f"{kind}-slurm/scaling.csv") as file:
        splits = [row["ranks"] + row["space_ranks"] for row in csv.DictReader(file)]
    assert splits == ["11", "21"] + ["22"] * (kind == "strong")
    rival = Result(parakin.folder / f"{kind}-slurm/kinetic-ranks2-threads1.h5")
    assert rival.attrs["space_ranks"] == 2
    (node,) = parakin.folder.glob(f"{kind}-slurm/kinetic-node-*.h5")
    assert Result(node).attrs["threads"] == 2
