"""The studies of the verification page."""

import pytest

import figures
from verification import limits, plasma, rarefied

STUDIES = rarefied.STUDIES + plasma.STUDIES + limits.STUDIES


@pytest.mark.parametrize("study", STUDIES, ids=lambda study: study.__name__)
def test_study(parakin, study):
    checks = study(parakin.solve, figures.panels(1, 1)[1][0, 0])
    assert checks and [check for check in checks if not check.passed] == []
