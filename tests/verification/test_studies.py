"""The studies of the verification page."""

import pytest

from parakin import figures
from verification import (
    boltzmann,
    hard_spheres,
    iteration,
    limits,
    near_continuum,
    plasma,
    rarefied,
)

STUDIES = iteration.STUDIES + rarefied.STUDIES + plasma.STUDIES + limits.STUDIES
STUDIES += near_continuum.STUDIES + hard_spheres.STUDIES


def run(parakin, study, *overrides):
    checks = study(lambda *case: parakin.solve(*case, *overrides), figures.panels(1, 1)[1][0, 0])
    assert checks and [check for check in checks if not check.passed] == []


@pytest.mark.parametrize("study", STUDIES, ids=lambda study: f"{study.__module__}.{study.__name__}")
def test_study(parakin, study):
    run(parakin, study)


@pytest.mark.parametrize("study", boltzmann.STUDIES, ids=lambda study: study.__name__)
def test_boltzmann_study(parakin, study):
    run(parakin, study)


@pytest.mark.slow
@pytest.mark.parametrize("study", boltzmann.UNIFORM_STUDIES, ids=lambda study: study.__name__)
def test_the_radial_integral(parakin, needs_fftw, study):
    run(parakin, study, "kinetic.integral=radial", "kinetic.directions=16")
