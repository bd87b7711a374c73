"""parakin.run and parakin.open, against the command."""

import gc
import re
import signal
import threading
import time
import warnings
from fractions import Fraction
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray
import yaml

import parakin as pk
from driver import CHECKED, SMALL
from plane_case import BODIES, CASE, WALLS

pytestmark = pytest.mark.filterwarnings("ignore::parakin.ParakinWarning")
ROOT = Path(__file__).parents[2]
SOD = pk.example("sod")
TINY = {
    "mode": "kinetic",
    "model": {"knudsen": 0.1},
    "space": {"range": (0, 1), "cells": np.int64(4)},
    "velocity": {"range": np.array([-6, 6]), "cells": 12},
    "initial": {"density": "1 + x", "temperature": 1, "velocity": None},
    "time": {"end": 0.01, "slices": 2},
}


def assert_same(first, second):
    names = [name for name in first.variables if not name.startswith("timing")]
    assert set(names) == {name for name in second.variables if not name.startswith("timing")}
    for name in names:
        assert first[name].dims == second[name].dims and first[name].attrs == second[name].attrs
        assert first[name].values.tobytes() == second[name].values.tobytes(), name


def finished(process):
    out, err = process.communicate(timeout=200)
    assert process.returncode == 0, out + err
    return out


@pytest.mark.parametrize(
    "words",
    [
        ("output={iterates: true, samples: 2, marginal: all, state: true, distribution: 0.25}",),
        ("parareal.window=3", "model.poisson.debye_length=1"),
        (
            "mode=kinetic",
            "model.knudsen=0.5",
            "space.boundary=periodic",
            "time={end: 90, slices: 90, steady: 0.1}",
        ),
        ("mode=fluid",),
    ],
)
def test_a_run_has_the_bits_of_the_command_and_writes_no_file(parakin, words):
    result = pk.run(SOD, [*SMALL, *words])
    assert parakin.files() == []
    written = pk.open(parakin.solve("sod", CHECKED, *SMALL, *words).path)
    assert_same(result, written)
    written.attrs["input"] = re.sub(r"  file: .*\n", "", written.attrs["input"])
    assert result.attrs == written.attrs


def test_a_dict_in_2d_has_the_bits_of_the_file(parakin, plane):
    result = pk.run(yaml.safe_load(CASE), [WALLS, BODIES], threads=2)
    assert result.density.dims == ("t", "y", "x") and result.attrs["threads"] == 2
    assert result.solids_heat.dims == ("t", "solids_body")
    assert_same(result, pk.open(parakin.solve(plane, CHECKED, WALLS, BODIES).path))
    assert pk.run(TINY).attrs["threads"] == 1


def test_files_are_written_on_request_and_a_stopped_run_resumes(parakin):
    with pytest.raises(pk.Stopped, match="resume=True"):
        pk.run(TINY, {"checkpoint.wall_time": 1e-9})
    with pytest.raises(pk.InputError, match="a checkpoint"):
        pk.open("case.kinetic.checkpoint.h5")
    resumed = pk.run(TINY, {"checkpoint.interval": 600}, resume=True)
    assert resumed.attrs["resumed_at"] == 1 and parakin.files() == []
    assert_same(pk.run(TINY, output=parakin.folder / "größe.h5"), resumed)
    assert_same(pk.open("größe.h5"), resumed)


@pytest.mark.parametrize("folder", sorted((ROOT / "tests/cli").glob("format-*")), ids=str)
def test_the_results_of_each_release_open(folder):
    result, names = pk.open(folder / "case.h5"), []
    with h5py.File(folder / "case.h5") as file:
        file.visititems(
            lambda name, member: names.append(name) if hasattr(member, "shape") else None
        )
        assert set(result.variables) == {name.replace("/", "_") for name in names}
        for name in names:
            is_time = name == "t" or name.endswith("/time")  # these become the decimals meant
            expected = file[name][()].round(12) if is_time else file[name]
            assert np.array_equal(result[name.replace("/", "_")], expected), name
    assert result.density.dims == ("t", "x")


@pytest.mark.parametrize(
    "start, end, slices", [("0", "0.7", 7), ("-0.3", "0.4", 7), ("1e-9", "8e-9", 7), ("0", "1", 3)]
)
def test_times_are_the_decimals_that_the_user_means(start, end, slices):
    first, step = Fraction(start), (Fraction(end) - Fraction(start)) / slices
    meant = [float(first + step * n) for n in range(slices + 1)]
    clock = {"start": float(start), "end": float(end), "slices": slices}
    output = {"samples": 2, "marginal": "all", "distribution": meant[1], "iterates": True}
    case = {"mode": "parareal", "time": clock, "output": output}
    result = pk.run(TINY, case)
    assert result.iterates_time.values.tolist() == result.t[::2].values.tolist() == meant
    assert result.marginal_time[2] == result.distribution_time[0] == meant[1]

    pk.run(TINY, case, output="a.h5")
    with xarray.open_dataset("a.h5") as plain:
        assert plain.density.sel(t=meant[1]).equals(result.density[2])
    with h5py.File("a.h5", "r+") as file:  # the times as version 0.1 wrote them
        old = [float(start) + (float(end) - float(start)) * n / slices for n in range(slices)]
        file["t"][:-1:2] = file["iterates/time"][:-1] = old
        file["distribution/time"][0] = old[1]
    assert_same(pk.open("a.h5"), result)


def test_errors_have_the_commands_messages(parakin):
    for word, kind, code in (
        ("model.knudson=1", pk.InputError, 2),
        ("model.force=t > 0.1 ? 1/0 : 0", pk.RunError, 3),
    ):
        with pytest.raises(kind) as raised:
            pk.run(SOD, [*SMALL, word])
        assert parakin.refuse("sod", *SMALL, word, code=code) == f"parakin: error: {raised.value}"
    for call, words in (
        (lambda: pk.run("absent.yaml"), "absent.yaml"),
        (lambda: pk.run({}), "missing key"),
        (lambda: pk.run(TINY, {"model.force": np.sin}), "a formula is a text"),
        (lambda: pk.run(TINY, output="absent/a.h5"), "does not exist"),
        (lambda: pk.run(TINY, comm="world"), "intracommunicator"),
        (
            lambda: pk.run(
                TINY, {"output": {"samples": 10**6, "marginal": "all"}, "space.cells": 10**5}
            ),
            "memory",
        ),
    ):
        with pytest.raises(pk.InputError, match=words):
            call()


def test_warnings_and_progress_are_pythons(capfd):
    seen = []
    with pytest.warns(pk.ParakinWarning, match="velocity grid is too narrow") as caught:
        pk.run(TINY, {"velocity.range": [-3, 3]}, progress=lambda part, label: seen.append(part))
    assert caught[0].filename == __file__ and seen == sorted(seen) and seen[-1] == 1
    assert capfd.readouterr() == ("", "")
    with warnings.catch_warnings(), pytest.raises(pk.ParakinWarning):
        warnings.simplefilter("error")
        pk.run(TINY, {"velocity.range": [-3, 3]})


def test_the_coarse_model_of_the_manual_converges_to_the_kinetic_run():
    text = (ROOT / "docs/python.md").read_text().partition("## Your own coarse model")[2]
    names = {}
    exec(text.partition("```python")[2].partition("```")[0], names)
    kinetic = pk.run(SOD, {"space.cells": 50, "mode": "kinetic"})
    assert names["result"].attrs["iterations"] < 32
    assert abs(names["result"].temperature - kinetic.temperature).max() < 1e-5


def test_a_coarse_model_is_the_fluid_solver_and_its_faults_reach_the_caller():
    def doubling(moments, start, end):
        return 2 * moments

    result = pk.run(TINY, {"mode": "fluid"}, coarse_model=doubling)
    assert result.density[-1].values == pytest.approx(4 * (1 + result.x.values))
    with pytest.raises(ValueError, match=r"shape \(4, 5\)"):
        pk.run(TINY, {"mode": "fluid"}, coarse_model=lambda moments, start, end: moments.T)
    with pytest.raises(ZeroDivisionError):
        pk.run(TINY, {"mode": "parareal"}, coarse_model=lambda *_: 1 / 0)


def test_another_thread_runs_meanwhile():
    """Between the first warning and the end of the only slice, nothing calls Python."""
    events = []
    case = {"velocity.range": [-3, 3], "space.cells": 600, "time": {"end": 2, "slices": 1}}

    def solve():
        pk.run(TINY, case, progress=lambda *_: events.append("slice"))

    with warnings.catch_warnings():
        warnings.simplefilter("always")
        warnings.showwarning = lambda *_: events.append("warning")
        solver = threading.Thread(target=solve)
        solver.start()
        while solver.is_alive():
            events.append("main")
            time.sleep(0.001)
    assert events[events.index("warning") : events.index("slice")].count("main") > 20


def test_many_calls_leave_nothing_behind():
    def held():
        gc.collect()
        return len(gc.get_objects()), len(list(Path("/proc/self/fd").iterdir()))

    first = pk.run(TINY)["density"].values
    before = held()
    for _ in range(100):
        assert np.array_equal(pk.run(TINY)["density"].values, first)
    assert np.all(np.subtract(held(), before) <= (50, 0))


def test_ctrl_c_ends_an_endless_slice_and_leaves_a_working_solver(script, here):
    process = script(
        f"""
        import parakin, warnings
        warnings.showwarning = lambda *_: print("begun", flush=True)
        try:
            endless = {{"time": {{"end": 1e6, "slices": 1}}, "parareal.matching": False}}
            parakin.run("{SOD}", endless, output="a.h5")
        except KeyboardInterrupt:
            print(parakin.run("{SOD}", {SMALL}).attrs["status"])
        """
    )
    process.stdout.readline()
    time.sleep(0.3)
    process.send_signal(signal.SIGINT)
    assert "converged" in finished(process) and not list(here.iterdir())


def test_communicators_give_the_same_result_to_every_rank(script):
    text = f"""
        import h5py, parakin, warnings
        from mpi4py import MPI
        warnings.simplefilter("ignore")
        world = MPI.COMM_WORLD
        def run(*words, **options):
            return parakin.run("{SOD}", [*{SMALL}, *words], **options).density
        alone = run(comm=MPI.COMM_SELF)
        assert run().equals(alone) and run("space.ranks=2", "parareal.window=10").equals(alone)
        colour = min(world.rank, 1)
        assert run(comm=world.Split(colour), output=f"{{colour}}.h5").equals(alone)
        serial = run("mode=kinetic", comm=MPI.COMM_SELF)
        assert run("mode=kinetic", "space.ranks=2").equals(serial)
        swept = parakin.sweep("{SOD}", {{"mode": ["kinetic", "parareal"]}}, {SMALL}, comm=world)
        assert (swept.density.sel(mode="kinetic") == serial).all()
        print("same")
    """
    assert finished(script(text, ranks=4)).count("same") == 4


def test_an_exception_on_one_rank_leaves_no_rank_waiting(script):
    text = f"""
        import os, signal, threading, parakin
        from mpi4py import MPI
        rank = MPI.COMM_WORLD.rank
        def outcome(*words, **options):
            try:
                parakin.run("{SOD}", [*{SMALL}, *words], **options)
            except BaseException as error:
                return type(error).__name__
        def model(moments, start, end):
            return 1 / 0 if rank == 1 and start > 0.2 else moments
        found = [outcome("space.ranks=2", coarse_model=model), outcome(progress=lambda *_: [][0])]
        if rank == 2:
            threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
        found.append(outcome("mode=kinetic", "time={{end: 1e6, slices: 1}}"))
        raised = {{1: "ZeroDivisionError", 0: "IndexError", 2: "KeyboardInterrupt"}}
        assert found == [name if rank == at else "RunError" for at, name in raised.items()], found
        print("ended")
    """
    assert finished(script(text, ranks=4)).count("ended") == 4
