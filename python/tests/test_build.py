import os
import subprocess
import sys
import tarfile
from importlib import metadata
from pathlib import Path


def build(checkout, target, **variables):
    command = [sys.executable, "-m", "hatchling", "build", "-t", target, "-d", Path.cwd()]
    environment = {**os.environ, **variables}
    return subprocess.run(command, cwd=checkout / "python", env=environment, capture_output=True, text=True)


def test_wheel_is_for_one_platform_and_any_python():
    wheel = metadata.distribution("freightbid").read_text("WHEEL")
    assert "Tag: py3-none-" in wheel
    assert "none-any" not in wheel


def test_build_without_go_says_so(checkout):
    done = build(checkout, "wheel", PATH="")
    assert done.returncode != 0
    assert "needs Go" in done.stderr


def test_source_archive_holds_the_engine(checkout):
    assert build(checkout, "sdist").returncode == 0
    with tarfile.open(next(Path().glob("*.tar.gz"))) as archive:
        names = {name.split("/", 1)[1] for name in archive.getnames()}
    assert {"hatch_build.py", "go/go.mod", "go/go.sum", "go/LICENSE", "go/cmd/fbb/main.go"} <= names
