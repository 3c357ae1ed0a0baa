#!/usr/bin/env bash
# Times a released fbb and this tree's by turns, on one core, and prints how many
# times faster this tree is. docs/latency.md has the method. The environment sets:
#
#   COMMIT    the release to build (34d4a48)
#   OLD, NEW  ready binaries, in place of building COMMIT or this tree
#   DATA      fbb's --data (../shared/data if that exists, or else published)
#   ROUNDS    turns that each binary takes at each measurement (7)
#
# It uses only the commands, flags and columns of 34d4a48, and runs on macOS's bash 3.2.
set -euo pipefail
export LC_ALL=C
checkout=$(cd "$(dirname "$0")/.." && pwd)
commit=${COMMIT:-34d4a48} rounds=${ROUNDS:-7} data=${DATA:-} old=${OLD:-} new=${NEW:-}

fail() {
  echo "bench-release: $*" >&2
  exit 2
}

[[ $rounds =~ ^[1-9][0-9]*$ ]] || fail "ROUNDS is '$rounds', expected a whole number from 1"
if [ -z "$data" ]; then
  data=$checkout/../shared/data
  [ -d "$data" ] || data=published
fi
for binary in "$old" "$new"; do
  [ -z "$binary" ] || { [ -f "$binary" ] && [ -x "$binary" ]; } || fail "$binary is not a program"
done
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

old_name=${old:-$commit} new_name=${new:-this tree}
if [ -z "$old" ]; then
  git -C "$checkout" cat-file -e "$commit^{commit}" 2>/dev/null || fail "this checkout has no commit $commit"
  mkdir "$scratch/source"
  git -C "$checkout" archive "$commit" | tar -x -C "$scratch/source"
  make -C "$scratch/source" build >&2
  old=$scratch/source/bin/fbb
fi
if [ -z "$new" ]; then
  make -C "$checkout" build >&2
  new=$checkout/bin/fbb
fi

# --workers 1 gives one thread. Linux can also keep it on one core: the last that we may use.
pin=(env)
if command -v taskset >/dev/null; then
  pin=(taskset -c "$(taskset -cp $$ | sed 's/.*[^0-9]//')")
fi

# fbb SIDE FOLDER COMMAND... runs the old or the new binary.
fbb() {
  local binary=${!1} folder=$scratch/$1-$2
  shift 2
  [[ $binary == */* ]] || binary=./$binary
  "${pin[@]}" "$binary" "$@" --data "$data" --workers 1 --format csv --overwrite --output-dir "$folder" >"$scratch/log" 2>&1 ||
    fail "$binary $* failed: $(cat "$scratch/log")"
}

# Each of these takes the side first, and prints nanoseconds.

latency() {
  local side=$1 column=$2
  shift 2
  fbb "$side" latency latency --scenario tight --worker-counts 1 "$@"
  awk -F, -v name="$column" '
    { sub(/\r$/, "") }
    NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) at = i }
    NR == 2 && at && $at > 0 { print $at; found = 1 }
    END { exit !found }' "$scratch/$side-latency/latency.csv" || fail "the $side binary gave no $column"
}

rollout() { latency "$1" rollout_mean_ns --policies rollout_teacher --kernel "$2" --scale "$3" --decisions "${@:4}"; }

reference() { latency "$1" mean_ns --policies rollout_teacher --kernel auto --mode reference --decisions 600; }

decision() { latency "$1" mean_ns --policies value_policy --value-policy "$scratch/$1-trained" --kernel auto --decisions 50000; }

training() {
  fbb "$1" trained train --policy value_policy --scenarios tight --training-episodes 1000
  awk '/"elapsed_seconds"/ { printf "%.0f\n", $2 * 1e9; exit }' "$scratch/$1-trained/freightbidbench_manifest.json"
}

# measure LABEL FUNCTION ARGUMENT... prints a row of medians. The sides take turns to go first.
measure() {
  local label=$1 function=$2 round before after
  shift 2
  for ((round = 0; round < rounds; round++)); do
    if ((round % 2 == 0)); then
      before=$("$function" old "$@") && after=$("$function" new "$@")
    else
      after=$("$function" new "$@") && before=$("$function" old "$@")
    fi || exit 2
    echo "$before $after"
  done >"$scratch/times"
  awk -v label="$label" '
    function median(x, n,   i, j, t) { # it sorts x
      for (i = 2; i <= n; i++) for (j = i; j > 1 && x[j-1] > x[j]; j--) { t = x[j]; x[j] = x[j-1]; x[j-1] = t }
      return (x[int((n+1)/2)] + x[int(n/2)+1]) / 2
    }
    function time(ns,   units, i) {
      split("ns us ms s", units, " ")
      for (i = 1; i < 4 && ns >= 999.5; i++) ns /= 1000
      return sprintf("%.3g %s", ns, units[i])
    }
    { before[NR] = $1 + 0; after[NR] = $2 + 0; ratio[NR] = $1 / $2 }
    END {
      middle = median(ratio, NR)
      printf "%-40s %9s %9s %13.2f  %.2f to %.2f\n", label, time(median(before, NR)), time(median(after, NR)), middle, ratio[1], ratio[NR]
    }' "$scratch/times"
}

kernels=$("$(dirname "$new")/$(basename "$new")" version | sed -n 's/^kernels: //p' | tr -d ,)
[ -n "$kernels" ] || fail "$new names no kernel in its version"
printf 'Old: %s\nNew: %s\nScenario tight on %s, one thread; medians of %d alternating rounds.\n\n' "$old_name" "$new_name" "$data" "$rounds"
printf '%-40s %9s %9s %13s  %s\n' Measurement Old New "Times faster" Range
for kernel in $kernels; do
  decisions=4000
  [ "$kernel" != scalar ] || decisions=1000
  measure "full rollout, 70 trucks, $kernel" rollout "$kernel" 1 "$decisions"
done
measure "full rollout, 700 trucks, ${kernels%% *}" rollout auto 10 200
measure "full rollout, 10,010 trucks, ${kernels%% *}" rollout auto 143 20
measure "full rollout, legal hours, 70 trucks" rollout auto 1 3000 --hos fmcsa
measure "full rollout, legal hours, 700 trucks" rollout auto 10 60 --hos fmcsa
measure "full rollout, no time windows" rollout auto 1 2000 --disable-time-windows
measure "mean decision, reference mode" reference
measure "value_policy, training on 1,000 episodes" training
measure "value_policy, a decision" decision
