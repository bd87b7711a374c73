#!/usr/bin/env bash
# Submits one hybrid MPI + OpenMP run to Slurm, and prints the job's number.
# Usage: submit.sh RANKS THREADS INPUT [KEY=VALUE ...] [-o FILE]
# With space.ranks=N, groups of N of the ranks share the cells.
set -euo pipefail

if (($# < 3)) || [[ ! $1 =~ ^[1-9][0-9]*$ || ! $2 =~ ^([1-9][0-9]*|node)$ ]]; then
    echo "usage: $0 RANKS THREADS INPUT [KEY=VALUE ...] [-o FILE]   (THREADS may be 'node')" >&2
    exit 2
fi

# Slurm runs a copy of job.sh from its spool, so the job learns from here where the scripts are.
PARAKIN_JOBSCRIPTS=$(cd "$(dirname "$0")" && pwd)
PARAKIN_SITE=$(realpath "${PARAKIN_SITE:-$PARAKIN_JOBSCRIPTS/site.sh}")
export PARAKIN_JOBSCRIPTS PARAKIN_SITE
# shellcheck source=site.sh
source "$PARAKIN_SITE"

ranks=$1
threads=${2/node/$CORES_PER_NODE}
shift 2

# Slurm may send the notice 60 s early, and one that comes at the start leaves no time for work.
if [[ $TIME_LIMIT =~ ^[1-9][0-9]*$ ]] && ((NOTICE + 60 >= 60 * TIME_LIMIT)); then
    echo "NOTICE=$NOTICE would stop the job as it starts, so it is cut to $((20 * TIME_LIMIT)) s." >&2
    NOTICE=$((20 * TIME_LIMIT))
fi

# If this shell is itself in a job, srun would take that job's memory and binding for the new one's.
if [[ -n ${SLURM_JOB_ID:-} ]]; then
    unset "${!SLURM_MEM_PER_@}" "${!SLURM_CPU_BIND@}" SLURM_HINT
fi
exec sbatch --parsable --export=ALL --ntasks="$ranks" --cpus-per-task="$threads" \
    --time="$TIME_LIMIT" --signal="B:USR1@$NOTICE" \
    ${ACCOUNT:+"--account=$ACCOUNT"} ${PARTITION:+"--partition=$PARTITION"} \
    "${SBATCH_OPTIONS[@]}" "$PARAKIN_JOBSCRIPTS/job.sh" "$@"
