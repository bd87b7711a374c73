"""The reference values that the tests and studies hold Parakin to, and that the solvers here give.

The channels and the cavity are listed by the rarefaction δ = 1/(√2 ε).
"""

import csv
import math
from pathlib import Path

# The stress over its free-molecular value, with BGK. The value at δ = 10 is also Jiang and Luo's.
COUETTE = {0.1: 0.9258, 1: 0.6007, 10: 0.0415560778 * 2 * math.sqrt(math.pi)}
# The flow rate: √2 times the mean velocity, over the force.
POISEUILLE = {0.01: 3.050, 0.1: 2.0328, 1: 1.5386, 10: 2.7686, 100: 17.693}
POISEUILLE_SHAKHOV = {0.1: 2.0395, 1: 1.5536, 10: 2.7799}
# The heat flux over its free-molecular value, with BGK.
FOURIER = {0.1: 0.9352, 1: 0.6409, 10: 0.1758}
# BGK's slip length over √2 ε.
SLIP_COEFFICIENT = 1.01619
# The coefficients of a half space with Shakhov's operator. The two lengths are over √2 ε.
SHAKHOV_SLIP, SHAKHOV_CREEP, SHAKHOV_JUMP = 1.01837, 1.17472, 1.95407
# ∫ |ux| dy on x = ½, over the speed of a slow lid, with BGK.
CAVITY = {0.1: 0.0974, 1: 0.1046, 10: 0.1448}
# Coaxial cylinders with R₂ = 2 R₁ and Shakhov's operator: the inner one's stress over p U/√2,
# and its heat flux over √2 p Δθ.
COAXIAL = {0.1: (0.55759, 0.55385), 1: (0.49710, 0.47355), 10: (0.19853, 0.18810)}
# Clausing's transmission of a plane channel without collisions, by its length over its height.
CLAUSING = {1: 0.68438, 2: 0.54206, 5: 0.35641}

# Landau damping at k = 0.5, and the growth of two streams of the speeds ±2.4 at k = 0.2.
LANDAU_FREQUENCY, LANDAU_RATE = 1.415662, -0.153359
TWO_STREAM_RATE = 0.225844

# With the paper's choices: the successive error in some iterations, and the number of iterations.
SUCCESSIVE_ERRORS = {
    "sod": {1: 1.271e-1, 10: 1.124e-3, 20: 8.387e-6},
    "blast": {1: 3.040e-1, 5: 1.114e-2, 10: 6.989e-4},
    "beams": {3: 1.268e-5, 6: 2.730e-7, 9: 2.035e-8},
}
PAPER_ITERATIONS = {"sod": 36, "blast": 10, "beams": 9}
# With the defaults on 32 slices, by case and ε: the iterations for each time.fine_steps.
ITERATIONS = {
    ("beams", 1e-5): {800: 3, 1: 3},
    ("sod", 1e-4): {800: 4, 1: 4},
    ("sod", 1e-3): {800: 6, 1: 7},
    ("sod", 1e-2): {800: 14, 1: 15},
    ("blast", 1e-2): {800: 18, 1: 18},
}


def final_cells(case: str, run: str) -> dict[int, dict[str, float]]:
    """Seven cells at t = 0.5 in one of the paper's tests, each with its values by name."""
    with Path(__file__).with_name("scheme.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row.pop("run") == f"{case}_{run}"]
    cells = [int(row.pop("cell")) for row in rows]
    return {
        cell: {name: float(value) for name, value in row.items() if value}
        for cell, row in zip(cells, rows)
    }
