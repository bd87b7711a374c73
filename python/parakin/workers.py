"""Several runs at once, each in a process of its own, so that a crash takes no other along."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any

from parakin.cases import Source
from parakin.datasets import Outcome
from parakin.errors import InputError, RunError
from parakin.extension import require_extension
from parakin.listener import Listener
from parakin.running import solve
from parakin.warm_starts import Task

# The prefixes of the variables by which a worker would take itself for a rank of our MPI job.
LAUNCHER_VARIABLES = (
    "OMPI_COMM_",
    "OMPI_MCA_orte_",
    "OMPI_MCA_ess",
    "OMPI_MCA_pmix",
    "PMI",
    "MPI_LOCAL",
    "SLURM_",
)
# The variables with which every worker would bind itself to the same first core.
BINDING_VARIABLES = ("OMP_PLACES", "OMP_PROC_BIND", "GOMP_CPU_AFFINITY", "KMP_AFFINITY")
START = "import sys; sys.path[:] = sys.argv[2:]; from parakin.workers import work; work()"


class SilentListener(Listener):
    """Issues no warning. The result's attribute `warnings` still has them all."""

    def warn(self, message: str) -> None:
        pass


def attempt(source: Source, threads: int | None, comm: Any = None) -> Outcome:
    """Runs, and returns an error in place of raising it."""
    try:
        return solve(source, SilentListener(False), comm=comm, threads=threads)
    except (InputError, RunError) as error:
        return error


def work() -> None:
    """A worker's main function: reads a task from a file, and writes the outcome over it."""
    file = Path(sys.argv[1])
    task, threads, processors = pickle.loads(file.read_bytes())
    os.sched_setaffinity(0, processors)  # OpenMP may have bound the parent's thread to one core
    file.write_bytes(pickle.dumps(task.solve(lambda source: attempt(source, threads))))


class Workers:
    """Starts a fresh Python for each run.

    A ProcessPoolExecutor cannot do this: one crash fails all of its runs, a forked process inherits
    the state of MPI, and a spawned one runs the user's script again.
    """

    def __init__(self, threads: int, processors: list[int]) -> None:
        self.threads, self.processors = threads, processors
        self.processes: list[subprocess.Popen[bytes]] = []
        self.killed = False

    def run(self, task: Task) -> Outcome:
        """Waits for one run. Several threads may call this at once."""
        with tempfile.TemporaryDirectory() as folder:
            file, log = Path(folder, "task"), Path(folder, "log")
            file.write_bytes(pickle.dumps((task, self.threads, self.processors)))
            with log.open("wb") as stream:
                process = subprocess.Popen(
                    [sys.executable, "-c", START, str(file), *map(str, sys.path)],
                    stdin=subprocess.DEVNULL,
                    stdout=stream,
                    stderr=stream,
                    env=worker_environment(folder),
                )
            self.processes.append(process)
            if self.killed:  # while the process was starting
                process.kill()
            if process.wait() != 0:
                last_words = log.read_text(errors="replace")[-1000:]
                return RunError(
                    f"its process ended with the code {process.returncode}. {last_words}"
                )
            outcome: Outcome = pickle.loads(file.read_bytes())
            return outcome

    def kill(self) -> None:
        self.killed = True
        for process in self.processes:
            process.kill()


def worker_environment(folder: str) -> dict[str, str]:
    """An environment in which Open MPI needs no daemon, and keeps its files in `folder`."""
    kept = {
        k: v
        for k, v in os.environ.items()
        if not k.startswith(LAUNCHER_VARIABLES + BINDING_VARIABLES)
    }
    return {**kept, "OMPI_MCA_ess_singleton_isolated": "1", "OMPI_MCA_orte_tmpdir_base": folder}


def count_cores() -> int:
    require_extension()
    from parakin import _core

    return max(1, int(min(len(_core.allowed_processors()), _core.cgroup_cores())))


def run_all(
    chains: Sequence[Sequence[Task]], workers: int | None, listener: Listener
) -> list[list[Outcome]]:
    """The outcome of each task. With fewer chains than cores, each run gets several threads.

    The tasks of a chain run in turn.
    """
    cores = count_cores()
    from parakin import _core

    if workers is not None and workers < 1:
        raise InputError(f"workers must be at least 1, not {workers}")
    processes = Workers(1 if workers else max(1, cores // len(chains)), _core.allowed_processors())
    outcomes: list[list[Outcome]] = [[] for _ in chains]
    running: dict[Future[Outcome], int] = {}
    total = sum(map(len, chains))

    def go_on(n: int) -> None:
        if len(outcomes[n]) < len(chains[n]):
            running[pool.submit(processes.run, chains[n][len(outcomes[n])])] = n

    with ThreadPoolExecutor(workers or cores) as pool:
        try:
            for n in range(len(chains)):
                go_on(n)
            for done in range(1, total + 1):
                future = wait(running, return_when=FIRST_COMPLETED).done.pop()
                n = running.pop(future)
                outcomes[n].append(future.result())
                go_on(n)
                listener.progress(done / total, f"{done} of {total} runs")
        finally:  # after Ctrl-C, or an exception in the user's progress function
            pool.shutdown(wait=False, cancel_futures=True)
            processes.kill()
            listener.close_bar()
    return outcomes
