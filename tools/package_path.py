"""Imported for its effect: lets Python find parakin, verification and benchmarks in this tree."""

import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
sys.path[:0] = [str(ROOT / "python"), str(ROOT)]
