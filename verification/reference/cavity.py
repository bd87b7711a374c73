"""The steady flow in a unit square of diffuse walls, under a slow lid.

With f = M (1 + h), the linearised BGK equation is

    cx ∂x h + cy ∂y h = ν (K h − h),    ν = √2 δ,

where K keeps the conserved part of h. The third velocity enters through the polynomials 1 and
(cz² − 1)/√2. The scheme is the diamond difference on discrete ordinates. Its unknowns, the moments
of the cells and the densities that the walls give off, are found by GMRES.

The nodes form four quadrants, along an axis (2, 2) for the signs of cx and cy. Each quadrant sees
the square mirrored so that its molecules fly up and to the right.
"""

import math
from collections.abc import Callable

import numpy as np

from verification.reference import Array
from verification.reference.quadrature import gauss_legendre, speeds


def mirrored(cells: Array) -> Array:
    """Takes an array over (x, y, sign of cx, sign of cy, ...) to each quadrant's view, or back."""
    view = cells.copy()
    view[:, :, 1] = view[::-1, :, 1]
    view[:, :, :, 1] = view[:, ::-1, :, 1]
    return view


def gmres(apply: Callable[[Array], Array], right: Array) -> Array:
    """The x for which apply(x) is `right`, to a relative residual of 1e-7."""
    most, size = 400, np.linalg.norm(right)
    basis, hessenberg = [right / size], np.zeros((most + 1, most))
    for k in range(most):
        image = apply(basis[k])
        for j, direction in enumerate(basis):
            hessenberg[j, k] = direction @ image
            image -= hessenberg[j, k] * direction
        hessenberg[k + 1, k] = np.linalg.norm(image)
        basis.append(image / hessenberg[k + 1, k])
        matrix, target = hessenberg[: k + 2, : k + 1], np.eye(k + 2)[0]
        amounts = np.linalg.lstsq(matrix, target, rcond=None)[0]
        if np.linalg.norm(matrix @ amounts - target) < 1e-7:
            return np.asarray(size * amounts @ basis[:-1])
    raise ArithmeticError("GMRES has not converged")


class Cavity:
    def __init__(self, delta: float, cells: int, speed_count: int, angle_count: int) -> None:
        self.rate, self.cells = math.sqrt(2) * delta, cells
        speed, speed_weights = speeds(speed_count, greatest=5.5)
        angle, angle_weights = gauss_legendre(angle_count)
        # The last axis holds all nodes of a quadrant for the first polynomial, then for the second.
        self.cx = np.tile(np.outer(speed, np.cos(angle * math.pi / 2)).ravel(), 2)
        self.cy = np.tile(np.outer(speed, np.sin(angle * math.pi / 2)).ravel(), 2)
        weights = np.tile(np.outer(speed * speed_weights, angle_weights).ravel(), 2)
        self.weights = weights / (2 * weights.sum())
        self.density = np.repeat([1.0, 0.0], len(weights) // 2)

        sign = np.array([1.0, -1.0])
        self.velocity_x = sign[:, None, None] * self.cx * self.density
        velocity_y = sign[:, None] * self.cy * self.density
        squared = self.cx**2 + self.cy**2
        mean_squared = 4 * self.weights @ (squared * self.density)
        energy = np.where(self.density, (squared - mean_squared) / 2, math.sqrt(0.5))
        parts = (self.density, self.velocity_x, velocity_y, energy)
        conserved = np.array([np.broadcast_to(part, (2, 2, len(weights))) for part in parts])
        sizes = np.sqrt((conserved**2 @ self.weights).sum(axis=(1, 2)))
        self.conserved = conserved / sizes[:, None, None, None]  # orthonormal

    def transport(self, unknowns: Array, lid: float) -> Array:
        """The moments and wall densities after one free flight from those in `unknowns`."""
        n = self.cells
        moments, walls = unknowns[: 4 * n * n].reshape(n, n, 4), unknowns[4 * n * n :]
        left, right, bottom, top = walls.reshape(4, n, 1) * self.density
        source = self.rate * mirrored(np.tensordot(moments, self.conserved, 1))
        # h on the faces that each row and each column of cells has reached.
        rows = np.array([[left, left[::-1]], [right, right[::-1]]]).transpose(2, 0, 1, 3)
        columns = np.array([[bottom, top], [bottom[::-1], top[::-1]]]).transpose(2, 0, 1, 3)
        columns[:, :, 1] += lid * self.velocity_x[:, 0]

        h, along_x, along_y = np.empty_like(source), 2 * n * self.cx, 2 * n * self.cy
        for diagonal in range(2 * n - 1):
            i = np.arange(max(0, diagonal - n + 1), min(n, diagonal + 1))
            j = diagonal - i
            entering = source[i, j] + along_x * rows[j] + along_y * columns[i]
            h[i, j] = middle = entering / (self.rate + along_x + along_y)
            rows[j], columns[i] = 2 * middle - rows[j], 2 * middle - columns[i]

        moments = np.tensordot(mirrored(h), self.conserved * self.weights, ((2, 3, 4), (1, 2, 3)))
        flux_x, flux_y = (self.weights * self.density * c for c in (self.cx, self.cy))
        on_sides, on_ends = rows @ flux_x / flux_x.sum(), columns @ flux_y / flux_y.sum()
        on_right, on_left = (on_sides[:, :, 0] + on_sides[::-1, :, 1]).T / 2
        on_top, on_bottom = (on_ends[:, 0] + on_ends[::-1, 1]).T / 2
        return np.concatenate([moments.ravel(), on_left, on_right, on_bottom, on_top])


def flow_rate(delta: float, cells: int = 81, speed_count: int = 8, angle_count: int = 24) -> float:
    """∫ |ux| dy on x = ½, over the speed of the lid. The number of cells is odd."""
    cavity = Cavity(delta, cells, speed_count, angle_count)
    driven = cavity.transport(np.zeros(4 * cells * (cells + 1)), lid=1)
    solution = gmres(lambda unknowns: unknowns - cavity.transport(unknowns, lid=0), driven)
    velocity_x = solution[: 4 * cells * cells].reshape(cells, cells, 4)[cells // 2, :, 1]
    return float(np.abs(velocity_x).mean())
