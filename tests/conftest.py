import pytest

from driver import Driver


@pytest.fixture
def parakin(tmp_path):
    return Driver(tmp_path)


@pytest.fixture
def needs_fftw(parakin):
    if "Boltzmann operator: yes" not in parakin.call("--version").stdout:
        pytest.skip("built without FFTW")
