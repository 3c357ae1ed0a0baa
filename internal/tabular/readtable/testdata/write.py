"""Writes the table of tools_test.go as today's tools do, one file for each way.

Run it in this folder, with pandas, polars, duckdb, pyarrow, fastparquet, openpyxl and
xlsxwriter installed. A number as its argument gives that many rows in place of 12.
"""

import sys
import uuid
from decimal import Decimal
from typing import Any

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
from pyarrow import feather

rows = range(int(sys.argv[1]) if len(sys.argv) > 1 else 12)
start = pd.Timestamp("2026-03-16 08:30", tz="America/Chicago")
frame = pd.DataFrame(
    {
        "id": [1000 + 7 * i for i in rows],
        "market": [["Texas", "TX", "Montréal"][i % 3] for i in rows],
        "price": [None if i % 5 == 1 else 900.25 + i for i in rows],
        "hour": [start + pd.Timedelta(seconds=60 * i) for i in rows],
    }
)
table = pa.Table.from_pandas(frame).replace_schema_metadata(None)
polar = pl.from_pandas(frame)


def replaced(column: str, values: Any) -> Any:
    return table.set_column(table.column_names.index(column), column, values)


def prices(kind: Any) -> Any:
    exact = [None if p is None else Decimal(str(p)) for p in table["price"].to_pylist()]
    return replaced("price", pa.array(exact, kind))


def parquet(name: str, data: Any = table, **options: Any) -> None:
    pq.write_table(data, f"{name}.parquet", write_statistics=False, **options)


for codec in ["none", "gzip", "brotli", "lz4", "zstd"]:
    parquet(f"pyarrow_{codec}", compression=codec, use_dictionary=codec != "none")
parquet("pyarrow_groups", row_group_size=len(rows) // 2, data_page_version="2.0", write_page_checksum=True)
for name, text, number in [
    ("delta", "DELTA_BYTE_ARRAY", "DELTA_BINARY_PACKED"),
    ("split", "DELTA_LENGTH_BYTE_ARRAY", "BYTE_STREAM_SPLIT"),
]:
    encodings = {"id": number, "market": text, "price": "BYTE_STREAM_SPLIT", "hour": number}
    parquet(f"pyarrow_{name}", compression="none", use_dictionary=False, column_encoding=encodings)
parquet("pyarrow_int96", use_deprecated_int96_timestamps=True)
parquet("pyarrow_decimal64", prices(pa.decimal64(12, 2)))
parquet("pyarrow_decimal_as_int", prices(pa.decimal128(9, 2)), store_decimal_as_integer=True)
extras = table.add_column(0, "stops", pa.array([[{"at": 1, "to": "x"}] for _ in rows]))
extras = extras.append_column("key", pa.array([uuid.UUID(int=i).bytes for i in rows], pa.uuid()))
extras = extras.append_column("fee", pa.array([Decimal(1) for _ in rows], pa.decimal32(5, 2)))
parquet("pyarrow_extras", extras)
frame.to_parquet("fastparquet.parquet", engine="fastparquet")
polar.write_parquet("polars.parquet")
for version in ["v1", "v2"]:  # DuckDB keeps no zone but UTC
    duckdb.sql(
        "copy (select 1::variant as extra, id::uinteger as id, market, price::decimal(18, 2) as price, hour from frame)"
        f" to 'duckdb_{version}_utc.parquet' (parquet_version {version})"
    )

feather.write_feather(extras, "pyarrow_extras.arrow", compression="zstd")
feather.write_feather(prices(pa.decimal64(12, 2)), "pyarrow_decimal64.arrow", compression="uncompressed")
frame.astype({"market": "category", "id": "Int32", "price": "Float32"}).to_feather("pandas_category.arrow")
polar.write_ipc("polars_lz4.arrow", compression="lz4")
polar.cast({"market": pl.Categorical}).write_ipc_stream("polars_category.arrows")

for orient in ["records", "columns", "index", "split", "table"]:
    frame.to_json(f"pandas_{orient}_utc.json", orient=orient, date_format="iso")
polar.write_ndjson("polars.jsonl")

naive = frame.assign(hour=frame["hour"].dt.tz_localize(None))
naive.to_excel("openpyxl_naive.xlsx", engine="openpyxl")
naive.to_excel("xlsxwriter_naive.xlsx", engine="xlsxwriter", startrow=2, index=False)
