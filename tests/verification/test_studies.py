"""The studies of the verification page."""

import pytest

from parakin import figures
from verification import boltzmann, hard_spheres, iteration, limits, plasma, rarefied

STUDIES = iteration.STUDIES + rarefied.STUDIES + plasma.STUDIES + limits.STUDIES


def run(parakin, study, *overrides):
    checks = study(lambda *case: parakin.solve(*case, *overrides), figures.panels(1, 1)[1][0, 0])
    assert checks and [check for check in checks if not check.passed] == []


@pytest.mark.parametrize("study", STUDIES, ids=lambda study: study.__name__)
def test_study(parakin, study):
    run(parakin, study)


@pytest.mark.parametrize("study", boltzmann.STUDIES, ids=lambda study: study.__name__)
def test_boltzmann_study(parakin, study):
    run(parakin, study)


@pytest.mark.slow
@pytest.mark.parametrize("study", boltzmann.UNIFORM_STUDIES, ids=lambda study: study.__name__)
def test_the_radial_integral(parakin, needs_fftw, study):
    run(parakin, study, "kinetic.integral=radial", "kinetic.directions=16")


@pytest.mark.parametrize(
    "flow, k",
    [
        pytest.param(flow, k, marks=[] if k == 10 and flow != "poiseuille" else [pytest.mark.slow])
        for flow, values in hard_spheres.PUBLISHED.items()
        for k in values
    ],
)
def test_hard_spheres_between_plates(parakin, flow, k):
    check = hard_spheres.channel(parakin.solve, flow, k)
    assert check.passed, check


@pytest.mark.slow
def test_ohwadas_shock(parakin):
    run(parakin, hard_spheres.shock)
