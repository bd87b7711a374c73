"""The job scripts and the Slurm back end, with stand-ins for Slurm's commands."""

import os
import subprocess

import pytest

from driver import INPUTS, SMALL
from parakin.errors import ToolError
from parakin.program import ROOT, find_program
from parakin.scaling import backends

SCRIPTS = ROOT / "jobscripts"


@pytest.fixture
def stand_in(parakin, monkeypatch):
    """Puts a shell script on the PATH, under the name of a command."""
    monkeypatch.setenv("PATH", f"{parakin.folder}:{os.environ['PATH']}")
    return lambda name, text: parakin.write(name, f"#!/bin/sh\n{text}\n").chmod(0o755)


def call(parakin, script, site, *arguments):
    site = parakin.write("site.sh", (SCRIPTS / "site.sh").read_text() + site)
    variables = {"PARAKIN": find_program(), "PARAKIN_SITE": str(site), "SLURM_JOB_ID": "7"}
    return subprocess.run(
        [SCRIPTS / script, *arguments],
        env={**os.environ, **variables},
        cwd=parakin.folder,
        capture_output=True,
        text=True,
        timeout=120,
    )


@pytest.mark.parametrize("mode, ranks", [("parareal", 1), ("kinetic", 2)])
def test_the_job_requeues_without_reading_what_was_printed(parakin, stand_in, mode, ranks):
    stand_in("scontrol", 'echo "scontrol $*"')
    launcher = " ".join(parakin.command(ranks=ranks)[:-1])
    site = f'launch() {{ exec {launcher} "$@" >/dev/null 2>&1; }}'
    run = [INPUTS / "sod.yaml", *SMALL, f"mode={mode}"]
    stopped = call(parakin, "job.sh", site, *run, "checkpoint.wall_time=1e-6")
    assert stopped.returncode == 4 and "scontrol requeue 7" in stopped.stdout
    done = call(parakin, "job.sh", site, *run)
    assert done.returncode == 0 and "scontrol" not in done.stdout


def test_a_run_that_stops_before_its_first_step_is_not_requeued(parakin, stand_in):
    stand_in("scontrol", 'echo "scontrol $*"')
    os.mkfifo(parakin.folder / "case.yaml")
    # The input can be opened only once the program reads it, and so is ready for the signal.
    site = f"""launch() {{
        "$@" &
        {{ kill -USR1 $!; cat "{INPUTS}/sod.yaml"; }} > case.yaml
        wait $!
    }}"""
    finished = call(parakin, "job.sh", site, "case.yaml", *SMALL, "mode=kinetic")
    assert finished.returncode == 4 and "advanced by 0" in finished.stderr
    assert "not requeued" in finished.stderr and "scontrol" not in finished.stdout


def test_the_notice_reaches_the_run_past_a_launcher_that_a_signal_would_kill(parakin, stand_in):
    """As Intel's mpirun, which is a script. The notice comes before the program has started."""
    stand_in("scontrol", 'echo "scontrol $*"')
    stand_in("mpirun", 'kill -USR1 $PPID; until grep -q stop *.notes; do sleep 0.01; done; "$@"')
    finished = call(
        parakin, "job.sh", 'launch() { exec mpirun "$@"; }', INPUTS / "sod.yaml", *SMALL
    )
    assert finished.returncode == 4 and "stopped on request" in finished.stderr
    assert parakin.files() == [
        "mpirun",
        "scontrol",
        "site.sh",
        "sod.checkpoint.h5",
        "sod.partial.h5",
    ]


def test_a_run_that_cannot_reach_the_notes_exits_with_its_code(parakin):
    stop = ["checkpoint.wall_time=1e-6", "--advanced-code", 75, "--notes", "absent"]
    assert parakin.attempt("sod", *SMALL, *stop).returncode == 75


def test_a_notice_while_the_modules_load_does_not_kill_the_job(parakin):
    site = "MODULES=(slow); module() { kill -USR1 $$; }"
    finished = call(parakin, "job.sh", site, INPUTS / "sod.yaml")
    assert finished.returncode == 4 and "Raise TIME_LIMIT" in finished.stderr


@pytest.mark.parametrize("limit, notice", [("60", 600), ("11", 220), ("2:00:00", 600)])
def test_the_notice_leaves_time_for_work(parakin, stand_in, limit, notice):
    stand_in("sbatch", 'echo "$@"')
    finished = call(parakin, "submit.sh", f"TIME_LIMIT={limit}", "1", "1", "case.yaml")
    assert f"--signal=B:USR1@{notice} " in finished.stdout


@pytest.fixture
def wait(parakin, stand_in, monkeypatch):
    """Waits for job 7, while squeue gives the answers in turn. Returns how many were asked for."""
    monkeypatch.setattr(backends.time, "sleep", lambda seconds: None)
    monkeypatch.chdir(parakin.folder)
    monkeypatch.setenv("SQUEUE_PARTITION", "other")
    parakin.write("run.job", "7")
    stand_in(
        "squeue",
        """echo >> asked
        case "$SQUEUE_PARTITION $*" in " "*--all*) ;; *) exit 0 ;; esac
        sed -n "$(wc -l < asked)p" answers | grep -v timeout""",
    )

    def run(*answers):
        parakin.write("answers", "\n".join(answers) + "\n")
        backends.Slurm().wait([backends.Run(INPUTS, (), 1, 1, parakin.folder / "run.h5")])
        return len((parakin.folder / "asked").read_text())

    return run


def test_a_study_waits_through_every_living_state_and_a_silent_controller(wait):
    answers = ["7 PENDING Priority", "timeout", "7 SUSPENDED None", "7 REQUEUED None"]
    assert wait(*answers, "7 PENDING AssocMaxJobsLimit", "7 TIMEOUT TimeLimit") == 6


def test_a_study_prints_each_new_reason_to_wait(wait, capsys):
    reasons = ["Priority", "Priority", "QOSMaxCpuPerUserLimit", "MaxNodePerAccount", "Resources"]
    wait(*(f"7 PENDING {reason}" for reason in reasons), "7 RUNNING None", "7 COMPLETED None")
    assert capsys.readouterr().out.splitlines() == [f"  job 7 waits: {why}" for why in reasons[1:]]


@pytest.mark.parametrize(
    "reason",
    "PartitionConfig JobHoldMaxRequeue QOSMinCpuNotSatisfied QOSMinGRES AccountNotAllowed "
    "QOSNotAllowed MaxMemPerLimit QOSMaxCpuPerNode AssocMaxMemPerNode ReservationDeleted".split(),
)
def test_a_study_ends_at_a_reason_that_time_does_not_lift(wait, reason):
    with pytest.raises(ToolError, match=f"will not start.*{reason}"):
        wait(f"7 PENDING {reason}")


@pytest.mark.parametrize(
    "answer, error",
    [
        ("7 PENDING PartitionTimeLimit", r"7 \(PartitionTimeLimit\)"),
        ("7 PENDING launch failed requeued held", "will not start"),
        ("timeout", "squeue .* failed"),
    ],
)
def test_a_study_does_not_wait_for_ever(wait, answer, error):
    with pytest.raises(ToolError, match=error):
        wait(answer)
