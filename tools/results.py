"""Running Parakin and reading its results, for scripts that import from this folder."""

import package_path  # noqa: F401

from parakin.errors import ToolError, run_tool
from parakin.program import ROOT, find_program, solve
from parakin.results import FORMAT_VERSION, MOMENTS, Array, Result

__all__ = [
    "Array",
    "FORMAT_VERSION",
    "MOMENTS",
    "ROOT",
    "Result",
    "ToolError",
    "find_program",
    "run_tool",
    "solve",
]
