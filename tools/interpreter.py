"""Imported first by each script: restarts it under a Python that has h5py and Matplotlib.

The first python3 on PATH is often a private one without the system's packages.
"""

import importlib.util
import os
import sys

SYSTEM_PYTHON = "/usr/bin/python3"

if not all(importlib.util.find_spec(name) for name in ("h5py", "matplotlib")):
    if "PARAKIN_RESTARTED" not in os.environ and os.path.exists(SYSTEM_PYTHON):
        os.environ["PARAKIN_RESTARTED"] = "1"
        os.execv(SYSTEM_PYTHON, [SYSTEM_PYTHON, *sys.argv])
    sys.exit("This tool needs h5py and Matplotlib (Debian: python3-h5py python3-matplotlib).")
os.environ.pop("PARAKIN_RESTARTED", None)
