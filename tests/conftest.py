import pytest

from driver import Driver


@pytest.fixture
def parakin(tmp_path):
    return Driver(tmp_path)
