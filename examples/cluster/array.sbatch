#!/bin/bash
# One shard of a run for each task of a Slurm job array:
#
#     sbatch --array=0-15 array.sbatch code.txt --prove
#     mindist merge result-*.json
#
# A task that is stopped saves its state and its result so far. Submit the same array again, from
# the same folder, to go on.
#
#SBATCH --job-name=mindist
#SBATCH --cpus-per-task=1
#SBATCH --requeue
#SBATCH --signal=B:TERM@30

# With exec, Slurm's signals reach mindist itself.
exec mindist "$@" --shard auto --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --checkpoint 'shard-{shard}.checkpoint' --json > "result-$SLURM_ARRAY_TASK_ID.json"
