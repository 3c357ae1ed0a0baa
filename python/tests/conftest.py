import os
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

import pytest

import freightbid


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def checkout() -> Path:
    return Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def traced(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The folder of a traced run in every format."""
    folder = tmp_path_factory.mktemp("traced")
    freightbid.run(preset="smoke", trace=True, format=["parquet", "csv", "arrow"], output_dir=folder)
    return folder


def _living() -> dict[int, int]:
    """Maps each live process to its parent."""
    with subprocess.Popen(["ps", "-A", "-o", "pid=,ppid=,stat="], stdout=subprocess.PIPE, text=True) as ps:
        rows = map(str.split, ps.communicate()[0].splitlines())
    return {int(pid): int(parent) for pid, parent, state in rows if "Z" not in state and int(pid) != ps.pid}


@pytest.fixture
def descendants() -> Callable[[], set[int]]:
    """Lists the live processes under this one that were not there before the test."""

    def find() -> set[int]:
        parents, found = _living(), {os.getpid()}
        while more := {pid for pid, parent in parents.items() if parent in found} - found:
            found |= more
        return found

    before = find()
    return lambda: find() - before


@pytest.fixture
def survivors() -> Callable[[set[int]], set[int]]:
    """Gives killed processes a moment to go, and returns those that stay."""

    def wait(pids: set[int]) -> set[int]:
        deadline = time.monotonic() + 5
        while (left := pids & _living().keys()) and time.monotonic() < deadline:
            time.sleep(0.01)
        return left

    return wait
