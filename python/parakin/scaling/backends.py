"""Where the runs of a study happen: here through mpirun, on Slurm, or on a simulated cluster."""

from __future__ import annotations

import json
import os
import re
import shlex
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from parakin.errors import ToolError
from parakin.program import ROOT, find_program, output_of, solve

WHOLE_NODE = 0  # in place of a number of threads: all that the node has


@dataclass(frozen=True)
class Run:
    case: Path
    overrides: tuple[str, ...]
    ranks: int
    threads: int
    file: Path  # the result, which exists only once the run is done


def write_whole(file: Path, text: str) -> None:
    """Writes a file so that an interruption leaves all of it or none."""
    partial = file.with_name(file.name + ".partial")
    partial.write_text(text)
    partial.replace(file)


class Backend:
    suffix = ".h5"
    simulated = False

    def start(self, run: Run) -> None:
        raise NotImplementedError

    def wait(self, runs: Sequence[Run]) -> None:
        """Returns when the runs that were started have ended."""


class Local(Backend):
    def __init__(self, launcher: str | None = None) -> None:
        self.launcher = launcher

    def start(self, run: Run) -> None:
        output_of(self.command(run), env=self.environment(run))

    def command(self, run: Run) -> list[str]:
        arguments = [str(run.case), *run.overrides, "--quiet", "-o", str(run.file)]
        return [*self.launch(run), find_program(), "run", *arguments]

    @staticmethod
    def environment(run: Run) -> dict[str, str]:
        environment = {**os.environ, "OMP_NUM_THREADS": str(run.threads)}
        if run.threads == WHOLE_NODE:
            del environment["OMP_NUM_THREADS"]
        if os.geteuid() == 0:
            environment.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")
        return environment

    def launch(self, run: Run) -> list[str]:
        if run.threads == WHOLE_NODE:
            return []
        if self.launcher is not None:
            return [
                word.replace("{ranks}", str(run.ranks)).replace("{threads}", str(run.threads))
                for word in shlex.split(self.launcher)
            ]
        command = ["mpirun", "-n", str(run.ranks)]
        if "open-mpi" not in output_of(["mpirun", "--version"]):
            return command
        cores = len(os.sched_getaffinity(0))
        if run.ranks * run.threads > cores:
            print(
                f"  warning: {run.ranks} x {run.threads} is more than the {cores} processors here"
            )
        if 2 * run.ranks * run.threads > cores:  # some of the processors may be hardware threads
            return [*command, "--oversubscribe", "--bind-to", "none"]
        return [*command, "--map-by", f"slot:PE={run.threads}", "--bind-to", "core"]


class Slurm(Backend):
    ENDED = {
        "BOOT_FAIL",
        "CANCELLED",
        "COMPLETED",
        "DEADLINE",
        "FAILED",
        "NODE_FAIL",
        "OUT_OF_MEMORY",
        "PREEMPTED",
        "TIMEOUT",
    }
    # Slurm's reasons for a pending job that will never start by itself.
    STUCK = re.compile(
        r"held|JobHold|BadConstraints|NeverSatisfied|Invalid|NotAllowed|ReservationDeleted"
        r"|Partition(Config|TimeLimit|NodeLimit)|QOSMin|Max.*Per(Job|Node|Limit)",
        re.I,
    )
    ATTEMPTS = 10  # a busy or restarting controller may not answer for minutes

    def start(self, run: Run) -> None:
        if self.job_of(run) in self.queued():
            return
        threads = "node" if run.threads == WHOLE_NODE else str(run.threads)
        printed = output_of(
            [
                str(ROOT / "jobscripts/submit.sh"),
                str(run.ranks),
                threads,
                str(run.case),
                *run.overrides,
                "-o",
                str(run.file),
            ],
            cwd=run.file.parent,
        )
        write_whole(run.file.with_suffix(".job"), printed.strip().split(";")[0])

    def wait(self, runs: Sequence[Run]) -> None:
        jobs = {self.job_of(run) for run in runs}
        pause = 1.0
        shown: dict[str, str] = {}
        while waiting := {job: why for job, why in self.queued().items() if job in jobs}:
            for job, why in waiting.items():
                if why not in (shown.get(job), "None"):  # a job that runs has the reason None
                    print(f"  job {job} waits: {why}", flush=True)
            shown = waiting
            if all(self.STUCK.search(why) for why in waiting.values()):
                listed = ", ".join(f"{job} ({why})" for job, why in waiting.items())
                raise ToolError(
                    f"these jobs will not start by themselves: {listed}. "
                    "Release or cancel them, and run the study again"
                )
            time.sleep(pause)
            pause = min(60.0, 1.2 * pause)

    @staticmethod
    def job_of(run: Run) -> str:
        note = run.file.with_suffix(".job")
        return note.read_text() if note.exists() else ""

    @classmethod
    def queued(cls) -> dict[str, str]:
        """The user's jobs that have not ended, each with its reason to wait."""
        rows = (line.split(maxsplit=2) for line in cls.ask_squeue().splitlines())
        return {row[0]: "".join(row[2:]) for row in rows if row and row[1] not in cls.ENDED}

    @classmethod
    def ask_squeue(cls) -> str:
        # By default squeue leaves out hidden partitions, and whatever SQUEUE_* variables filter.
        command = ["squeue", "--me", "--all", "--states=all", "--noheader", "--format=%i %T %r"]
        environment = {k: v for k, v in os.environ.items() if not k.startswith("SQUEUE_")}
        for attempt in range(cls.ATTEMPTS - 1):
            try:
                return output_of(command, env=environment)
            except ToolError:
                time.sleep(min(60, 2**attempt))
        return output_of(command, env=environment)


class Simulated(Backend):
    """One single-threaded rank on each host of a cluster that SimGrid simulates."""

    suffix = ".json"
    simulated = True
    PLATFORM = """<?xml version='1.0'?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <cluster id="cluster" prefix="host" suffix="" radical="0-{last}" speed="1Gf"
           bw="{bandwidth}GBps" lat="{latency}us"/>
</platform>
"""

    def __init__(
        self,
        real_up_to: int = 32,
        bandwidth: float = 12.5,
        latency: float = 1.0,
        kernels: str = "real",
    ) -> None:
        """With `even` kernels, the ranks of mode: kinetic each take the mean of their times for a
        step. `traced` ones are real, and the record holds each iterate."""
        self.kernels = kernels
        self.real_up_to = real_up_to
        self.network = {"bandwidth": bandwidth, "latency": latency}
        self.counts: dict[tuple[Path, tuple[str, ...]], tuple[int, bool]] = {}

    def has_timed_kernels(self, run: Run) -> bool:
        """Whether each slice of parareal is charged a measured time, in place of being solved."""
        return "mode=kinetic" not in run.overrides and run.ranks > self.real_up_to

    def count_iterations(self, run: Run, folder: Path) -> tuple[int, bool]:
        """The iterations of a real run, and whether it converged. Timed kernels cannot tell."""
        overrides = (
            *(word for word in run.overrides if "space.ranks=" not in word),
            "space.ranks=1",
        )
        if (run.case, overrides) not in self.counts:
            # The fluid coarse model iterates alike in either layout, and the reduced one is cheap.
            cheaper = [] if "parareal.coarse=kinetic" in overrides else ["velocity.layout=auto"]
            attrs = solve(run.case, folder / "count.h5", [*overrides, *cheaper]).attrs
            self.counts[run.case, overrides] = attrs["iterations"], attrs["status"] == "converged"
        return self.counts[run.case, overrides]

    def start(self, run: Run) -> None:
        if run.threads != 1:
            raise ToolError("a simulated rank has one thread")
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            kernels, overrides, known = self.kernels, list(run.overrides), {}
            if self.has_timed_kernels(run):
                iterations, converged = self.count_iterations(run, folder)
                kernels, known = "timed", {"converged": converged}
                overrides += [f"parareal.max_iterations={iterations}"]
            data = self.simulate(folder, run.ranks, kernels, [str(run.case), *overrides])
        write_whole(run.file, json.dumps({**data, **known, "kernels": kernels}))

    def simulate(self, folder: Path, ranks: int, kernels: str, words: list[str]) -> dict[str, Any]:
        # With timed kernels, the ranks of one slice and then those of one block stand for all.
        space = int(
            dict(word.partition("=")[::2] for word in words)
            .get("space.ranks", "")
            .replace("null", "")
            or 1
        )
        hosts = max(space, ranks // space) if kernels == "timed" else ranks
        clocked = kernels in ("real", "traced") or (kernels == "timed" and space > 1)
        (folder / "platform.xml").write_text(self.PLATFORM.format(last=hosts - 1, **self.network))
        (folder / "hosts").write_text("".join(f"host{i}\n" for i in range(hosts)))
        # smpirun is a shell script that splits its arguments, so ours go through a file.
        (folder / "words").write_text("\0".join([kernels, str(ranks), *words]))
        (folder / "program").symlink_to(Path(find_program("parakin-smpi")).resolve())
        options = {
            "smpi/host-speed": "1Gf",
            "smpi/privatization": "no",
            "network/model": "CM02",
            "network/TCP-gamma": "0",
            "network/crosstraffic": "0",
            "smpi/allreduce": "rdb",
            "smpi/bcast": "binomial_tree",
            "smpi/allgather": "bruck",
            "smpi/allgatherv": "ompi_bruck",  # by default, every rank sends to all at once
            "smpi/cpu-threshold": "0",  # by default, work of under 1 µs is free
            "smpi/test": "0",  # by default, each look at a message sleeps for 100 µs
            "smpi/simulate-computation": "yes" if clocked else "no",
        }
        printed = output_of(
            [
                "smpirun",
                "-np",
                str(hosts),
                "-platform",
                "platform.xml",
                "-hostfile",
                "hosts",
                *(f"--cfg={key}:{value}" for key, value in options.items()),
                "--log=root.thres:error",
                "./program",
                "words",
            ],
            cwd=folder,
        )
        return dict(json.loads(printed))
