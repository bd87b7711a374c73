#!/usr/bin/env python3
"""Draws the gallery of the manual; see --help."""

import interpreter  # noqa: F401
import package_path  # noqa: F401

from parakin.errors import run_tool
from parakin.gallery import main

if __name__ == "__main__":
    run_tool(main)
