"""Every file in inputs/ runs, scaled down, and the manual's list of keys is the program's."""

import pytest

from driver import INPUTS
from results import ROOT


@pytest.mark.parametrize(
    "case", sorted(INPUTS.rglob("*.yaml")), ids=lambda path: str(path.relative_to(INPUTS))
)
def test_input_runs(parakin, request, case):
    if "boltzmann" in case.name:
        request.getfixturevalue("needs_fftw")
    result = parakin.solve(
        case, "space.cells=4", "time.slices=2", "time.fine_steps=2", "time.end=0.03"
    )
    assert result.attrs["status"] in ("converged", "finished")
    assert (result["density"] > 0).all() and "velocity grid" not in result.stderr


def test_the_reference_is_up_to_date(parakin):
    assert parakin.call("keys", "--markdown").stdout in (ROOT / "docs/input.md").read_text()
