#!/usr/bin/env python3
"""Draws Parakin results.

  plot.py sod.h5 sod.kinetic.h5 --times 0.1 0.5     moments, overlaid
  plot.py sod.h5 sod.kinetic.h5 --show difference   each run less the last
  plot.py sod.h5 --show map                         moments over x and t
  plot.py sod.h5 sod.kinetic.h5 --show convergence  errors by iteration; the true error needs
                                                    a kinetic run and output.iterates
  plot.py two-stream.h5 --show phase                f over x and vx; needs output.distribution
  plot.py landau.h5 --show energy                   the energy of the Poisson field
"""

import interpreter  # noqa: F401

import argparse
from pathlib import Path

import figures
from results import Result, ToolError, run_tool

KINDS = ("moments", "difference", "map", "convergence", "phase", "energy")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("files", metavar="RESULT.h5", nargs="+", type=Path)
    parser.add_argument("--show", choices=KINDS, default="moments")
    parser.add_argument(
        "--times",
        metavar="T",
        nargs="+",
        type=float,
        help="the nearest slice boundaries are drawn (default: three times)",
    )
    parser.add_argument(
        "--fields",
        metavar="NAME",
        nargs="+",
        default=figures.DEFAULT_FIELDS,
        help="datasets over t and x (default: density velocity_x temperature)",
    )
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        help="a PNG, PDF or SVG file (default: named after the first result)",
    )
    arguments = parser.parse_args()

    results = [Result(file) for file in arguments.files]
    end = min(result["t"][-1] for result in results)
    times = arguments.times or [0.25 * end, 0.5 * end, end]
    for field in arguments.fields:
        if any(result[field].shape != result["density"].shape for result in results):
            raise ToolError(f"{field} is not a dataset over t and x")

    if arguments.show == "moments":
        figure = figures.profiles(results, times, arguments.fields)
    elif arguments.show == "difference":
        if len(results) < 2:
            raise ToolError("a difference needs two or more results")
        figure = figures.profiles(results[:-1], times, arguments.fields, reference=results[-1])
    elif arguments.show == "map":
        figure = figures.maps(results, arguments.fields)
    elif arguments.show == "phase":
        figure = figures.phase_space(results, arguments.times)
    elif arguments.show == "energy":
        figure = figures.field_energy(results)
    else:
        figure = figures.convergence(results)

    ending = ".png" if arguments.show == "moments" else f".{arguments.show}.png"
    figures.save(figure, arguments.output or Path(results[0].path.stem + ending))


if __name__ == "__main__":
    run_tool(main)
