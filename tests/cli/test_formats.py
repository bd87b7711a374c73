"""Files in every released format open, whole, in this version."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from driver import datasets
from results import Result

FORMATS = sorted(Path(__file__).parent.glob("format-*"))


@pytest.mark.parametrize("folder", FORMATS, ids=lambda path: path.name)
def test_an_old_checkpoint_resumes(parakin, folder):
    shutil.copy(folder / "case.checkpoint.h5", parakin.folder / "saved.h5")
    resumed = parakin.solve(folder / "case.yaml", "checkpoint.file=saved.h5", "--resume", ranks=2)
    assert resumed.attrs["resumed_at"] == 1
    for name, values in datasets(parakin.solve(folder / "case.yaml")).items():
        assert np.abs(resumed[name] - values).max() < 1e-12, name


@pytest.mark.parametrize("folder", FORMATS, ids=lambda path: path.name)
def test_an_old_result_serves_as_input_and_as_initial_data(parakin, folder):
    old = Result(folder / "case.h5")
    case = parakin.write("again.yaml", old.attrs["input"])
    assert parakin.solve(case).distance(old) < 1e-12
    onward = parakin.solve(case, f"initial={{file: '{old.path}'}}")
    assert np.abs(onward["heat_flux_x"][0] - old["heat_flux_x"][1]).max() < 1e-12
