"""`parakin run --timeline`."""

import json

import pytest

from driver import INPUTS, SMALL

CASE = ["boltzmann-sod", "space.cells=4", "velocity.cells=16", "time={end: 0.4, slices: 6}"]


def test_a_timeline_has_each_ranks_phases_as_the_result_sums_them(parakin):
    result = parakin.solve(*CASE, "--timeline", "a timeline.json", ranks=3)
    events = json.loads((parakin.folder / "a timeline.json").read_text())["traceEvents"]
    names = [event["args"]["name"] for event in events if event["ph"] == "M"]
    assert names == ["rank 0", "rank 1", "rank 2"]
    for rank in range(3):
        own = [event for event in events if event["tid"] == rank and event["ph"] == "X"]
        assert own[0]["name"] == "set-up"
        for before, after in zip(own, own[1:]):
            assert before["ts"] + before["dur"] <= after["ts"] + 1e-3
        for phase in ("kinetic", "fluid", "communication"):
            microseconds = sum(event["dur"] for event in own if event["name"] == phase)
            assert microseconds / 1e6 == pytest.approx(result[f"timing/{phase}"][rank])


def test_a_timeline_replaces_only_a_timeline(parakin):
    for _ in range(2):
        parakin.solve("sod", *SMALL, "--timeline", "t.json")
    parakin.write("notes.txt", "mine")
    for name, cause in {
        "notes.txt": "is no timeline",
        INPUTS / "sod.yaml": "it is the input file",
        "out.h5": "the same file",
        "nowhere/t.json": "nowhere",
    }.items():
        assert cause in parakin.refuse("sod", *SMALL, "--timeline", name, "-o", "out.h5", ranks=2)
    assert (parakin.folder / "notes.txt").read_text() == "mine"
