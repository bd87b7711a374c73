"""The independent solvers give the stored reference values."""

import subprocess
import sys

import pytest

from parakin.program import ROOT
from verification.reference import rerun

QUICK = ("channels", "plasmas", "cylinders")


@pytest.mark.parametrize(
    "group",
    [
        pytest.param(name, marks=[] if name in QUICK else [pytest.mark.slow])
        for name in rerun.GROUPS
    ],
)
def test_the_stored_values(group):
    comparisons = list(rerun.GROUPS[group]())
    assert comparisons and [each for each in comparisons if not each.agrees] == []


def test_the_solvers_load_nothing_of_parakin():
    text = "import sys, verification.reference.rerun; sys.exit('parakin' in sys.modules)"
    subprocess.run([sys.executable, "-B", "-c", text], cwd=ROOT, check=True)
