#!/usr/bin/env bash
# On an amd64 Linux machine with qemu-user-static: runs the NEON kernel's tests and
# the golden steps as arm64, and holds arm64's results equal to this machine's.
set -euo pipefail
cd "$(dirname "$0")/.."
export CGO_ENABLED=0
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

arm_test() { GOARCH=arm64 go test -trimpath -tags noasm -exec qemu-aarch64-static "$@"; }
arm_test -run '/neon/seed=[1-3]?[0-9]$' ./soa ./engine/internal/playout ./internal/road
arm_test -run 'VectorCode|KernelChooses' ./policy/internal/marginal
arm_test -run 'MatchTheReference' ./engine

go build -trimpath -tags noasm -o "$scratch/amd64" ./cmd/fbb
GOARCH=arm64 go build -trimpath -tags noasm -o "$scratch/arm64" ./cmd/fbb
qemu-aarch64-static "$scratch/arm64" version | grep 'kernels: neon'

# The trace holds every tender, score and free hour at full precision.
results() {
  (cd "$1" && python3 - <<'PYTHON'
import csv, glob
for name in sorted(glob.glob("*.csv")):
    for row in csv.DictReader(open(name)):
        print(name, [value for key, value in row.items() if "latency" not in key and "seconds" not in key])
PYTHON
  )
}
same() {
  "$scratch/amd64" "$@" --output-dir "$scratch/here" --overwrite >/dev/null
  qemu-aarch64-static "$scratch/arm64" "$@" --output-dir "$scratch/there" --overwrite >/dev/null
  results "$scratch/here" >"$scratch/here.txt"
  results "$scratch/there" >"$scratch/there.txt"
  test -s "$scratch/here.txt"
  cmp "$scratch/here.txt" "$scratch/there.txt"
  echo "arm64 equals amd64: fbb $*"
}
short=(--data ../shared/data --preset smoke --cascade-bands 500 --trace)
same run "${short[@]}" --mode reference --label-limit 40 --eval-load-limit 200 --disable-yard-delays
same run "${short[@]}" --eval-load-limit 1000
same run "${short[@]}" --policies value_policy --training-episodes 20
same run "${short[@]}" --scale 20 --eval-load-limit 20000
same run --config road --scale 0.3 --horizon 200 --seed-count 1 --policies bid_price,value_policy --training-episodes 1 --timeline
