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
WIDE = 100  # a δ at which the wall layers do not meet, so that each plate sees a half space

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


class ShearFlow:
    """The flow along the plates without a force, whose h leaves them with the values `entering`.

    Its velocity is the line `level` + `slope` x, plus the wall layers.
    """

    def __init__(self, rate: float, prandtl: float, entering: Array) -> None:
        kept = projection(VELOCITY) + (1 - prandtl) * projection(HEAT_FLUX_ALONG)
        self.layers = WallLayers(kept, rate, polynomials=2)
        solutions = [VELOCITY * (ENTRY - C / rate), VELOCITY, self.layers.at_entry()]
        slope, level, *self.amplitudes = np.linalg.solve(np.column_stack(solutions), entering)
        self.slope, self.level = float(slope.real), float(level.real)

    def mean_velocities(self, faces: Array = WHOLE_GAP) -> Array:
        straight = self.level + self.slope * (faces[1:] + faces[:-1]) / 2
        return np.asarray(straight + (self.layers.mean_velocities(faces) @ self.amplitudes).real)


def couette_flow(delta: float, prandtl: float = 1) -> ShearFlow:
    """Between plates of the speeds ∓½."""
    return ShearFlow(math.sqrt(2) * delta, prandtl, VELOCITY * (ENTRY - 0.5))


def couette(delta: float) -> float:
    """The size of the shear stress with BGK, for plates whose speeds differ by 1."""
    return couette_flow(delta).slope / (math.sqrt(2) * delta)


def poiseuille(delta: float, prandtl: float = 1) -> float:
    """The mean velocity under a force of 1 along the plates."""
    rate, heat = math.sqrt(2) * delta, projection(HEAT_FLUX_ALONG)
    # One solution with the force is the parabola −ν x²/2, its stress x c, and this constant.
    bend = (1 - C**2) * VELOCITY / rate
    constant = bend + (1 / prandtl - 1) * heat @ bend
    forced = VELOCITY * (ENTRY * C - rate * ENTRY**2 / 2) + constant
    return float(ShearFlow(rate, prandtl, -forced).mean_velocities()[0] - rate / 6)


def creep_flow(delta: float, prandtl: float) -> ShearFlow:
    """Under a gradient of 1 in the temperature along the plates, at a constant pressure.

    The gradient acts as the force −HEAT_FLUX_ALONG / 2. One solution is that force over Pr ν, and
    has no velocity.
    """
    rate = math.sqrt(2) * delta
    return ShearFlow(rate, prandtl, HEAT_FLUX_ALONG / (2 * prandtl * rate))


def fourier(delta: float, prandtl: float = 1) -> float:
    """The size of the heat flux, for plates whose temperatures differ by 1."""
    rate, isobaric = math.sqrt(2) * delta, TEMPERATURE - DENSITY
    kept = projection(DENSITY, DENSITY * C, TEMPERATURE) + (1 - prandtl) * projection(C * isobaric)
    layers = WallLayers(kept, rate, polynomials=4)
    # No gas crosses the channel. In place of its speed, the density that the right plate gives off
    # is unknown.
    polynomials = [isobaric * (ENTRY - C / (prandtl * rate)), TEMPERATURE, DENSITY, DENSITY * ENTRY]
    slope = np.linalg.solve(
        np.column_stack([*polynomials, layers.at_entry()]), TEMPERATURE * ENTRY
    )[0].real
    return float(slope / (prandtl * rate) * (WEIGHTS @ (C * isobaric) ** 2))


def slip_coefficient(prandtl: float = 1) -> float:
    """The slip length over √2 ε."""
    return WIDE * (1 / couette_flow(WIDE, prandtl).slope - 1) / 2


def creep_coefficient(prandtl: float) -> float:
    """The speed of the gas beyond the wall layer, over ε times the gradient of the temperature."""
    return math.sqrt(2) * WIDE * creep_flow(WIDE, prandtl).level


def jump_coefficient(prandtl: float) -> float:
    """The length of the temperature jump, over √2 ε."""
    flux_without_jump = 2.5 / (prandtl * math.sqrt(2) * WIDE)
    return WIDE * (flux_without_jump / fourier(WIDE, prandtl) - 1) / 2
