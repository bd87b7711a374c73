import os
import subprocess
import sys
import textwrap

import pytest


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    """An empty working folder, from which a new Python finds the same package."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", os.path.dirname(sys.modules["parakin"].__path__[0]))
    return tmp_path


@pytest.fixture
def script():
    """Starts a text as a Python program."""

    def start(text, ranks=1):
        launcher = [os.environ.get("MPIEXEC", "mpirun"), "-n", str(ranks)] if ranks > 1 else []
        return subprocess.Popen(
            [*launcher, sys.executable, "-c", textwrap.dedent(text)],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )

    return start
