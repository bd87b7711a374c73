"""`mode: steady` as a product: its input, its result, its limits, its checkpoints and its plan."""

import json

import numpy as np
import pytest

from driver import CHECKED, INPUTS, assert_same_bits, datasets
from parakin.results import Result

CHANNEL = """
mode: steady
model: {knudsen: 0.1, collisions: shakhov}
space:
  range: [0, 1]
  cells: 20
  boundary:
    left: {type: diffuse, temperature: 1.2, velocity: [0, -0.1, 0]}
    right: {type: diffuse, temperature: 1, velocity: [0, 0.1, 0]}
velocity: {range: [-6, 6], cells: [40, 12, 12]}
initial: {density: 1, temperature: 1}
"""
MARCH = ("mode=kinetic", "time={end: 0.01, slices: 1}")
EVERY_OUTPUT = "output={state: true, distribution: end, marginal: end}"
SMALL_BODY = ("mode=steady", "space.cells=[14,7]", "velocity.cells=[16,16,16]")


@pytest.fixture
def channel(parakin):
    return parakin.write("channel.yaml", CHANNEL)


@pytest.mark.parametrize("command", ["run", "check", "plan"])
@pytest.mark.parametrize(
    "case, overrides, words",
    [
        ("couette", ["model.force=[0,sin(t),0]"], "model.force: is a formula in t"),
        ("stokes-layer", [], "space.boundary.left: is a formula in t"),
        ("square-body", ["space.solids.0.temperature=1+t"], "space.solids.0: is a formula in t"),
        ("landau", [], "model.poisson: mode: steady takes only a given force"),
        ("diffusion", [], "model.scaling: mode: steady solves"),
        ("couette", ["space.boundary=periodic", "model.force=0.1"], "nothing can balance"),
        ("couette", ["space.boundary=specular", "model.force=[0,0.1,0]"], "nothing can balance"),
        ("couette", ["space.boundary=outflow", "model.force=0.1"], "nothing can balance"),
        ("cavity", ["space.boundary=specular", "model.force=[y,-x,0]"], "nothing can balance"),
        ("couette", ["space.boundary=specular", "model={collisions: none}"], "forgets its start"),
        ("poiseuille", ["model={collisions: none, force: [0,1,0]}", "velocity.cells=9"], "vx = 0"),
        ("couette", ["kinetic.maxwellian=pointwise"], "use conservative"),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, list) else None,
)
def test_a_flow_without_a_steady_state_is_refused(parakin, command, case, overrides, words):
    refused = parakin.call(command, INPUTS / f"{case}.yaml", "mode=steady", *overrides)
    assert refused.returncode == 2 and words in refused.stderr
    assert len(refused.stderr.splitlines()) == 1
    assert parakin.files() == []


def test_the_result_is_one_steady_time_of_a_kinetic_result(parakin, channel):
    finished = parakin.attempt(channel, EVERY_OUTPUT)
    assert finished.returncode == 0 and finished.stderr == ""
    assert parakin.files() == ["channel.steady.h5", "channel.yaml"]
    result = Result(parakin.folder / "channel.steady.h5")
    iterations, estimates = result.attrs["iterations"], result["convergence/estimated_error"]
    assert result.attrs["status"] == "steady" and list(result["t"]) == [0]
    assert len(estimates) == iterations == len(result["timing/per_iteration"]) - 1
    assert estimates[-1] <= 1e-5 < estimates[:-1].min()
    assert finished.stdout.count("\niteration ") == iterations
    assert f"Steady after {iterations} iterations" in finished.stdout

    steady, marched = datasets(result), datasets(parakin.solve(channel, *MARCH, EVERY_OUTPUT))
    assert steady.keys() - marched.keys() == {
        "convergence/iteration",
        "convergence/estimated_error",
        "convergence/tolerance",
    }
    for name, values in marched.items():
        assert steady[name].shape in (values.shape, (1, *values.shape[1:])), name

    # In a steady flow, what enters through one wall leaves through the other.
    for name in ("momentum_flux_y", "energy_flux"):
        left, right = result[f"boundary/{name}"][0]
        assert abs(left) > 1e-3 and left == pytest.approx(right, rel=1e-3)
    density = result["marginal/f"][0] @ result["marginal/dvx"]
    np.testing.assert_allclose(density, result["density"][0], rtol=1e-12)
    assert result.mean(result["density"])[0] == pytest.approx(1, rel=1e-10)


def test_a_marching_input_runs_with_its_course_in_time_unused(parakin, channel):
    expected = parakin.solve(channel, EVERY_OUTPUT)
    result = parakin.solve(
        channel,
        "time={start: 2, end: 5, slices: 3, steady: 0.1}",
        "parareal={window: 2, max_iterations: 1}",
        "fluid.model=navier_stokes",
        "output={samples: 4, iterates: true, state: true, distribution: [3, 5], marginal: all}",
    )
    assert_same_bits(result, expected)
    assert result.stderr == ""
    recorded = result.attrs["input"]
    assert "order: 2" in recorded and "\ntime:" not in recorded
    assert_same_bits(parakin.solve(parakin.write("again.yaml", recorded)), expected)


def test_a_run_from_a_steady_state_stays_there(parakin, channel):
    first = parakin.solve(channel, "output.state=true", "steady.tolerance=1e-8")
    start = f"initial={{file: {first.file.filename}}}"
    again = parakin.solve(channel, start)
    assert again.attrs["iterations"] < first.attrs["iterations"]
    for result in (again, parakin.solve(channel, start, *MARCH, "kinetic.order=2")):
        np.testing.assert_allclose(result["velocity_y"][-1], first["velocity_y"][0], atol=1e-4)


def test_a_run_at_its_limit_warns_and_can_go_on(parakin, channel):
    kept = ("checkpoint.file=kept.h5", "--resume")
    limited = parakin.solve(channel, "steady.max_iterations=3", *kept)
    estimates = limited["convergence/estimated_error"]
    assert limited.attrs["status"] == "max_iterations" and limited.attrs["iterations"] == 3
    assert 1e-5 < estimates[-1] == estimates.min()
    assert "reached steady.max_iterations" in limited.attrs["warnings"]
    assert_same_bits(parakin.solve(channel, "steady.max_iterations=3", *kept), limited)
    assert "model.knudsen" in parakin.refuse(channel, "model.knudsen=1", *kept)

    resumed = parakin.solve(channel, "steady.tolerance=1e-7", *kept)
    assert resumed.attrs["status"] == "steady" and resumed.attrs["resumed_at"] == 3
    assert list(resumed["convergence/estimated_error"][:3]) == list(estimates)
    assert resumed["convergence/estimated_error"][-1] <= 1e-7
    assert "kept.h5" not in parakin.files()
    direct = parakin.solve(channel, "steady.tolerance=1e-7")
    np.testing.assert_allclose(resumed["temperature"], direct["temperature"], atol=1e-6)


def test_a_resumed_run_keeps_the_energy_of_its_initial_data(parakin, channel):
    case = (channel, "space.boundary=specular", "model.knudsen=1", "initial.velocity=sin(pi*x)")
    case += ("checkpoint.file=kept.h5",)
    assert parakin.attempt(*case, "checkpoint.wall_time=1e-9", "--resume").returncode == 4
    resumed = parakin.solve(*case, "--resume")
    assert resumed.attrs["status"] == "steady" and resumed.attrs["resumed_at"] == 1
    np.testing.assert_allclose(resumed["temperature"], 1 + 0.5 / 3, atol=1e-4)


def test_a_stopped_run_leaves_its_latest_iterate(parakin, channel):
    for iterations in (1, 2):
        stopped = parakin.attempt(channel, "checkpoint.wall_time=1e-9", "--resume")
        assert stopped.returncode == 4 and f"after iteration {iterations};" in stopped.stderr
    partial = Result(parakin.folder / "channel.steady.partial.h5")
    assert partial.attrs["status"] == "partial" and partial.attrs["iterations"] == 2
    assert partial["velocity_y"][0, 0] < -0.01 and partial["stress_xy"].max() < 0


def test_checkpoints_leave_the_iteration_as_it_is(parakin, channel):
    assert_same_bits(parakin.solve(channel, "checkpoint.interval=0"), parakin.solve(channel))


@pytest.mark.parametrize(
    "overrides, words",
    [
        (["model.knudsen=0.003", "kinetic.order=1", CHECKED], "the cells are too coarse"),
        (["model.knudsen=10", "velocity.cells=12", CHECKED], "the velocity nodes are too few"),
        (["velocity.range=[-3.5,3.5]"], "in the result, the velocity grid is too narrow at x = "),
    ],
    ids=["cells", "nodes", "box"],
)
def test_poor_grids_get_their_warnings(parakin, channel, overrides, words):
    warnings = parakin.solve(channel, *overrides).attrs["warnings"]
    assert words in warnings and "time." not in warnings


@pytest.mark.parametrize("speed, warns", [(0.4, True), (2.6, False)])
def test_a_stream_must_leave_an_outflow_faster_than_sound(parakin, speed, warns):
    stream = [f"{key}.velocity={speed}" for key in ("initial", "space.boundary.left")]
    top = (
        "specular" if warns else f"{{type: inflow, density: 1, velocity: {speed}, temperature: 1}}"
    )
    sides = ("space.boundary.right=outflow", f"space.boundary.top={top}")
    result = parakin.solve("square-body", *SMALL_BODY, *stream, *sides)
    assert ("right: the gas leaves this outflow below" in result.stderr) == warns


def test_a_march_to_the_steady_state_tells_of_this_mode(parakin, channel):
    assert "mode=steady" in parakin.solve(channel, *MARCH, "time.steady=0.1").stdout
    assert "mode=steady" not in parakin.solve(channel, *MARCH).stdout


def test_the_plan_bounds_the_files_and_keeps_the_mode(parakin):
    case = (INPUTS / "square-body.yaml", *SMALL_BODY, "output.state=true")
    plan = json.loads(parakin.call("plan", *case, "--json").stdout)
    assert plan["mode"] == "steady" and plan["seconds"] > plan["iteration_seconds"] > 0
    assert plan["iterations"] == parakin.solve(*case).attrs["iterations"]  # the trial is the run
    parakin.attempt(*case, "steady.max_iterations=2", "checkpoint.file=kept.h5", "-o", "run.h5")
    for name, figure in (("run.h5", "output_bytes"), ("kept.h5", "checkpoint_bytes")):
        assert 0.5 * plan[figure] < (parakin.folder / name).stat().st_size <= plan[figure]

    best = json.loads(parakin.call("plan", *case, "--cores", 4, "--json").stdout)
    assert "mode=steady" in best["overrides"] and best["time_ranks"] == 1


def test_a_run_that_outgrows_the_memory_is_refused(parakin):
    huge = ("space.cells=400", "velocity.cells=1000")
    assert "of memory" in parakin.refuse("cavity", "mode=steady", *huge)
