#!/usr/bin/env bash
# A strong scaling study on Slurm, up to 512 cores. Run it on a login node; run it again to go on after
# an interruption. Arguments go to tools/scaling.py, and override those below.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

# The default input leaves 16 ranks to the split of space, and the rest go to time.
split=(--space-ranks 16 --ranks 64 128 256 512)
[[ " $* " != *" --input"* && " $* " != *" --mode"* && " $* " != *" --ranks"* ]] ||
    split=(--ranks 32 64 128 256 512)

exec "$root/tools/scaling.py" strong --backend slurm \
    --input "$root/inputs/scaling/strong-cluster.yaml" "${split[@]}" --threads 1 "$@"
