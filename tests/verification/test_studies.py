"""The studies of the verification page."""

import pytest

import figures
from verification import boltzmann, iteration, limits, plasma, rarefied

STUDIES = iteration.STUDIES + rarefied.STUDIES + plasma.STUDIES + limits.STUDIES


def run(parakin, study):
    checks = study(parakin.solve, figures.panels(1, 1)[1][0, 0])
    assert checks and [check for check in checks if not check.passed] == []


@pytest.mark.parametrize("study", STUDIES, ids=lambda study: study.__name__)
def test_study(parakin, study):
    run(parakin, study)


@pytest.mark.parametrize(
    "study",
    [*boltzmann.QUICK_STUDIES, pytest.param(boltzmann.shock_profile, marks=pytest.mark.slow)],
    ids=lambda study: study.__name__,
)
def test_boltzmann_study(parakin, needs_fftw, study):
    run(parakin, study)
