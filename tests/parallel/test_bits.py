"""The number of ranks and threads changes no bit of the result."""

import os

import pytest

from driver import SMALL, assert_same_bits

EVERYTHING = ["output.iterates=true", "output.distribution=[0,0.5]", "model.force=x-1"]
METHODS = {
    "default": ["output.iterates=true", "space.boundary=periodic"],
    "full": EVERYTHING,
    "plasma": [
        "model.poisson.debye_length=0.5",
        "fluid.model=navier_stokes",
        "parareal.lifting=chapman_enskog",
    ],
    "diffusive": [
        "model.scaling=diffusive",
        "model.knudsen=0.3",
        "model.force=x",
        "space.boundary={left: specular, right: {type: inflow, density: 1, temperature: 1}}",
    ],
    "walls": [
        *EVERYTHING,
        "kinetic.order=2",
        "model.collisions=shakhov",
        "model.force=[x,t,0]",
        "time.fine_steps=1",
        "space.boundary={left: specular, right: {type: diffuse, temperature: 1}}",
    ],
    "paper": [
        *EVERYTHING,
        "parareal.matching=false",
        "fluid.flux=rusanov",
        "kinetic.maxwellian=pointwise",
    ],
}


@pytest.mark.parametrize("method", METHODS)
def test_ranks_and_threads(parakin, method):
    settings = [*SMALL, *METHODS[method]]
    expected = parakin.solve("sod", *settings)
    for ranks, threads in ((1, 2), (1, 3), (2, 1), (2, 3), (3, 2), (4, 1), (5, 1)):
        result = parakin.solve("sod", *settings, ranks=ranks, threads=threads)
        assert (result.attrs["ranks"], result.attrs["threads"]) == (ranks, threads)
        assert_same_bits(result, expected)


@pytest.mark.parametrize("method", ["full", "paper"])
@pytest.mark.parametrize("slices, ranks, least", [(3, 4, 1), (65, 3, 1), (1, 2, 1), (32, 8, 4)])
def test_awkward_partitions(parakin, method, slices, ranks, least):
    settings = [*SMALL, *METHODS[method], f"time.slices={slices}", "parareal.tolerance=0"]
    result = parakin.solve("sod", *settings, f"parareal.min_slices_per_rank={least}", ranks=ranks)
    assert result.attrs["iterations"] == slices
    assert ("outnumber" in result.stderr) == (ranks > slices)
    assert_same_bits(result, parakin.solve("sod", *settings))


def test_slices_that_fail_on_the_way(parakin):
    # The coarse guess reaches densities that the kinetic run does not, and τ is undefined there.
    settings = [
        *SMALL,
        "space.boundary=periodic",
        "model.knudsen=10",
        "time.slices=20",
        "initial={density: 1, velocity: 1.5*sin(pi*x), temperature: 1}",
        "time.end=1",
        "model.collision_rate=sqrt(1.95-rho)",
    ]
    expected = parakin.solve("sod", *settings)
    assert "must wait" in expected.stdout
    for ranks, least in ((3, 1), (5, 3)):
        assert_same_bits(
            parakin.solve("sod", *settings, f"parareal.min_slices_per_rank={least}", ranks=ranks),
            expected,
        )


@pytest.mark.parametrize("mode", ["kinetic", "fluid"])
def test_serial_modes_leave_ranks_idle_if_told_to(parakin, mode):
    settings = [*SMALL, *EVERYTHING, f"mode={mode}"]
    result = parakin.solve("sod", *settings, "space.ranks=1", ranks=3, threads=2)
    assert result.stderr.count("leaves 2 ranks idle") == 1
    assert_same_bits(result, parakin.solve("sod", *settings))


def test_more_threads_than_cells(parakin):
    settings = [*SMALL, *EVERYTHING, "space.cells=2", "space.boundary=periodic"]
    assert_same_bits(parakin.solve("sod", *settings, threads=3), parakin.solve("sod", *settings))


def test_ranks_share_the_cores_by_default(parakin):
    result = parakin.solve("sod", *SMALL, ranks=2, env={"OMP_NUM_THREADS": None})
    assert result.attrs["threads"] <= max(1, len(os.sched_getaffinity(0)) // 2)
