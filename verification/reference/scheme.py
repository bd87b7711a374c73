"""A plain model of the first-order scheme and of parareal, as docs/method.md states them.

The gas moves only along x, so f is kept as two sums over vy and vz: of f, and of f (vy² + vz²).
An f has the axes (..., cell, sum, vx). Conserved moments have (..., cell, 3), for ρ, ρu and the
energy. Leading axes hold the slices that parareal advances at once.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from verification.reference import Array

LENGTH, DURATION, GREATEST_SPEED = 2.0, 0.5, 8.0


def centres(low: float, high: float, count: int) -> Array:
    return np.asarray(low + (np.arange(count) + 0.5) * (high - low) / count)


@dataclass(frozen=True)
class Case:
    """One of the three tests of Laidin and Rey, arXiv:2502.02704."""

    knudsen: float
    cells: int
    nodes: int  # along vx
    nodes_across: int  # along each of vy and vz
    periodic: bool
    streams: Callable[[Array], list[Array]]  # the (ρ, u, θ) of the Maxwellians that add up to f
    force: Callable[[Array], Array] = np.zeros_like


def sod(x: Array) -> list[Array]:
    return [np.where(x[:, None] < 1, [1, 0, 1], [0.125, 0, 0.8])]


def blast(x: Array) -> list[Array]:
    outside = np.where(x[:, None] < 1, [1, 1, 2], [1, -1, 2])
    return [np.where(np.abs(x[:, None] - 1) < 0.6, [1, 0, 0.25], outside)]


def beams(x: Array) -> list[Array]:
    return [np.tile([1.0, speed, 1.0], (len(x), 1)) for speed in (1, -1)]


CASES = {
    "sod": Case(1e-2, 200, 32, 32, False, sod),
    "blast": Case(1e-2, 200, 32, 32, False, blast),
    "beams": Case(1e-5, 100, 256, 16, True, beams, lambda x: -5 * (x * (x - 2)) ** 4 * (x - 1)),
}


def primitive(moments: Array) -> Array:
    density, momentum, energy = np.moveaxis(moments, -1, 0)
    velocity = momentum / density
    return np.stack([density, velocity, (2 * energy / density - velocity**2) / 3], axis=-1)


class Scheme:
    """The lifting L, the projection P, and the two propagators over one slice."""

    def __init__(self, case: Case, slices: int, fine_steps: int, conservative: bool) -> None:
        self.case, self.slices, self.conservative = case, slices, conservative
        self.x, self.dx = centres(0, LENGTH, case.cells), LENGTH / case.cells
        self.v = centres(-GREATEST_SPEED, GREATEST_SPEED, case.nodes)
        self.across = centres(-GREATEST_SPEED, GREATEST_SPEED, case.nodes_across)
        self.dv, self.force = self.v[1] - self.v[0], case.force(self.x)
        self.greatest_force, self.slice_time = np.abs(self.force).max(), DURATION / slices
        stable = 0.9 / (self.v[-1] / self.dx + self.greatest_force / self.dv)
        self.steps = math.ceil(self.slice_time / min(DURATION / fine_steps, stable) - 1e-9)

    def sampled_maxwellian(self, state: Array) -> Array:
        density, velocity, temperature = np.split(state, 3, axis=-1)
        along = np.exp(-((self.v - velocity) ** 2) / (2 * temperature))
        across = (self.across[1] - self.across[0]) * np.exp(-self.across**2 / (2 * temperature))
        mass, energy = across.sum(axis=-1), across @ self.across**2
        sums = np.stack([mass * mass, 2 * mass * energy], axis=-1)
        sums *= density * (2 * math.pi * temperature) ** -1.5
        return np.asarray(sums[..., None] * along[..., None, :])

    def maxwellian(self, state: Array) -> Array:
        """The Maxwellian of (ρ, u, θ). A conservative one is adjusted until its sums are exact."""
        f, adjusted = self.sampled_maxwellian(state), state
        while self.conservative:
            miss = state - primitive(self.project(f))
            if np.abs(miss).max() < 2e-14:
                break
            adjusted = adjusted + miss
            f = self.sampled_maxwellian(adjusted)
        return f

    def lift(self, moments: Array) -> Array:
        return self.maxwellian(primitive(moments))

    def project(self, f: Array) -> Array:
        moments = f[..., 0, :] @ np.column_stack([self.v**0, self.v, self.v**2 / 2])
        moments[..., 2] += f[..., 1, :].sum(axis=-1) / 2
        return np.asarray(self.dv * moments)

    def initial(self) -> Array:
        return np.asarray(sum(self.maxwellian(state) for state in self.case.streams(self.x)))

    def stress_and_heat_flux(self, f: Array) -> Array:
        density, velocity, temperature = np.split(primitive(self.project(f)), 3, axis=-1)
        c = self.v - velocity
        stress = self.dv * (c**2 * f[..., 0, :]).sum(axis=-1) - (density * temperature)[..., 0]
        heat_flux = self.dv * (c**3 * f[..., 0, :] + c * f[..., 1, :]).sum(axis=-1) / 2
        return np.stack([stress, heat_flux], axis=-1)

    def beside_faces(self, values: Array, axis: int) -> tuple[Array, Array]:
        """The values to the left and to the right of each face. An outflow copies its last cell."""
        faces = np.arange(self.case.cells + 1)
        if self.case.periodic:
            return values.take(faces - 1, axis, mode="wrap"), values.take(faces, axis, mode="wrap")
        return values.take(faces - 1, axis, mode="clip"), values.take(faces, axis, mode="clip")

    def transport(self, f: Array, dt: float) -> Array:
        """Upwind in x, and with Rusanov's flux in vx."""
        left, right = self.beside_faces(f, axis=-3)
        moved = f - dt / self.dx * self.v * np.diff(np.where(self.v > 0, left, right), axis=-3)
        if self.greatest_force > 0:
            pushed = self.force[:, None, None] * (f[..., 1:] + f[..., :-1])
            flux = (pushed - self.greatest_force * np.diff(f)) / 2
            moved -= dt / self.dv * np.diff(flux, prepend=0, append=0)
        return np.asarray(moved)

    def kinetic(self, f: Array) -> Array:
        dt = self.slice_time / self.steps
        collisions = dt / self.case.knudsen
        for _ in range(self.steps):
            f = self.transport(f, dt)
            f = (f + collisions * self.lift(self.project(f))) / (1 + collisions)
        return f

    def rusanov(self, moments: Array) -> Array:
        """Euler's equations, as the paper solves them."""
        remaining = self.slice_time
        while remaining > 0:
            density, u, temperature = primitive(moments).T
            pressure, speed = density * temperature, np.abs(u) + np.sqrt(5 * temperature / 3)
            dt = remaining / math.ceil(remaining * speed.max() / (0.5 * self.dx) - 1e-9)
            euler = u[:, None] * moments + np.column_stack([0 * u, pressure, pressure * u])
            jump = np.subtract(*self.beside_faces(moments, 0))
            fastest = np.maximum(*self.beside_faces(speed, 0))[:, None]
            flux = (np.add(*self.beside_faces(euler, 0)) + fastest * jump) / 2
            source = (density * self.force)[:, None] * np.column_stack([0 * u, u**0, u])
            moments = moments - dt / self.dx * np.diff(flux, axis=0) + dt * source
            remaining -= dt
        return moments

    def fluid_limit(self, moments: Array) -> Array:
        """The kinetic propagator as ε → 0, which is the default coarse model."""
        for _ in range(self.steps):
            f = self.sampled_maxwellian(primitive(moments))
            moments = moments + self.project(self.transport(f, self.slice_time / self.steps) - f)
        return moments


def iterates(
    scheme: Scheme, coarse: Callable[[Array], Array], matching: bool
) -> Iterator[tuple[Array, Array]]:
    """Parareal's first guess and then each iterate: the moments and g at the slices' ends.

    g is f less its Maxwellian, which only matching keeps.
    """
    f = scheme.initial()
    moments, g = np.zeros((scheme.slices + 1, len(f), 3)), np.zeros((scheme.slices + 1, *f.shape))
    moments[0] = scheme.project(f)
    g[0] = matching * (f - scheme.lift(moments[0]))
    for n in range(scheme.slices):
        moments[n + 1] = coarse(moments[n])
    predicted = moments[1:].copy()
    yield moments.copy(), g.copy()
    for exact in range(scheme.slices):
        jumps = {}
        for n in reversed(range(exact, scheme.slices)):  # so that each slice reads the old g
            f = scheme.kinetic(scheme.lift(moments[n]) + g[n])
            jumps[n] = scheme.project(f) - predicted[n]
            if matching:
                g[n + 1] = f - scheme.lift(scheme.project(f))
        for n in range(exact, scheme.slices):
            predicted[n] = coarse(moments[n])
            moments[n + 1] = predicted[n] + jumps[n]
        yield moments.copy(), g.copy()


def final_state(name: str, run: str) -> Array:
    """For each cell: ρ, u and θ, and after a kinetic run the stress and the heat flux.

    The run is kinetic, conservative (the same with that Maxwellian), fluid, or relifted, which
    lifts f afresh for each slice and is the limit of the paper's iteration.
    """
    conservative = run == "conservative"
    scheme = Scheme(CASES[name], 32 if conservative else 200, 800, conservative)
    f = scheme.initial()
    moments = scheme.project(f)
    for _ in range(scheme.slices):
        if run == "fluid":
            moments = scheme.rusanov(moments)
        else:
            f = scheme.kinetic(scheme.lift(moments) if run == "relifted" else f)
            moments = scheme.project(f)
    if run == "fluid":
        return primitive(moments)
    return np.hstack([primitive(moments), scheme.stress_and_heat_flux(f)])


def successive_errors(name: str, count: int) -> list[float]:
    """The largest change of ρ, u or θ in each of the paper's first iterations."""
    scheme = Scheme(CASES[name], 200, 800, conservative=False)
    steps = zip(range(count + 1), iterates(scheme, scheme.rusanov, matching=False))
    states = np.array([primitive(moments) for _, (moments, _) in steps])
    return list(np.abs(np.diff(states, axis=0)).max(axis=(1, 2, 3)))


def iteration_count(case: Case, fine_steps: int) -> int:
    """The iterations with matching on 32 slices, until the estimated error is below 1e-6."""
    scheme = Scheme(case, 32, fine_steps, conservative=True)
    before, last_change = None, math.inf
    for k, (moments, g) in enumerate(iterates(scheme, scheme.fluid_limit, matching=True)):
        state = primitive(moments)
        fluxes = scheme.stress_and_heat_flux(scheme.lift(moments) + g)
        if before is not None:
            density = state[..., :1]
            change = max(
                np.abs(state - before[0]).max(),
                (np.abs(fluxes - before[1]) / np.minimum(density, 1)).max(),
                (scheme.dv * np.abs(g - before[2])[..., 0, :] / density).sum(axis=-1).max(),
            )
            ratio, left = change / last_change, scheme.slices - k
            factor = min(left, max(1 / (1 - ratio), left / 8)) if k > 1 and ratio < 1 / 3 else left
            if factor * change < 1e-6:
                break
            last_change = change
        before = state, fluxes, g
    return k
