"""Several runs at once, each in a process of its own, so that a crash takes no other along."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any, Union

from parakin.cases import Source
from parakin.datasets import Contents
from parakin.errors import InputError, RunError
from parakin.extension import require_extension
from parakin.listener import Listener
from parakin.running import solve

Outcome = Union[Contents, InputError, RunError]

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
    """Runs without writing files, and returns an error in place of raising it."""
    try:
        source = source.changed({"output.file": None, "checkpoint": None})
        return solve(source, SilentListener(False), comm=comm, threads=threads)
    except (InputError, RunError) as error:
        return error


def work() -> None:
    """A worker's main function: reads a task from a file, and writes the outcome over it."""
    file = Path(sys.argv[1])
    source, threads, processors = pickle.loads(file.read_bytes())
    os.sched_setaffinity(0, processors)  # OpenMP may have bound the parent's thread to one core
    file.write_bytes(pickle.dumps(attempt(source, threads)))


class Workers:
    """Starts a fresh Python for each run.

    A ProcessPoolExecutor cannot do this: one crash fails all of its runs, a forked process inherits
    the state of MPI, and a spawned one runs the user's script again.
    """

    def __init__(self, threads: int, processors: list[int]) -> None:
        self.threads, self.processors = threads, processors
        self.processes: list[subprocess.Popen[bytes]] = []
        self.killed = False

    def run(self, source: Source) -> Outcome:
        """Waits for one run. Several threads may call this at once."""
        with tempfile.TemporaryDirectory() as folder:
            task, log = Path(folder, "task"), Path(folder, "log")
            task.write_bytes(pickle.dumps((source, self.threads, self.processors)))
            with log.open("wb") as stream:
                process = subprocess.Popen(
                    [sys.executable, "-c", START, str(task), *map(str, sys.path)],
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
            outcome: Outcome = pickle.loads(task.read_bytes())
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


def run_all(sources: Sequence[Source], workers: int | None, listener: Listener) -> list[Outcome]:
    """The outcome of each source. With fewer runs than cores, each run gets several threads."""
    require_extension()
    from parakin import _core

    if workers is not None and workers < 1:
        raise InputError(f"workers must be at least 1, not {workers}")
    processors = _core.allowed_processors()
    cores = max(1, int(min(len(processors), _core.cgroup_cores())))
    processes = Workers(1 if workers else max(1, cores // len(sources)), processors)
    with ThreadPoolExecutor(workers or cores) as pool:
        try:
            futures = [pool.submit(processes.run, source) for source in sources]
            for done, _ in enumerate(as_completed(futures), 1):
                listener.progress(done / len(sources), f"{done} of {len(sources)} runs")
        finally:  # after Ctrl-C, or an exception in the user's progress function
            pool.shutdown(wait=False, cancel_futures=True)
            processes.kill()
            listener.close_bar()
    return [future.result() for future in futures]
