"""Studies, benchmarks and plans charge each run its own set-up. No test compares two timings."""

import json
import math

import numpy as np

from benchmarks import time_parallel
from driver import INPUTS, SMALL
from parakin.scaling import report
from parakin.scaling.timing import NOT_RUN, PHASES, Cost, Timing, set_aside_if_without_setup


def timing(setup, steps, slices, kinetic=1.0, **more):
    phases = dict.fromkeys(PHASES, np.atleast_1d(kinetic))
    return Timing(setup, np.array(steps, dtype=float), phases, slices, True, **more)


def test_a_speed_up_charges_both_runs_and_scales_no_set_up():
    parareal = timing(3, [1, 1], slices=40)
    rival = timing(2, [1, 2, 2], slices=10, space_ranks=4)
    row = report.make_row(4, 1, "measured", parareal, Cost(100, 5), NOT_RUN, rival=rival)
    assert (row.time_to_tolerance, row.setup) == (5, 3)
    assert (row.kinetic_same_ranks, row.baseline_setup) == (2 + 1 + 4 * 4, 2)
    assert row.speed_up == 19 / 5 and math.isnan(row.kinetic_one_node)


def test_a_wider_rival_never_pays_for_more_tables():
    assert timing(2, [8], slices=1).cost_if_wider(4) == (2 + 32, 2)
    assert timing(2, [8], slices=1).cost_if_wider(0.5) == (1 + 4, 1)


def test_the_benchmarks_gain_charges_both_runs():
    short = timing(20, [1, 10, 10, 10, 10], slices=4)
    parareal = timing(41, [1, 6], slices=128, kinetic=2, kinetic_group_setup=18)
    assert time_parallel.gain_score("", short, parareal).value == (18 + 1 + 128 * 2) / 48


def test_the_rival_is_charged_whole_slices_though_a_relays_master_solves_only_one():
    short = timing(20, [1, 10, 10, 10, 10], slices=4)
    parareal = timing(41, [1, 3, 3], slices=128, kinetic=[2, 4], kinetic_group_setup=18)
    assert time_parallel.gain_score("", short, parareal).value == (18 + 1 + 128 * 2) / 48


def test_a_record_without_its_set_up_is_not_used(tmp_path):
    for name, record in {"old.json": {"steps": [1]}, "new.json": {"setup": 1}}.items():
        (tmp_path / name).write_text(json.dumps(record))
        set_aside_if_without_setup(tmp_path / name)
    assert {file.name for file in tmp_path.iterdir()} == {"new.json", "without-setup-old.json"}


def test_one_rank_breaks_even_at_no_iteration(parakin):
    """On one rank, the first iteration alone does all the work of the serial run."""
    plan = parakin.call("plan", INPUTS / "sod.yaml", *SMALL, "--ranks", 1, "--json")
    assert json.loads(plan.stdout)["break_even_iterations"] == 0


def test_a_plan_gives_the_set_up_of_both_runs(parakin):
    case = [INPUTS / "sod.yaml", *SMALL, "--ranks", 4]
    assert "time for the set-up" in parakin.call("plan", *case).stdout
    figures = json.loads(parakin.call("plan", *case, "--json").stdout)
    assert figures["setup_seconds"] > 0
    assert 0 < figures["serial_setup_seconds"] < figures["serial_seconds"]
