"""The bodies of a result in two space dimensions: their outlines, and the loads along them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from parakin.errors import ToolError
from parakin.figures import LINE_STYLES, name_of, panels
from parakin.results import Array, Result

BODY_COLOUR = "0.6"
LOADS = {"pressure": "pressure", "shear": "shear, clockwise", "heat_flux": "heat flux"}


def end_points(result: Result) -> Array:
    """The two ends of each piece of surface, in clockwise order, as (piece, end, axis)."""
    middles = np.stack([result["surface/x"], result["surface/y"]], axis=-1)
    tangents = np.stack([result["surface/normal_y"], -result["surface/normal_x"]], axis=-1)
    halves = 0.5 * result["surface/area"][:, None] * tangents
    return np.stack([middles - halves, middles + halves], axis=1)


def behind(corners: Sequence[Array], piece: Array) -> list[Array]:
    """The part of a convex polygon on the body's side of a piece's line."""
    (along_x, along_y), start = piece[1] - piece[0], piece[0]
    heights = [along_x * (y - start[1]) - along_y * (x - start[0]) for x, y in corners]
    kept = []
    for n, (corner, height) in enumerate(zip(corners, heights)):
        if height * heights[n - 1] < 0:
            kept.append(corner + height / (height - heights[n - 1]) * (corners[n - 1] - corner))
        if height <= 0:
            kept.append(corner)
    return kept


def solid_parts(result: Result) -> list[list[Array]]:
    """The polygons that bodies take up in the cut cells.

    A body is convex in a cell, or else the gas is. The one whose area fits the cell is taken.
    """
    pieces, faces_x, faces_y = end_points(result), result.faces("x"), result.faces("y")
    solid = 1 - result["gas_fraction"]
    columns = np.searchsorted(faces_x[1:-1], result["surface/x"])
    rows = np.searchsorted(faces_y[1:-1], result["surface/y"])
    by_cell: dict[tuple[int, int], list[Array]] = {}
    for piece, j, i in zip(pieces, rows, columns):
        by_cell.setdefault((j, i), []).append(piece)

    polygons = []
    for (j, i), own in by_cell.items():
        cell = [
            np.array([faces_x[i + a], faces_y[j + b]]) for a, b in ((0, 0), (1, 0), (1, 1), (0, 1))
        ]
        convex = cell
        for piece in own:
            convex = behind(convex, piece)
        x, y = np.reshape(convex, (-1, 2)).T
        area = 0.5 * (x @ np.roll(y, -1) - y @ np.roll(x, -1))
        if area > (solid[j, i] - 0.05) * np.prod(cell[2] - cell[0]):
            polygons.append(convex)
        else:
            polygons += [behind(cell, piece) for piece in own]
    return [polygon for polygon in polygons if len(polygon) > 2]


def draw_bodies(axis: Axes, result: Result) -> None:
    """Covers the solid parts of the cut cells, and draws the outlines. Older results have none."""
    if "surface" not in result:
        return
    axis.add_collection(PolyCollection(solid_parts(result), color=BODY_COLOUR, lw=0.4, zorder=3))
    outline = LineCollection(end_points(result), color="black", lw=0.8, capstyle="round", zorder=4)
    axis.add_collection(outline)


def loads(results: Sequence[Result], times: Sequence[float]) -> Figure:
    """The loads against the length along each body's surface, with a column for each body.

    The mass flux is drawn too if any gas passes.
    """
    for result in results:
        if "surface/pressure" not in result:
            raise ToolError(
                f"{result.path} has no loads on a surface; that takes a body, a kinetic solver, "
                "and a result of this release"
            )
    shown = dict(LOADS)
    if any(
        np.nanmax(np.abs(each["surface/mass_flux"])) > 1e-9 * np.nanmax(each["surface/pressure"])
        for each in results
    ):
        shown["mass_flux"] = "mass flux"
    bodies = np.unique(np.concatenate([result["surface/body"] for result in results]))
    figure, axes = panels(len(shown), len(bodies), sharex="col")
    for column, body in zip(axes.T, bodies):
        for number, result in enumerate(results):
            own = result["surface/body"] == body
            lengths = result["surface/area"][own]
            for axis, (name, label) in zip(column, shown.items()):
                for time in times:
                    axis.plot(
                        np.cumsum(lengths) - lengths / 2,
                        result.at(f"surface/{name}", time)[own],
                        LINE_STYLES[number % len(LINE_STYLES)],
                        label=f"{name_of(result, results)}: {result.time_label(time)}",
                    )
                axis.set_ylabel(label)
        column[0].set_title(f"body {body:.0f}")
        column[-1].set_xlabel("length along the surface, clockwise")
    axes[0, 0].legend()
    return figure
