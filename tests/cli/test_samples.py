"""Output between the slice boundaries, marginals, and saved states."""

import math

import numpy as np
import pytest
from driver import SMALL, assert_same_bits, datasets

from parakin.results import MOMENTS

PLASMA = ["sod", *SMALL, "model.poisson={debye_length: 1, potential: [0, 0.2*t]}"]
KINETIC = ["sod", *SMALL, "mode=kinetic", "time.slices=2", "initial.velocity=[0, 0.2*x, 0]"]


@pytest.mark.parametrize("mode, within", [("kinetic", 1e-12), ("fluid", 1e-12), ("parareal", 1e-5)])
def test_samples_are_what_more_slices_give(parakin, mode, within):
    settings = [*PLASMA, "output.marginal=all"]
    serial = "kinetic" if mode == "parareal" else mode
    expected = datasets(parakin.solve(*settings, f"mode={serial}", "time.slices=30"))
    result = parakin.solve(*settings, f"mode={mode}", "output.samples=3")
    np.testing.assert_allclose(result["t"], np.linspace(0, 0.5, 31))
    for name, values in expected.items():
        np.testing.assert_allclose(result[name], values, rtol=0, atol=within, err_msg=name)


@pytest.mark.parametrize("layout", ["full", "reduced"])
def test_the_marginal_of_free_streaming(parakin, layout):
    settings = ["model.collisions=none", "space={range: [0, 2], cells: 100, boundary: periodic}"]
    settings += ["initial={density: 1+0.5*sin(pi*x), temperature: 1}", "kinetic.order=2"]
    settings += ["output={samples: 5, marginal: [0.35, 0.1, 0.15]}", f"velocity.layout={layout}"]
    result = parakin.solve(*KINETIC, *settings)
    assert result.attrs["layout"] == layout
    np.testing.assert_allclose(result["marginal/time"], [0.1, 0.15, 0.35])
    t, x, vx = np.ix_(result["marginal/time"], result["x"], result["marginal/vx"])
    exact = (1 + 0.5 * np.sin(math.pi * (x - vx * t))) * np.exp(-(vx**2) / 2)
    np.testing.assert_allclose(result["marginal/f"], exact / math.sqrt(2 * math.pi), atol=1e-3)


@pytest.mark.parametrize(
    "choice", ["mode=kinetic", "mode=fluid", "output.iterates=true", "parareal.window=4"]
)
def test_the_same_bits_on_any_split_and_across_a_resume(parakin, choice):
    settings = [*PLASMA, "output={samples: 2, marginal: [0, 0.025, 0.05, 0.475], state: true}"]
    settings += [choice, "checkpoint.file=c.h5"]
    expected = parakin.solve(*settings)
    for _ in range(5):
        assert parakin.attempt(*settings, "checkpoint.wall_time=1e-9", "--resume").returncode == 4
    assert_same_bits(parakin.solve(*settings, "--resume", "space.ranks=2", ranks=4), expected)
    if "iterates" in choice:
        assert expected.iterate_errors(expected)[-1] == 0


@pytest.mark.parametrize("stretch", [1, 2])
@pytest.mark.parametrize(
    "saved, onward",
    [("reduced", "reduced"), ("full", "reduced"), ("full", "full"), ("reduced", "full")],
)
def test_a_run_goes_on_from_a_state(parakin, saved, onward, stretch):
    """At order 1 the sums are closed, so any f that has them gives the same moments."""
    settings = [*KINETIC, "model.collisions=shakhov", f"velocity.stretch={stretch}"]
    whole = parakin.solve(*settings)
    half = [*settings, "time={end: 0.25, slices: 1, fine_steps: 30}"]
    first = parakin.solve(*half, f"velocity.layout={saved}", "output.state=true")
    assert first["state/f"].shape == (1, 23, 19, *((17, 17) if saved == "full" else (8,)))
    second = parakin.solve(
        *half, f"velocity.layout={onward}", f"initial={{file: {first.path}}}", ranks=2
    )
    for name in (*MOMENTS, "heat_flux_y"):
        np.testing.assert_allclose(second[name][-1], whole[name][-1], rtol=0, atol=1e-11)


def test_a_state_of_bgk_starts_an_operator_that_needs_more(parakin):
    first = parakin.solve(*KINETIC, "output.state=true")
    for collisions in ("shakhov", "es_bgk"):
        start = [f"initial={{file: {first.path}}}", "velocity.cells=[19, 16, 20]"]
        second = parakin.solve(*KINETIC, *start, f"model.collisions={collisions}")
        for name in (*MOMENTS, "heat_flux_x", "stress_xy"):
            np.testing.assert_allclose(second[name][0], first[name][-1], rtol=0, atol=1e-12)


@pytest.mark.parametrize("mode", ["kinetic", "parareal"])
def test_the_state_is_that_of_a_steady_stop(parakin, mode):
    settings = ["couette", "space.cells=8", "velocity.cells=[24,12,12]", f"mode={mode}"]
    settings += [
        "time={end: 400, slices: 400, steady: 1e-3}",
        "parareal={window: 4, tolerance: 1e-12}",
    ]
    result = parakin.solve(*settings, "output={state: true, samples: 2, marginal: 400}")
    assert result.attrs["status"] == "steady" and "output.marginal" in result.stderr
    assert result["state/time"][0] == result["t"][-1] < 400
    sums = np.einsum("xvs,v->sx", result["state/f"][0], result["state/dvx"])
    np.testing.assert_allclose(sums[1] / sums[0], result["velocity_y"][-1], rtol=0, atol=1e-15)


@pytest.mark.parametrize(
    "settings, words",
    [
        (["output.marginal=0.01"], ["output.marginal: 0.01 is not an output time", "nearest is 0"]),
        (["output.marginal=every"], ["output.marginal"]),
        (["output.samples=1000000"], ["output.samples", "output times"]),
        (
            ["output={samples: 300000, marginal: all}", "space.cells=20000"],
            ["of memory", "output.marginal, fewer output.samples"],
        ),
        (
            [
                "output.marginal=all",
                "space.cells=20000",
                "time.slices=1000000",
                "parareal.window=2",
            ],
            ["The result takes", "fewer times in output.marginal"],
        ),
    ],
)
def test_output_that_cannot_be_written_is_refused(parakin, settings, words):
    error = parakin.refuse("sod", *settings)
    assert all(word in error for word in words) and parakin.files() == []
