"""The kinetic coarse model: its limit is the kinetic run, and it gets there in a few iterations."""

import numpy as np
import pytest
from driver import assert_same_bits
from parakin.results import MOMENTS

WALLS = "{left: {type: diffuse, temperature: 0.75}, right: {type: diffuse, temperature: 1.25}}"
FLOWS = {
    "shock tube": ["space.cells=16"],
    "smooth": [
        "space={range: [0, 2], cells: 16, boundary: periodic}",
        "initial={density: 1+0.3*sin(pi*x), velocity: 0.2*cos(pi*x), temperature: 1-0.2*sin(pi*x)}",
    ],
    "plates": [
        f"space={{range: [0, 1], cells: 8, boundary: {WALLS}}}",
        "initial={density: 1, temperature: 1}",
        "time.end=1.9",
    ],
}
TINY = ["space.cells=7", "velocity.cells=16", "model.knudsen=0.1", "time={end: 0.4, slices: 8}"]
SLIDING = "space.boundary={type: diffuse, temperature: 1, velocity: [0, 0.3, 0]}"
PHYSICS = {
    "along x": [],
    "order 2, even in vz": [
        "kinetic.order=2",
        SLIDING,
        "model.force=[0.3, 0.5, 0]",
        "time.end=0.2",
    ],
    "no symmetry": ["initial.velocity=[0.2, 0.4*x, -0.3]", "model.force=[0, 0, 0.5*t]"],
    "plasma": ["model.poisson.debye_length=0.5", "space.boundary=periodic"],
}


def grids():
    for flow in FLOWS:
        for knudsen in (1e-4, 1e-2, 0.1, 1):
            for slices in (32, 128):
                quick = (slices == 128) == (knudsen == 0.1) and knudsen != 1e-2
                yield pytest.param(flow, knudsen, slices, marks=[] if quick else [pytest.mark.slow])


@pytest.mark.parametrize("flow, knudsen, slices", grids())
def test_hard_spheres_take_few_iterations(parakin, flow, knudsen, slices):
    settings = ["boltzmann-sod", *FLOWS[flow], f"model.knudsen={knudsen}", f"time.slices={slices}"]
    result = parakin.solve(*settings)
    assert (result.attrs["coarse"], result.attrs["status"]) == ("kinetic", "converged")
    assert result.attrs["iterations"] <= 4
    assert result.distance(parakin.solve(*settings, "mode=kinetic")) < 3e-4


@pytest.mark.parametrize("physics", PHYSICS)
def test_any_split_gives_the_same_bits_and_a_resumed_run_too(parakin, physics):
    settings = ["boltzmann-sod", *TINY, *PHYSICS[physics], "parareal.tolerance=1e-5"]
    result = parakin.solve(*settings, threads=2)
    assert result.distance(parakin.solve(*settings, "mode=kinetic")) < 1e-4
    changes = result["convergence/successive_error"]
    assert changes[2] < changes[0] / 5
    saving = [*settings, "checkpoint.file=c.h5"]
    parakin.solve(*saving, "parareal.max_iterations=1", "space.ranks=2", ranks=4)
    assert_same_bits(parakin.solve(*saving, "--resume", "space.ranks=3", ranks=3), result)


@pytest.mark.parametrize("layout", ["full", "reduced"])
@pytest.mark.parametrize("collisions", ["bgk", "shakhov", "none"])
def test_an_operator_that_closes_on_the_sums_is_its_own_coarse_model(parakin, collisions, layout):
    settings = ["sod", "space.cells=12", "time.slices=8", "velocity.cells=32", "time.end=0.2"]
    settings += [f"model.collisions={collisions}", f"velocity.layout={layout}", SLIDING]
    settings += ["model.force=[0.3, 0.5, -0.4]", "time.fine_steps=24"]
    if layout == "full":  # of the fluxes across x on the nodes, only Rusanov's closes on the sums
        settings += ["kinetic.force_flux=rusanov" if collisions == "bgk" else "model.force=0.3"]
    guess = ["parareal.coarse=kinetic", "parareal.max_iterations=1", "output.iterates=true"]
    result = parakin.solve(*settings, *guess, ranks=2 if collisions == "bgk" else 1)
    kinetic = parakin.solve(*settings, "mode=kinetic")
    for name in MOMENTS:
        np.testing.assert_allclose(result[f"iterates/{name}"][0], kinetic[name], atol=1e-9)


@pytest.mark.parametrize(
    "setting, coarse",
    [("fluid.cfl=0.5", "kinetic"), ("parareal.matching=false", "fluid"), ("mode=kinetic", "none")],
)
def test_auto_is_the_kinetic_model_wherever_there_is_matching(parakin, setting, coarse):
    assert parakin.solve("boltzmann-sod", *TINY, setting).attrs["coarse"] == coarse


def test_a_checkpoint_keeps_its_coarse_model(parakin):
    settings = ["boltzmann-sod", *TINY, "checkpoint.file=c.h5"]
    parakin.solve(*settings, "parareal.coarse=fluid", "parareal.max_iterations=1")
    assert "parareal.coarse" in parakin.refuse(*settings, "parareal.coarse=kinetic", "--resume")
    assert parakin.solve(*settings, "--resume").attrs["coarse"] == "fluid"


def test_the_diffusive_scaling_has_no_kinetic_coarse_model(parakin):
    assert "drift-diffusion" in parakin.refuse("diffusion", "parareal.coarse=kinetic")
