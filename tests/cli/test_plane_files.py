"""The input, the warnings, the result and the plots of runs in 2D."""

import json
import re
import resource
import subprocess
import sys

import numpy as np
import pytest
import xarray

from driver import INPUTS, assert_same_bits
from parakin.program import ROOT
from plane_case import BODIES, WALLS


@pytest.mark.parametrize(
    "override, words",
    [
        ("model.poisson.debye_length=1", "Poisson's field works in one space dimension only"),
        ("model.scaling=diffusive", "the diffusive scaling works in one space dimension only"),
        ("space.solids={where: x > -1, type: specular}", "space.solids: cover every cell"),
        ("space.solids={where: x > 9, type: specular}", "holds no part of the domain"),
        ("space.solids={where: sqrt(x-2), type: specular}", "is not finite at x = "),
        ("space.solids={where: x > 0.5, type: outflow}", "must be one of specular, inflow"),
        ("space.solids={where: x > 0.5}", "missing key space.solids.0.temperature"),
        ("space.solids={where: x > 0.5, temperature: y-0.5}", "must be > 0, but is -0.44"),
        ("space.boundary.top=outflow", "bottom and top are a pair"),
        ("space.boundary={type: diffuse, temperature: 1, velocity: [0, x, 0]}", "0 in the middle"),
        ("space.cells=20000", "gives 4e+08 cells"),
        ("space.cells=9000", "memory"),
        ("space.cells=[1e8,1]", "must be from 1 to 100000"),
        ("space.cells=6,4", "a list needs brackets, as in '[6,4]'"),
        ("space.cells=[4,5,6]", "needs two values, as [x, y]"),
        ("space.range=[[0,1],2]", "space.range: needs two numbers"),
        ("initial.temperature=y-0.5", "at x = 0.0555556, y = 0.0571429"),
    ],
)
def test_bad_input_is_refused_with_its_cause(parakin, plane, override, words):
    assert words in parakin.refuse(plane, override)


@pytest.mark.parametrize(
    "override",
    [
        "space.boundary.top=specular",
        "space.solids={where: x > 1, type: specular}",
        "space.cells=[8,8]",
        "model.force=y",
    ],
)
def test_what_belongs_to_2d_is_refused_in_1d(parakin, override):
    assert re.search("two pairs", parakin.refuse("sod", override))


def test_a_huge_grid_is_refused_before_its_bodies_are_drawn(parakin, plane):
    """Their cells alone would take more memory than the limit leaves."""
    bars = "space.solids={where: 'sin(9000*pi*x) > 0', type: specular}"
    error = parakin.refuse(
        plane,
        "space.cells=9000",
        bars,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9)),
    )
    assert "of memory on a node" in error


def test_a_large_grid_is_checked_once_it_is_known_to_fit(parakin, plane):
    wall = "space.boundary={type: diffuse, temperature: x-0.5}"
    assert "must be > 0" in parakin.refuse(plane, "space.cells=[2001,2]", wall)


def test_the_record_of_a_run_gives_the_same_run(parakin, plane):
    first = parakin.solve(plane, WALLS, BODIES, "space.ranks=[1,1]")
    assert_same_bits(parakin.solve(parakin.write("again.yaml", first.attrs["input"])), first)


@pytest.mark.parametrize(
    "saved, read", [("reduced", "reduced"), ("full", "reduced"), ("reduced", "full")]
)
def test_a_run_goes_on_from_a_saved_state(parakin, plane, saved, read):
    case = (plane, WALLS, BODIES, "kinetic.order=1", "model.collisions=none")
    first = parakin.solve(
        *case, f"velocity.layout={saved}", "output.state=true", "time={end: 0.05, slices: 2}"
    )
    start = (f"initial={{file: {first.path}}}", "time={start: 0.05, end: 0.1, slices: 2}")
    second, whole = parakin.solve(*case, f"velocity.layout={read}", *start), parakin.solve(*case)
    for name in ("density", "temperature", "heat_flux_y"):
        assert np.nanmax(np.abs(second[name] - whole[name][2:])) < 1e-12
    assert "is a result in 2D" in parakin.refuse("sod", start[0])


def test_a_result_opens_in_xarray(parakin, plane):
    path = parakin.solve(plane, BODIES).path
    with xarray.open_dataset(path, engine="h5netcdf") as data:
        assert data.density.dims == ("t", "y", "x") and data.solid.dims == ("y", "x")
        assert {0, 1} <= set(np.unique(data.solid)) <= {0, 1, 2, 3}
        assert data.solid.sel(x=0.5, y=0.3, method="nearest") == 1
        for name in ("density", "temperature", "heat_flux_y"):
            assert (data[name].isnull() == (data.solid > 0)).all()
    for group, name, dimensions in (
        ("boundary/top", "mass_flux", ("t", "x")),
        ("boundary/left", "energy_flux", ("t", "y")),
        ("boundary/left", "mass_flow", ("t",)),
        ("solids", "heat", ("t", "body")),
        ("surface", "shear", ("t", "piece")),
        ("surface", "normal_x", ("piece",)),
    ):
        with xarray.open_dataset(path, engine="h5netcdf", group=group) as data:
            assert data[name].dims == dimensions


def test_vtk_reads_a_result_as_a_time_series(parakin, plane):
    netcdf = pytest.importorskip("vtkmodules.vtkIONetCDF")
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

    result = parakin.solve(plane, BODIES)
    reader = netcdf.vtkNetCDFCFReader()
    reader.SetFileName(str(result.path))
    reader.SphericalCoordinatesOff()
    reader.UpdateInformation()
    assert reader.GetOutputInformation(0).Get(Pipeline.TIME_STEPS()) == tuple(result["t"])
    reader.UpdateTimeStep(result["t"][2])
    image = reader.GetOutput()
    assert image.GetBounds()[:4] == pytest.approx([*result["x"][[0, -1]], *result["y"][[0, -1]]])
    found = vtk_to_numpy(image.GetPointData().GetArray("temperature"))
    assert np.array_equal(found, result["temperature"][2].ravel(), equal_nan=True)


def test_fields_and_cuts_are_drawn(parakin, plane):
    def plot(*words):
        command = [sys.executable, ROOT / "tools/plot.py", path, *words]
        return subprocess.run(command, cwd=parakin.folder, capture_output=True, text=True)

    path = parakin.solve(plane, BODIES).path
    assert plot("--lines", "heat").returncode == plot("--cut", "x=0.5", "y=0.1").returncode == 0
    assert plot("--show", "surface").returncode == plot("--fields", "mach").returncode == 0
    assert {"result0.png", "result0.cut.png", "result0.surface.png"} <= set(parakin.files())
    assert "has no y = 2" in plot("--cut", "y=2").stderr


def test_plan_knows_the_blocks_and_the_size_of_the_result(parakin, plane):
    case = ("space.cells=[40,20]", "time.end=0.004", "output={state: true, samples: 2}")
    assert (
        "4 in space as [2, 2]" in parakin.call("plan", INPUTS / "cavity.yaml", "--ranks", 4).stdout
    )
    figures = json.loads(parakin.call("plan", plane, *case, "--json").stdout)
    size = parakin.solve(plane, *case).path.stat().st_size
    assert size <= figures["output_bytes"] < 1.15 * size
