"""The fastest serial way to a run's answer, against which every speed-up is taken."""

import json
from pathlib import Path

from parakin.results import Result

# The program takes the reduced layout wherever the operator and the output allow it.
FASTEST_SERIAL = ("mode=kinetic", "velocity.layout=auto")


def is_fastest(file: Path) -> bool:
    """Whether a result, or a simulated run's record, is known to time the fastest serial run."""
    if file.suffix == ".json":
        return "serial_layout" in json.loads(file.read_text())
    return "\n  layout: full\n" not in Result(file).attrs["input"]


def layout_of(file: Path) -> str:
    """The layout of the serial run that a result or a record has timed: reduced or full."""
    if file.suffix == ".json":
        return str(json.loads(file.read_text())["serial_layout"])
    return str(Result(file).attrs["layout"])
