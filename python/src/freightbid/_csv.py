"""Reading a CSV table with the types that its Parquet twin would have."""

import csv
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.csv

# Columns that hold names, even when those look like numbers, as "06" and "48" do.
_TEXT = re.compile(
    r"(.*_)?(state|states|market|scenario|policy|truck_id|stage|outcome|reason|kernel|table|item)"
    r"|origin|destination|dms_origst|dms_destst"
)
_LEADING_ZERO = re.compile(r"0\d")
# fbb puts an apostrophe before text that a spreadsheet might run, but not before a number.
_GUARDED = re.compile(r"'[' ]*(?!-(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\Z)[-=+@\t\r\n]")


def read_csv(path: Path, *, guarded: bool) -> pa.Table:
    """Reads a table. If it is guarded against formulas, the guard is undone."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        names = next(csv.reader(file), [])
    text = pyarrow.csv.read_csv(
        path,
        parse_options=pyarrow.csv.ParseOptions(newlines_in_values=True),
        convert_options=pyarrow.csv.ConvertOptions(
            column_types=dict.fromkeys(names, pa.string()), null_values=[""], strings_can_be_null=True
        ),
    )
    return pa.table([_typed(name, text.column(i), guarded) for i, name in enumerate(names)], names=names)


def _typed(name: str, column: "pa.ChunkedArray[Any]", guarded: bool) -> "pa.ChunkedArray[Any]":
    values: list[Any] = column.unique().drop_null().to_pylist()
    if not _TEXT.fullmatch(name) and not any(map(_LEADING_ZERO.match, values)):
        if not values:
            return column.cast(pa.float64())
        if all(value in ("True", "False") for value in values):
            return column.cast(pa.bool_())
        for number in (pa.int64(), pa.float64()):
            with suppress(pa.ArrowInvalid):
                return column.cast(number)
    if guarded and any(map(_GUARDED.match, values)):
        cells = [cell[1:] if cell and _GUARDED.match(cell) else cell for cell in column.to_pylist()]
        return pa.chunked_array([pa.array(cells, pa.string())])
    return column
