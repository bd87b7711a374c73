"""Any split of space, time and threads gives the same bits, and the same errors."""

import json

import h5py
import numpy as np
import pytest

from driver import INPUTS, SMALL, assert_same_bits

CASE = [*SMALL, "time={end: 0.3, slices: 3}", "velocity.cells=[19,11,12]"]
SAVING = ["output.iterates=true", "output.distribution=[0,0.3]"]
RING = "space.boundary=periodic"
WALLS = "space.boundary={left: specular, right: {type: diffuse, temperature: 1.2}}"
SHEAR = "initial.velocity=[0.2, 0.3*sin(pi*x), 0]"
METHODS = {
    "reduced": [RING, "model.force=sin(pi*x)*cos(t)"],
    "wavefront": [*SAVING, "model.force=x-1", "space.cells=50"],
    "wavefront ring": [*SAVING, RING, "space.cells=50", "parareal.matching=false"],
    "walls": [*SAVING, WALLS, SHEAR, "kinetic.order=2", "model.collisions=es_bgk"],
    "shear": [RING, SHEAR, "kinetic.order=2", "model.collisions=shakhov", "model.force=[x,t,0]"],
    "vacuum": [
        "space.boundary={left: {type: inflow, density: 1, temperature: 1}, right: vacuum}",
        "initial.density=x<0.5 ? 1 : 0",
        "kinetic.order=2",
        "fluid.order=2",
    ],
    "plasma": [
        *SAVING,
        RING,
        "model.poisson.debye_length=0.5",
        "fluid.model=navier_stokes",
        "parareal.lifting=chapman_enskog",
    ],
    "sheath": [WALLS, "model={collisions: none, poisson: {background: 0.5}}", "kinetic.order=2"],
    "diffusive": [
        "model={scaling: diffusive, knudsen: 0.3, force: x}",
        "space.boundary={left: specular, right: {type: inflow, density: 1, temperature: 1}}",
    ],
    "diffusive ring": [*SAVING, RING, "model={scaling: diffusive, knudsen: 0.3, poisson: {}}"],
}
RADIAL = "kinetic={integral: radial, radial_nodes: 4, directions: 6}"
BOLTZMANN = [RADIAL, "velocity.cells=12", "space.cells=4"]


@pytest.mark.parametrize("method", METHODS)
def test_parareal(parakin, method):
    settings = [*CASE, *METHODS[method]]
    expected = parakin.solve("sod", *settings)
    for ranks, space, threads in ((4, 2, 1), (3, 3, 2)):
        result = parakin.solve(
            "sod", *settings, f"space.ranks={space}", ranks=ranks, threads=threads
        )
        assert (result.attrs["ranks"], result.attrs["space_ranks"]) == (ranks, space)
        assert_same_bits(result, expected)


@pytest.mark.parametrize(
    "mode, method",
    [("kinetic", "wavefront"), ("kinetic", "shear"), ("fluid", "walls"), ("fluid", "plasma")],
)
def test_the_serial_modes_use_every_rank(parakin, mode, method):
    settings = [*CASE, *METHODS[method], f"mode={mode}"]
    result = parakin.solve("sod", *settings, ranks=5)
    assert result.attrs["space_ranks"] == 5 and "idle" not in result.stderr
    assert_same_bits(result, parakin.solve("sod", *settings))


@pytest.mark.parametrize(
    "method, cells, used", [("wavefront ring", 3, 3), ("diffusive", 3, 3), ("walls", 5, 2)]
)
def test_the_smallest_blocks(parakin, method, cells, used):
    settings = [*CASE, *METHODS[method], "mode=kinetic", f"space.cells={cells}"]
    result = parakin.solve("sod", *settings, ranks=4)
    assert result.attrs["space_ranks"] == used and "idle" in result.stderr
    assert_same_bits(result, parakin.solve("sod", *settings))


def test_boltzmann(parakin, needs_fftw):
    settings = [*BOLTZMANN, "time={end: 0.2, slices: 2}"]
    result = parakin.solve("boltzmann-sod", *settings, "space.ranks=2", ranks=4)
    assert_same_bits(result, parakin.solve("boltzmann-sod", *settings))


def test_a_saved_start(parakin):
    first = parakin.solve("sod", *CASE, *SAVING, "mode=kinetic")
    onward = [*CASE, f"initial={{file: {first.path}}}"]
    result = parakin.solve("sod", *onward, "space.ranks=2", ranks=4)
    assert_same_bits(result, parakin.solve("sod", *onward))


@pytest.mark.parametrize("method", ["wavefront", "shear", "diffusive ring"])
def test_a_checkpoint_resumes_on_any_split(parakin, method):
    settings = [*CASE, *METHODS[method], "checkpoint.file=saved.h5", "parareal.tolerance=0"]
    for ranks, space in ((4, 2), (3, 3)):
        split = [f"space.ranks={space}", "checkpoint.wall_time=1e-6", "--resume"]
        assert parakin.attempt("sod", *settings, *split, ranks=ranks).returncode == 4
    result = parakin.solve("sod", *settings, "--resume", ranks=2)
    assert result.attrs["resumed_at"] == 2
    assert_same_bits(result, parakin.solve("sod", *settings))


def test_a_checkpoint_holds_f_in_plain_order(parakin):
    settings = [*CASE, "mode=kinetic", "output.distribution=[0.1]"]
    expected = parakin.solve("sod", *settings)["distribution/f"]
    stop = ["checkpoint={file: saved.h5, wall_time: 1e-6}"]
    assert parakin.attempt("sod", *settings, *stop, ranks=3).returncode == 4
    with h5py.File(parakin.folder / "saved.h5") as file:
        assert file.attrs["format_version"] == 4
        assert np.array_equal(np.reshape(file["distributions/f"], expected.shape), expected)


@pytest.mark.parametrize(
    "failing",
    [
        ["initial.velocity=tanh(5*(x-1.5))", "model.collision_rate=sqrt(rho-0.12)"],
        ["initial.velocity=tanh(5*(x-1.5))", "model.collision_rate=sqrt(rho-0.12)", SAVING[1]],
        ["model.force=x>1.8 ? sqrt(0.2-t) : 0"],
    ],
)
def test_a_failure_on_one_rank_ends_all_with_the_same_message(parakin, failing):
    expected = parakin.refuse("sod", *CASE, *failing, code=3)
    assert expected.count("non-physical state") == 1
    assert parakin.refuse("sod", *CASE, *failing, "space.ranks=2", code=3, ranks=4) == expected
    assert parakin.files() == []


def test_a_split_that_cannot_work_names_those_that_can(parakin):
    error = parakin.refuse("sod", *CASE, "space.ranks=3", ranks=4)
    assert "3 does not divide the job's 4 ranks; it can be 1, 2, 4" in error
    error = parakin.refuse(
        "sod", *CASE, "space.ranks=4", "space.cells=7", "kinetic.order=2", ranks=4
    )
    assert "too many for 7 cells at order 2; it can be 1, 2" in error


def test_plan_takes_the_split(parakin):
    def planned(space):
        case = [INPUTS / "sod.yaml", "velocity.layout=full", f"space.ranks={space}"]
        return json.loads(parakin.call("plan", *case, "--ranks", 4 * space, "--json").stdout)

    whole, split = planned(1), planned(4)
    assert (split["ranks"], split["space_ranks"]) == (16, 4)
    assert split["memory_bytes"] < 0.35 * whole["memory_bytes"]
    assert split["checkpoint_bytes"] == whole["checkpoint_bytes"]
