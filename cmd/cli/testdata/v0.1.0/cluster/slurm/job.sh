#!/bin/sh
# Written by fbb slurm. The argument is "merge", or the shard of an array's task 0.
set -eu
fbb=/usr/local/bin/fbb
shards=/study/cluster/slurm/shards
if [ "${1:-0}" = merge ]; then
	cd "$shards"
	exec "$fbb" merge [0-9]* --format=csv --output-dir /study/cluster
fi
shard=$((${1:-0} + SLURM_ARRAY_TASK_ID))
cd /study
# A requeued task resumes from the cells that it had saved.
exec "$fbb" run --scenarios=scarce --seed-count=3 --label-limit=20 --eval-load-limit=15 --cascade-bands=500 --trace=true --format=csv \
	--shard "$shard/3" --output-dir "$shards/$shard" --workers "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"
