#!/usr/bin/env bash
# Lints the Python code, builds the wheel, installs it outside the checkout, and
# tests it there. It needs Go and Python 3.10 or later; $PYTHON chooses the latter.
set -euo pipefail

source_dir=$(cd "$(dirname "$0")" && pwd)
checkout=$(dirname "$source_dir")
tools=$checkout/.tools/python
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export PIP_DISABLE_PIP_VERSION_CHECK=1
unset FREIGHTBID_FBB PYTHONUNBUFFERED # the example policy must flush by itself

step() { printf '\n== python: %s\n' "$1"; }

step "install the tools"
if ! cmp -s "$source_dir/requirements-dev.txt" "$tools/installed.txt"; then
  "${PYTHON:-python3}" -m venv --clear "$tools"
  "$tools/bin/python" -m pip install --quiet --no-compile -r "$source_dir/requirements-dev.txt"
  cp "$source_dir/requirements-dev.txt" "$tools/installed.txt"
fi

step "ruff and mypy"
cd "$source_dir"
"$tools/bin/ruff" check . ../examples
"$tools/bin/ruff" format --check . ../examples
"$tools/bin/mypy"

step "build the wheel and install it outside the checkout"
cd "$scratch"
"$tools/bin/python" -m pip wheel --quiet --no-deps --no-build-isolation --wheel-dir wheels "$source_dir"
"$tools/bin/python" -m venv --without-pip venv
# The new environment borrows the tools' libraries, which would take long to install twice.
packages='import sysconfig; print(sysconfig.get_path("purelib"))'
"$tools/bin/python" -c "$packages" >"$(venv/bin/python -c "$packages")/tools.pth"
export PATH=$scratch/venv/bin:$PATH
python -m pip install --quiet --no-index wheels/freightbid-*.whl

step "the main job"
test "$(command -v fbb)" = "$scratch/venv/bin/fbb"
"$checkout/scripts/check-vector-path.sh" fbb
fbb run --preset smoke --output-dir smoke
python -c 'import freightbid; print(freightbid.load("smoke"))'

step "tests and notebooks"
python -m pytest -q --tb=short -p no:cacheprovider "$source_dir/tests"
