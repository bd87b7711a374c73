"""The exact flow round a convex body in a stream without collisions, for ρ = θ = 1."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


class Loads(NamedTuple):
    """For a unit of area. The shear is along the tangent (ny, −nx)."""

    pressure: Array
    shear: Array
    heat_flux: Array


def arriving_mass(speed: float, normal_x: Array) -> Array:
    """The mass flux onto a wall from a stream along x. The normal points into the gas."""
    s = -speed * normal_x / math.sqrt(2)
    reaching = 1 + np.vectorize(math.erf)(s)
    return np.asarray((np.exp(-s * s) + math.sqrt(math.pi) * s * reaching) / math.sqrt(2 * math.pi))


def loads(speed: float, normal_x: Array, normal_y: Array, temperature: float | None) -> Loads:
    """On a diffuse wall of this temperature, or without one on a mirror."""
    across = -speed * normal_x
    share = (1 + np.vectorize(math.erf)(across / math.sqrt(2))) / 2
    mass = arriving_mass(speed, normal_x)
    pressure = across * mass + share
    if temperature is None:
        return Loads(2 * pressure, 0 * mass, 0 * mass)
    energy = (mass * (speed**2 + 4) + across * share) / 2
    return Loads(
        pressure + mass * math.sqrt(math.pi * temperature / 2),
        mass * speed * normal_y,
        energy - 2 * temperature * mass,
    )


def force(speed: float, corners: Array, temperature: float | None) -> Array:
    """The drag and the lift of a convex polygon, whose corners go clockwise."""
    sides = np.roll(corners, -1, axis=0) - corners
    along_x, along_y = (sides / np.hypot(*sides.T)[:, None]).T
    pressure, shear, _ = loads(speed, -along_y, along_x, temperature)
    return np.asarray(shear @ sides + pressure @ (sides[:, ::-1] * [1, -1]))


def density_round_cylinder(speed: float, x: Array, y: Array) -> Array:
    """Outside a diffuse cylinder of radius 1 and temperature 1 at the origin.

    Molecules come straight from the stream, except from the directions in which the cylinder lies.
    """
    distance = np.maximum(np.hypot(x, y), 1)[..., None]
    across = (np.arange(400) + 0.5) / 200 - 1
    half_angle = np.arcsin(1 / distance)
    off_centre = half_angle * across
    direction = np.arctan2(y, x)[..., None] + off_centre  # of the molecules' flight
    normal = direction - np.arcsin(distance * np.sin(off_centre))  # where they left the wall
    emitted = math.sqrt(2 * math.pi) * arriving_mass(speed, np.cos(normal))
    # The density for a unit of angle is that of a flux onto a wall that faces the molecules.
    hidden = math.sqrt(2 * math.pi) * arriving_mass(speed, -np.cos(direction))
    hidden *= np.exp(-((speed * np.sin(direction)) ** 2) / 2)
    return np.asarray(1 + (half_angle * (emitted - hidden)).mean(axis=-1) / math.pi)
