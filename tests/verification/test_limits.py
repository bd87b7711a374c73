"""The shock tube against its exact solutions as ε → 0 and ε → ∞, and conservation."""

import math

import numpy as np
import pytest

from driver import totals

GAMMA = 5 / 3
LEFT, RIGHT = (1.0, 1.0), (0.125, 0.8)  # density and temperature
END = 0.15


def euler_density(speed):
    """The exact Riemann solution at x/t: an expansion, a contact and a shock."""
    (rho_l, p_l), (rho_r, p_r) = ((rho, rho * theta) for rho, theta in (LEFT, RIGHT))
    c_l = math.sqrt(GAMMA * p_l / rho_l)
    mu = (GAMMA - 1) / (GAMMA + 1)

    def behind_expansion(p):
        return 2 * c_l / (GAMMA - 1) * (1 - (p / p_l) ** ((GAMMA - 1) / (2 * GAMMA)))

    def behind_shock(p):
        return (p - p_r) * math.sqrt((1 - mu) / (rho_r * (p + mu * p_r)))

    low, high = p_r, p_l
    for _ in range(60):
        p = (low + high) / 2
        low, high = (p, high) if behind_expansion(p) > behind_shock(p) else (low, p)
    u = behind_shock(p)
    shocked = rho_r * (p + mu * p_r) / (p_r + mu * p)
    fan = rho_l * np.maximum((1 - mu) - mu * speed / c_l, 0) ** (2 / (GAMMA - 1))
    expanded = np.clip(fan, rho_l * (p / p_l) ** (1 / GAMMA), rho_l)
    return np.select(
        [speed < u, speed < u * shocked / (shocked - rho_r)], [expanded, shocked], rho_r
    )


def free_density(speed):
    """Each side's Maxwellian, cut at the velocity that has just arrived."""
    erfc = np.vectorize(math.erfc)
    return sum(
        rho / 2 * erfc(sign * speed / math.sqrt(2 * theta))
        for sign, (rho, theta) in ((1, LEFT), (-1, RIGHT))
    )


def errors(parakin, exact, *settings):
    found = []
    for cells in (200, 400, 800):
        result = parakin.solve(
            "sod",
            f"space.cells={cells}",
            f"time.end={END}",
            "time.slices=4",
            "time.fine_steps=1",
            *settings,
        )
        found.append(np.abs(result["density"][-1] - exact((result["x"] - 1) / END)).mean())
    return np.array(found)


@pytest.mark.parametrize(
    "settings",
    [["mode=kinetic"], ["mode=parareal"], ["mode=fluid"], ["mode=fluid", "fluid.flux=rusanov"]],
)
def test_euler_limit(parakin, settings):
    error = errors(parakin, euler_density, "model.knudsen=1e-9", *settings)
    assert error[-1] < 0.01 * LEFT[0]
    # At a contact, a first-order scheme converges as the square root of the cell size.
    assert (np.log2(error[:-1] / error[1:]) > 0.45).all()


def test_free_streaming_limit(parakin):
    error = errors(
        parakin, free_density, "mode=kinetic", "model.knudsen=1e12", "velocity.cells=[256,16,16]"
    )
    assert error[-1] < 1.5e-3
    assert np.log2(error[:-1] / error[1:]) == pytest.approx(1, abs=0.15)


@pytest.mark.parametrize("mode", ["kinetic", "fluid"])
def test_first_order_on_a_smooth_euler_flow(parakin, mode):
    """A density wave at constant pressure is carried along unchanged."""
    error = []
    for cells in (200, 400):
        result = parakin.solve(
            "sod",
            f"mode={mode}",
            "model.knudsen=1e-9",
            f"space.cells={cells}",
            "time.fine_steps=1",
            "space.boundary=periodic",
            "initial.density=1+0.2*sin(pi*x)",
            "initial.velocity=1",
            "initial.temperature=1/(1+0.2*sin(pi*x))",
        )
        exact = 1 + 0.2 * np.sin(np.pi * (result["x"] - 0.5))
        error.append(np.abs(result["density"][-1] - exact).mean())
    assert math.log2(error[0] / error[1]) == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize("layout", ["reduced", "full"])
@pytest.mark.parametrize("mode", ["kinetic", "parareal"])
@pytest.mark.parametrize("rate", ["1", "rho*sqrt(theta)"])
def test_periodic_runs_conserve(parakin, mode, layout, rate):
    result = parakin.solve(
        "blast",
        f"mode={mode}",
        f"velocity.layout={layout}",
        f"model.collision_rate={rate}",
        "space.boundary=periodic",
        "model.knudsen=1e-4",
        "space.cells=50",
        "velocity.cells=24",
        "initial.velocity.1=0.3+sin(pi*x)",
        "initial.velocity.2=-0.2",
        "time.slices=8",
    )
    assert np.ptp(totals(result), axis=1).max() < 1e-12


@pytest.mark.parametrize("maxwellian", ["conservative", "pointwise"])
def test_layouts_agree(parakin, maxwellian):
    full, reduced = (
        parakin.solve(
            "blast",
            f"velocity.layout={layout}",
            f"kinetic.maxwellian={maxwellian}",
            "space.cells=41",
            "velocity.cells=[27,25,26]",
            "model.force=sin(pi*x)",
            "initial.velocity.1=x-1",
            "initial.velocity.2=0.5",
            "time.slices=6",
        )
        for layout in ("full", "reduced")
    )
    assert full.distance(reduced) < 1e-11
    for name in ("stress_xx", "stress_xy", "stress_xz", "heat_flux_x"):
        assert np.abs(full[name] - reduced[name]).max() < 1e-11
