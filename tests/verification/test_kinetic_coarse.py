"""The kinetic coarse model: its limit is the kinetic run, and it gets there in a few iterations."""

import itertools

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
    "warm plates": [
        f"space={{range: [0, 1], cells: 8, boundary: {WALLS}}}",
        "initial={density: 1, temperature: 1}",
        "time.end=1.9",
    ],
}


def walls(left, right):
    ends = f"left: {{type: diffuse, temperature: {left}}}, "
    ends += f"right: {{type: diffuse, temperature: '{right}'}}"
    return f"space={{range: [0, 1], cells: 8, boundary: {{{ends}}}}}"


HARD_FLOWS = {
    "Mach 2": ["boltzmann-shock", "mode=parareal", "space.cells=16"],
    "hot plates": [
        "boltzmann-sod",
        "model.knudsen=2",
        walls(0.6, 2.4),
        "velocity={range: [-11, 11], cells: 22}",
        "initial={density: 1, temperature: 1.2}",
        "time.end=10",
    ],
    "heated wall": [
        "boltzmann-sod",
        "model.knudsen=1",
        walls(1, "1 + 1.2*min(t/4, 1)"),
        "velocity={range: [-10.1, 10.1], cells: 26}",
        "initial={density: 1, temperature: 1}",
        "time.end=5",
    ],
    "Mach 3": [
        "boltzmann-sod",
        "model.knudsen=0.1",
        "space={range: [-1, 1], cells: 12}",
        "space.boundary.left={type: inflow, density: 1, velocity: sqrt(15), temperature: 1}",
        "space.boundary.right={type: inflow, density: 3, velocity: sqrt(15)/3, temperature: 11/3}",
        "velocity={range: [[-10, 14], [-12, 12], [-12, 12]], cells: 24}",
        "initial={density: 'x < 0 ? 1 : 3', velocity: 'sqrt(15) / (x < 0 ? 1 : 3)'}",
        "initial.temperature=x < 0 ? 1 : 11/3",
        "time.end=1",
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
    "true integrals in G": ["kinetic.order=2", "time={end: 0.4, slices: 4, fine_steps: 32}"],
    "plasma": ["model.poisson.debye_length=0.5", "space.boundary=periodic"],
}


def iterations_to(parakin, tolerances, *settings):
    """The iteration at which a run would stop for each tolerance, where it must be that close."""
    words = ["time.slices=32", *settings[1:], f"parareal.tolerance={min(tolerances)}"]
    result = parakin.solve(settings[0], *words, "output.iterates=true")
    kinetic = parakin.solve(settings[0], *words, "mode=kinetic")
    assert (result.attrs["coarse"], result.attrs["status"]) == ("kinetic", "converged")
    counts = [
        int(np.argmax(result["convergence/estimated_error"] < each)) + 1 for each in tolerances
    ]
    for count, tolerance in zip(counts, tolerances):
        for name in MOMENTS:
            assert np.abs(result[f"iterates/{name}"][count] - kinetic[name]).max() < tolerance
    print(counts)
    return np.array(counts)


def slow_unless(quick, *values):
    return pytest.param(*values, marks=[] if quick else [pytest.mark.slow])


@pytest.mark.parametrize(
    "flow, knudsen, order",
    [
        slow_unless(order == 1 and (knudsen == 0.1 or flow == "shock tube"), flow, knudsen, order)
        for flow, knudsen, order in itertools.product(FLOWS, (1e-4, 1e-3, 1e-2, 0.1, 1), (1, 2))
    ],
)
def test_mild_flows_take_few_iterations(parakin, flow, knudsen, order):
    settings = ["boltzmann-sod", *FLOWS[flow], f"model.knudsen={knudsen}", f"kinetic.order={order}"]
    assert (iterations_to(parakin, (1e-4, 1e-6), *settings) <= (4, 8)).all()


@pytest.mark.parametrize(
    "flow, order",
    [
        slow_unless(order == 1 or flow == "Mach 3", flow, order)
        for flow, order in itertools.product(HARD_FLOWS, (1, 2))
    ],
)
def test_hard_flows_take_few_iterations(parakin, flow, order):
    tolerances, most = ((1e-4,), (11,)) if flow == "Mach 3" else ((1e-4, 1e-6), (7, 12))
    counts = iterations_to(parakin, tolerances, *HARD_FLOWS[flow], f"kinetic.order={order}")
    assert (counts <= most).all()


@pytest.mark.parametrize("flow", FLOWS)
def test_more_slices_take_no_more_iterations(parakin, flow):
    settings = ["boltzmann-sod", *FLOWS[flow], "model.knudsen=0.1", "time.slices=128"]
    assert iterations_to(parakin, (1e-4,), *settings) <= 4


@pytest.mark.slow
def test_hot_plates_keep_the_promise_on_950_slices(parakin):
    assert iterations_to(parakin, (5.5e-4,), *HARD_FLOWS["hot plates"], "time.slices=950") <= 7


def test_a_run_whose_error_stalls_says_so_and_finishes_in_order(parakin):
    """The nodes are so far apart that G is far from F."""
    settings = ["boltzmann-sod", walls(1, 4), "space.cells=4", "model.knudsen=0.25"]
    settings += ["velocity={range: [-10, 10], cells: 12}", "initial={density: 1, temperature: 1}"]
    settings += ["kinetic.order=2", "time={end: 4, slices: 300}", "checkpoint.file=c.h5"]
    result = parakin.solve(*settings, ranks=3)
    assert "finishes the slices in order" in result.attrs["warnings"]
    assert "(one slice, in order)" in result.stdout and result.attrs["status"] == "converged"
    assert result.distance(parakin.solve(*settings, "mode=kinetic")) == 0
    parakin.solve(*settings, "parareal.max_iterations=100")
    assert_same_bits(parakin.solve(*settings, "--resume", ranks=2), result)


def test_a_plane_takes_few_iterations(parakin):
    settings = [
        "scaling/boltzmann-plane",
        "space.cells=4",
        "velocity.cells=16",
        "time.fine_steps=64",
    ]
    assert (iterations_to(parakin, (1e-4, 1e-6), *settings) <= (4, 8)).all()


def test_the_stress_of_a_uniform_gas_converges_too(parakin):
    """Its ρ, u and θ never change."""
    settings = ["boltzmann-relaxation", "model.viscosity_index=0.5", "kinetic.order=1"]
    result = parakin.solve(*settings, "mode=parareal")
    kinetic = parakin.solve(*settings, "mode=kinetic")
    assert np.abs(result["stress_xx"] - kinetic["stress_xx"]).max() < 1e-5


@pytest.mark.parametrize("physics", PHYSICS)
def test_any_split_gives_the_same_bits_and_a_resumed_run_too(parakin, physics):
    settings = ["boltzmann-sod", *TINY, *PHYSICS[physics], "parareal.tolerance=1e-7"]
    result = parakin.solve(*settings, threads=2)
    assert result.distance(parakin.solve(*settings, "mode=kinetic")) < 1e-6
    changes = result["convergence/successive_error"]
    assert changes[2] < changes[0] / 5
    saving = [*settings, "checkpoint.file=c.h5"]
    parakin.solve(*saving, "parareal.max_iterations=2", "space.ranks=2", ranks=4)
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
