"""Every file in inputs/ runs, scaled down, and is resolved; the manual's keys are the program's."""

import re

import pytest

from driver import INPUTS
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


@pytest.mark.parametrize("case", STEADY, ids=lambda path: path.stem)
def test_a_steady_example_converges_without_a_warning(parakin, case):
    result = parakin.solve(case)
    assert (result.attrs["status"], result.attrs["warnings"]) == ("steady", "")


@pytest.mark.parametrize("case", sorted({*EXAMPLES} - {*STEADY}), ids=lambda path: path.stem)
def test_an_example_is_resolved_or_says_why_not(parakin, case):
    comments = " ".join(re.findall(r"#(.*)", case.read_text()))
    mend = re.findall(r"(\S+=\S+) resolves it", comments)
    brief = (
        [] if "tolerance" in case.read_text() and not mend else ["mode=kinetic", "time.slices=500"]
    )
    begun = parakin.attempt(case, *mend, *brief, "checkpoint.wall_time=1e-9")
    assert begun.returncode == 4 or "after 1 iteration" in begun.stdout
    # Every warning about the resolution ends in its advice.
    assert not re.search(r"\. Set (space|velocity|kinetic|time|parareal)\.", begun.stderr)


def test_the_reference_is_up_to_date(parakin):
    assert parakin.call("keys", "--markdown").stdout in (ROOT / "docs/input.md").read_text()
