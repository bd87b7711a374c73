"""Draws results, runs a scaling study, estimates errors, or copies examples.

Each command has its own --help.
"""

import argparse
import sys
from pathlib import Path

from parakin import plot, refinement
from parakin.errors import run_tool
from parakin.program import example, examples
from parakin.scaling import study


def copy_examples() -> None:
    parser = argparse.ArgumentParser(
        description="Copies examples here, or without names lists them."
    )
    parser.add_argument("names", metavar="NAME", nargs="*")
    paths = [example(name) for name in parser.parse_args().names]
    for path in paths:
        with Path(path.name).open("xb") as copy:
            copy.write(path.read_bytes())
    print("\n".join([f"Wrote {path.name}" for path in paths] or examples()))


COMMANDS = {
    "plot": plot.main,
    "scaling": study.main,
    "refine": refinement.main,
    "examples": copy_examples,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m parakin", description=__doc__)
    parser.add_argument("command", choices=COMMANDS)
    command = parser.parse_args(sys.argv[1:2]).command
    sys.argv[:2] = [f"{parser.prog} {command}"]  # the name in the command's usage and errors
    run_tool(COMMANDS[command])
