"""Starts the program as a user would, in a folder of the test's own."""

import contextlib
import fcntl
import itertools
import os
import subprocess
import tempfile
import time
from pathlib import Path

import h5py
import numpy as np

from parakin.program import ROOT, UNCHECKED, find_program
from parakin.results import Result

INPUTS = ROOT / "inputs"
CHECKED = "accuracy.check=true"

# Lets Open MPI run as root and with more ranks than cores, on shared memory alone.
for key, value in {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_ess_singleton_isolated": "1",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "OMP_WAIT_POLICY": "passive",
    "OMP_NUM_THREADS": "1",
}.items():
    os.environ[key] = value

# Runs without a launcher all use one session folder, and each removes it: keep ours to ourselves.
SESSIONS = tempfile.TemporaryDirectory()
os.environ["OMPI_MCA_orte_tmpdir_base"] = SESSIONS.name

# A shock tube that takes milliseconds. Odd counts leave padding and uneven shares everywhere.
SMALL = [
    "space.cells=23",
    "velocity.cells=[19,17,17]",
    "velocity.range=[-6,6]",
    "time.slices=10",
    "time.fine_steps=60",
]


class Driver:
    def __init__(self, folder):
        self.folder = folder
        self.numbers = itertools.count()

    def command(self, *arguments, ranks=1):
        launcher = [os.environ.get("MPIEXEC", "mpirun"), "-n", str(ranks)] if ranks > 1 else []
        return [*launcher, find_program(), *map(str, arguments)]

    def call(self, *arguments, ranks=1, threads=1, env=None, **options):
        environment = {**os.environ, "OMP_NUM_THREADS": str(threads), **(env or {})}
        return subprocess.run(
            self.command(*arguments, ranks=ranks),
            cwd=self.folder,
            text=True,
            env={k: v for k, v in environment.items() if v is not None},
            capture_output=True,
            timeout=1800,
            stdin=subprocess.DEVNULL,
            **options,
        )

    def attempt(self, case, *arguments, **options):
        """`case` is a path, or a name in inputs/. The accuracy is checked only with CHECKED."""
        path = INPUTS / f"{case}.yaml" if isinstance(case, str) else case
        return self.call("run", path, UNCHECKED, *arguments, **options)

    def solve(self, case, *arguments, **options):
        output = self.folder / f"result{next(self.numbers)}.h5"
        finished = self.attempt(case, *arguments, "-o", output, **options)
        assert finished.returncode == 0, finished.stderr
        result = Result(output)
        result.stdout, result.stderr = finished.stdout, finished.stderr
        return result

    @contextlib.contextmanager
    def held(self, case, *arguments, env=None):
        """A run that has passed its checks, and waits at its first line until the block is left.

        The process then gets `errors`, the text of its standard error.
        """
        session = {"OMPI_MCA_orte_tmpdir_base": tempfile.mkdtemp(dir=SESSIONS.name)}
        reader, writer = os.pipe()
        os.write(writer, bytes(fcntl.fcntl(writer, fcntl.F_GETPIPE_SZ)))
        with subprocess.Popen(
            self.command("run", INPUTS / f"{case}.yaml", UNCHECKED, *arguments),
            cwd=self.folder,
            text=True,
            env={**os.environ, **session, **(env or {})},
            stdin=subprocess.DEVNULL,
            stdout=writer,
            stderr=subprocess.PIPE,
        ) as process:
            os.close(writer)
            try:
                deadline = time.monotonic() + 120
                while "pipe_write" not in Path(f"/proc/{process.pid}/wchan").read_text():
                    assert process.poll() is None, process.stderr.read()
                    assert time.monotonic() < deadline
                    time.sleep(0.01)
                yield process
            finally:
                os.close(reader)
            process.errors = process.stderr.read()

    def refuse(self, case, *arguments, code=2, **options):
        """Expects an exit code, and returns the lines of the error."""
        finished = self.attempt(case, *arguments, **options)
        assert finished.returncode == code, finished.stderr
        return "\n".join(line for line in finished.stderr.splitlines() if "parakin: error" in line)

    def write(self, name, text):
        path = self.folder / name
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())


def datasets(result):
    """Every dataset of numbers outside /timing."""
    names = []
    result.file.visit(names.append)
    return {
        name: result[name]
        for name in names
        if isinstance(result.file[name], h5py.Dataset)
        and not name.startswith("timing")
        and name != "accuracy/quantity"
    }


def assert_same_bits(result, expected):
    first, second = datasets(result), datasets(expected)
    assert first.keys() == second.keys()
    for name, values in first.items():
        is_field = "solid" in first and values.shape[-2:] == first["solid"].shape
        assert np.isfinite(values[..., result.gas] if is_field else values).all(), name
        assert values.tobytes() == second[name].tobytes(), name


def advice(stderr, about):
    """The overrides that the last warning with these words asks for."""
    line = [line for line in stderr.splitlines() if about in line][-1]
    changes = line.rsplit(". Set ", 1)[1].split(" and ")
    return [change.replace(" to ", "=") for change in changes]


def totals(result):
    """The means of the five conserved moments, at each time."""
    velocity = [result[f"velocity_{axis}"] for axis in "xyz"]
    energy = (sum(u * u for u in velocity) + 3 * result["temperature"]) / 2
    return np.array([result.mean(result["density"] * each) for each in (1, *velocity, energy)])
