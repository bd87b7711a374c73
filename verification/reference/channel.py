"""Steady flows between two diffuse plates a distance 1 apart, for a weak drive.

With f = M (1 + h), the linearised BGK or Shakhov equation is

    c ∂x h = ν (K h − h) + force,    ν = √2 δ,

where c is the velocity across the channel. K keeps the conserved part of h, and 1 − Pr of its heat
flux. The other two velocities enter through two orthonormal polynomials, so h is a vector with two
values at each node of c. The equation is then solved exactly in x: h is a polynomial in x, plus
wall layers that decay exponentially.
"""

import math

import numpy as np

from verification.reference import Array
from verification.reference.quadrature import speeds

SPEEDS, SPEED_WEIGHTS = speeds(40, greatest=7)
NODES = np.concatenate([SPEEDS, -SPEEDS])
ONE, ZERO = np.ones_like(NODES), np.zeros_like(NODES)
C = np.tile(NODES, 2)
WEIGHTS = np.tile(SPEED_WEIGHTS, 4) / (2 * SPEED_WEIGHTS.sum())
ENTRY = 1.0 * (C < 0)  # the x of the plate that each node leaves
WHOLE_GAP = np.array([0.0, 1.0])  # the faces of one cell

# In a shear flow, the two polynomials are vy and vy (vy² + vz² − 4)/√8.
VELOCITY = np.concatenate([ONE, ZERO])
HEAT_FLUX_ALONG = np.concatenate([NODES**2 - 1, math.sqrt(8) * ONE])
# In heat transfer, the two polynomials are 1 and (vy² + vz² − 2)/2.
DENSITY = np.concatenate([ONE, ZERO])
TEMPERATURE = np.concatenate([(NODES**2 - 1) / 2, ONE])


def projection(*directions: Array) -> Array:
    """The matrix that projects h on some orthogonal directions."""
    return np.asarray(sum(np.outer(e, WEIGHTS * e) / (WEIGHTS @ e**2) for e in directions))


class WallLayers:
    """The solutions that decay exponentially from a wall. `kept` is K.

    The eigenvalue 0 belongs to the other solutions, which are polynomials in x.
    """

    def __init__(self, kept: Array, rate: float, polynomials: int) -> None:
        growth, shapes = np.linalg.eig(rate * (kept - np.eye(len(C))) / C[:, None])
        layers = np.argsort(np.abs(growth))[polynomials:]
        self.growth, self.shapes = growth[layers], shapes[:, layers]

    def sizes(self, x: Array) -> Array:
        """A row for each x and a column for each layer, which has the size 1 at its own wall."""
        return np.asarray(np.exp(self.growth * (x[:, None] - (self.growth.real > 0))))

    def at_entry(self) -> Array:
        """A row for each node, with its values at the plate that it leaves."""
        return np.asarray(self.shapes * self.sizes(ENTRY))

    def mean_velocities(self, faces: Array) -> Array:
        """A row for each cell between the faces, with each layer's mean velocity there."""
        means = np.diff(self.sizes(faces), axis=0) / np.outer(np.diff(faces), self.growth)
        return np.asarray(means * ((WEIGHTS * VELOCITY) @ self.shapes))


def couette_flow(delta: float, faces: Array) -> tuple[float, Array]:
    """With BGK and plates of the speeds ∓½: the stress's size, and each cell's mean velocity."""
    rate = math.sqrt(2) * delta
    layers = WallLayers(projection(VELOCITY), rate, polynomials=2)
    solutions = np.column_stack([VELOCITY * (ENTRY - C / rate), VELOCITY, layers.at_entry()])
    slope, level, *amplitudes = np.linalg.solve(solutions, VELOCITY * (ENTRY - 0.5))
    straight = level + slope * (faces[1:] + faces[:-1]) / 2
    velocity = straight + layers.mean_velocities(faces) @ amplitudes
    return float(slope.real / rate * (WEIGHTS @ (C * VELOCITY) ** 2)), velocity.real


def couette(delta: float) -> float:
    """The size of the shear stress with BGK, for plates whose speeds differ by 1."""
    return couette_flow(delta, WHOLE_GAP)[0]


def poiseuille(delta: float, prandtl: float = 1) -> float:
    """The mean velocity under a force of 1 along the plates."""
    rate, heat = math.sqrt(2) * delta, projection(HEAT_FLUX_ALONG)
    layers = WallLayers(projection(VELOCITY) + (1 - prandtl) * heat, rate, polynomials=2)
    # One solution with the force is the parabola −ν x²/2, its stress x c, and this constant.
    bend = (1 - C**2) * VELOCITY / rate
    constant = bend + (1 / prandtl - 1) * heat @ bend
    forced = VELOCITY * (ENTRY * C - rate * ENTRY**2 / 2) + constant
    solutions = np.column_stack([VELOCITY * (ENTRY - C / rate), VELOCITY, layers.at_entry()])
    slope, level, *amplitudes = np.linalg.solve(solutions, -forced)
    in_layers = layers.mean_velocities(WHOLE_GAP)[0] @ amplitudes
    return float((slope / 2 + level + in_layers).real - rate / 6)


def fourier(delta: float) -> float:
    """The size of the heat flux with BGK, for plates whose temperatures differ by 1."""
    rate, isobaric = math.sqrt(2) * delta, TEMPERATURE - DENSITY
    layers = WallLayers(projection(DENSITY, DENSITY * C, TEMPERATURE), rate, polynomials=4)
    # No gas crosses the channel. In place of its speed, the density that the right plate gives off
    # is unknown.
    polynomials = [isobaric * (ENTRY - C / rate), TEMPERATURE, DENSITY, DENSITY * ENTRY]
    slope = np.linalg.solve(
        np.column_stack([*polynomials, layers.at_entry()]), TEMPERATURE * ENTRY
    )[0].real
    return float(slope / rate * (WEIGHTS @ (C * isobaric) ** 2))


def slip_coefficient() -> float:
    """BGK's slip length over √2 ε, from a Couette flow so wide that its wall layers do not meet."""
    delta = 100
    stress_without_slip = 1 / (math.sqrt(2) * delta)
    return delta * (stress_without_slip / couette(delta) - 1) / 2
