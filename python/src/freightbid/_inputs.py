"""Turning tables, dicts and results in memory into the files that fbb reads."""

import json
import os
import sys
import tempfile
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Protocol

import numpy as np
import pyarrow as pa
import pyarrow.parquet

from freightbid._process import InputError
from freightbid._results import Results


class Table(Protocol):
    """An Arrow table, or a data frame of pandas, polars or the like."""

    def __arrow_c_stream__(self, requested_schema: Any = None) -> object: ...


class InputFiles:
    """Writes inputs to a temporary folder, which lasts until `cleanup` closes."""

    def __init__(self, cleanup: ExitStack) -> None:
        self._cleanup = cleanup
        self.folder: Path | None = None  # until a file is written

    def options(self, options: Mapping[str, object]) -> dict[str, object]:
        """Returns the options with a path in place of each input in memory."""
        return {name: self._path_if_input(name, value) for name, value in options.items()}

    def arguments(self, arguments: tuple[Any, ...]) -> list[str]:
        paths: list[Any] = [self._path_if_input(f"argument{i}", one) for i, one in enumerate(arguments, 1)]
        return list(map(os.fsdecode, paths))

    def _path_if_input(self, name: str, value: object) -> object:
        if isinstance(value, Results):
            if value.folder is None:
                raise InputError(f"{name} is results that have no folder; give their command an output_dir")
            return value.folder.absolute()  # or a folder named demo would mean that network
        if name == "config" and isinstance(value, Mapping):
            path = self._path("config.json")
            path.write_text(_json(value), encoding="utf-8")
            return path
        if _is_pandas(value) or (hasattr(value, "__arrow_c_stream__") and not _is_column(value)):
            path = self._path(f"{name}.parquet")
            try:
                pyarrow.parquet.write_table(_arrow(value), path)
            except (pa.ArrowException, TypeError, ValueError) as error:
                raise InputError(f"{name} is not a table with one type in each column: {error}") from error
            return path
        return value

    def _path(self, name: str) -> Path:
        if self.folder is None:
            self.folder = Path(self._cleanup.enter_context(tempfile.TemporaryDirectory(prefix="freightbid-")))
        return self.folder / name


def _is_pandas(value: object) -> bool:
    pandas = sys.modules.get("pandas")  # whoever has a frame has imported it
    return pandas is not None and isinstance(value, pandas.DataFrame)


def _is_column(value: object) -> bool:
    """A series speaks Arrow too, but stands for a list, as in ``trucks=frame["trucks"]``."""
    return isinstance(value, pa.ChunkedArray) or len(getattr(value, "shape", ())) == 1


def _arrow(value: Any) -> pa.Table:
    if _is_pandas(value):
        # A named index, such as load_id, is a column. Row numbers are not.
        named = [name for name in value.index.names if name is not None and name not in value.columns]
        table = pa.Table.from_pandas(value.reset_index(named) if named else value, preserve_index=False)
    else:
        table = pa.table(value)
    # Without the frame's own notes, equal tables make equal files, so a run on them can resume.
    return pa.table([_plain(column) for column in table.columns], names=table.column_names).combine_chunks()


def _plain(column: "pa.ChunkedArray[Any]") -> "pa.ChunkedArray[Any]":
    """Spells out categories and the newer kinds of text, which not every reader of Parquet knows."""
    if pa.types.is_dictionary(column.type):
        chunks: list[Any] = column.chunks
        kind = _plain(pa.chunked_array([], column.type.value_type)).type
        return pa.chunked_array([chunk.dictionary.cast(kind).take(chunk.indices) for chunk in chunks], kind)
    return column.cast(pa.string()) if str(column.type) in ("string_view", "large_string") else column


def _json(config: Mapping[str, object]) -> str:
    def plain(value: object) -> object:
        if isinstance(value, np.generic | np.ndarray):
            return value.tolist()
        if isinstance(value, Mapping):
            return dict(value)
        raise TypeError(f"it holds {value!r}")

    try:
        return json.dumps(config, indent=2, default=plain, allow_nan=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"config cannot be written as JSON: {error}") from error
