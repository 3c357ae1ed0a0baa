"""Reading an output folder."""

import json
import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.ipc
import pyarrow.parquet

from freightbid._csv import read_csv
from freightbid._process import InputError

_FORMAT_VERSION = 1
_PREFIX = "freightbidbench_"
_MANIFEST = _PREFIX + "manifest.json"
_SUFFIXES = (".csv", ".arrow", ".parquet")  # of one table's files, the last of these is read


@dataclass(frozen=True, repr=False)
class Results:
    """What a command wrote. ``results["policy_runs"].to_pandas()`` is a data frame.

    Attributes:
        tables: Arrow tables by file name, less the extension and ``freightbidbench_``.
        manifest: The folder's manifest.
        folder: Where the files are, or None if they were not kept.
    """

    tables: dict[str, pa.Table]
    manifest: dict[str, Any]
    folder: Path | None

    def __getitem__(self, name: str) -> pa.Table:
        if name not in self:
            raise KeyError(f"no table {name!r}; there are {', '.join(self.tables)}")
        return self.tables[name.removeprefix(_PREFIX)]

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and name.removeprefix(_PREFIX) in self.tables

    def __iter__(self) -> Iterator[str]:
        return iter(self.tables)

    def __repr__(self) -> str:
        sizes = ", ".join(f"{name}: {table.num_rows} rows" for name, table in self.tables.items())
        return f"<Results{f' in {self.folder}' if self.folder else ''} ({sizes})>"


def load(folder: str | os.PathLike[str]) -> Results:
    """Reads the output folder of any command, or of the Python reference, into memory.

    Raises:
        InputError: The folder is unfinished, damaged, or of a newer format.
    """
    root = Path(folder)
    manifest = _read_manifest(root / _MANIFEST)
    names = manifest["files"] if "files" in manifest else [path.name for path in root.iterdir()]
    paths = sorted(root / Path(name).name for name in names)
    chosen = {path.stem: path for suffix in _SUFFIXES for path in paths if path.suffix == suffix}
    ours = "format_version" in manifest
    tables = {stem.removeprefix(_PREFIX): _read_table(path, ours) for stem, path in chosen.items()}
    return Results(tables, manifest, root)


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
