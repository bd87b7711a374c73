#!/usr/bin/env bash
# A strong scaling study on Slurm, up to 512 cores. Run it on a login node; run it again to go on after
# an interruption. Arguments go to tools/scaling.py, and override those below.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

exec "$root/tools/scaling.py" strong --backend slurm --input "$root/inputs/scaling/strong-cluster.yaml" \
    --ranks 32 64 128 256 512 --threads 1 "$@"
