#!/usr/bin/env bash
#SBATCH --job-name=parakin
#SBATCH --output=parakin-%j.log
# The batch job that submit.sh submits. Its arguments are those of `parakin run`.
set -euo pipefail

# shellcheck source=site.sh
source "${PARAKIN_SITE:?submit this job with jobscripts/submit.sh}"
if ((${#MODULES[@]} > 0)); then module load "${MODULES[@]}"; fi

THREADS=${SLURM_CPUS_PER_TASK:-1}
export OMP_NUM_THREADS=$THREADS OMP_PLACES=cores OMP_PROC_BIND=close

launch "$PARAKIN" run "$@"
