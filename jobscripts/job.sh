#!/usr/bin/env bash
#SBATCH --job-name=parakin
#SBATCH --output=parakin-%j.log
#SBATCH --open-mode=append
#SBATCH --requeue
# The batch job that submit.sh submits. Its arguments are those of `parakin run`.
# It resumes from a checkpoint if there is one, and requeues itself when it has run out of time.
set -euo pipefail

# shellcheck source=site.sh
source "${PARAKIN_SITE:?submit this job with jobscripts/submit.sh}"
if ((${#MODULES[@]} > 0)); then module load "${MODULES[@]}"; fi

THREADS=${SLURM_CPUS_PER_TASK:-1}
export OMP_NUM_THREADS=$THREADS OMP_PLACES=cores OMP_PROC_BIND=close

# Slurm sends SIGUSR1 to this script before the time limit, and the launcher passes it on.
messages=$(mktemp)
trap 'rm -f "$messages"' EXIT
launch "$PARAKIN" run --resume "$@" 2> >(tee "$messages" >&2) &
launcher=$!
trap 'kill -USR1 "$launcher" 2>/dev/null || true' USR1

# A signal interrupts `wait`, so the exit code is taken once the launcher has gone.
while kill -0 "$launcher" 2>/dev/null; do wait "$launcher" || true; done
code=0
wait "$launcher" || code=$?

# Without progress, the next job would fare no better.
if ((code == 4)); then
    sleep 1 # for the last messages to arrive
    if grep -q "this run advanced by [1-9]" "$messages"; then
        echo "Requeueing job $SLURM_JOB_ID"
        scontrol requeue "$SLURM_JOB_ID"
    else
        echo "The run made no progress, so it is not requeued. Raise TIME_LIMIT." >&2
    fi
fi
exit "$code"
