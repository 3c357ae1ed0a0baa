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
exec "$fbb" scale --trucks=40,80 --horizon=6 --seed-count=2 --policies=accept_all_feasible,bid_price --teacher-sample=2 --ceiling-max-trucks=40 --format=csv \
	--shard "$shard/3" --output-dir "$shards/$shard" --workers "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"
