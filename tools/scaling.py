#!/usr/bin/env python3
"""Runs a scaling study; see --help."""

import interpreter  # noqa: F401
import package_path  # noqa: F401

from parakin.errors import run_tool
from parakin.scaling.study import main

if __name__ == "__main__":
    run_tool(main)
