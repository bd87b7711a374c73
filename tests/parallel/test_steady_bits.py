"""The steady solver gives the same bits for any split, also across a checkpoint."""

import pytest

from driver import INPUTS, assert_same_bits
from plane_case import BODIES, BOLTZMANN, OPEN_SIDES, WALLS

# Bits that differ do so from the first iterations on, and a limit covers the way back to the best.
STEADY = ("mode=steady", "steady.max_iterations=10", "output={state: true, marginal: end}")
STILL_BODIES = BODIES.replace("0.9+t", "0.9")
STILL_OPEN_SIDES = OPEN_SIDES.replace("1+t", "1")
STILL_WALLS = WALLS.replace("5*t+x", "1+x")
MIRRORS = (
    "space.boundary={left: specular, right: specular, bottom: specular,"
    " top: {type: diffuse, temperature: 1.2, accommodation: 0.2}}"
)


def assert_any_split(parakin, case, overrides, splits):
    expected = parakin.solve(case, *STEADY, *overrides)
    for space, ranks, threads in splits:
        split = parakin.solve(
            case, *STEADY, *overrides, f"space.ranks={space}", ranks=ranks, threads=threads
        )
        assert split.attrs["space_ranks"] == ranks
        assert_same_bits(split, expected)


@pytest.mark.parametrize(
    "case, overrides, splits",
    [
        ("couette", ("space.cells=23", "space.spacing=0.2+x*(1-x)"), [("null", 3, 1), (1, 1, 3)]),
        ("poiseuille-steady", ("velocity.layout=full", "kinetic.order=1"), [(2, 2, 2)]),
        ("boltzmann-couette", ("velocity.cells=16",), [(3, 3, 1), (1, 1, 2)]),
    ],
    ids=["graded", "force", "boltzmann"],
)
def test_any_split_of_a_line_gives_the_same_bits(parakin, case, overrides, splits):
    assert_any_split(parakin, INPUTS / f"{case}.yaml", overrides, splits)


@pytest.mark.parametrize(
    "overrides, splits",
    [
        ((STILL_BODIES, "model.force=[0.1,0.05*x,0]"), [("[2,2]", 4, 1), ("[1,3]", 3, 2)]),
        ((STILL_OPEN_SIDES, STILL_BODIES), [("[4,1]", 4, 1), (1, 1, 3)]),
        ((STILL_WALLS, *BOLTZMANN, "space.cells=4"), [("[2,2]", 4, 1)]),
        ((MIRRORS, "model.knudsen=10"), [("[3,2]", 6, 1), (1, 1, 2)]),
    ],
    ids=["periodic", "open", "boltzmann", "mirrors"],
)
def test_any_split_of_a_plane_gives_the_same_bits(parakin, plane, overrides, splits):
    assert_any_split(parakin, plane, overrides, splits)


def test_a_run_resumes_on_other_ranks(parakin, plane):
    case = (plane, *STEADY, STILL_WALLS, STILL_BODIES, "checkpoint.file=kept.h5", "--resume")

    def stop_and_resume(before, after):
        parakin.solve(*case, "steady.max_iterations=4", ranks=before)
        resumed = parakin.solve(*case, "steady.max_iterations=200", ranks=after)
        assert resumed.attrs["resumed_at"] == 4 and resumed.attrs["status"] == "steady"
        return resumed

    assert_same_bits(stop_and_resume(4, 3), stop_and_resume(1, 1))
