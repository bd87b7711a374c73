import pytest

from driver import Driver
from plane_case import CASE


@pytest.fixture
def parakin(tmp_path):
    return Driver(tmp_path)


@pytest.fixture
def needs_fftw(parakin):
    if "Boltzmann operator: yes" not in parakin.call("--version").stdout:
        pytest.skip("built without FFTW")


@pytest.fixture
def plane(parakin):
    return parakin.write("plane.yaml", CASE)
