#!/usr/bin/env python3
"""Runs the examples, and draws the pictures of the manual's gallery."""

import argparse
import tempfile
from pathlib import Path

import interpreter  # noqa: F401
import package_path  # noqa: F401

import numpy as np
from matplotlib.figure import Figure

from parakin import figures, plane_figures
from parakin.errors import run_tool
from parakin.program import example, examples, solve
from parakin.results import Result

# What each example shows, unless that is its density.
FIELDS = {
    "velocity_y": (
        "couette",
        "poiseuille",
        "stokes-layer",
        "heated-plate",
        "graded-channel",
        "viscous-slip",
    ),
    "velocity_x": (
        "slow-cavity",
        "vortex",
        "plasma-wave",
        "ghia-cavity",
        "thermal-slip",
        "knudsen-pump",
        "pressure-channel",
    ),
    "mach": ("wing",),
    "temperature": (
        "fourier",
        "blast",
        "cavity",
        "hot-box",
        "thermal-creep",
        "spinning-body",
        "temperature-jump",
        "coaxial-cylinders",
        "hypersonic-cylinder",
    ),
}
STREAMLINES = {"cavity": "heat", "hot-box": "heat", "quadrants": "none", "knudsen-pump": "none"}


def draw(name: str, result: Result) -> Figure:
    words = (name, name.removeprefix("boltzmann-"), name.removesuffix("-steady"))
    field = next((key for key, names in FIELDS.items() if set(words) & set(names)), "density")
    times = result["t"]
    if "y" in result:
        return plane_figures.fields(
            [result], times[-1:].tolist(), [field], STREAMLINES.get(name, "velocity")
        )
    if name == "landau":
        return figures.field_energy([result])
    if name in ("two-stream", "driven-sheath"):
        return figures.phase_space([result], times[-1:].tolist())

    figure, ((axis,),) = figures.panels(1, 1)
    if name == "boltzmann-relaxation":
        for flux in ("stress_xx", "heat_flux_x"):
            axis.semilogy(times, np.abs(result[flux][:, 0]), label=figures.LABELS[flux])
        axis.set_xlabel("t")
    else:
        style = ".-" if "spacing" in example(name).read_text() else "-"
        for index in np.unique(np.linspace(0, len(times) - 1, 4).round().astype(int)):
            axis.plot(result["x"], result.row(field, index), style, label=f"t = {times[index]:.3g}")
        axis.set(xlabel="x", ylabel=figures.LABELS[field])
    if len(times) > 1:
        axis.legend(fontsize="small")
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", metavar="NAME", nargs="*", default=examples())
    parser.add_argument("--directory", type=Path, default=Path("gallery"))
    arguments = parser.parse_args()
    arguments.directory.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        for name in arguments.names:
            words = [] if "mode: steady" in example(name).read_text() else ["mode=kinetic"]
            words += ["output.marginal=all"] if name == "two-stream" else []
            figure = draw(name, solve(example(name), Path(scratch, f"{name}.h5"), words))
            figure.set_size_inches(3.8, 2.7)
            figure.axes[0].set_title("")
            figures.save(figure, arguments.directory / f"{name}.png")


if __name__ == "__main__":
    run_tool(main)
