"""The figures of results in two space dimensions."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from parakin.errors import ToolError
from parakin.figures import LABELS, LINE_STYLES, name_of, panels
from parakin.results import Array, Result
from parakin.surface_figures import BODY_COLOUR, draw_bodies

VECTORS = {"velocity": "velocity", "heat": "heat_flux"}


def on_even_points(result: Result, components: Sequence[Array]) -> list[Array]:
    """x, y and a vector's components at evenly spaced points, which streamlines need.

    The points are as close as the narrowest cells, but on graded cells there are at most 500.
    """
    points = []
    for axis, along in (("x", 1), ("y", 0)):
        centres, widths = result[axis], result.widths(axis)
        graded = np.ptp(widths) > 1e-9 * widths.min()
        count = min(500, round(np.ptp(centres) / widths.min()) + 1) if graded else len(centres)
        even = np.linspace(centres[0], centres[-1], count)
        if graded:
            interpolate = partial(np.interp, even, centres)
            components = [np.apply_along_axis(interpolate, along, each) for each in components]
        points.append(even)
    return [*points, *components]


def fields(
    results: Sequence[Result],
    times: Sequence[float],
    names: Sequence[str],
    lines: str,
    reference: Result | None = None,
) -> Figure:
    """Each field over x and y, with the lines of the velocity or of the heat flux."""
    rows = [(result, time) for result in results for time in times]
    figure, axes = panels(len(rows), len(names))
    width, height = (results[0].widths(axis).sum() for axis in "xy")
    shape = float(np.clip(height / width, 0.3, 1.5))
    figure.set_size_inches(4.4 * len(names), len(rows) * (0.9 + 3.1 * shape))
    colours = colormaps["viridis"].with_extremes(bad=BODY_COLOUR)
    for row, (result, time) in zip(axes, rows):
        x, y, index = result.faces("x"), result.faces("y"), result.nearest(time)
        for axis, name in zip(row, names):
            values = result.at(name, time, reference)
            mesh = axis.pcolormesh(x, y, values, cmap=colours, rasterized=True)
            figure.colorbar(mesh, ax=axis, label=LABELS.get(name, name))
            limits = {"xlim": axis.get_xlim(), "ylim": axis.get_ylim()}
            if lines in VECTORS and min(values.shape) > 1:
                along = [result.row(f"{VECTORS[lines]}_{a}", index) for a in "xy"]
                axis.streamplot(
                    *on_even_points(result, along), color="white", linewidth=0.6, density=0.8
                )
            draw_bodies(axis, result)
            title = f"{name_of(result, results)}: {result.time_label(time)}"
            axis.set(title=title, xlabel="x", ylabel="y", **limits)
            axis.set_box_aspect(shape)
    if reference is not None:
        figure.suptitle("Difference from" + name_of(reference, [reference]))
    return figure


def cut_through(result: Result, values: Array, across: str, place: float) -> Array:
    """The values on the line where x or y is `place`, between the nearest centres."""
    centres, faces = result[across], result.faces(across)
    margin = 1e-9 * np.ptp(faces) if len(centres) > 1 else np.inf
    if not faces[0] - margin <= place <= faces[-1] + margin:
        raise ToolError(f"{result.path} has no {across} = {place:g}")
    return np.array([np.interp(place, centres, v) for v in (values if across == "x" else values.T)])


def cuts(
    results: Sequence[Result],
    times: Sequence[float],
    names: Sequence[str],
    places: Sequence[tuple[str, float]],
) -> Figure:
    """Each field along each line, which is given as ("x", 0.5) for x = 0.5."""
    figure, axes = panels(len(names), len(places), sharex="col")
    for column, (across, place) in zip(axes.T, places):
        along = "y" if across == "x" else "x"
        for axis, name in zip(column, names):
            for number, result in enumerate(results):
                for time in times:
                    profile = cut_through(result, result.at(name, time), across, place)
                    label = f"{name_of(result, results)}: {result.time_label(time)}"
                    axis.plot(
                        result[along], profile, LINE_STYLES[number % len(LINE_STYLES)], label=label
                    )
            axis.set_ylabel(LABELS.get(name, name))
        column[0].set_title(f"{across} = {place:g}")
        column[-1].set_xlabel(along)
    axes[0, 0].legend()
    return figure
