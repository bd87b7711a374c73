#!/usr/bin/env python3
"""Runs the independent solvers behind the reference values; see --help."""

import interpreter  # noqa: F401
import package_path  # noqa: F401

from parakin.errors import run_tool
from verification.reference.rerun import main

if __name__ == "__main__":
    run_tool(main)
