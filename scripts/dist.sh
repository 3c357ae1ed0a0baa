#!/usr/bin/env bash
# Builds a static archive in dist/ for each OS/ARCH given, and their checksums.
set -euo pipefail
cd "$(dirname "$0")/.."

version=$(sed -n 's/^const release = "\(.*\)"$/\1/p' cmd/cli/version.go)
rm -rf dist
mkdir dist
for platform in "$@"; do
  os=${platform%/*} arch=${platform#*/}
  name=fbb_${version}_${os}_${arch}
  echo "building $name" >&2
  CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build -trimpath -tags noasm -ldflags '-s -w' -o "dist/$name/" ./cmd/fbb
  cp -R LICENSE README.md docs "dist/$name/"
  if [ "$os" = windows ]; then
    (cd dist && python3 -m zipfile -c "$name.zip" "$name")
  else
    tar -C dist -czf "dist/$name.tar.gz" "$name"
  fi
  rm -r "dist/${name:?}"
done
cd dist
shasum -a 256 fbb_* >SHA256SUMS
