#!/usr/bin/env bash
# Installs, on Debian or Ubuntu, the packages that are missing for a purpose.
# Usage: tools/install-packages.sh run|python|test|ci
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
purpose=${1:-run}

packages=(g++ gcc make cmake libopenmpi-dev openmpi-bin libhdf5-openmpi-dev libyaml-cpp-dev
    libhwy-dev libcli11-dev libfmt-dev libmuparser-dev libfftw3-dev zlib1g-dev
    libeigen3-dev nlohmann-json3-dev libhwloc-dev libsuitesparse-dev libmetis-dev
    libopenblas-serial-dev python3-h5py python3-matplotlib python3-tqdm)
modules="h5py, matplotlib, tqdm"
if [[ $purpose != run ]]; then
    packages+=(python3-dev python3-venv pybind11-dev python3-xarray python3-h5netcdf
        python3-mpi4py)
    modules+=", xarray, h5netcdf, mpi4py"
fi
if [[ $purpose == test || $purpose == ci ]]; then
    packages+=(libgtest-dev libgmock-dev python3-pytest python3-yaml)
    modules+=", pytest, yaml"
fi
if [[ $purpose == ci ]]; then
    packages+=(clang-format-16 clang-tidy-16 libomp-16-dev shellcheck black flake8 mypy
        libsimgrid-dev slurm-wlm iproute2 mpich libmpich-dev libhdf5-mpich-dev clang-16
        libclang-rt-16-dev dpkg-dev file git python3-vtk9)
    # On Arm itself, g++ has the cross-compiler's name too.
    if [[ $(uname -m) != aarch64 ]]; then packages+=(g++-aarch64-linux-gnu); fi
fi

# Whether the libraries are to be had in some other way than from packages.
already_usable() {
    local probe status=0
    probe=$(mktemp -d)
    cmake -S "$root" -B "$probe" >"$probe/log" 2>&1 || status=1
    if [[ $purpose == test ]] && grep -q "not found: no .* tests" "$probe/log"; then status=1; fi
    if [[ $purpose == python ]] && grep -q "no target python" "$probe/log"; then status=1; fi
    rm -rf "$probe"
    python3 -c "import $modules" 2>/dev/null || status=1
    return $status
}

if [[ -n ${LOADEDMODULES:-} ]]; then
    echo "Environment modules are loaded, so no packages are installed."
    exit 0
fi
if ! command -v apt-get >/dev/null; then
    echo "This is not Debian or Ubuntu, so no packages are installed. See docs/install.md."
    exit 0
fi

missing=()
for package in "${packages[@]}"; do
    if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then
        missing+=("$package")
    fi
done
if ((${#missing[@]} == 0)) || { [[ $purpose != ci ]] && already_usable; }; then exit 0; fi

as_root=()
if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
        echo "These packages are missing, and there is no sudo: ${missing[*]}" >&2
        exit 1
    fi
    as_root=(sudo)
fi
echo "Installing ${missing[*]}"
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
