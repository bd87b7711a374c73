"""Draws Parakin results.

  plot.py sod.h5 sod.kinetic.h5 --times 0.1 0.5     moments, overlaid
  plot.py sod.h5 sod.kinetic.h5 --show difference   each run less the last
  plot.py sod.h5 --show map                         moments over x and t
  plot.py sod.h5 sod.kinetic.h5 --show convergence  errors by iteration; the true error needs
                                                    a kinetic run and output.iterates
  plot.py cavity.steady.h5 --show convergence       the estimated error against the tolerance
  plot.py two-stream.h5 --show phase                f over x and vx; needs output.marginal
  plot.py landau.h5 --show energy                   the energy of the Poisson field
  plot.py cavity.h5 --lines heat                    in 2D: fields, with streamlines by default
  plot.py cavity.h5 --cut x=0.5 y=0.5               in 2D: fields along lines
  plot.py cylinder.h5 --show surface                in 2D: pressure, shear and heat along bodies
"""

import argparse
from pathlib import Path

from matplotlib.figure import Figure

from parakin import figures, plane_figures, surface_figures
from parakin.errors import ToolError
from parakin.results import Result

KINDS = ("moments", "difference", "map", "convergence", "phase", "energy", "surface")


def line_of(text: str) -> tuple[str, float]:
    across, _, place = (word.strip() for word in text.partition("="))
    try:
        return {"x": "x", "y": "y"}[across], float(place)
    except (KeyError, ValueError):
        raise argparse.ArgumentTypeError(f"{text} is not a line such as x=0.5") from None


def draw_plane(results: list[Result], times: list[float], arguments: argparse.Namespace) -> Figure:
    if arguments.show == "surface":
        return surface_figures.loads(results, times)
    if arguments.show not in ("moments", "difference"):
        raise ToolError(f"--show {arguments.show} is for results in one space dimension")
    if arguments.show == "difference" and arguments.cut:
        raise ToolError("--cut overlays the results, and takes no --show difference")
    if arguments.cut:
        return plane_figures.cuts(results, times, arguments.fields, arguments.cut)
    reference = results.pop() if arguments.show == "difference" else None
    return plane_figures.fields(results, times, arguments.fields, arguments.lines, reference)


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
        help="the nearest output times are drawn (default: three times, and in 2D the last)",
    )
    parser.add_argument(
        "--fields",
        metavar="NAME",
        nargs="+",
        default=figures.DEFAULT_FIELDS,
        help="datasets over time and space (default: density velocity_x temperature)",
    )
    parser.add_argument(
        "--lines",
        choices=(*plane_figures.VECTORS, "none"),
        default="velocity",
        help="drawn over the fields of 2D",
    )
    parser.add_argument(
        "--cut",
        metavar="x=X",
        nargs="+",
        type=line_of,
        help="lines of a 2D result, as x=0.5 or y=0",
    )
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        help="a PNG, PDF or SVG file (default: named after the first result)",
    )
    arguments = parser.parse_args()

    results = [Result(file) for file in arguments.files]
    planar = "y" in results[0]
    if any(("y" in result) != planar for result in results):
        raise ToolError("results in one and in two space dimensions cannot be drawn together")
    if not planar and (arguments.cut or arguments.show == "surface"):
        option = "--cut" if arguments.cut else "--show surface"
        raise ToolError(f"{option} is for results in two space dimensions")
    if arguments.show == "difference" and len(results) < 2:
        raise ToolError("a difference needs two or more results")
    clocks = [result["t"] for result in results if result.follows_time] or [results[0]["t"]]
    start, end = max(clock[0] for clock in clocks), min(clock[-1] for clock in clocks)
    parts = (1,) if planar or start == end else (0.25, 0.5, 1)
    times = arguments.times or [start + part * (end - start) for part in parts]
    for field in arguments.fields:
        if any(result[field].shape != result["density"].shape for result in results):
            raise ToolError(f"{field} is not a dataset over t and {'y and ' * planar}x")

    if planar and arguments.show != "convergence":
        figure = draw_plane(results, times, arguments)
    elif arguments.show == "moments":
        figure = figures.profiles(results, times, arguments.fields)
    elif arguments.show == "difference":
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
    ending = ".cut.png" if arguments.cut else ending
    figures.save(figure, arguments.output or Path(results[0].path.stem + ending))
