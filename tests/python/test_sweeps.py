"""Sweeps, and how their runs are merged."""

import tracemalloc

import numpy as np
import pytest

import parakin as pk
from driver import SMALL
from plane_case import BODIES, WALLS

pytestmark = pytest.mark.filterwarnings("ignore::parakin.ParakinWarning")
SOD = pk.example("sod")


def test_a_sweep_keeps_what_finished(here):
    values = {"model.knudsen": np.array([0.1, -1]), "mode": ["kinetic", "parareal"]}
    with pytest.warns(
        pk.ParakinWarning, match="model.knudsen=-1.0, mode=kinetic: failed: .*must be > 0"
    ):
        swept = pk.sweep(SOD, values, SMALL)
    assert swept.density.dims == ("model.knudsen", "mode", "t", "x") and not list(here.iterdir())
    assert swept.status.values.tolist() == [["finished", "converged"], ["failed", "failed"]]
    assert swept.density[1].isnull().all() and "must be > 0" in swept.error[1, 0].item()
    single = pk.run(SOD, [*SMALL, "model.knudsen=0.1"])
    assert (swept.density.sel({"model.knudsen": 0.1, "mode": "parareal"}) == single.density).all()


def test_a_sweep_over_grids_has_the_cells_of_each():
    swept = pk.sweep(SOD, {"space.cells": [4, 6]}, SMALL)
    assert swept.density[:, -1].count("x").values.tolist() == [4, 6]


@pytest.mark.parametrize("values", [{}, {"time.end": 1}, {"time.end": [1, 1]}, {"time.ned": [1]}])
def test_a_sweep_that_can_give_nothing_is_an_error(values):
    with pytest.raises(pk.InputError):
        pk.sweep(SOD, values)


def assert_is_run(picked, run):
    for name in run.variables:
        if name == "accuracy_quantity":
            assert list(picked[name].values) == list(run[name].values)
        elif not name.startswith("timing"):
            assert picked[name].dims == run[name].dims
            np.testing.assert_allclose(picked[name], run[name], rtol=0, atol=1e-15, err_msg=name)


def test_runs_with_different_layouts_are_all_kept_and_go_to_si():
    case = [*SMALL, "mode=kinetic", "time.end=0.01", "output.state=true"]
    swept = pk.sweep(SOD, {"velocity.layout": ["reduced", "full"]}, case)
    assert_is_run(pk.pick(swept, {"velocity.layout": "reduced"}), pk.run(SOD, case))
    full = pk.pick(swept, {"velocity.layout": "full"}).rename(state_f_2="state_f")
    assert_is_run(full, pk.run(SOD, [*case, "velocity.layout=full"]))
    converted = pk.Units("argon", 300, 1, 1).to_si(swept)
    assert converted.state_f_2.units == "kg s3 m-6" and "units" not in converted.state_f.attrs


def test_a_sweep_over_words_goes_to_si():
    values = {"kinetic.force_flux": ["rusanov"], "velocity": [{"range": [-6, 6], "cells": 12}]}
    swept = pk.sweep(SOD, values, [*SMALL, "mode=kinetic"])
    converted = pk.Units("argon", 300, 1, 1).to_si(swept)
    assert all(converted[key].equals(swept[key]) for key in values)
    assert (converted.temperature == 300 * swept.temperature).all()


def test_times_and_cells_that_differ_by_round_off_are_one():
    values = {"time.slices": [7, 21], "space.cells": [5, 15]}
    swept = pk.sweep(SOD, values, [*SMALL, "mode=kinetic", "time={end: 0.7}"])
    assert (swept.sizes["t"], swept.sizes["x"]) == (22, 15)
    assert swept.density.sel(t=0.1).count("x").values.tolist() == [[5, 15], [5, 15]]


def test_each_run_has_its_last_time_beside_a_body(plane):
    case = [WALLS, BODIES, "kinetic.order=1"]
    swept = pk.sweep(plane, {"time.end": [0.02, -1, 0.05]}, case)
    ends = pk.last(swept)
    np.testing.assert_array_equal(ends.t, [0.02, np.nan, 0.05])
    assert ends.status.values.tolist() == ["finished", "failed", "finished"]
    alone = pk.run(plane, [*case, "time.end=0.02"])
    assert alone.temperature.isnull().any()
    np.testing.assert_array_equal(ends.temperature[0], alone.temperature[-1])
    assert pk.last(swept.sel({"time.end": 0.02})).temperature.equals(ends.temperature[0])
    assert pk.last(alone).temperature.equals(alone.temperature[-1])
    gas = pk.Units("argon", 300, 1, 1)
    assert pk.last(gas.to_si(swept)).temperature.equals(gas.to_si(ends).temperature)
    with pytest.raises(pk.RunError, match="time.end"):
        pk.pick(swept, {"time.end": -1})
    for values in ({"time.end": 1}, {"time.ned": 0.02}):
        with pytest.raises(pk.InputError, match="time.end"):
            pk.pick(swept, values)


def test_many_grids_take_little_more_memory_than_their_runs():
    from parakin.datasets import to_dataset
    from parakin.sweeping import merge_outcomes

    def outcome(cells):
        x, t = (np.arange(cells) + 0.5) / cells, np.linspace(0, 1, cells)
        arrays = {"/x": (x, [], "X"), "/t": (t, [], "T")}
        arrays["/temperature"] = 1 + np.outer(t, x), ["/t", "/x"], ""
        return {
            "arrays": arrays,
            "attributes": dict(status="finished", iterations=0, warnings="", input=""),
        }

    cells = list(range(300, 312))
    outcomes, gas = [outcome(count) for count in cells], pk.Units("argon", 300, 1, 1)
    held = sum(to_dataset(each).nbytes for each in outcomes)
    tracemalloc.start()
    swept = merge_outcomes(outcomes, {"space.cells": cells})
    ends = pk.last(gas.to_si(swept))
    picked = pk.pick(swept, {"space.cells": 305})
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5 * held  # filled with NaN, the merged grids take over 100 times as much
    assert_is_run(picked, to_dataset(outcomes[5]))
    profile = ends.temperature.sel({"space.cells": 305}).dropna("x")
    np.testing.assert_allclose(profile, 300 * (1 + picked.x))
    assert swept.temperature.sel(t=1).count("x").values.tolist() == cells
