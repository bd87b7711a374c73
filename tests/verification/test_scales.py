"""Poisson's field, the diffusive scaling and Navier-Stokes, beyond the studies."""

import numpy as np
import pytest

from driver import SMALL, assert_same_bits, totals

CAPACITOR = [
    "space.boundary=specular",
    "initial={density: 1.5, temperature: 1}",
    "model.poisson={debye_length: 0.5, background: 1, potential: [3, 1]}",
]


@pytest.mark.parametrize("mode", ["kinetic", "fluid"])
def test_the_field_between_two_potentials(parakin, mode):
    result = parakin.solve("sod", *SMALL, *CAPACITOR, f"mode={mode}", "time.end=0.05")
    assert result["field"][0] == pytest.approx(1 + 2 * (result["x"] - 1), abs=1e-12)


@pytest.mark.parametrize("mode", ["kinetic", "fluid"])
def test_a_stiff_plasma_stays_bounded(parakin, mode):
    """The Debye length is a tenth of a cell, so the plasma frequency sets the step."""
    result = parakin.solve(
        "plasma-wave",
        f"mode={mode}",
        "space.cells=20",
        "model.poisson.debye_length=0.01",
        "initial.density=1+1e-5*cos(pi*x)",
    )
    assert np.abs(result["density"] - 1).max() < 1.1e-5


@pytest.mark.parametrize("mode", ["kinetic", "fluid"])
def test_charge_relaxes_under_the_diffusive_scaling(parakin, mode):
    result = parakin.solve(
        "diffusion",
        f"mode={mode}",
        "model.force=0",
        "model.poisson.debye_length=0.5",
        "model.collision_rate=2",
        "initial.density=1+1e-4*sin(pi*x)",
    )
    exact = 1e-4 * np.outer(
        np.exp(-(np.pi**2 + 4) / 2 * result["t"]), np.sin(np.pi * result["x"])
    )
    assert np.abs(result["density"] - 1 - exact).max() < 1e-7


@pytest.mark.parametrize("knudsen", [3, 0.3, 0.03, 5e-3, 2e-3, 1e-9])
@pytest.mark.parametrize("boundary", ["specular", "{type: inflow, density: 1, temperature: 1}"])
def test_the_diffusive_step_is_stable(parakin, boundary, knudsen):
    result = parakin.solve(
        "diffusion",
        "mode=kinetic",
        f"model.knudsen={knudsen}",
        f"space.boundary={boundary}",
        "space.cells=40",
        "kinetic.cfl=1",
        "model.force=0",
        "initial.density=x<1 ? 1.2 : 1",
        f"time.end={max(0.5, 3 * knudsen)}",
    )
    assert 0.95 < result["density"].min() and result["density"].max() < 1.25


def test_diffusive_layouts_agree_and_resume(parakin):
    case = [*SMALL, "model.knudsen=0.2", "initial.velocity=[0.3,0.2,0]", "model.poisson={}"]
    reduced = parakin.solve("diffusion", *case)
    assert reduced.distance(parakin.solve("diffusion", *case, "velocity.layout=full")) < 1e-11
    case.append("checkpoint.file=saved.h5")
    assert parakin.attempt("diffusion", *case, "checkpoint.wall_time=1e-3", ranks=2).returncode == 4
    assert_same_bits(parakin.solve("diffusion", *case, "--resume", ranks=3), reduced)


@pytest.mark.parametrize("knudsen", [1e-9, 1, 1e12])
def test_navier_stokes_is_stable_and_conservative(parakin, knudsen):
    result = parakin.solve(
        "blast",
        "mode=fluid",
        "fluid.model=navier_stokes",
        f"model.knudsen={knudsen}",
        "space.boundary=periodic",
        "initial.velocity.1=sin(pi*x)",
    )
    assert np.ptp(totals(result), axis=1).max() < 1e-12 and result["temperature"].min() > 0.2


def test_navier_stokes_slips_at_a_wall(parakin):
    """Maxwell's slip length is √(π/2) ε."""
    result = parakin.solve(
        "couette",
        "mode=fluid",
        "fluid.model=navier_stokes",
        "model.knudsen=0.05",
        "space.cells=100",
    )
    slope = np.polyfit(result["x"][20:80], result["velocity_y"][-1, 20:80], 1)[0]
    assert slope == pytest.approx(1e-3 / (1 + 0.1 * np.sqrt(np.pi / 2)), rel=0.015)


def test_a_formula_for_the_distribution(parakin):
    maxwellian = "initial={distribution: (1+x)*exp(-((vx-1)^2+vy^2+(vz+0.5)^2)/2)/(2*pi)^1.5}"
    given, built = (
        parakin.solve("sod", *SMALL, "kinetic.maxwellian=pointwise", "mode=kinetic", part)
        for part in (maxwellian, "initial={density: 1+x, velocity: [1, 0, -0.5], temperature: 1}")
    )
    assert given.distance(built) < 1e-12


def test_chapman_enskog_without_matching_wants_navier_stokes(parakin):
    result = parakin.solve(
        "sod", *SMALL, "parareal.matching=false", "parareal.lifting=chapman_enskog"
    )
    assert "set fluid.model=navier_stokes" in result.stderr


@pytest.mark.parametrize(
    "case, argument, expected",
    [
        ("landau", "model.poisson.background=2", "must be neutral"),
        ("landau", "model.poisson.potential=[0,1]", "no ends"),
        ("landau", "initial={distribution: vx}", "only its far tails may be"),
        ("landau", "initial={distribution: sqrt(vx)}", "must be finite"),
        ("landau", "initial={distribution: 0}", "has no gas"),
        ("sod-navier-stokes", "model.collisions=none", "needs a viscosity"),
        ("diffusion", "fluid.model=navier_stokes", "drift-diffusion"),
        ("diffusion", "parareal.lifting=chapman_enskog", "drift-diffusion"),
        ("diffusion", "model.collisions=shakhov", "its own linear operator"),
        ("diffusion", "space.boundary=outflow", "periodic, specular and inflow"),
        ("diffusion", "kinetic.order=2", "only order 1"),
    ],
)
def test_combinations_that_make_no_sense(parakin, case, argument, expected):
    assert expected in parakin.refuse(case, argument)


def test_a_negative_temperature_beside_a_steep_jump_is_reported(parakin):
    result = parakin.solve(
        "diffusion",
        "mode=kinetic",
        "model.knudsen=1",
        "time.end=0.02",
        "initial.density=x<1 ? 1 : 0.001",
    )
    assert result["temperature"].min() < 0 and "the temperature is negative at" in result.stderr


@pytest.mark.parametrize("boundary", ["periodic", "{type: inflow, density: 1, temperature: 1}"])
def test_the_diffusive_limit_forgets_the_initial_velocity(parakin, boundary):
    case = [
        "model.knudsen=1e-7",
        f"space.boundary={boundary}",
        "initial={density: 'x<1 ? 1 : 0.1', velocity: 'x<1 ? -1.4 : 1', temperature: 1}",
    ]
    kinetic, fluid = (
        parakin.solve("diffusion", *case, f"mode={mode}") for mode in ("kinetic", "fluid")
    )
    assert np.abs(kinetic["density"][-1] - fluid["density"][-1]).max() < 1e-3
