import subprocess

import pytest

from driver import SMALL
from parakin import figures
from parakin.program import ROOT


def plot(parakin, *arguments):
    return subprocess.run(
        [ROOT / "tools/plot.py", *arguments], cwd=parakin.folder, text=True, capture_output=True
    )


@pytest.fixture
def runs(parakin):
    return [
        parakin.solve("sod", *SMALL, "output.iterates=true", f"mode={mode}")
        for mode in ("parareal", "kinetic")
    ]


@pytest.mark.parametrize(
    "kind, name, start",
    [
        ("moments", "a.png", b"\x89PNG"),
        ("difference", "a.pdf", b"%PDF"),
        ("map", "a.png", b"\x89PNG"),
        ("convergence", "a.png", b"\x89PNG"),
    ],
)
def test_each_kind_of_figure(parakin, runs, kind, name, start):
    finished = plot(parakin, *(run.path for run in runs), "--show", kind, "-o", name)
    assert finished.returncode == 0, finished.stderr
    assert (parakin.folder / name).read_bytes().startswith(start)


def test_the_true_error_is_drawn_beside_the_estimate(runs):
    curves = {
        line.get_label().split()[-1]: line.get_ydata()
        for line in figures.convergence(runs).axes[0].lines
    }
    assert curves.keys() == {"successive", "estimated", "true"}
    assert curves["true"][-1] == runs[0].distance(runs[1])


def test_bad_requests_get_a_message(parakin, runs):
    other = parakin.solve("sod", *SMALL, "space.cells=9")
    for arguments, expected in [
        (["absent.h5"], "no such file"),
        ([parakin.write("a.h5", "text")], "not a whole HDF5"),
        ([runs[0].path, "--times", "7"], "has no t = 7"),
        ([runs[0].path, other.path, "--show", "difference"], "different grids in x"),
    ]:
        finished = plot(parakin, *arguments)
        assert finished.returncode == 2 and expected in finished.stderr


def test_the_phase_space_and_the_field_energy(parakin, runs):
    plasma = parakin.solve(
        "landau", "space.cells=16", "time={end: 1, slices: 2}", "output.distribution=1"
    )
    # At first E = 0.002 sin(x/2), over a length of 4π.
    assert plasma.field_energy()[0] == pytest.approx(4e-6 * 3.14159, rel=0.03)
    for kind, lack in (("phase", "no distribution"), ("energy", "no field")):
        assert plot(parakin, plasma.path, "--show", kind).returncode == 0
        assert (parakin.folder / f"{plasma.path.stem}.{kind}.png").exists()
        assert lack in plot(parakin, runs[0].path, "--show", kind).stderr


def test_the_phase_space_from_marginals(parakin):
    settings = ["landau", "space.cells=8", "time={end: 1, slices: 8}", "velocity.stretch=[1, 2, 2]"]
    result = parakin.solve(*settings, "output.marginal=all")
    assert plot(parakin, result.path, "--show", "phase").returncode == 0
    whole = parakin.solve(*settings, "output.distribution=0")
    assert result.marginal(0)[1] == pytest.approx(whole.marginal(0)[1], abs=1e-14)


def test_a_steady_flow_is_drawn_beside_a_march(parakin):
    case = ("couette", "space.cells=8", "velocity.cells=[16,12,12]", "steady.tolerance=1e-4")
    steady, marched = (parakin.solve(*case, f"mode={mode}") for mode in ("steady", "kinetic"))
    lines = figures.convergence([steady, marched]).axes[0].lines
    curves = {line.get_label().split()[-1]: list(line.get_ydata()) for line in lines}
    assert curves["tolerance"] == [1e-4, 1e-4] and len(curves) == 2
    assert curves["estimated"] == list(steady["convergence/estimated_error"])
    axis = figures.profiles([steady], [20], ["velocity_y"], reference=marched).axes[0]
    gap = steady["velocity_y"][0] - marched["velocity_y"][-1]
    assert axis.get_title() == "steady" and (axis.lines[0].get_ydata() == gap).all()
    assert plot(parakin, steady.path, marched.path).returncode == 0
    assert "no course in time" in plot(parakin, steady.path, "--show", "map").stderr


def test_a_steady_flow_in_2d(parakin):
    steady = parakin.solve("cavity", "mode=steady", "space.cells=6", "velocity.cells=12")
    for options in ([], ["--cut", "x=0.5"]):
        finished = plot(parakin, steady.path, *options)
        assert finished.returncode == 0, finished.stderr
