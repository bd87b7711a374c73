#!/usr/bin/env bash
# Installs what is missing, builds Parakin, runs a shock tube on two ranks and draws it.
set -euo pipefail
cd "$(dirname "$0")/.."

tools/install-packages.sh run
cmake -S . -B build
cmake --build build --target parakin --parallel "$(nproc)"

# Open MPI asks before it runs as root, or with more ranks than cores.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
mpirun -n 2 build/parakin run inputs/sod.yaml kinetic.order=2
tools/plot.py sod.h5
