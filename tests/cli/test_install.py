"""The installation and the Debian package, used from outside the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from driver import SMALL
from parakin.program import ROOT, find_program

BUILD = Path(find_program()).parent


def shell(folder, *command):
    environment = {key: value for key, value in os.environ.items() if key != "PARAKIN"}
    finished = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert finished.returncode == 0, finished.stdout + finished.stderr
    return finished.stdout


def use(folder, prefix):
    share = prefix / "share/parakin"
    shell(folder, prefix / "bin/parakin", "run", share / "inputs/sod.yaml", *SMALL)
    shell(folder, share / "tools/plot.py", "sod.h5")
    assert (folder / "sod.png").exists() and os.access(share / "jobscripts/submit.sh", os.X_OK)
    module = ["env", f"PYTHONPATH={share}/python", sys.executable, "-m", "parakin"]
    shell(folder, *module, "plot", "sod.h5", "-o", "module.png")
    assert (folder / "module.png").read_bytes() == (folder / "sod.png").read_bytes()
    shell(folder, *module, "scaling", "weak", "--ranks", "1", "--set", "space.cells=8")
    assert (folder / "weak-local/scaling.csv").exists()
    for tool in ("verify.py", "paper.py"):  # their code lies outside the package
        assert "--directory" in shell(folder, share / "tools" / tool, "--help")
    assert "Landau" in shell(folder, share / "tools/reference.py", "--only", "plasmas")


def test_the_installation_and_a_program_with_its_own_coarse_model(tmp_path):
    prefix = tmp_path / "a prefix"
    shell(tmp_path, "cmake", "--install", BUILD, "--prefix", prefix)
    use(tmp_path, prefix)
    share = prefix / "share/parakin"
    shell(
        tmp_path,
        "cmake",
        "-S",
        share / "examples/coarse_model",
        "-B",
        "build",
        f"-DCMAKE_PREFIX_PATH={prefix}",
    )
    shell(tmp_path, "cmake", "--build", "build")
    command = [os.environ.get("MPIEXEC", "mpirun"), "-n", "2", "build/coarse_model"]
    command += [share / "inputs/sod.yaml", "space.cells=50"]
    words = shell(tmp_path, *command).split()
    assert shell(tmp_path, *command, "space.ranks=2").split() == words  # it sees all the cells
    assert int(words[0]) < 32 and float(words[2]) < 1e-5


@pytest.mark.skipif(
    not (shutil.which("dpkg-shlibdeps") and shutil.which("file")),
    reason="needs the packages dpkg-dev and file",
)
def test_the_debian_package(tmp_path):
    shell(tmp_path, "cpack", "--config", BUILD / "CPackConfig.cmake")
    package = next(tmp_path.glob("*.deb"))
    assert "libhdf5" in shell(tmp_path, "dpkg-deb", "--field", package, "Depends")
    shell(tmp_path, "dpkg-deb", "--extract", package, "root")
    use(tmp_path, tmp_path / "root/usr")


def test_every_entry_in_the_lists_of_packages_is_a_text():
    """YAML reads a bare `cmake@3.22:` as a key, and so loses the colon that means "or later"."""
    yaml = pytest.importorskip("yaml")
    spack, conda = (
        yaml.safe_load((ROOT / "packaging" / name).read_text())
        for name in ("spack.yaml", "environment.yml")
    )
    assert all(isinstance(entry, str) for entry in spack["spack"]["specs"] + conda["dependencies"])
