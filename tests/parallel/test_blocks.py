"""Blocks in x and y give the same bits as one block, with ranks in time and threads on top."""

import pytest

from driver import assert_same_bits
from plane_case import BODIES, BOLTZMANN, OPEN_SIDES, WALLS

OUTPUT = "output={samples: 2, marginal: all, state: true}"
PARAREAL = ("mode=parareal", "output.iterates=true")
VISCOUS = ("fluid.model=navier_stokes", "parareal.lifting=chapman_enskog")


@pytest.mark.parametrize(
    "overrides, splits",
    [
        ((BODIES, OUTPUT), [("[2,2]", 4, 1), ("[4,1]", 4, 2), ("[1,3]", 3, 1), (1, 1, 6)]),
        ((WALLS, BODIES, "output.distribution=0.05", "model.force=[y*t,x,0]"), [("[3,2]", 6, 1)]),
        (
            (OPEN_SIDES, BODIES, "kinetic.order=1", "space.cells=[5,3]", "space.solids=[]"),
            [(5, 5, 2)],
        ),
        ((OPEN_SIDES, BODIES, "mode=fluid", OUTPUT), [("[2,2]", 4, 1)]),
        ((BODIES, *PARAREAL, *VISCOUS), [("[2,1]", 4, 1), ("[1,2]", 2, 2)]),
        ((WALLS, *BOLTZMANN, *PARAREAL, "space.cells=4", "time.end=0.05"), [("[2,2]", 8, 1)]),
        (("space.cells=[131,2]", "time.end=0.005"), [("[3,1]", 3, 1)]),
    ],
    ids=["ring", "walls", "open", "fluid", "parareal", "boltzmann", "strips"],
)
def test_any_split_gives_the_same_bits(parakin, plane, overrides, splits):
    expected = parakin.solve(plane, *overrides)
    for space, ranks, threads in splits:
        split = parakin.solve(
            plane, *overrides, f"space.ranks={space}", ranks=ranks, threads=threads
        )
        assert_same_bits(split, expected)


@pytest.mark.parametrize(
    "overrides", [("mode=kinetic",), ("mode=parareal", "parareal.window=2", *VISCOUS)]
)
def test_a_run_resumes_on_other_blocks(parakin, plane, overrides):
    case = (WALLS, BODIES, OUTPUT, *overrides)
    for space, ranks in (("[2,2]", 4), ("[1,2]", 2), ("[3,1]", 3)):
        stop = ("checkpoint.wall_time=1e-9", "-o", "run.h5", "--resume")
        stopped = parakin.attempt(plane, *case, f"space.ranks={space}", *stop, ranks=ranks)
        assert stopped.returncode == 4, stopped.stderr
    resumed = parakin.solve(plane, *case, "checkpoint.file=run.checkpoint.h5", "--resume", ranks=2)
    assert resumed.attrs["resumed_at"] == 3
    assert_same_bits(resumed, parakin.solve(plane, *case))


def test_a_failure_in_one_block_ends_all_with_its_place(parakin, plane):
    force = "model.force=x>0.9 && y>0.7 && t>0.03 ? 1/0 : 0"
    messages = {parakin.refuse(plane, force, ranks=ranks, code=3) for ranks in (1, 4)}
    assert len(messages) == 1 and "x = 0.944444, y = 0.742857" in messages.pop()


def test_a_split_that_cannot_work_names_those_that_can(parakin, plane):
    message = parakin.refuse(plane, "space.ranks=[1,4]", ranks=4)
    assert "1 x 4 ranks do not fit 9 x 7 cells at order 2; it can be 1, 2, 4" in message
