"""Runs that share their process with another user of the same files."""

import ctypes
import itertools

import pytest

import parakin
from parakin import _core

SOD = parakin.example("sod")
SMALL = {"space.cells": 8, "time.slices": 2, "output.state": True}


def test_a_second_run_in_the_process_cannot_have_the_name(tmp_path):
    output = tmp_path / "sod.h5"
    refusals = []

    def model(moments, start, end):
        if not refusals:
            with pytest.raises(parakin.InputError, match="another run is writing") as refusal:
                parakin.run(SOD, SMALL, output=output)
            refusals.append(refusal)
        return moments

    parakin.run(SOD, SMALL, output=output, coarse_model=model)
    assert refusals and list(tmp_path.iterdir()) == [output]
    with pytest.warns(parakin.ParakinWarning, match="result of another input"):
        parakin.run(SOD, {**SMALL, "model.knudsen": 1}, output=output)


@pytest.mark.parametrize("locks, best_effort", itertools.product([False, True], repeat=2))
def test_a_saved_state_that_the_same_hdf5_has_open(tmp_path, locks, best_effort):
    """As h5py has, where it is built on the solver's HDF5."""
    saved = tmp_path / "saved.h5"
    first = parakin.run(SOD, SMALL, output=saved)
    hdf5, handle = ctypes.CDLL(_core.__file__), ctypes.c_int64
    hdf5.H5Pcreate.restype = hdf5.H5Fopen.restype = handle
    access = handle(hdf5.H5Pcreate(handle.in_dll(hdf5, "H5P_CLS_FILE_ACCESS_ID_g")))
    hdf5.H5Pset_file_locking(access, locks, best_effort)
    file = handle(hdf5.H5Fopen(bytes(saved), 0, access))
    assert file.value >= 0
    try:
        onward = parakin.run(SOD, {**SMALL, "initial": {"file": str(saved)}})
    finally:
        hdf5.H5Fclose(file)
        hdf5.H5Pclose(access)
    assert abs(onward.density[0] - first.density[-1]).max() < 1e-12
