import shutil
import subprocess

import pytest

from driver import INPUTS, Driver
from plane_case import CASE


@pytest.fixture
def parakin(tmp_path):
    return Driver(tmp_path)


@pytest.fixture
def needs_fftw(parakin):
    """The endless run is refused in any case, but for FFTW first."""
    radial = ("model.collisions=boltzmann", "model.viscosity_index=1", "kinetic.integral=radial")
    if "FFTW" in parakin.call("plan", INPUTS / "sod.yaml", *radial, "time.end=1e30").stderr:
        pytest.skip("built without FFTW")


@pytest.fixture
def plane(parakin):
    return parakin.write("plane.yaml", CASE)


@pytest.fixture
def on_disk(parakin):
    """Runs a shell script, in which "$@" is the program, in a file system of the given size."""
    (parakin.folder / "disk").mkdir()

    def run(size, script, *arguments, ranks=1):
        mount = f"mount -t tmpfs -o size={size} none disk && cd disk && {{ {script}; }}"
        return subprocess.run(
            [
                "unshare",
                "--mount",
                "sh",
                "-c",
                mount,
                "sh",
                *parakin.command(*arguments, ranks=ranks),
            ],
            cwd=parakin.folder,
            text=True,
            capture_output=True,
            timeout=300,
        )

    if not shutil.which("unshare") or run(4096, "true").returncode != 0:
        pytest.skip("no privilege to mount a file system")
    return run


@pytest.fixture
def preload(tmp_path_factory):
    """Compiles C into a library, and returns the environment that loads it into a run."""

    def build(source):
        library = tmp_path_factory.mktemp("preload") / "library.so"
        command = ["cc", "-D_GNU_SOURCE", "-shared", "-fPIC", "-o", library, "-xc", "-"]
        subprocess.run(command, input=source, text=True, check=True)
        return {
            "LD_PRELOAD": str(library),
            "ASAN_OPTIONS": "verify_asan_link_order=0:detect_leaks=0",
        }

    return build
