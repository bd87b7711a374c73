"""A user's coarse model that returns NaN is reported, and the answer stays right."""

import warnings

import numpy as np
import pytest

import parakin as pk
from driver import SMALL
from plane_case import BODIES


@pytest.mark.filterwarnings("ignore::parakin.ParakinWarning")
def test_nan_is_reported_once():
    def broken(moments, start, end):
        moments[11, 4] = np.nan
        return moments

    with pytest.warns(pk.ParakinWarning) as caught:
        result = pk.run(pk.example("sod"), SMALL, coarse_model=broken)
    assert sum("returned NaN or infinity at x = 1," in str(w.message) for w in caught) == 1
    kinetic = pk.run(pk.example("sod"), [*SMALL, "mode=kinetic"])
    assert abs(result.density - kinetic.density).max() < 1e-5


def test_nan_within_a_body_is_no_fault(plane):
    def blind_to_bodies(moments, start, end):
        return np.where(moments[:, :1] > 0, moments, np.nan)

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        pk.run(plane, [BODIES, "mode=parareal"], coarse_model=blind_to_bodies)
    assert not any("NaN" in str(w.message) for w in caught)
