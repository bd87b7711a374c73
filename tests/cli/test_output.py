"""What a run prints and writes."""

import os
import pty
import subprocess

import numpy as np
import pytest

from driver import INPUTS, SMALL, assert_same_bits, datasets
from parakin.results import MOMENTS, Result


def test_layout_of_the_file(parakin):
    result = parakin.solve(
        "sod", *SMALL, "output.iterates=true", "output.distribution=[0.5,0.25]", ranks=2
    )
    count = result.attrs["iterations"]
    shapes = {name: values.shape for name, values in datasets(result).items()}
    for name in (*MOMENTS, "stress_xx", "stress_xy", "stress_xz", "heat_flux_x"):
        assert shapes[name] == (11, 23)
    assert (
        shapes["convergence/successive_error"] == shapes["convergence/estimated_error"] == (count,)
    )
    assert shapes["iterates/density"] == (count + 1, 11, 23)
    assert shapes["distribution/f"] == (2, 23, 19, 17, 17)
    assert list(result["distribution/time"]) == [0.25, 0.5]
    assert result["timing/per_iteration"].shape == (count + 1,)
    for phase in ("total", "kinetic", "lift", "project", "fluid", "communication", "output"):
        assert result[f"timing/{phase}"].shape == (2,)
    assert (result["iterates/temperature"][-1] == result["temperature"]).all()
    expected = {"format_version": 1, "status": "converged", "layout": "full", "ranks": 2}
    assert expected.items() <= result.attrs.items()


def test_xarray_reads_every_group(parakin):
    xarray = pytest.importorskip("xarray")
    result = parakin.solve("sod", *SMALL, "output.iterates=true", "output.distribution=0.5")
    for group, name, dimensions in [
        (None, "density", ("t", "x")),
        ("iterates", "density", ("iteration", "t", "x")),
        ("distribution", "f", ("time", "x", "vx", "vy", "vz")),
        ("timing", "total", ("rank",)),
        ("convergence", "successive_error", ("iteration",)),
    ]:
        with xarray.open_dataset(result.path, group=group, engine="h5netcdf") as data:
            assert data[name].dims == dimensions


@pytest.mark.parametrize(
    "settings",
    [["mode=kinetic"], ["mode=fluid"], ["parareal.max_iterations=2"], ["parareal.matching=false"]],
)
def test_the_saved_distribution_has_the_saved_moments(parakin, settings):
    result = parakin.solve(
        "sod",
        *SMALL,
        *settings,
        "initial.velocity=[0,0.3,-0.5]",
        "output.distribution=[0,0.25,0.5]",
        ranks=3,
    )
    nodes = np.meshgrid(*(result[f"distribution/v{axis}"] for axis in "xyz"), indexing="ij")
    mass = result["distribution/f"] * 12**3 / nodes[0].size
    density = mass.sum(axis=(2, 3, 4))
    assert np.abs(density - result["density"][::5]).max() < 1e-13
    for axis, v in zip("xyz", nodes):
        velocity = (mass * v).sum(axis=(2, 3, 4)) / density
        assert np.abs(velocity - result[f"velocity_{axis}"][::5]).max() < 1e-13


def test_the_saved_distribution_converges_to_the_kinetic_one(parakin):
    settings = [*SMALL, "output.distribution=0.5", "parareal.tolerance=1e-9"]
    parareal, kinetic = (
        parakin.solve("sod", *settings, f"mode={mode}")["distribution/f"]
        for mode in ("parareal", "kinetic")
    )
    assert np.abs(parareal - kinetic).max() < 1e-9


@pytest.mark.parametrize("case", ["sod", "beams", "paper/blast"])
def test_the_recorded_input_runs_again(parakin, case):
    result = parakin.solve(case, *SMALL, "velocity.cells=24", "time.end=1/3")
    assert "cfl: 0.9" in result.attrs["input"]
    assert_same_bits(parakin.solve(parakin.write("again.yaml", result.attrs["input"])), result)


def test_default_names(parakin):
    for mode in ("parareal", "kinetic", "fluid"):
        assert parakin.attempt("sod", *SMALL, f"mode={mode}").returncode == 0
    assert parakin.files() == ["sod.fluid.h5", "sod.h5", "sod.kinetic.h5"]
    fluid = Result(parakin.folder / "sod.fluid.h5")
    assert fluid.attrs["status"] == "finished" and "stress_xx" not in fluid


def test_a_log_has_plain_lines(parakin):
    result = parakin.solve("sod", *SMALL, ranks=2)
    assert result.stdout.count("2 ranks x 1 thread") == 1
    assert result.stdout.count("successive error") == result.attrs["iterations"]
    assert "communication" in result.stdout and "\033" not in result.stdout
    assert parakin.solve("sod", *SMALL, "--quiet").stdout == ""


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_terminal_has_a_progress_bar(parakin, ranks):
    ours, theirs = pty.openpty()
    subprocess.run(
        parakin.command("run", INPUTS / "sod.yaml", *SMALL, "time.slices=3", ranks=ranks),
        stdin=subprocess.DEVNULL,
        stdout=theirs,
        cwd=parakin.folder,
        check=True,
        timeout=60,
    )
    shown = os.read(ours, 65536).decode()
    assert "\r[#" in shown and "left" in shown


def test_notices(parakin):
    result = parakin.solve(
        "sod", *SMALL, "parareal.max_iterations=2", "parareal.matching=no", ranks=2
    )
    assert result.attrs["status"] == "max_iterations"
    assert result.stderr.count("above the tolerance") == 1
    assert result.stderr.count("not the kinetic solution") == 1


@pytest.mark.parametrize("mode", ["parareal", "kinetic"])
def test_the_result_keeps_the_warnings_from_before_and_after_the_solve(parakin, mode):
    settings = ["space.cells=4", "time.slices=2", "model.force=9", "parareal.max_iterations=1"]
    result = parakin.solve("sod", f"mode={mode}", *settings, "space.ranks=1", ranks=3)
    prefix = "parakin: warning: "
    printed = [line[len(prefix) :] for line in result.stderr.splitlines() if prefix in line]
    assert result.attrs["warnings"].split("\n") == printed
    assert all(words in result.attrs["warnings"] for words in ("idle", "in the result"))


def test_no_warnings_are_an_empty_text(parakin):
    xarray = pytest.importorskip("xarray")
    result = parakin.solve("sod", "mode=fluid", "initial={density: 1, temperature: 1}")
    assert result.attrs["warnings"] == ""
    with xarray.open_dataset(result.path, engine="h5netcdf") as data:
        assert len(data.attrs["warnings"]) == 0
        assert (data.t.attrs["axis"], data.x.attrs["axis"]) == ("T", "X")


def test_the_axes_are_marked_in_the_kind_of_text_that_vtk_reads(parakin):
    file = parakin.solve("sod", *SMALL, ranks=2).file
    for scale, letter in (("t", b"T"), ("x", b"X")):
        assert file[scale].attrs["axis"] == letter
        assert not file[scale].attrs.get_id("axis").get_type().is_variable_str()


def test_version_and_keys(parakin):
    version = parakin.call("--version", ranks=2).stdout
    assert all(version.count(word) == 1 for word in ("parakin ", "MPI:", "HDF5:", "vector"))
    assert "time.slices: integer >= 1 (default: 32)" in parakin.call("keys").stdout
