import subprocess
from pathlib import Path

import pytest

from parakin.program import find_program

PROGRAM = Path(find_program()).parent / "tests/exchange_test"


@pytest.mark.skipif(not PROGRAM.exists(), reason="built without GoogleTest")
def test_the_exchange_on_three_ranks(parakin):
    launcher = parakin.command(ranks=3)[:-1]
    finished = subprocess.run([*launcher, PROGRAM], capture_output=True, text=True, timeout=120)
    assert finished.returncode == 0, finished.stdout
