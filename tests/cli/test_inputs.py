"""Every file in inputs/ runs, scaled down, and is resolved; the manual's keys are the program's."""

import re

import pytest

from driver import CHECKED, INPUTS
from parakin.program import ROOT

EXAMPLES = sorted(INPUTS.glob("*.yaml"))
STEADY = [case for case in EXAMPLES if "\nmode: steady" in case.read_text()]


@pytest.mark.parametrize(
    "case", sorted(INPUTS.rglob("*.yaml")), ids=lambda path: str(path.relative_to(INPUTS))
)
def test_input_runs(parakin, case):
    text = case.read_text()
    cells = 20 if "spacing" in text else 8 if "solids" in text else 4
    brief = []
    if "\ntime:" in text:
        brief += ["time.slices=2", "time.fine_steps=2", "time.end=0.03"]
        brief += ["mode=parareal"] if case in STEADY else []
    result = parakin.solve(case, f"space.cells={cells}", *brief)
    assert result.attrs["status"] in ("converged", "finished", "steady")
    assert (result["density"][:, result.gas] > 0).all()
    assert "velocity grid" not in result.stderr


def comments_of(case):
    return " ".join(line.strip() for line in re.findall(r"#(.*)", case.read_text()))


def solve_checked(parakin, case, *changes):
    """Parareal has the answer of the march, which is quicker."""
    serial = [] if "\nmode:" in case.read_text() else ["mode=kinetic"]
    return parakin.solve(case, CHECKED, *serial, *changes)


@pytest.mark.parametrize("case", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_is_silent_or_says_why_not(parakin, case):
    result = solve_checked(parakin, case)
    assert result.attrs["status"] in ("finished", "steady") and "accuracy" in result
    says_why = "check warns" in comments_of(case)
    assert "put an error of" in result.stderr if says_why else result.attrs["warnings"] == ""


@pytest.mark.parametrize(
    "case",
    [case for case in EXAMPLES if "resolves it" in comments_of(case)],
    ids=lambda path: path.stem,
)
def test_the_mend_that_an_example_names_works(parakin, case):
    mend = re.findall(r"(\S+=\S+) resolves it", comments_of(case))
    assert solve_checked(parakin, case, *mend).attrs["warnings"] == ""


def test_the_reference_is_up_to_date(parakin):
    assert parakin.call("keys", "--markdown").stdout in (ROOT / "docs/input.md").read_text()
