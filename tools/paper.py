#!/usr/bin/env python3
"""Redraws the paper's figures and tables; see --help."""

import interpreter  # noqa: F401
import package_path  # noqa: F401

from benchmarks.paper import main
from parakin.errors import run_tool

if __name__ == "__main__":
    run_tool(main)
