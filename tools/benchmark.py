#!/usr/bin/env python3
"""Measures speed and memory against their targets; see --help."""

import interpreter  # noqa: F401
import package_path  # noqa: F401

from benchmarks.scorecard import main
from parakin.errors import run_tool

if __name__ == "__main__":
    run_tool(main)
