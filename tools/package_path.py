"""Imported for its effect: lets Python find the package parakin, in python/ beside this folder."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "python"))
