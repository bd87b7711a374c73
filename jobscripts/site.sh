# shellcheck shell=bash disable=SC2034
# All that differs from one cluster to the next. Edit it, or name a copy in PARAKIN_SITE.

ACCOUNT=""        # empty: Slurm's default
PARTITION=""      # empty: Slurm's default
TIME_LIMIT=60     # minutes
NOTICE=600        # seconds before the limit to stop: more than an iteration and a checkpoint
CORES_PER_NODE=48 # for the one-node kinetic run of a study
MODULES=()        # such as (gcc/12 openmpi/4.1 hdf5-parallel/1.14)

# Whole nodes, with all their memory, which --exclusive alone does not give; one thread to a core.
# srun allows no --hint beside its --cpu-bind.
SBATCH_OPTIONS=(--exclusive --mem=0 --threads-per-core=1)

# Starts the ranks, each bound to THREADS cores of its own. MPICH needs --mpi=pmi2 here. Without
# srun, for Open MPI: mpirun --map-by "slot:PE=$THREADS" --bind-to core "$@"
launch() { exec srun --mpi=pmix --cpus-per-task="$THREADS" --cpu-bind=cores "$@"; }

# The program: by default that of this checkout's build or of this installation, or else the one on PATH.
if [[ -z ${PARAKIN:-} ]]; then
    PARAKIN=$PARAKIN_JOBSCRIPTS/../build/parakin
    [[ -x $PARAKIN ]] || PARAKIN=$PARAKIN_JOBSCRIPTS/../../../bin/parakin
    [[ -x $PARAKIN ]] || PARAKIN=parakin
fi
