"""`parakin plan --cores`. Only choices that no timing can turn are here."""

import json
import subprocess

from driver import INPUTS, SMALL

from parakin.results import Result

SPHERES = [INPUTS / "boltzmann-sod.yaml", "space.cells=4", "time={end: 5, slices: 4}"]


def choice(parakin, *arguments):
    finished = parakin.call("plan", *arguments, "--json")
    assert finished.returncode == 0, finished.stderr
    return json.loads(finished.stdout)


def test_a_cheap_run_stays_serial_and_its_command_runs(parakin):
    given = [INPUTS / "sod.yaml", *SMALL, "velocity.layout=full", "initial.density=x < 1 ? 1 : 0.5"]
    printed = parakin.call("plan", *given, "-o", "it's.h5", "--cores", 1).stdout
    assert "serial" in printed
    subprocess.run(printed.splitlines()[-1], shell=True, check=True, cwd=parakin.folder)
    result = Result(parakin.folder / "it's.h5")
    assert (result.attrs["layout"], result.attrs["status"]) == ("reduced", "finished")
    assert abs(result["density"][0, -1] - 0.5) < 1e-12


def test_cores_beyond_the_cells_go_to_time(parakin):
    chosen = choice(parakin, *SPHERES, "parareal.matching=false", "--cores", 64)
    assert (chosen["mode"], chosen["coarse"]) == ("parareal", "kinetic")
    assert 4 < chosen["ranks"] == chosen["space_ranks"] * chosen["time_ranks"] <= 64
    assert chosen["slices"] % chosen["time_ranks"] == 0
    assert chosen["seconds"] < chosen["serial_seconds"]
    planned = choice(parakin, SPHERES[0], *chosen["overrides"], "--ranks", chosen["ranks"])
    for key in ("mode", "coarse", "space_ranks", "slices", "window", "memory_bytes"):
        assert planned[key] == chosen[key]


def test_saved_times_stay_slice_boundaries(parakin):
    chosen = choice(parakin, *SPHERES, "output.distribution=[1.25]", "--cores", 90)
    assert chosen["mode"] == "parareal" and chosen["slices"] % 4 == 0


def test_cores_exclude_ranks(parakin):
    finished = parakin.call("plan", INPUTS / "sod.yaml", "--cores", 4, "--ranks", 2)
    assert finished.returncode == 2 and "--cores" in finished.stderr
