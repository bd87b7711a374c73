#!/usr/bin/env bash
#SBATCH --job-name=parakin
#SBATCH --output=parakin-%j.log
#SBATCH --open-mode=append
#SBATCH --requeue
# The batch job that submit.sh submits. Its arguments are those of `parakin run`.
# It resumes from a checkpoint if there is one, and requeues itself when it has run out of time.

# Slurm sends SIGUSR1 to this script alone before the time limit. The trap comes first, since the
# signal would otherwise end the script. The notice goes on to the run through a file of notes: a
# signal would kill a launcher or a rank that is still starting, and Intel's mpirun at any time.
noticed=false
notes=/dev/null
trap 'noticed=true; echo stop >>"$notes" || true' USR1
set -euo pipefail

# shellcheck source=site.sh
source "${PARAKIN_SITE:?submit this job with jobscripts/submit.sh}"
if ((${#MODULES[@]} > 0)); then module load "${MODULES[@]}"; fi

THREADS=${SLURM_CPUS_PER_TASK:-1}
export OMP_NUM_THREADS=$THREADS OMP_PLACES=cores OMP_PROC_BIND=close

# The first line takes a block of the disk, so that later ones fit even if the disk fills up.
notes=$PWD/parakin-$SLURM_JOB_ID.notes
echo "Notes between job $SLURM_JOB_ID and its run" >"$notes" || notes=$(mktemp)
trap 'rm -f "$notes"' EXIT

stopped=4
advanced=75 # stopped too, but further on than it started
code=$stopped
if ! $noticed; then
    launch "$PARAKIN" run --resume --advanced-code "$advanced" --notes "$notes" "$@" &
    launcher=$!
    # A signal interrupts `wait`, so the exit code is taken once the launcher has gone.
    while kill -0 "$launcher" 2>/dev/null; do wait "$launcher" || true; done
    code=0
    wait "$launcher" || code=$?
    # The ranks of a run that stopped exit 0, or KillOnBadExit would kill the slower ones.
    noted=$(sed -n 's/^exit //p' "$notes" || true)
    code=${noted:-$code}
fi
trap '' USR1
rm -f "$notes" # now, since a requeue may kill this script

if ((code == advanced)); then
    echo "Requeueing job $SLURM_JOB_ID"
    scontrol requeue "$SLURM_JOB_ID" || echo "Submit the job again to go on." >&2
    code=$stopped
elif ((code == stopped)); then # the next job would fare no better
    echo "The run made no progress, so it is not requeued. Raise TIME_LIMIT." >&2
fi
exit "$code"
