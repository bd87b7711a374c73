"""A run that its grids do not resolve says so, one that they do is quiet, and the advice works."""

import math
import re

import numpy as np
import pytest

from driver import INPUTS
from verification.channels import Channel, random_channels
from verification.reference.channel import poiseuille

STEADY = "the steady"
VISCOSITY = "own viscosity rivals"
CONDUCTIVITY = "own conductivity rivals"
NODES = "vx nodes near 0"
TOLERANCE = "the flow's own variation"
GRID = "the velocity grid is too"
WALL = "{type: diffuse, temperature: 1}"


def advice(stderr, about):
    """The overrides that the last warning with these words asks for."""
    line = [line for line in stderr.splitlines() if about in line][-1]
    changes = line.rsplit(". Set ", 1)[1].split(" and ")
    return [change.replace(" to ", "=") for change in changes]


def warnings(parakin, case, *arguments):
    """Those that come before the run."""
    finished = parakin.attempt(case, *arguments, "checkpoint.wall_time=1e-9", "-o", "early.h5")
    assert finished.returncode in (0, 4), finished.stderr
    for path in parakin.folder.glob("early*"):
        path.unlink()
    return finished.stderr


@pytest.mark.parametrize(
    "mode, seed, count, work",
    [
        ("kinetic", 2, 30, 2e7),
        ("steady", 4, 30, math.inf),
        pytest.param("kinetic", 3, 240, 3e8, marks=pytest.mark.slow),
        pytest.param("steady", 5, 240, math.inf, marks=pytest.mark.slow),
    ],
)
def test_random_channels(parakin, mode, seed, count, work):
    warned, quiet = [], []
    for channel in random_channels(seed, count, work, mode):
        result = parakin.solve(channel.flow, *channel.overrides())
        error = abs(channel.error(result))
        (warned if STEADY in result.stderr else quiet).append(error)
        if error > 0.05:
            assert STEADY in result.stderr, channel
        if error < 0.005:
            assert "warning" not in result.stderr, channel
        if stated := re.search(r"about ([\d.]+)% too", result.stderr):
            assert error < 0.05 or float(stated[1]) == pytest.approx(100 * error, rel=0.3), channel
    wrong, right = sum(e > 0.05 for e in warned), sum(e < 0.005 for e in quiet)
    print(f"{len(warned)} warned, from {min(warned):.2%}; {wrong} of them over 5%")
    print(f"{len(quiet)} quiet, up to {max(quiet):.2%}; {right} of them within 0.5%")
    assert min(wrong, right) >= count / 6


@pytest.mark.parametrize(
    "channel, causes",
    [
        (Channel("poiseuille", 50, 1, 24, 16), [VISCOSITY]),
        (Channel("poiseuille", 30, 2, 6, 20), [VISCOSITY]),
        (Channel("poiseuille", 0.05, 2, 4, 40), [NODES]),
        pytest.param(Channel("poiseuille", 0.01, 2, 6, 40), [NODES], marks=pytest.mark.slow),
        (Channel("poiseuille", 0.3, 1, 4, 15), [VISCOSITY, NODES]),
        (Channel("couette", 20, 1, 16, 16), [VISCOSITY]),
        (Channel("fourier", 20, 1, 16, 16), [CONDUCTIVITY]),
        (Channel("fourier", 0.1, 2, 8, 10), [NODES]),
        (Channel("fourier", 1, 2, 8, 40, reach=2.5), []),
    ],
    ids=str,
)
def test_the_advice_resolves_a_channel(parakin, channel, causes):
    before = parakin.call("plan", INPUTS / f"{channel.flow}.yaml", *channel.overrides()).stderr
    if causes:
        assert [cause for cause in (VISCOSITY, CONDUCTIVITY, NODES) if cause in before] == causes
    patience = re.findall(r"time\.end = (\d+)", before)
    mended = parakin.solve(
        channel.flow,
        *channel.overrides(),
        *advice(before, STEADY),
        *(f"time.end={end}" for end in patience),
    )
    assert "warning" not in mended.stderr and abs(channel.error(mended)) < 0.0175


def test_the_estimate_holds_in_other_units_and_beside_a_mirror(parakin):
    """Half of a channel of width 6, at θ = 4 and ρ = 5, whose walls move."""
    channel = Channel("poiseuille", 10, 1, 24, 20)
    result = parakin.solve(
        "poiseuille",
        "mode=kinetic",
        "kinetic.order=1",
        f"model={{knudsen: {15 / (10 * math.sqrt(2))}, collision_rate: rho, force: [0, 0, 0.001]}}",
        "space={range: [0, 3], cells: 12}",
        "space.boundary.left=specular",
        "space.boundary.right={type: diffuse, temperature: 4, velocity: [0, 1, 0]}",
        "velocity={range: [[-10, 10], [-9, 11], [-10, 10]], cells: 20}",
        "initial={density: 5, temperature: 4, velocity: [0, 1, 0]}",
        f"time.end={3 * channel.steady_time()}",
    )
    error = result["velocity_z"][-1].mean() / 0.003 / poiseuille(10) - 1
    assert error < -0.05 and f"flow rate will be about {-100 * error:.0f}% too low" in result.stderr


@pytest.mark.parametrize("flow", ["poiseuille", "fourier"])
def test_the_estimate_holds_for_walls_that_mirror_a_part(parakin, flow):
    channel = Channel(flow, 10, 1, 8, 20)
    walls = [f"space.boundary.{side}.accommodation=0.5" for side in ("left", "right")]
    case = [*channel.overrides(), *walls, "time.end=50"]
    coarse = parakin.solve(flow, *case)
    fine = parakin.solve(flow, *case, "kinetic.order=2", "space.cells=24", "velocity.cells.0=32")
    error = (1 + channel.error(coarse)) / (1 + channel.error(fine)) - 1
    stated = float(re.search(r"about ([\d.]+)% too", coarse.stderr)[1]) / 100
    assert stated == pytest.approx(abs(error), abs=0.01) and STEADY not in fine.stderr


@pytest.mark.parametrize(
    "cells",
    [
        ["space.cells=6", "space.spacing=0.05+x"],
        [
            "space.cells=6",
            "space.spacing=0.55-x",
            f"space.boundary={{left: specular, right: {WALL}}}",
        ],
        ["space={range: [0, 1], cells: 11, spacing: 0.15+x}", f"space.boundary={WALL}"],
        ["space.cells=6", "space.spacing=0.6-x"],
    ],
    ids=["wall and mirror", "mirror and wall", "two walls", "wide at the wall"],
)
@pytest.mark.parametrize("mode", ["kinetic", "steady"])
def test_the_estimate_sees_the_wide_cells_of_a_graded_channel(parakin, mode, cells):
    case = ["poiseuille-steady", "model.knudsen=1/(sqrt(2)*30)", "velocity.cells.0=32", *cells]
    case += [f"mode={mode}"]
    result = parakin.solve(*case)
    error = result.mean(result["velocity_y"][-1]) / 1e-3 / poiseuille(30) - 1
    stated = re.search(r"flow rate will be about ([\d.]+)% too low", result.stderr)
    assert error < -0.03 and float(stated[1]) == pytest.approx(-100 * error, rel=0.3)
    assert STEADY not in warnings(parakin, *case, *advice(result.stderr, STEADY))


def test_wide_cells_do_no_harm_to_a_straight_profile(parakin):
    assert "space.cells" not in warnings(parakin, "graded-channel")


WAVE = ["mode=kinetic", "model.knudsen=0.002", "space={range: [0, 1], cells: 16}"]
WAVE += ["space.boundary=periodic", "velocity={range: [-5, 5], cells: 12}", "time={end: 5}"]
DECAY = 0.002 * (2 * math.pi) ** 2 * 5  # D k² t, with Pr = 1


@pytest.mark.parametrize(
    "start, name, cause, exact",
    [
        (
            ["initial={density: 1, temperature: 1, velocity: [0, 0.01*sin(2*pi*x), 0]}"],
            "velocity_y",
            VISCOSITY,
            math.exp(-DECAY),
        ),
        (
            ["initial={density: 1/(1+0.01*sin(2*pi*x)), temperature: 1+0.01*sin(2*pi*x)}"],
            "temperature",
            CONDUCTIVITY,
            math.exp(-DECAY),
        ),
        (
            ["initial={density: 1, temperature: 1}", "model.force=[0, 0, 0.002*sin(2*pi*x)]"],
            "velocity_z",
            VISCOSITY,
            -math.expm1(-DECAY) / DECAY,
        ),
    ],
    ids=["shear", "heat", "forced"],
)
def test_waves_that_the_scheme_damps(parakin, start, name, cause, exact):
    def error(result):
        return abs(200 * (result[name][-1] * np.sin(2 * np.pi * result["x"])).mean() - exact)

    coarse = parakin.solve("sod", *WAVE, *start)
    assert cause in coarse.stderr and error(coarse) > 0.05
    mended = parakin.solve("sod", *WAVE, *start, *advice(coarse.stderr, cause))
    assert "rivals" not in mended.stderr and error(mended) < 0.0175


def test_a_wave_is_judged_by_the_graded_cells_that_it_crosses(parakin):
    """As many uniform cells resolve the wave, and the narrowest cells would by far."""

    def error(result):
        amplitude = result.mean(200 * result["velocity_y"][-1] * np.sin(2 * np.pi * result["x"]))
        return abs(amplitude - math.exp(-DECAY))

    case = [
        "sod",
        *WAVE,
        "initial={density: 1, temperature: 1, velocity: [0, 0.01*sin(2*pi*x), 0]}",
    ]
    case += ["kinetic.order=2", "space.cells=36"]
    assert "rivals" not in warnings(parakin, *case)
    case += ["space.spacing=1.3+sin(2*pi*x+1)"]
    coarse = parakin.solve(*case)
    assert VISCOSITY in coarse.stderr and error(coarse) > 0.05
    mended = parakin.solve(*case, *advice(coarse.stderr, VISCOSITY))
    assert "rivals" not in mended.stderr and error(mended) < 0.0175


def test_sound_from_an_end_is_judged_by_the_widest_cell(parakin):
    """A radian of the wave is 0.05 long, and needs two cells."""
    piston = "space.boundary={left: {type: diffuse, temperature: 1, velocity: 0.01*sin(20*t)}}"
    case = ["sod", *WAVE, "initial={density: 1, temperature: 1}", piston, "kinetic.order=2"]
    case += ["space.boundary.right=outflow", "space.cells=48"]
    assert "swings" not in warnings(parakin, *case)
    case += ["space.spacing=0.1+x"]
    assert "swings" not in warnings(parakin, *case, *advice(warnings(parakin, *case), "swings"))


def test_the_layer_at_a_wall_that_starts_to_slide(parakin):
    """Rayleigh's problem: the stress is U √(μ / πt)."""
    case = [*WAVE, "initial={density: 1, temperature: 1}"]
    case += ["space.boundary={left: {type: diffuse, temperature: 1, velocity: [0, 0.01, 0]}}"]
    case += ["space.boundary.right=outflow"]

    def error(result):
        stress = abs(result["boundary/momentum_flux_y"][-1]).max()
        return abs(stress / (0.01 * math.sqrt(0.002 / (5 * math.pi))) - 1)

    coarse = parakin.solve("sod", *case)
    assert "layer at the wall" in coarse.stderr and error(coarse) > 0.05
    mended = parakin.solve("sod", *case, *advice(coarse.stderr, VISCOSITY))
    assert "rivals" not in mended.stderr and error(mended) < 0.0175


@pytest.mark.parametrize("mode", ["steady", pytest.param("kinetic", marks=pytest.mark.slow)])
def test_the_inside_of_a_shock(parakin, mode):
    def thickness(result):
        return 2 / (np.diff(result["density"][-1]) / np.diff(result["x"])).max()

    case = [f"mode={mode}", "time.end=8", "velocity.cells=[24,20,20]"]
    fine = thickness(parakin.solve("argon-shock", *case, "space.cells=256"))
    case += ["kinetic.order=1", "space.cells=40"]
    coarse = parakin.solve("argon-shock", *case)
    assert "thickness of the shock" in coarse.stderr and thickness(coarse) > 1.05 * fine
    mended = parakin.solve("argon-shock", *case, *advice(coarse.stderr, VISCOSITY))
    assert "rivals" not in mended.stderr and thickness(mended) == pytest.approx(fine, rel=0.03)


WALLS = "space.boundary={type: diffuse, temperature: 1}"


@pytest.mark.parametrize(
    "case, changes",
    [
        ("sod", ["model.knudsen=1e-6"]),
        ("sod", [WALLS]),
        ("sod", ["space.boundary=periodic", "initial={density: 1+0.3*sin(pi*x), temperature: 1}"]),
        ("sod", [WALLS, "initial={density: 1, temperature: 1}", "time.end=10"]),
        ("sod", [WALLS, "initial={density: exp(-x), temperature: 1}", "model.force=-1"]),
        ("argon-shock", ["mode=parareal", "model.knudsen=1e-5", "kinetic.order=1", "time.end=1"]),
    ],
)
def test_flows_that_viscosity_does_not_decide(parakin, case, changes):
    stderr = warnings(parakin, case, "mode=kinetic", *changes)
    assert "rivals" not in stderr and STEADY not in stderr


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
