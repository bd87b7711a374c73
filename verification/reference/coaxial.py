"""Stress and heat between diffuse cylinders of the radii 1 and 2, under a weak drive.

With f = M (1 + h), and c in units of √(2θ), Shakhov's linearised equation is c · ∇h = δ (S − h):

    S = ρ + θ (c² − 3/2) + 2 c · u + (4/15) c · q (c² − 5/2).

The third velocity enters through the sums of h with the weights 1 and cz² − ½. Integrating along
straight rays gives an integral equation for ρ, θ, and the radial and azimuthal parts of u and q.
They are polynomials in a coordinate that crowds near both walls.
"""

import numpy as np

from verification.reference import Array
from verification.reference.quadrature import gauss_legendre, speeds

DENSITY, TEMPERATURE, RADIAL_VELOCITY, RADIAL_HEAT, SWIRL, AZIMUTHAL_HEAT, STRESS = range(7)
FIELDS, DEGREE = 6, 19


def polynomials(radius: Array) -> Array:
    """Chebyshev's, along a new last axis."""
    coordinate = np.arccos(np.clip(3 - 2 * radius, -1, 1)) * 2 / np.pi - 1
    return np.asarray(np.cos(np.arccos(coordinate)[..., None] * np.arange(DEGREE + 1)))


def angular_factors(cosine: Array, sine: Array) -> Array:
    """For each field and the stress, of a direction with this angle to the radius."""
    one = np.ones_like(cosine)
    return np.stack([one, one, cosine, cosine, sine, sine, cosine * sine], axis=-1)


def transfer(optical_length: Array, rate: float | None) -> Array:
    """What each field gives each moment along a ray: from the gas at `rate`, or from a wall."""
    c, weights = speeds(32, 8)
    c, weights = c / 2**0.5, weights * c / (weights @ c) / (2 * np.pi)
    one, zero, heat = c**0, 0 * c, np.stack([c * (c * c - 2), c])
    vectors = [[c, zero], heat]
    moments = [[one, zero], [2 / 3 * (c * c - 1), 2 / 3 * one], *vectors * 2, [2 * c * c, zero]]
    vectors = [[2 * c, zero], heat * [[4 / 15], [2 / 15]]]
    sources = [[one, zero], [c * c - 1, one / 2], *vectors * 2]
    arriving = np.exp(-optical_length[..., None] / c) * weights * (rate / c if rate else 1)
    return np.tensordot(arriving, np.einsum("mkc,nkc->cmn", moments, sources), 1)


def response(radius: float, delta: float) -> tuple[Array, Array]:
    """The moments at a radius, for each polynomial of each field and for the inner wall's."""
    nodes, weights = gauss_legendre(24)
    tangent = np.arcsin(1 / radius)  # rays within this angle come from the inner wall
    edges = np.array([0, tangent, np.pi / 2, np.pi])
    angles = (edges[:-1, None] + np.diff(edges)[:, None] * nodes).ravel()
    spans = (np.diff(edges)[:, None] * weights).ravel()
    angles, spans = np.concatenate([angles, -angles]), np.tile(spans, 2)

    along, miss = radius * np.cos(angles), radius * np.sin(angles)
    from_inner = np.abs(angles) < tangent
    on_inner = np.sqrt(np.maximum(1 - miss**2, 0))
    length = along + np.where(from_inner, -on_inner, np.sqrt(4 - miss**2))
    seen = angular_factors(np.cos(angles), np.sin(angles)) * spans[:, None]

    nodes, weights = gauss_legendre(40)
    back, steps = length[:, None] * nodes**2, length[:, None] * 2 * nodes * weights
    ahead = along[:, None] - back
    radii = np.hypot(ahead, miss[:, None])
    sent = angular_factors(ahead / radii, miss[:, None] / radii)[..., :FIELDS] * steps[..., None]
    of_gas = transfer(delta * back, delta) * seen[:, None, :, None] * sent[:, :, None, :]
    sent = angular_factors(on_inner, miss)[:, :FIELDS] * from_inner[:, None]
    return (
        np.tensordot(of_gas, polynomials(radii), ([0, 1], [0, 1])).reshape(FIELDS + 1, -1),
        np.einsum("amn,am,an->mn", transfer(delta * length, None), seen, sent),
    )


def stress_and_heat(delta: float) -> tuple[float, float]:
    """On the inner wall: the stress over p U/√2, and the heat flux over √2 p Δθ."""
    angles = np.pi * gauss_legendre(DEGREE + 1)[0]
    radii = (3 - np.cos(angles)) / 2
    of_gas, of_wall = (np.stack(each, 1) for each in zip(*(response(r, delta) for r in radii)))
    count = FIELDS * radii.size
    equations = np.kron(np.eye(FIELDS), polynomials(radii)) - of_gas[:FIELDS].reshape(count, count)
    fields = np.linalg.solve(equations, of_wall[:FIELDS].reshape(count, FIELDS))

    # The outer wall gives off M. The density of the inner one is such that no mass passes.
    gas_part, wall_part = response(1, delta)
    on_wall = gas_part @ fields + wall_part
    density = -on_wall[RADIAL_VELOCITY, TEMPERATURE] / on_wall[RADIAL_VELOCITY, DENSITY]
    heat = on_wall[RADIAL_HEAT, TEMPERATURE] + density * on_wall[RADIAL_HEAT, DENSITY]
    return float(on_wall[STRESS, SWIRL]), float(heat)
