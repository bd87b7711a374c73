"""On graded cells too, the split of space, time and threads changes no bit."""

import pytest

from driver import SMALL, assert_same_bits
from plane_case import BODIES, WALLS

LINE = (*SMALL, "time={end: 0.1, slices: 4}", "space.spacing=1 + 0.5*sin(pi*x)")
PLANE = "space.spacing=[1 + 0.3*sin(2*pi*x), 1 + 0.3*cos(2.5*pi*y)]"
CHANNEL = "space.boundary={left: specular, right: {type: diffuse, temperature: 1}}"
VISCOUS = ("fluid.model=navier_stokes", "parareal.lifting=chapman_enskog")


@pytest.mark.parametrize(
    "overrides, space, ranks",
    [
        (("mode=kinetic", "velocity.layout=full", "space.boundary=periodic"), 3, 3),
        (("mode=kinetic", "kinetic.order=2", "model.force=[x,t,0]", CHANNEL), 3, 3),
        (("mode=kinetic", "model.scaling=diffusive", "space.boundary=specular"), 2, 2),
        (("mode=fluid", "fluid.order=2", *VISCOUS, CHANNEL), 3, 3),
        (("model.poisson.debye_length=0.5", *VISCOUS, CHANNEL), 2, 4),
    ],
    ids=["ring", "walls", "diffusive", "fluid", "parareal"],
)
def test_one_dimension(parakin, overrides, space, ranks):
    split = parakin.solve("sod", *LINE, *overrides, f"space.ranks={space}", ranks=ranks, threads=2)
    assert_same_bits(split, parakin.solve("sod", *LINE, *overrides))


@pytest.mark.parametrize(
    "overrides, space",
    [
        ((), "[2,2]"),
        ((WALLS, BODIES, "model.force=[y*t,x,0]"), "[2,2]"),
        ((WALLS, "mode=fluid", *VISCOUS), "[2,2]"),
        (("mode=parareal", "parareal.coarse=kinetic", "kinetic.order=1"), "[1,2]"),
    ],
    ids=["ring", "walls", "fluid", "parareal"],
)
def test_two_dimensions(parakin, plane, overrides, space):
    split = parakin.solve(plane, PLANE, *overrides, f"space.ranks={space}", ranks=4, threads=2)
    assert_same_bits(split, parakin.solve(plane, PLANE, *overrides))
