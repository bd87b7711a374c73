"""The Boltzmann operator within whole runs, on grids that are small enough for that."""

import numpy as np
import pytest

from driver import INPUTS, assert_same_bits, totals

GRID = ["velocity.cells=[14,12,13]", "velocity.range=[-7,7]"]
WAVE = [
    "space.boundary=periodic",
    "initial={density: 1+0.3*sin(pi*x), velocity: [0.2, 0.3*cos(pi*x), 0], temperature: 1}",
]


@pytest.fixture(params=["carleman", "radial"])
def cheap(request):
    if request.param == "carleman":
        return [*GRID, "kinetic.integral=carleman"]
    request.getfixturevalue("needs_fftw")
    return [*GRID, "kinetic.integral=radial", "kinetic.radial_nodes=6", "kinetic.directions=6"]


@pytest.mark.parametrize("knudsen", [1, 1e-12])
def test_a_maxwellian_stays_as_it_is(parakin, cheap, knudsen):
    f = parakin.solve(
        "boltzmann-relaxation",
        *cheap,
        f"model.knudsen={knudsen}",
        "model.viscosity_index=0.6",
        "output.distribution=[0,2]",
        "initial={density: 2, velocity: [0.5, -0.3, 0.1], temperature: 0.9}",
    )["distribution/f"]
    assert np.abs(f[1] - f[0]).max() < 1e-14


def test_molecules_far_from_the_gas_collide_too(parakin, cheap):
    """Maxwell molecules collide at the rate 2ρ/ε, whatever their speed. The kernel of carleman
    has more grazing collisions for the same viscosity, by a ratio of Gamma functions: 10/9."""
    f = parakin.solve(
        "boltzmann-relaxation",
        *cheap,
        "initial.0={density: 1, temperature: 0.7}",
        "initial.1={distribution: 1e-9*exp(-(vx-6)^2-(vy-6)^2-(vz-6)^2)}",
        "kinetic.radial_nodes=12",
        "output.distribution=[0,1]",
    )["distribution/f"]
    rate = 20 / 9 if "kinetic.integral=carleman" in cheap else 2
    assert np.log(f[0, 0, -1, -1, -1] / f[1, 0, -1, -1, -1]) == pytest.approx(rate, rel=0.02)


@pytest.mark.parametrize("order", [1, 2])
def test_the_limit_is_that_of_bgk_with_the_same_steps(parakin, cheap, order):
    case = [
        *cheap,
        *WAVE,
        "mode=kinetic",
        "space.cells=12",
        "model.knudsen=1e-11",
        f"kinetic.order={order}",
        "time={end: 0.3, slices: 2}",
    ]
    result = parakin.solve("boltzmann-sod", *case)
    assert np.ptp(totals(result), axis=1).max() < 1e-13
    assert (
        result.distance(
            parakin.solve("boltzmann-sod", *case, "model.collisions=bgk", "velocity.layout=full")
        )
        < 1e-8
    )


@pytest.mark.parametrize("order", [1, 2])
def test_the_order_in_time(parakin, cheap, order):
    stress = [
        parakin.solve(
            "boltzmann-relaxation",
            *cheap,
            f"kinetic.order={order}",
            f"time={{end: 1, slices: 1, fine_steps: {steps}}}",
        )["stress_xx"][-1, 0]
        for steps in (20, 40, 80)
    ]
    assert np.log2((stress[0] - stress[1]) / (stress[1] - stress[2])) == pytest.approx(
        order, abs=0.15
    )


def test_walls_forces_ranks_and_checkpoints(parakin, cheap):
    case = [
        *cheap,
        "space.cells=5",
        "time={end: 0.2, slices: 4}",
        "model.knudsen=0.01",
        "kinetic.order=2",
        "model.force=[0.5,0.2,0]",
        "parareal.tolerance=1e-6",
        "space.boundary={left: specular, right: {type: diffuse, temperature: 1}}",
        "checkpoint.file=saved.h5",
    ]
    expected = parakin.solve("boltzmann-sod", *case)
    assert expected.distance(parakin.solve("boltzmann-sod", *case, "mode=kinetic")) < 1e-5
    assert np.ptp(totals(expected)[0]) < 1e-13
    assert (
        parakin.attempt("boltzmann-sod", *case, "checkpoint.wall_time=1e-3", ranks=3).returncode
        == 4
    )
    assert_same_bits(
        parakin.solve("boltzmann-sod", *case, "--resume", ranks=2, threads=2), expected
    )
    assert "break-even" in parakin.call("plan", INPUTS / "boltzmann-sod.yaml", *case).stdout


def test_a_box_too_small_for_the_support(parakin):
    hot = [
        "initial={density: 1, temperature: 2}",
        "time={end: 0.1, slices: 1}",
        "kinetic.integral=carleman",
    ]
    warning = parakin.solve("boltzmann-relaxation", *hot).stderr
    assert "too small for the support" in warning and "velocity.range to [-10, 10]" in warning


@pytest.mark.parametrize(
    "argument, expected",
    [
        ("velocity.range.1=[-6,6]", "needs a cube"),
        ("model.viscosity_index=1.5", "from 0.5"),
        ("kinetic={integral: radial, directions: 10}", "6, 16, or a square"),
        ("kinetic.directions=16", "set kinetic.integral=radial"),
        ("kinetic={integral: carleman, directions: 36}", "a multiple of 8"),
        ("velocity.cells=[2000,16,16]", "up to 1024"),
        ("model={knudsen: 1, collisions: boltzmann}", "missing key model.viscosity_index"),
        ("velocity.layout=reduced", "does not close"),
    ],
)
def test_what_the_method_cannot_take(parakin, argument, expected):
    assert expected in parakin.refuse("boltzmann-sod", argument)


@pytest.mark.parametrize(
    "settings, recorded",
    [
        ([], ["integral: carleman", "directions: 32"]),
        (["kinetic.radial_nodes=12"], ["integral: carleman", "directions: 32"]),
        (["kinetic.directions=64"], ["integral: carleman", "directions: 64"]),
        (["model.viscosity_index=0.8"], ["integral: carleman", "directions: 32"]),
        (["kinetic.integral=radial"], ["integral: radial", "radial_nodes: 12", "directions: 16"]),
    ],
)
def test_the_record_names_the_integral(parakin, settings, recorded):
    printed = parakin.call("check", INPUTS / "boltzmann-sod.yaml", *settings).stdout
    assert all(f"  {line}\n" in printed for line in recorded)
    assert parakin.call("check", parakin.write("again.yaml", printed)).stdout == printed


@pytest.mark.parametrize("directions", [24, 64, 96])
def test_other_counts_of_directions(parakin, directions):
    """Maxwell molecules lose their stress at the rate ρ/ε."""
    stress = parakin.solve(
        "boltzmann-relaxation",
        "kinetic.integral=carleman",
        f"kinetic.directions={directions}",
        "velocity.cells=[25,24,23]",
        "time={end: 0.5, slices: 1, fine_steps: 10}",
    )["stress_xx"][:, 0]
    assert np.log(stress[0] / stress[1]) == pytest.approx(0.5, rel=0.005)
