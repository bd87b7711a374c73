#!/usr/bin/env bash
# Installs what is missing, builds everything and runs the tests. Arguments go to CMake.
# The long checks are left to: ctest --preset slow
set -euo pipefail
cd "$(dirname "$0")/.."

tools/install-packages.sh test
cmake --preset release -DPARAKIN_REQUIRE_TESTS=ON "$@"
cmake --build --preset release --parallel "$(nproc)"
ctest --preset release --parallel "$(nproc)"
