#!/usr/bin/env bash
#SBATCH --job-name=parakin
#SBATCH --output=parakin-%j.log
#SBATCH --open-mode=append
#SBATCH --requeue
# The batch job that submit.sh submits. Its arguments are those of `parakin run`.
# It resumes from a checkpoint if there is one, and requeues itself when it has run out of time.
set -euo pipefail

# Slurm sends SIGUSR1 to this script alone before the time limit, and the launcher passes it on. The
# trap comes first, since the signal would otherwise end the script.
launcher=""
noticed=false
trap 'noticed=true; [[ -z $launcher ]] || kill -USR1 "$launcher" 2>/dev/null || true' USR1

# shellcheck source=site.sh
source "${PARAKIN_SITE:?submit this job with jobscripts/submit.sh}"
if ((${#MODULES[@]} > 0)); then module load "${MODULES[@]}"; fi

THREADS=${SLURM_CPUS_PER_TASK:-1}
export OMP_NUM_THREADS=$THREADS OMP_PLACES=cores OMP_PROC_BIND=close

stopped=4
advanced=75 # stopped too, but further on than it started
code=$stopped
if ! $noticed; then
    launch "$PARAKIN" run --resume --advanced-code "$advanced" "$@" &
    launcher=$!
    # A signal interrupts `wait`, so the exit code is taken once the launcher has gone.
    while kill -0 "$launcher" 2>/dev/null; do wait "$launcher" || true; done
    code=0
    wait "$launcher" || code=$?
fi

if ((code == advanced)); then
    echo "Requeueing job $SLURM_JOB_ID"
    scontrol requeue "$SLURM_JOB_ID" || echo "Submit the job again to go on." >&2
    code=$stopped
elif ((code == stopped)); then # the next job would fare no better
    echo "The run made no progress, so it is not requeued. Raise TIME_LIMIT." >&2
fi
exit "$code"
