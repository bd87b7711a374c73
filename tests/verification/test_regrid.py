"""Starts from a result on other grids, against the formulas that the result was made from."""

import numpy as np
import pytest

from driver import assert_same_bits, totals
from parakin.results import MOMENTS
from plane_case import BODIES, WALLS

# The gas has no time to change.
STILL = ["mode=kinetic", "time={end: 1e-16, slices: 1}", "model={knudsen: 1, collisions: shakhov}"]
LINE = [
    "sod",
    *STILL,
    "space={range: [0, 1], cells: 8, boundary: outflow}",
    "velocity={range: [-7, 7], cells: [24, 20, 18]}",
]
SAVED = {
    "full": ["output.state=true", "velocity.layout=full"],
    "reduced": ["output.state=true"],
    "moments": [],
}
OTHER_NODES = "velocity={range: [[-7, 9], [-7.5, 7.5], [-6.5, 6.5]], cells: [31, 26, 17]}"
STRETCHED = "velocity={range: [-7, 7], cells: [40, 30, 20], stretch: [2, 1.5, 1]}"
FLUXES = ("stress_xx", "stress_xy", "heat_flux_x", "heat_flux_y")


def start(result):
    return f"initial={{file: {result.path}}}"


def least_f(result):
    """In the reduced layout, the least of the sums with an even weight."""
    f = result["state/f"]
    if "state/sum" in result:
        f = f[..., result["state/sum"] % 2 == 0] if "y" in result else f[..., [0, 3]]
    return f.min() / f.max()


@pytest.mark.parametrize("saved", SAVED)
def test_second_order_on_graded_cells(parakin, saved):
    flow = "initial={density: 2+sin(3*x), velocity: [0.3*cos(4*x), x^2, 0], temperature: exp(x/2)}"
    errors = []
    for cells in (16, 64):
        old = parakin.solve(*LINE, *SAVED[saved], flow, f"space.cells={cells}", "space.spacing=1+x")
        new = parakin.solve(*LINE, start(old), f"space.cells={cells * 5 // 2}", "space.spacing=2-x")
        x = new["x"]
        exact = (2 + np.sin(3 * x), 0.3 * np.cos(4 * x), x**2, 0, np.exp(x / 2))
        errors.append(max(np.abs(new[n][0] - e).max() for n, e in zip(MOMENTS, exact)))
        assert totals(new)[:, 0] == pytest.approx(totals(old)[:, -1], abs=1e-13)
    assert errors[1] < min(errors[0] / 12, 1e-3)


def test_second_order_in_2d(parakin, plane):
    errors = []
    for n in (1, 3):
        old = parakin.solve(plane, *STILL, "output.state=true", f"space.cells=[{12*n},{10*n}]")
        cells = (f"space.cells=[{29*n},{7*n}]", "space.spacing=[1, 2+sin(2.5*pi*y)]")
        new = parakin.solve(plane, *STILL, start(old), *cells)
        x, y = np.meshgrid(new["x"], new["y"])
        exact = 1 + 0.3 * np.sin(2 * np.pi * x) * np.cos(2.5 * np.pi * y)
        errors.append(np.abs(new["density"][0] - exact).max())
        assert totals(new)[:, 0] == pytest.approx(totals(old)[:, -1], abs=1e-13)
    assert errors[1] < errors[0] / 7


@pytest.mark.parametrize("dimensions, drive", [(1, 1e-6), (2, 1e-3), (2, 0.03)])
@pytest.mark.parametrize("saved", SAVED)
def test_other_nodes_keep_the_stress_and_heat_flux_of_grads_f(
    parakin, plane, saved, dimensions, drive
):
    """σxx, σxy, qx and qy are 2, 1, 1 and −1 times the drive."""
    polynomial = "vx^2 - vz^2 + vx*vy + (vx - vy) * ((vx^2+vy^2+vz^2)/5 - 1)"
    gaussian = "exp(-(vx^2+vy^2+vz^2)/2) / (2*pi)^1.5"
    grad = f"initial={{distribution: '{gaussian} * (1 + {drive} * ({polynomial}))'}}"
    case, nodes = (LINE, OTHER_NODES) if dimensions == 1 else ([plane, *STILL, LINE[-1]], STRETCHED)
    old = parakin.solve(*case, "space.cells=1", *SAVED[saved], grad)
    new = parakin.solve(*case, "space.cells=2", nodes, start(old))
    assert totals(new)[:, 0] == pytest.approx(totals(old)[:, -1], abs=1e-13)
    for name, exact in zip(FLUXES, (2, 1, 1, -1)):
        assert new[name][0] / drive == pytest.approx(exact, rel=0.02), name


@pytest.mark.parametrize("saved", SAVED)
def test_a_uniform_gas_stays_uniform_among_other_cut_cells(parakin, plane, saved):
    case = (plane, *STILL, "space.solids={where: '(x-0.5)^2 + (y-0.4)^2 < 0.08', temperature: 1}")
    gas = "initial={density: 2, velocity: [0.3, -0.2, 0.1], temperature: 0.9}"
    old = parakin.solve(*case, STRETCHED, *SAVED[saved], gas)
    new = parakin.solve(*case, OTHER_NODES, "space.cells=[20,17]", start(old))
    for name, exact in zip(MOMENTS, (2, 0.3, -0.2, 0.1, 0.9)):
        assert new[name][0][new.gas] == pytest.approx(exact, abs=1e-13)


@pytest.mark.parametrize("saved", SAVED)
def test_f_stays_positive_at_a_hypersonic_jump_and_a_vacuum(parakin, saved):
    jump = "initial={density: 'x < 0.3 ? 4 : x < 0.6', velocity: ['x < 0.3 ? 0 : -4', 9*x, 0], "
    jump += "temperature: 'x < 0.3 ? 3 : 0.4'}"
    case = (*LINE, "model.collisions=none", "velocity={range: [-10, 10], cells: [40, 40, 30]}")
    old = parakin.solve(*case, *SAVED[saved], jump, "kinetic.order=1", "time.end=0.01")
    grids = ("space.cells=21", "velocity.cells=[47, 33, 30]")
    new = parakin.solve(*case, *SAVED[saved], *grids, "output.state=true", start(old))
    assert least_f(new) > -1e-16 and new["temperature"][0, :12].min() > 0.2
    assert totals(new)[:, 0] == pytest.approx(totals(old)[:, -1], abs=1e-12)


def test_two_beams_stay_apart(parakin):
    beams = (
        "initial=[" + ",".join(f"{{density: 1, velocity: {u}, temperature: 0.1}}" for u in (-3, 3))
    ) + "]"
    case = (*LINE, "model.collisions=none", "output={state: true, marginal: 1e-16}")
    old = parakin.solve(*case, beams, "velocity={range: [[-5, 5], [-2, 2], [-2, 2]], cells: 50}")
    new = parakin.solve(*case, start(old), "velocity.cells=77", "space.cells=3")
    vx, f = new.marginal(-1)
    exact = np.exp(-((np.abs(vx) - 3) ** 2) / 0.2) / np.sqrt(0.2 * np.pi)
    assert np.abs(f - exact).max() < 5e-3


@pytest.mark.parametrize("saved", SAVED)
def test_the_same_bits_for_any_split(parakin, plane, saved):
    case = (plane, WALLS, BODIES, "time={end: 0.02, slices: 1}")
    old = parakin.solve(*case, *SAVED[saved])
    onward = (*case, start(old), "space.cells=[14,11]", "velocity.cells=[17,16,12]")
    alone = parakin.solve(*onward)
    assert_same_bits(parakin.solve(*onward, "space.ranks=[2,2]", ranks=4), alone)
    assert ("holds no distribution" in alone.stderr) == (saved == "moments")


@pytest.mark.parametrize("mode", ["fluid", "parareal"])
def test_a_part_of_a_fluid_result_at_an_earlier_time(parakin, mode):
    """Linear data is taken over exactly."""
    gas = "initial={density: 1+x, temperature: 1}"
    old = parakin.solve(*LINE, "mode=fluid", gas, "time.end=0.1")
    part = (*LINE, f"mode={mode}", "space.range=[0.3,0.9]", start(old))
    new = parakin.solve(*part, "initial.time=0")
    assert new["density"][0] == pytest.approx(1 + new["x"], abs=1e-13)
    assert "its nearest time is 0.1" in parakin.refuse(*part, "initial.time=0.09")


@pytest.mark.parametrize("saved", ["reduced", "moments"])
def test_a_file_that_cannot_serve(parakin, saved):
    cold = "initial={density: 1, velocity: 3.5, temperature: 0.3}"
    onward = (*LINE, start(parakin.solve(*LINE, *SAVED[saved], cold)))
    assert "covers x from 0 to 1" in parakin.refuse(*onward, "space.range=[0,1.01]")
    assert "widen the range" in parakin.refuse(*onward, "velocity.range=[-3,3]", ranks=2)
    assert "raise velocity.cells" in parakin.refuse(*onward, "velocity.cells=4")
