#!/usr/bin/env bash
# Unpacks this machine's archive from dist/ outside the checkout, and runs with it
# every fbb command of the README's sh blocks. It and bin/fbb must choose the vector path.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

(cd "$checkout/dist" && shasum -a 256 --check SHA256SUMS)
tar -C "$scratch" --strip-components 1 -xzf "$checkout"/dist/fbb_*_"$(go env GOOS)_$(go env GOARCH)".tar.gz
export PATH=$scratch:$PATH
"$checkout/scripts/check-vector-path.sh" "$scratch/fbb"
"$checkout/scripts/check-vector-path.sh" "$checkout/bin/fbb"

# A cache that already holds the published tables spares "--data published" its download.
export FBB_CACHE_DIR=$scratch/cache
mkdir "$scratch/cache" "$scratch/work"
cp -R "$checkout/../shared/data" "$FBB_CACHE_DIR/published-5730f29"
chmod -R u+w "$FBB_CACHE_DIR"
cd "$scratch/work"

sed -n '/^```sh$/,/^```$/p' "$checkout/README.md" | sed 's|^go run ./cmd/fbb |fbb |' | grep '^fbb ' >commands
bash -euxo pipefail commands
