"""The figures that the tools share."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from parakin.errors import ToolError
from parakin.results import Array, Result

LABELS = {
    "density": r"density $\rho$",
    "velocity_x": r"velocity $u_x$",
    "velocity_y": r"velocity $u_y$",
    "velocity_z": r"velocity $u_z$",
    "temperature": r"temperature $\theta$",
    "pressure": "pressure $p$",
    "mach": "Mach number",
    "stress_xx": r"stress $\sigma_{xx}$",
    "stress_xy": r"stress $\sigma_{xy}$",
    "heat_flux_x": r"heat flux $q_x$",
    "heat_flux_y": r"heat flux $q_y$",
    "field": "field $E$",
}
DEFAULT_FIELDS = ("density", "velocity_x", "temperature")
LINE_STYLES = ("-", "--", "-.", ":")


def panels(rows: int, columns: int, **options: Any) -> tuple[Figure, Any]:
    """A figure and its axes, always as a two-dimensional array."""
    size = (max(5.5, 3.7 * columns), 4.0 if rows == 1 else 2.6 * rows)
    figure = Figure(figsize=size, layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **options)


def save(figure: Figure, path: Path) -> None:
    if path.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise ToolError(f"{path}: the name must end in .png, .pdf or .svg")
    figure.savefig(path, dpi=100)
    print(f"Wrote {path}")


def name_of(result: Result, among: Sequence[Result]) -> str:
    """A label for a file, in which Matplotlib finds no markup."""
    unique = sum(other.path.stem == result.path.stem for other in among) == 1
    return " " + (result.path.stem if unique else str(result.path)).replace("$", r"\$")


def edges_between(points: Array) -> Array:
    """Edges halfway between some times or velocity nodes, and as far beyond the first and last."""
    padded = np.pad(points, 1, mode="reflect", reflect_type="odd")
    return np.asarray((padded[1:] + padded[:-1]) / 2)


def profiles(
    results: Sequence[Result],
    times: Sequence[float],
    fields: Sequence[str],
    reference: Result | None = None,
) -> Figure:
    """Each field against x at each time, or its difference from a reference run."""
    figure, axes = panels(len(fields), len(times), sharex=True, sharey="row")
    clock = next((result for result in results if result.follows_time), None)
    for column, time in enumerate(times):
        shown = time if clock is None else clock["t"][clock.nearest(time)]
        title = (clock or results[0]).time_label(shown)
        axes[0, column].set_title(title)
        axes[-1, column].set_xlabel("x")
        for number, result in enumerate(results):
            label = name_of(result, results)
            if result.time_label(shown) != title:
                label += f" ({result.time_label(shown)})"
            for row, field in enumerate(fields):
                values = result.at(field, shown, reference)
                axes[row, column].plot(
                    result["x"], values, LINE_STYLES[number % len(LINE_STYLES)], label=label
                )
                axes[row, 0].set_ylabel(LABELS.get(field, field))
        labels = axes[0, column].get_legend_handles_labels()[1]
        if column == 0 or any("(t = " in label for label in labels):
            axes[0, column].legend()
    if reference is not None:
        figure.suptitle("Difference from" + name_of(reference, [reference]))
    return figure


def maps(results: Sequence[Result], fields: Sequence[str]) -> Figure:
    """Each field over x and t."""
    figure, axes = panels(len(results), len(fields), sharex=True)
    for row, result in enumerate(results):
        if not result.follows_time:
            raise ToolError(f"{result.path} is a steady flow, and has no course in time to map")
        axes[row, 0].set_ylabel("t")
        for column, field in enumerate(fields):
            axis = axes[row, column]
            mesh = axis.pcolormesh(
                result.faces("x"), edges_between(result["t"]), result[field], rasterized=True
            )
            figure.colorbar(mesh, ax=axis)
            axis.set(title=f"{name_of(result, results)}: {LABELS.get(field, field)}", xlabel="x")
    return figure


def phase_space(results: Sequence[Result], times: Sequence[float] | None) -> Figure:
    """f summed over vy and vz, at the saved times nearest to `times`, or at up to six times."""
    most = 6
    wanted = list(times or results[0].marginal_times())
    if not times and len(wanted) > most:
        wanted = [wanted[round(place)] for place in np.linspace(0, len(wanted) - 1, most)]
    figure, axes = panels(len(results), len(wanted), sharex=True, sharey=True)
    for row, result in enumerate(results):
        saved = result.marginal_times()
        axes[row, 0].set_ylabel("$v_x$")
        for axis, time in zip(axes[row], wanted):
            index = int(np.argmin(np.abs(saved - time)))
            vx, f = result.marginal(index)
            mesh = axis.pcolormesh(result.faces("x"), edges_between(vx), f.T, rasterized=True)
            figure.colorbar(mesh, ax=axis)
            title = f"{name_of(result, results)}: {result.time_label(saved[index])}"
            axis.set(title=title, xlabel="x")
    return figure


def field_energy(results: Sequence[Result]) -> Figure:
    figure, axes = panels(1, 1)
    for number, result in enumerate(results):
        axes[0, 0].semilogy(
            result["t"],
            result.field_energy(),
            LINE_STYLES[number % len(LINE_STYLES)],
            label=name_of(result, results),
        )
    axes[0, 0].set(xlabel="t", ylabel=r"field energy $\frac{1}{2}\int E^2\,dx$")
    axes[0, 0].legend()
    return figure


def convergence(results: Sequence[Result]) -> Figure:
    """The errors of each iteration; with a kinetic run and saved iterates, the true ones too.

    A steady run has its estimate, and its tolerance as a level line.
    """
    iterated = [result for result in results if "convergence" in result]
    if not iterated:
        raise ToolError("none of the files has the iterations of a parareal or a steady run")
    kinetic = next((r for r in results if "convergence" not in r and "stress_xx" in r), None)
    figure, axes = panels(1, 1)
    axis = axes[0, 0]
    for number, result in enumerate(iterated):
        curves = [
            (kind, style, result[f"convergence/{kind}_error"])
            for kind, style in (("successive", ".:"), ("estimated", ".--"))
            if f"convergence/{kind}_error" in result
        ]
        if not result.follows_time:
            label = f"{name_of(result, results)}: tolerance"
            tolerance = result["convergence/tolerance"][-1]
            axis.axhline(tolerance, color=f"C{number}", linewidth=0.8, label=label)
        elif kinetic is not None:
            if "iterates" not in result:
                raise ToolError(f"{result.path} has no iterates; run with output.iterates=true")
            curves.append(("true", "o-", result.iterate_errors(kinetic)[1:]))
        for kind, style, errors in curves:
            axis.semilogy(
                np.arange(1, len(errors) + 1),
                np.where(errors > 0, errors, np.nan),
                style,
                color=f"C{number}",
                markersize=4,
                label=f"{name_of(result, results)}: {kind}",
            )
    measures = {
        r"largest error in $\rho$, $u$, $\theta$"
        if result.follows_time
        else "error over the flow's variation"
        for result in iterated
    }
    axis.set(xlabel="iteration", ylabel="\n".join(sorted(measures)))
    axis.xaxis.set_major_locator(MaxNLocator(integer=True))
    axis.grid(alpha=0.3)
    axis.legend()
    return figure
