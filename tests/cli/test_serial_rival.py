"""A run and its plan name the fastest serial run. Only cases that no timing can turn are here."""

import re

import pytest

from driver import INPUTS, SMALL

FULL = "velocity.layout=full"


def verdicts(result):
    return [line for line in result.stdout.splitlines() if "will lose to mode: kinetic" in line]


def test_one_rank_is_told_at_once_and_the_advice_works(parakin):
    result = parakin.solve("sod", *SMALL, FULL)
    (line,) = verdicts(result)
    assert result.stdout.index(line) < result.stdout.index("successive error")
    assert "will lose" not in result.stderr
    serial = parakin.solve("sod", *SMALL, FULL, *re.findall(r"\S+=\S+", line))
    assert serial.attrs["layout"] == "reduced" and serial.distance(result) < 1e-5
    assert verdicts(serial) == []


@pytest.mark.parametrize("layout", ["auto", "full"])
def test_two_ranks_that_iterate_are_told_once(parakin, layout):
    """Two iterations on two ranks are as many slices in turn as the serial run has."""
    result = parakin.solve("sod", *SMALL, f"velocity.layout={layout}", ranks=2)
    (line,) = verdicts(result)
    assert ("velocity.layout=auto" in line) == (layout == "full")


def test_a_run_that_may_win_is_not_told(parakin):
    assert verdicts(parakin.solve("sod", *SMALL, "parareal.max_iterations=1", ranks=2)) == []


@pytest.mark.parametrize(
    "settings, layout",
    [
        ([], "reduced"),
        (["kinetic.order=2", "parareal.matching=false"], "reduced"),
        (["output.distribution=[0.5]"], "full"),
        (["model.collisions=es_bgk"], "full"),
    ],
)
def test_plan_names_the_fastest_serial_run(parakin, settings, layout):
    plan = parakin.call("plan", INPUTS / "sod.yaml", *SMALL, FULL, *settings).stdout
    assert re.search(rf"time for mode: kinetic .* in the {layout} layout on 1 thread", plan)
    assert "A serial run would win: use mode=kinetic" in plan
    assert ("velocity.layout=auto" in plan) == (layout == "reduced")
    assert ("truncation error" in plan) == ("kinetic.order=2" in settings)
    assert ("without matching" in plan) == ("parareal.matching=false" in settings)
