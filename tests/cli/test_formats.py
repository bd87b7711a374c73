"""Files in every released format open, whole, in this version."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from driver import assert_same_bits, datasets
from parakin.results import Result

FORMATS = sorted(Path(__file__).parent.glob("format-*"))
OLD_METHOD = "kinetic.force_flux=rusanov"


@pytest.mark.parametrize("folder", FORMATS, ids=lambda path: path.name)
@pytest.mark.parametrize("space", [1, 2])
def test_an_old_checkpoint_resumes(parakin, folder, space):
    shutil.copy(folder / "case.checkpoint.h5", parakin.folder / "saved.h5")
    resume = ["checkpoint.file=saved.h5", "--resume", f"space.ranks={space}"]
    resumed = parakin.solve(folder / "case.yaml", *resume, ranks=2)
    assert resumed.attrs["resumed_at"] == 1 and "force_flux: rusanov" in resumed.attrs["input"]
    for name, values in datasets(parakin.solve(folder / "case.yaml", OLD_METHOD)).items():
        assert np.abs(resumed[name] - values).max() < 1e-12, name


@pytest.mark.parametrize("folder", FORMATS, ids=lambda path: path.name)
def test_an_old_result_serves_as_input_and_as_initial_data(parakin, folder):
    old = Result(folder / "case.h5")
    case = parakin.write("again.yaml", old.attrs["input"])
    assert parakin.solve(case, OLD_METHOD).distance(old) < 1e-12
    onward = parakin.solve(case, f"initial={{file: '{old.path}'}}")
    assert np.abs(onward["heat_flux_x"][0] - old["heat_flux_x"][1]).max() < 1e-12


@pytest.mark.parametrize(
    "name, settings",
    [
        ("diffusive", ["model={scaling: diffusive, knudsen: 0.3}", "space.boundary=periodic"]),
        ("shakhov", ["mode=kinetic", "model={knudsen: 0.05, collisions: shakhov}"]),
    ],
)
def test_old_checkpoints_of_the_reduced_layout_resume(parakin, name, settings):
    shutil.copy(FORMATS[0] / f"{name}.checkpoint.h5", parakin.folder / "saved.h5")
    case = [FORMATS[0] / "case.yaml", "output=null", *settings]
    resumed = parakin.solve(*case, "checkpoint.file=saved.h5", "--resume", "space.ranks=3", ranks=3)
    assert resumed.attrs["resumed_at"] == 1 and resumed.attrs["layout"] == "reduced"
    for path, values in datasets(parakin.solve(*case)).items():
        assert np.abs(resumed[path] - values).max() < 1e-12, path


def test_an_old_checkpoint_refuses_the_new_method(parakin):
    shutil.copy(FORMATS[0] / "case.checkpoint.h5", parakin.folder)
    error = parakin.refuse(FORMATS[0] / "case.yaml", "kinetic.force_flux=conservative", "--resume")
    assert "kinetic.force_flux: is conservative, but was rusanov" in error


def test_an_old_checkpoint_of_a_run_from_a_saved_state_resumes(parakin):
    folder = FORMATS[0]
    shutil.copy(folder / "onward.checkpoint.h5", parakin.folder / "saved.h5")
    onward = [folder / "case.yaml", f"initial={{file: '{folder / 'case.h5'}'}}"]
    resumed = parakin.solve(*onward, "checkpoint.file=saved.h5", "--resume")
    assert resumed.attrs["resumed_at"] == 1
    assert resumed.distance(parakin.solve(*onward, OLD_METHOD)) < 1e-12


def test_an_old_checkpoint_whose_windows_fell_short_goes_back(parakin):
    """It was written with parareal.max_iterations=1, and holds the start of no window."""
    shutil.copy(FORMATS[1] / "windows.checkpoint.h5", parakin.folder / "saved.h5")
    case = [FORMATS[1] / "case.yaml", "output=null", "time.slices=6", "parareal={window: 2}"]
    resumed = parakin.solve(*case, "checkpoint.file=saved.h5", "--resume")
    assert resumed.attrs["status"] == "converged"
    assert_same_bits(resumed, parakin.solve(*case))


@pytest.mark.parametrize(
    "name, settings, resumed_at", [("sums", [], 1), ("unmatched", ["parareal.matching=false"], 0)]
)
def test_a_checkpoint_of_the_coarse_model_on_sums_goes_on_with_the_whole_f(
    parakin, name, settings, resumed_at
):
    """Both were written after one iteration. Without matching there is no f to go on from."""
    case = FORMATS[2] / "sums.yaml"
    shutil.copy(FORMATS[2] / f"{name}.checkpoint.h5", parakin.folder / "saved.h5")
    resumed = parakin.solve(case, *settings, "checkpoint.file=saved.h5", "--resume", ranks=3)
    assert (resumed.attrs["status"], resumed.attrs["resumed_at"]) == ("converged", resumed_at)
    # Its first slice is from a step that cut off the ripples, which are large on so few nodes.
    assert resumed.distance(parakin.solve(case, "mode=kinetic")) < (2e-3 if resumed_at else 1e-5)


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_checkpoint_with_stairs_goes_on_with_the_true_surface(parakin, ranks):
    """It is in its second window. The flow has all but forgotten its start by the end."""
    case, old = FORMATS[1] / "stairs.yaml", Result(FORMATS[1] / "stairs.h5")
    shutil.copy(FORMATS[1] / "stairs.checkpoint.h5", parakin.folder / "saved.h5")
    resume = ("checkpoint.file=saved.h5", "--resume", f"space.ranks={ranks}")
    resumed, fresh = parakin.solve(case, *resume, ranks=ranks), parakin.solve(case)
    assert "saved.h5 has stairs in place of its bodies" in resumed.attrs["warnings"]
    assert resumed["solids/force_x"][:3] == pytest.approx(old["solids/force_x"][:3], abs=1e-5)
    assert np.isnan(resumed["solids/torque"][:3]).all()
    pressure = (old["density"] * old["temperature"])[1]
    assert resumed["pressure"][1] == pytest.approx(pressure, abs=1e-5, nan_ok=True)
    flow = old["boundary/left/mass_flux"][1] @ old["dy"]
    assert resumed["boundary/left/mass_flow"][1] == pytest.approx(flow, abs=1e-5)
    assert (resumed["density"][3:, resumed.gas] > 0.5).all()
    for name in ("solids/force_x", "surface/pressure"):
        assert resumed[name][-1] == pytest.approx(fresh[name][-1], rel=0.02)


def test_a_result_with_stairs_opens_and_starts_a_run(parakin):
    old = Result(FORMATS[1] / "stairs.h5")
    assert old.volumes[old.gas].sum() == (old["solid"] == 0).sum() / 16
    onward = parakin.solve(FORMATS[1] / "stairs.yaml", f"initial={{file: '{old.path}'}}")
    assert "stairs.h5 has stairs in place of its bodies" in onward.attrs["warnings"]
    assert onward.volumes.sum() == pytest.approx(2 - 0.21 * np.pi, rel=1e-4)
    assert (onward["density"][0][onward.gas] > 0.5).all()
