"""`parakin plan --cores`. Only choices that no timing can turn are here."""

import json
import re
import subprocess

import pytest

from driver import INPUTS, SMALL

from parakin.results import Result

SPHERES = [
    INPUTS / "boltzmann-sod.yaml",
    "space.cells=4",
    "time={end: 50, slices: 4, fine_steps: 960}",
]


def choice(parakin, *arguments):
    finished = parakin.call("plan", *arguments, "--json")
    assert finished.returncode == 0, finished.stderr
    return json.loads(finished.stdout)


def test_a_cheap_run_stays_serial_and_its_command_runs(parakin):
    given = [INPUTS / "sod.yaml", *SMALL, "initial.density=x < 1 ? 1 : 0.5"]
    printed = parakin.call("plan", *given, "-o", "it's.h5", "--cores", 1).stdout
    assert "serial" in printed and "set-up" in printed
    subprocess.run(printed.splitlines()[-1], shell=True, check=True, cwd=parakin.folder)
    result = Result(parakin.folder / "it's.h5")
    assert (result.attrs["layout"], result.attrs["status"]) == ("reduced", "finished")
    assert abs(result["density"][0, -1] - 0.5) < 1e-12


@pytest.mark.parametrize(
    "choices",
    [
        ["velocity.layout=full", "kinetic.order=2"],
        ["parareal.matching=false"],
        ["parareal.matching=false", "parareal.lifting=chapman_enskog"],
        ["parareal.max_iterations=1", "parareal.window=5"],
    ],
    ids=" ".join,
)
def test_the_command_gives_the_answer_that_the_user_asked_for(parakin, choices):
    """Each of these choices moves the answer by far more than the tolerance."""
    given = [*SMALL, *choices, "parareal.tolerance=1e-9"]
    chosen = choice(parakin, INPUTS / "sod.yaml", *given, "--cores", 2)
    result = parakin.solve("sod", *chosen["overrides"], ranks=chosen["ranks"])
    assert result.distance(parakin.solve("sod", *given)) < 1e-8


def test_a_faster_layout_is_only_advice(parakin):
    """The full layout has 72 times the values of the reduced one."""
    given = [INPUTS / "sod.yaml", *SMALL, "velocity.layout=full", "kinetic.order=2"]
    *lines, command = parakin.call("plan", *given, "--cores", 1).stdout.splitlines()
    assert "velocity.layout=full" in command and "velocity.layout=auto" not in command
    assert re.match(r" +advice .*velocity.layout=auto", lines[-1])


def test_cores_beyond_the_cells_go_to_time(parakin):
    chosen = choice(parakin, *SPHERES, "mode=kinetic", "parareal.matching=false", "--cores", 64)
    assert (chosen["mode"], chosen["coarse"]) == ("parareal", "kinetic")
    assert 4 < chosen["ranks"] == chosen["space_ranks"] * chosen["time_ranks"] <= 64
    assert chosen["slices"] * chosen["steps_per_slice"] == 960
    assert 0 < chosen["setup_seconds"] < chosen["seconds"]
    assert chosen["seconds"] < chosen["serial_seconds"]
    planned = choice(parakin, SPHERES[0], *chosen["overrides"], "--ranks", chosen["ranks"])
    for key in ("mode", "coarse", "space_ranks", "slices", "window", "memory_bytes"):
        assert planned[key] == chosen[key]


def test_saved_times_stay_slice_boundaries(parakin):
    chosen = choice(parakin, *SPHERES, "output.distribution=[12.5]", "--cores", 90)
    assert chosen["mode"] == "parareal" and chosen["slices"] % 4 == 0


def test_cores_exclude_ranks(parakin):
    finished = parakin.call("plan", INPUTS / "sod.yaml", "--cores", 4, "--ranks", 2)
    assert finished.returncode == 2 and "--cores" in finished.stderr


def test_a_plan_sees_a_flow_that_turns_hard_late(parakin):
    """The gas is at rest for four fifths of the run, where any guess is exact."""
    wall = "{type: diffuse, temperature: '1 + 1.2 * min(max(t - 8, 0), 1)'}"
    case = [
        INPUTS / "boltzmann-sod.yaml",
        "model.knudsen=1",
        "initial={density: 1, temperature: 1}",
    ]
    case += [f"space={{range: [0, 1], cells: 4, boundary: {wall}}}", "time={end: 10, slices: 64}"]
    case += ["velocity={range: [-10, 10], cells: 24}"]
    chosen = choice(parakin, *case, "--cores", 256)
    iterations = parakin.solve(case[0], *chosen["overrides"], "space.ranks=1").attrs["iterations"]
    assert chosen["mode"] == "parareal" and iterations > 1
    assert chosen["fewest_iterations"] <= iterations <= chosen["most_iterations"] < chosen["window"]
    assert chosen["least_seconds"] <= chosen["seconds"] <= chosen["most_seconds"]
    assert chosen["most_seconds"] < chosen["serial_seconds"]


def test_a_plan_says_what_held_integrals_would_save(parakin):
    """They take one integral in 64."""
    case = [*SPHERES, "kinetic.order=2", "mode=kinetic"]
    assert "kinetic.integral_every=16" in parakin.call("plan", *case, "--cores", 1).stdout
    planned = choice(parakin, *case)
    assert planned["held_seconds"] < planned["serial_seconds"]
    assert "held_seconds" not in choice(parakin, *case, "kinetic.integral_every=4")
