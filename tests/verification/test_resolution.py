"""The warnings that need no second run: the velocity box, a plasma's scales and the tolerance."""

import math

import numpy as np
import pytest

from driver import INPUTS, advice

TOLERANCE = "the flow's own variation"
GRID = "the velocity grid is too"
WALLS = "space.boundary={type: diffuse, temperature: 1}"


def warnings(parakin, case, *arguments):
    """Those that come before the run."""
    finished = parakin.attempt(case, *arguments, "checkpoint.wall_time=1e-9", "-o", "early.h5")
    assert finished.returncode in (0, 4), finished.stderr
    for path in parakin.folder.glob("early*"):
        path.unlink()
    return finished.stderr


PLASMA = ["space={range: [0, 1], cells: 8, boundary: periodic}", "velocity.cells=[24,12,12]"]
PLASMA += ["initial={density: 1, velocity: 1e-3*sin(2*pi*x), temperature: 1}"]


def test_the_debye_length(parakin):
    case = [*PLASMA, "model.poisson.debye_length=0.01", "time={end: 1, slices: 4}"]
    planned = parakin.call("plan", INPUTS / "landau.yaml", *case).stderr
    assert "the Debye length, 0.01, is not resolved" in planned
    mended = parakin.solve("landau", *case, *advice(planned, "Debye"))
    assert "Debye" not in mended.stderr and np.abs(mended["temperature"] - 1).max() < 1e-3


def test_a_debye_length_that_shrinks_during_the_run(parakin):
    """Cold walls take θ from 1 to 0.36, and so the Debye length from 0.16 to 0.096."""
    case = [*PLASMA, "model={knudsen: 1, poisson: {debye_length: 0.16, background: 1}}"]
    case += ["space.boundary={type: diffuse, temperature: 0.36}", "time={end: 5, slices: 4}"]
    case += ["velocity.cells=[24,20,20]"]
    stderr = parakin.solve("landau", *case).stderr
    assert stderr.count("Debye") == 1 and "in the result, the Debye length" in stderr
    assert "Debye" not in parakin.solve("landau", *case, *advice(stderr, "Debye")).stderr


def test_the_plasma_period(parakin):
    """In a wave so long that streaming does not limit the step."""
    case = ["space={range: [0, 1e4], cells: 4, boundary: periodic}", "velocity.cells=[24,12,12]"]
    case += ["initial={density: 1, velocity: 1e-4*sin(2e-4*pi*x), temperature: 1}"]
    case += ["model.poisson.debye_length=0.5", "time={end: 200, slices: 100}"]

    def wave(result):
        return result["velocity_x"][:, 0] / result["velocity_x"][0, 0]

    fine = wave(parakin.solve("landau", *case, "time.fine_steps=50000"))
    coarse = parakin.solve("landau", *case)
    mended = parakin.solve("landau", *case, *advice(coarse.stderr, "plasma period"))
    assert "plasma period" not in mended.stderr
    assert np.abs(wave(coarse) - fine).max() > 0.1 > np.abs(wave(mended) - fine).max()


@pytest.mark.parametrize(
    "grid, fault",
    [("{range: [-7, 7], cells: 14}", "too coarse"), ("{range: [-5, 5], cells: 16}", "too small")],
)
def test_the_grid_of_the_boltzmann_integral(parakin, needs_fftw, grid, fault):
    """For Maxwell molecules the heat flux relaxes at the rate 2/3."""

    def error(result):
        flux = result["heat_flux_x"][:, 0]
        return abs(math.log(flux[0] / flux[1]) / 0.001 * 1.5 - 1)

    start = "(1+1e-4*vx*(vx^2+vy^2+vz^2-5))*exp(-(vx^2+vy^2+vz^2)/2)/(2*pi)^1.5"
    case = [f"initial={{distribution: {start}}}", f"velocity={grid}"]
    case += ["kinetic={order: 1, integral: radial}", "time={end: 0.001, slices: 1}"]
    coarse = parakin.solve("boltzmann-relaxation", *case)
    before = coarse.stderr.split("in the result")[0]
    assert fault in before and "Boltzmann integral" in before and error(coarse) > 0.2
    mended = parakin.solve("boltzmann-relaxation", *case, *advice(before, GRID))
    assert GRID not in mended.stderr and error(mended) < 0.03


EXPANSION = ["model.knudsen=1e-4", "space.range=[-1,1]", "time={end: 0.1, slices: 4}"]
STREAM = "density: 1, velocity: -70*sqrt(5/3), temperature: 1"
IMPACT = ["model.knudsen=1e-6", "space={range: [0, 1], cells: 20}", f"initial={{{STREAM}}}"]
IMPACT += [f"space.boundary={{left: specular, right: {{type: inflow, {STREAM}}}}}"]
IMPACT += ["velocity={range: [-180, 180], cells: 360}", "time={end: 0.02, slices: 8}"]


@pytest.mark.parametrize(
    "case, words",
    [
        ([*EXPANSION, "initial={density: 'x < 0 ? 1 : 0', temperature: 1}"], "too coarse"),
        ([*EXPANSION, "initial={density: 'x < 0 ? 1 : 1e-12', temperature: 1}"], "too coarse"),
        (
            [*EXPANSION, "initial={density: 'x < 0 ? 1 : 1e-30', temperature: 1}"]
            + ["velocity.cells=12"],
            "collisions were skipped",
        ),
        (IMPACT, "too narrow"),
    ],
    ids=["vacuum", "thin", "too cold", "Mach 70"],
)
def test_the_advice_about_a_result_works_at_once(parakin, case, words):
    case = ["mode=kinetic", "kinetic.order=2", *case]
    stderr = parakin.solve("sod", *case).stderr
    assert words in stderr and "negative" not in stderr
    assert "in the result" not in parakin.solve("sod", *case, *advice(stderr, GRID)).stderr


def test_thin_gas_gets_no_complaint(parakin):
    thin = "initial={density: 'x < 0 ? 1 : 1e-30', temperature: 'x < 0 ? 1 : 8'}"
    stderr = parakin.solve("sod", "mode=kinetic", *EXPANSION, thin).stderr
    assert GRID not in stderr and "negative" not in stderr


def test_the_check_of_the_input_names_its_time(parakin):
    stderr = warnings(parakin, "sod", "time={start: 3, end: 3.01}", "initial.velocity=5")
    assert "too narrow at t = 3, x" in stderr


WEAK = ["model.knudsen=0.05", "space.cells=16", "kinetic.order=1", "velocity.cells=16"]
WEAK += ["mode=parareal", "time.end=10", "parareal=null"]


@pytest.mark.parametrize(
    "drive, shown_by_the_input",
    [
        (["space.boundary.left.velocity=[0,4e-7,0]"], True),
        (["model.force=[0,1e-7,0]"], True),
        (
            ["space.boundary.left.velocity=[0,0.1,0]", "space.boundary.left.accommodation=1e-6"],
            False,
        ),
    ],
)
def test_a_drive_below_the_tolerance(parakin, drive, shown_by_the_input):
    case = [*WEAK, WALLS, *drive]
    planned = parakin.call("plan", INPUTS / "couette.yaml", *case).stderr
    assert (TOLERANCE in planned) == shown_by_the_input
    stderr = parakin.solve("couette", *case).stderr
    assert stderr.count(TOLERANCE) == 1
    mended = parakin.solve("couette", *case, *advice(stderr, TOLERANCE))
    serial = parakin.solve("couette", *case, "mode=kinetic")
    assert TOLERANCE not in mended.stderr + serial.stderr
    name = "boundary/momentum_flux_y"
    assert mended[name][-1] == pytest.approx(serial[name][-1], rel=5e-3, abs=0)


@pytest.mark.parametrize(
    "changes",
    [
        [WALLS],
        ["space.boundary=periodic", "initial.velocity=0.3", "kinetic.maxwellian=pointwise"],
        ["space.boundary.left.velocity=[0,4e-7,0]", "space.boundary.right.velocity=0"]
        + ["parareal.tolerance=0"],
        [WALLS, "space.boundary.left.velocity=[0,0.1,0]", "time.slices=2"]
        + ["space.boundary.left.accommodation=1e-3"],
    ],
    ids=["at rest", "uniform", "no tolerance", "all iterations"],
)
def test_a_tolerance_that_does_no_harm(parakin, changes):
    assert TOLERANCE not in parakin.solve("couette", *WEAK, *changes).stderr
