"""Means, plots and units on graded cells, for results whose fields are known exactly."""

import h5py
import numpy as np
import pytest

import parakin as pk
from parakin import figures, plane_figures
from parakin.results import Result


def write(name, widths=True, **faces):
    """Each cell holds the mean of the density 1 + x and of the velocity (y, x)."""
    centres = {axis: (edges[1:] + edges[:-1]) / 2 for axis, edges in faces.items()}
    x, y = np.meshgrid(centres["x"], centres["y"]) if "y" in faces else (centres["x"], 0)
    with h5py.File(name, "w") as file:
        file.attrs.update(status="finished", format_version=1)
        for axis, points in {"t": [0.0, 1.0], **centres}.items():
            file.create_dataset(axis, data=points).make_scale()
        arrays = {f"d{axis}": (np.diff(faces[axis]), axis) for axis in faces if widths}
        fields = {"density": 1 + x, "velocity_x": y + 0 * x, "velocity_y": x, "field": 2 + 0 * x}
        for key, values in fields.items():
            arrays[key] = [values, values], ["t", *reversed(faces)]
        for key, (values, axes) in arrays.items():
            for dimension, axis in zip(file.create_dataset(key, data=values).dims, axes):
                dimension.attach_scale(file[axis])
    return Result(name)


def squares(cells):
    return np.linspace(0, 1, cells + 1) ** 2


def corners(figure):
    return figure.axes[0].collections[0].get_coordinates()


def test_integrals_and_maps_in_1d():
    result = write("a.h5", x=3 * squares(5))
    assert result.mean(result["density"]) == pytest.approx([2.5, 2.5])
    assert result.field_energy() == pytest.approx([6, 6])
    drawn = corners(figures.maps([result], ["density"]))
    np.testing.assert_allclose(drawn[0, :, 0], 3 * squares(5), atol=1e-15)


def test_a_result_without_widths_is_uniform():
    result = write("a.h5", widths=False, x=np.linspace(1, 3, 5))
    assert result.faces("x") == pytest.approx([1, 1.5, 2, 2.5, 3])
    assert result.field_energy() == pytest.approx([4, 4])


def test_fields_streamlines_and_cuts_in_2d():
    result = write("a.h5", x=squares(6), y=2 * squares(4))
    assert result.integral(result.row("velocity_x", 0)) == pytest.approx(2)
    drawn = corners(plane_figures.fields([result], [1], ["density"], "velocity"))
    np.testing.assert_allclose(drawn[0, :, 0], squares(6), atol=1e-15)
    np.testing.assert_allclose(drawn[:, 0, 1], 2 * squares(4), atol=1e-15)

    velocity = [result.row(f"velocity_{axis}", 0) for axis in "xy"]
    x, y, *even = plane_figures.on_even_points(result, velocity)
    np.testing.assert_allclose(even, np.meshgrid(x, y)[::-1])
    assert plane_figures.cut_through(result, velocity[0], "y", 2) == pytest.approx(result["y"][-1])
    with pytest.raises(pk.errors.ToolError, match="has no y = -0.01"):
        plane_figures.cut_through(result, velocity[0], "y", -0.01)


def test_widths_go_to_metres():
    result = pk.open(write("a.h5", x=squares(3), y=squares(2)).path)
    converted = pk.Units("argon", 300, 1, length=1e-3).to_si(result)
    assert converted.dx.units == "m" and converted.dy.values == pytest.approx([0.25e-3, 0.75e-3])
