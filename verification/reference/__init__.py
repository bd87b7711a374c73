"""The independent solvers behind our reference values. They use NumPy, and nothing of Parakin's."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
