"""Several runs at once, each in a process of its own, so that a crash takes no other along."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Union

from parakin.cases import Source
from parakin.datasets import Contents
from parakin.errors import InputError, RunError
from parakin.extension import require_extension
from parakin.listener import Listener
from parakin.running import solve

Outcome = Union[Contents, InputError, RunError]

# A worker is no rank of the job that may have started this process.
LAUNCHER = (
    "OMPI_COMM_",
    "OMPI_MCA_orte_",
    "OMPI_MCA_ess",
    "OMPI_MCA_pmix",
    "PMI",
    "MPI_LOCAL",
    "SLURM_",
)
# With these, every worker would bind itself to the same first core.
BINDING = ("OMP_PLACES", "OMP_PROC_BIND", "GOMP_CPU_AFFINITY", "KMP_AFFINITY")
START = "import sys; sys.path[:] = sys.argv[2:]; from parakin.workers import work; work()"


class Silent(Listener):
    """The warnings stay in the result."""

    def warn(self, message: str) -> None:
        pass


def attempt(source: Source, threads: int | None, comm: Any = None) -> Outcome:
    try:
        source = source.changed({"output.file": None, "checkpoint": None})
        return solve(source, Silent(False), comm=comm, threads=threads)
    except (InputError, RunError) as error:
        return error


def work() -> None:
    """Replaces the task in a file by its outcome."""
    file = Path(sys.argv[1])
    source, threads, processors = pickle.loads(file.read_bytes())
    os.sched_setaffinity(0, processors)  # OpenMP may have bound the parent's thread to one core
    file.write_bytes(pickle.dumps(attempt(source, threads)))


class Worker:
    def __init__(self, source: Source, threads: int, processors: list[int], folder: Path) -> None:
        self.folder = folder
        folder.mkdir()
        (folder / "task").write_bytes(pickle.dumps((source, threads, processors)))
        environment = {k: v for k, v in os.environ.items() if not k.startswith(LAUNCHER + BINDING)}
        # Open MPI then needs no daemon, and shares no folder with another worker.
        environment.update(
            OMPI_MCA_ess_singleton_isolated="1", OMPI_MCA_orte_tmpdir_base=str(folder)
        )
        with (folder / "log").open("wb") as log:
            command = [sys.executable, "-c", START, str(folder / "task"), *map(str, sys.path)]
            self.process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, env=environment
            )

    def outcome(self) -> Outcome:
        if self.process.returncode != 0:
            log = (self.folder / "log").read_text(errors="replace")[-1000:]
            return RunError(f"its process ended with the code {self.process.returncode}. {log}")
        outcome: Outcome = pickle.loads((self.folder / "task").read_bytes())
        return outcome


def run_all(sources: Sequence[Source], workers: int | None, listener: Listener) -> list[Outcome]:
    """If there are fewer runs than cores, they get threads."""
    require_extension()
    from parakin import _core

    if workers is not None and workers < 1:
        raise InputError(f"workers must be at least 1, not {workers}")
    processors = _core.allowed_processors()
    cores = max(1, int(min(len(processors), _core.cgroup_cores())))
    threads = 1 if workers else max(1, cores // len(sources))
    outcomes: dict[int, Outcome] = {}
    active: dict[int, Worker] = {}
    with tempfile.TemporaryDirectory() as folder:
        try:
            while len(outcomes) < len(sources):
                begun = len(outcomes) + len(active)
                for number in range(begun, len(sources))[: (workers or cores) - len(active)]:
                    own_folder = Path(folder, str(number))
                    active[number] = Worker(sources[number], threads, processors, own_folder)
                time.sleep(0.01)
                for number in [n for n, each in active.items() if each.process.poll() is not None]:
                    outcomes[number] = active.pop(number).outcome()
                    done = len(outcomes)
                    listener.progress(done / len(sources), f"{done} of {len(sources)} runs")
        finally:
            listener.clear()
            for worker in active.values():
                worker.process.kill()
                worker.process.wait()
    return [outcomes[number] for number in range(len(sources))]
