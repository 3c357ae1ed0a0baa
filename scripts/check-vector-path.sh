#!/usr/bin/env bash
# Checks that an fbb chooses the widest vector code that the system says this
# processor has. The shipped builds set noasm, under which cpuid sees no features.
set -euo pipefail
fbb=${1:?usage: check-vector-path.sh FBB}

features=$(grep -m1 '^flags' /proc/cpuinfo 2>/dev/null || sysctl -n machdep.cpu.leaf7_features 2>/dev/null || true)
has() { grep -qiw "$1" <<<"$features"; }
if [[ $(uname -m) =~ ^(arm64|aarch64)$ ]]; then
  fleet=neon net=neon
elif has avx512f && has avx512bw; then
  fleet=avx512 net=avx
elif has avx2; then
  fleet=avx2 net=avx
else
  fleet=scalar net=scalar
fi

expect() {
  local line=$1 found
  shift
  found=$("$fbb" version "$@")
  grep -qxF "$line" <<<"$found" || {
    printf '%s version %s lacks the line "%s":\n%s\n' "$fbb" "$*" "$line" "$found" >&2
    exit 1
  }
}
expect "fleet kernel: $fleet"
expect "value net kernel: $net"
expect "fleet kernel: scalar" --kernel scalar
expect "value net kernel: scalar" --kernel scalar
echo "$fbb runs the fleet on $fleet and the value net on $net"
