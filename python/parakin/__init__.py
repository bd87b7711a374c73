"""Parakin solves kinetic equations, in parallel in space and time.

    result = parakin.run(parakin.example("sod"), {"model.knudsen": 1e-3})
    result.density.sel(t=0.25).plot()

`python -m parakin --help` lists the commands. Only solving needs the compiled extension, so the
package loads the extension and xarray at their first use.
"""

from parakin.datasets import open
from parakin.errors import InputError, ParakinWarning, RunError, Stopped
from parakin.program import example, examples
from parakin.refinement import Refinement, refine
from parakin.running import run
from parakin.sweeping import last, pick, sweep
from parakin.units import Units

__all__ = [
    "InputError",
    "ParakinWarning",
    "Refinement",
    "RunError",
    "Stopped",
    "Units",
    "example",
    "examples",
    "last",
    "open",
    "pick",
    "refine",
    "run",
    "sweep",
]
