"""Finding and running the program."""

from __future__ import annotations

import json
import os
import shlex
import shutil
import subprocess
import sysconfig
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from parakin.errors import InputError, ToolError
from parakin.results import Result

PACKAGE = Path(__file__).resolve().parent
# The folder that holds inputs/ and jobscripts/. A built package has its own; otherwise ROOT is the
# checkout, or share/parakin of an installation.
ROOT = PACKAGE / "share" if (PACKAGE / "share").is_dir() else PACKAGE.parents[1]
# The override for runs that are timed, or whose errors are known otherwise.
UNCHECKED = "accuracy.check=false"


def examples() -> list[str]:
    """The names of the examples."""
    return sorted(path.stem for path in (ROOT / "inputs").glob("*.yaml"))


def example(name: str) -> Path:
    """The input file of an example, such as "sod" or "paper/beams"."""
    path = ROOT / "inputs" / f"{name.removesuffix('.yaml')}.yaml"
    if not path.is_file():
        raise InputError(f"there is no example {name}; there are {', '.join(examples())}")
    return path


def output_of(command: Sequence[str], **options: Any) -> str:
    """Runs a command, and returns its standard output. A failure is a ToolError."""
    finished = subprocess.run(
        command, capture_output=True, text=True, check=False, stdin=subprocess.DEVNULL, **options
    )
    if finished.returncode != 0:
        raise ToolError(f"{shlex.join(command)} failed:\n{finished.stderr[-2000:]}")
    return str(finished.stdout)


def find_program(name: str = "parakin") -> str:
    """The program beside $PARAKIN, in this checkout's build, of this installation, or on PATH."""
    given = os.environ.get("PARAKIN")
    if given and name == "parakin":
        return os.path.abspath(shutil.which(given) or given)
    folders = [Path(given).parent] if given else [ROOT / "build", ROOT.parent.parent / "bin"]
    if not given and ROOT.parent == PACKAGE:
        folders = [PACKAGE.parents[1], Path(sysconfig.get_path("scripts"))]
    beside = (str(folder / name) for folder in folders if (folder / name).is_file())
    found = next(beside, None) or shutil.which(name)
    if found is None:
        raise ToolError(f"cannot find {name}; build it, or set PARAKIN to the path of parakin")
    return found


def solve(
    case: Path, output: Path, overrides: Sequence[str] = (), launcher: Sequence[str] = ()
) -> Result:
    """Runs Parakin on an input file and opens the result."""
    command = [*launcher, find_program(), "run", str(case), *overrides, "-q", "-o", str(output)]
    finished = subprocess.run(command, stderr=subprocess.PIPE, text=True, check=False)
    if finished.returncode != 0:
        raise ToolError(f"{case} failed with exit code {finished.returncode}:\n{finished.stderr}")
    return Result(output)


def plan(
    case: Path, overrides: Sequence[str] = (), ranks: int = 1, threads: int = 1
) -> dict[str, Any]:
    """The figures of `parakin plan`, which times a few steps."""
    command = [find_program(), "plan", str(case), *overrides, "--json"]
    command += ["--ranks", str(ranks), "--threads", str(threads)]
    return dict(json.loads(output_of(command, env={**os.environ, "OMP_NUM_THREADS": str(threads)})))


def best_use(case: Path, overrides: Sequence[str], cores: int) -> dict[str, Any]:
    """What `parakin plan --cores` chooses."""
    command = [find_program(), "plan", str(case), *overrides, "--json", "--cores", str(cores)]
    return dict(json.loads(output_of(command)))
