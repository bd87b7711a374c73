"""What a run takes where its input is silent, and what a checkpoint keeps of that."""

import pytest

from driver import INPUTS, SMALL, assert_same_bits

MIRROR = ["sod", *SMALL, "model.poisson={background: 0.5}", "space.boundary.left=specular"]


def check(parakin, case, *overrides):
    return parakin.call(
        "check", INPUTS / f"{case}.yaml" if isinstance(case, str) else case, *overrides
    )


@pytest.mark.parametrize(
    "case, overrides, sides, cause",
    [
        ("cavity", ["space.boundary.left=null"], "space.boundary.left:", "once one is named"),
        ("couette", ["space.boundary.right.type=null"], "space.boundary.right:", "once one is"),
        ("sod", ["space.boundary={left: periodic}"], "space.boundary.right:", "once one is named"),
        ("poiseuille", ["space.boundary=null"], "left, space.boundary.right:", "with a force"),
        ("landau", ["space.boundary=null"], "left, space.boundary.right:", "with a field"),
        ("spinning-body", ["space.boundary=null"], "bottom, space.boundary.top:", "with a body"),
    ],
)
def test_an_unnamed_side_is_refused(parakin, case, overrides, sides, cause):
    refused = check(parakin, case, *overrides)
    assert refused.returncode == 2 and len(refused.stderr.splitlines()) == 1
    assert sides in refused.stderr and cause in refused.stderr and "=TYPE" in refused.stderr


def test_sides_stay_outflow_if_nothing_drives_the_gas(parakin):
    assert check(parakin, "quadrants", "model.force=0").stdout.count("type: outflow") == 4


def test_the_order_follows_the_dimensions(parakin, plane):
    assert "  order: 1\n" in check(parakin, "sod").stdout
    assert "  order: 2\n" in check(parakin, plane, "kinetic=null").stdout
    assert "  order: 1\n" in check(parakin, plane, "kinetic.order=1").stdout


@pytest.mark.parametrize(
    "case", ["sod", "boltzmann-sod", "boltzmann-relaxation", "vortex", "two-stream", "diffusion"]
)
def test_typing_a_default_changes_nothing(parakin, case):
    typed = ["fluid.cfl=0.5", "fluid.flux=kinetic", "kinetic.radial_nodes=12", "kinetic.cfl=0.9"]
    typed += ["kinetic.directions=32", "kinetic.maxwellian=conservative", "velocity.layout=auto"]
    typed += ["parareal.matching=true", "parareal.coarse=auto", "kinetic.integral=auto"]
    silent = check(parakin, case)
    assert silent.returncode == 0 and check(parakin, case, *typed).stdout == silent.stdout


def test_keys_of_a_method_that_is_not_chosen_get_a_warning(parakin):
    idle = ["fluid.model=navier_stokes", "parareal.lifting=maxwellian", "kinetic.radial_nodes=8"]
    tiny = ["space.cells=2", "velocity.cells=16", "time={end: 0.01, slices: 1}"]
    result = parakin.solve("boltzmann-sod", *tiny, *idle)
    assert result.attrs["coarse"] == "kinetic" and "integral: carleman" in result.attrs["input"]
    for override in idle:
        assert f"{override.split('=')[0]}: has no effect" in result.stderr


def test_the_pointwise_maxwellian_tells_of_its_force_flux(parakin):
    case = ["sod", *SMALL, "mode=kinetic", "kinetic.maxwellian=pointwise", "model.force=0.1"]
    assert "heats the gas" in parakin.solve(*case).stderr
    assert "heats the gas" not in parakin.solve(*case, "kinetic.force_flux=rusanov").stderr


@pytest.mark.parametrize(
    "old, new, words",
    [
        ("kinetic.order=1", "kinetic.order=2", "goes on with kinetic.order=1"),
        ("model.poisson.potential=[0,0]", "model.poisson.potential.0=neumann", "earthed electrode"),
    ],
)
def test_a_checkpoint_keeps_a_former_default(parakin, plane, old, new, words):
    case = [plane, "kinetic=null", "mode=parareal"] if "order" in old else MIRROR
    case = [*case, "checkpoint.file=c.h5"]
    unbroken = parakin.solve(*case, old)
    parakin.solve(*case, old, "parareal.max_iterations=1")
    assert "but was" in parakin.refuse(*case, new, "--resume")
    resumed = parakin.solve(*case, "--resume")
    assert resumed.attrs["resumed_at"] == 1 and words in resumed.stderr
    assert_same_bits(resumed, unbroken)
