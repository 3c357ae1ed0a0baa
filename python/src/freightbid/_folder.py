"""Reading an output folder."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.ipc
import pyarrow.parquet

from freightbid._csv import read_csv
from freightbid._process import InputError

_FORMAT_VERSION = 1
PREFIX = "freightbidbench_"
_MANIFEST = PREFIX + "manifest.json"
_SUFFIXES = (".csv", ".arrow", ".parquet")  # of one table's files, the last of these is read


def read_folder(root: Path) -> tuple[dict[str, pa.Table], dict[str, Any]]:
    """Returns a folder's tables by name, and its manifest."""
    manifest = _read_manifest(root / _MANIFEST)
    names = manifest["files"] if "files" in manifest else [path.name for path in root.iterdir()]
    paths = sorted(root / Path(name).name for name in names)
    chosen = {path.stem: path for suffix in _SUFFIXES for path in paths if path.suffix == suffix}
    ours = "format_version" in manifest
    tables = {stem.removeprefix(PREFIX): _read_table(path, ours) for stem, path in chosen.items()}
    return tables, manifest


def scenario_names(manifest: Mapping[str, Any]) -> dict[str, str]:
    """Maps the keys of a manifest's scenarios to the names that its tables use."""
    scenarios = manifest.get("scenarios")
    return {key: one["scenario"] for key, one in scenarios.items()} if isinstance(scenarios, dict) else {}


def _read_manifest(path: Path) -> dict[str, Any]:
    try:
        manifest = json.loads(path.read_text(encoding="utf-8-sig"))
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(f"{path.parent} has no {path.name}; expected a finished command's folder") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path} is not a readable manifest: {error}") from error
    if not isinstance(manifest, dict):
        raise InputError(f"{path} is not a readable manifest: expected a JSON object")
    _check_version(path, str(manifest.get("format_version", 0)))
    return manifest


def _read_table(path: Path, ours: bool) -> pa.Table:
    try:
        if path.suffix == ".csv":
            return read_csv(path, guarded=ours)
        with pa.OSFile(str(path), "r") as source:
            if path.suffix == ".parquet":
                table = pyarrow.parquet.ParquetFile(source).read()
            else:
                table = pyarrow.ipc.open_file(source).read_all()
    except (OSError, ValueError, pa.ArrowException) as error:
        raise InputError(f"{path} is not a readable table: {error}") from error
    _check_version(path, (table.schema.metadata or {}).get(b"format_version", b"0").decode())
    return table


def _check_version(path: Path, version: str) -> None:
    if not version.isdecimal() or int(version) > _FORMAT_VERSION:
        raise InputError(
            f"{path} has format_version {version}, but this freightbid reads up to {_FORMAT_VERSION}; "
            "use a newer freightbid"
        )
