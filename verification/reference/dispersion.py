"""The roots of the dispersion relation of a plasma without collisions, whose Debye length is 1.

A wave exp(ikx − iωt) in Maxwellian streams of temperature 1, with equal densities, has

    k² + mean over the streams of ∫ s exp(−s²/2 + i (ω/k − u) s) ds = 0,

where s runs from 0 to ∞ and u is a stream's speed. This form holds for damped waves too.
"""

from collections.abc import Sequence

import numpy as np

from verification.reference.quadrature import gauss_legendre


def frequency(wave_number: float, streams: Sequence[float], guess: complex) -> complex:
    """The ω near a guess, by Newton's method. Its imaginary part is the rate of growth."""
    nodes, weights = gauss_legendre(120)
    s, ds = 12 * nodes, 12 * weights
    spread = ds * s * np.exp(-s * s / 2) * np.exp(-1j * np.outer(streams, s)).mean(axis=0)
    for _ in range(30):
        terms = spread * np.exp(1j * guess / wave_number * s)
        guess -= (wave_number**2 + terms.sum()) / (1j / wave_number * (s * terms).sum())
    return complex(guess)
