"""Nodes and weights for the integrals of the reference solvers."""

import numpy as np

from verification.reference import Array


def gauss_legendre(count: int) -> tuple[Array, Array]:
    """The nodes in (0, 1), and weights whose sum is 1, by the method of Golub and Welsch."""
    k = np.arange(1, count)
    nodes, vectors = np.linalg.eigh(np.diag(k / np.sqrt(4 * k * k - 1), -1))
    return (1 + nodes) / 2, vectors[0] ** 2


def speeds(count: int, greatest: float) -> tuple[Array, Array]:
    """Speeds that crowd near 0, and their weights times exp(−c²/2), up to a constant factor."""
    nodes, weights = gauss_legendre(count)
    c = greatest * nodes**2
    return c, weights * nodes * np.exp(-c * c / 2)
