import json
import shutil
import subprocess
from pathlib import Path

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import freightbid

MANIFEST = "freightbidbench_manifest.json"
TABLES = [
    "policy_runs",
    "static_label_fit",
    "policy_summary",
    "frontier_summary",
    "tenders",
    "fleet",
    "decisions",
]
# Each Arrow type as pandas (by kind), polars and DuckDB should read it.
TYPES = {
    pa.string(): ("O", pl.String, "VARCHAR"),
    pa.int64(): ("i", pl.Int64, "BIGINT"),
    pa.float64(): ("f", pl.Float64, "DOUBLE"),
    pa.bool_(): ("b", pl.Boolean, "BOOLEAN"),
}


def file_of(folder, name, suffix):
    (path,) = folder.glob(f"*{name}.{suffix}")
    return str(path)


def csv_folder(text, **manifest):
    Path("notes.csv").write_text(text, encoding="utf-8")
    Path(MANIFEST).write_text(json.dumps(manifest))
    return freightbid.load(".")["notes"].to_pydict()


def test_load_finds_every_table(traced):
    results = freightbid.load(traced)
    assert sorted(results) == sorted(TABLES)
    assert results["freightbidbench_policy_runs"] is results["policy_runs"]
    with pytest.raises(KeyError, match="policy_runs"):
        results["runs"]


@pytest.mark.parametrize("name", TABLES)
def test_table_opens_everywhere_with_its_types(traced, name):
    parquet, arrow = file_of(traced, name, "parquet"), file_of(traced, name, "arrow")
    table = pq.read_table(parquet)
    assert table.num_rows
    assert pa.ipc.open_file(arrow).read_all().equals(table)
    in_pandas, in_polars, in_duckdb = (
        pd.read_parquet(parquet),
        pl.read_parquet(parquet),
        duckdb.read_parquet(parquet),
    )
    assert pd.read_feather(arrow).equals(in_pandas)
    assert pl.read_ipc(arrow).equals(in_polars)
    assert in_duckdb.fetchall() == in_polars.rows() == [tuple(row.values()) for row in table.to_pylist()]
    for field, duckdb_type in zip(table.schema, in_duckdb.types, strict=True):
        kind, polars_type, sql_type = TYPES[field.type]
        if kind == "i" and table[field.name].null_count:
            kind = "f"  # NumPy's integers have no null
        assert in_pandas[field.name].dtype.kind == kind, field.name
        assert (in_polars.schema[field.name], str(duckdb_type)) == (polars_type, sql_type), field.name


@pytest.mark.parametrize("name", TABLES)
def test_columns_carry_unit_and_meaning(traced, name):
    for schema in (
        freightbid.load(traced)[name].schema,
        pa.ipc.open_file(file_of(traced, name, "arrow")).schema,
    ):
        for field in schema:
            assert b"unit" in field.metadata, field.name
            assert field.metadata[b"meaning"], field.name


def test_types_fit_what_columns_hold(traced):
    results = freightbid.load(traced)
    runs = results["policy_runs"].schema
    assert [runs.field(name).type for name in ("eval_seed", "profit")] == [pa.int64(), pa.float64()]
    assert runs.field("profit").metadata[b"unit"]
    assert results["decisions"]["wants_accept"].type == pa.bool_()
    tenders = file_of(traced, "tenders", "parquet")
    assert "06" in set(pd.read_parquet(tenders)["origin_state"])
    assert "06" in pl.DataFrame(results["tenders"])["origin_state"]
    assert duckdb.read_parquet(tenders).filter("origin_state = '06'").fetchall()


def test_main_table_streams_to_stdout(traced):
    done = subprocess.run(
        ["fbb", "run", "--preset=smoke", "--output-dir", "-"], capture_output=True, check=True
    )
    streamed, stored = pa.ipc.open_stream(done.stdout).read_all(), freightbid.load(traced)["policy_runs"]
    assert streamed.schema.equals(stored.schema)
    assert streamed["profit"].equals(stored["profit"])
    assert pl.read_ipc_stream(done.stdout).height == stored.num_rows
    assert not list(Path().iterdir())


@pytest.mark.parametrize("formats", ["csv", "arrow"])
def test_other_formats_load_as_parquet_does(traced, formats):
    results, stored = freightbid.run(preset="smoke", trace=True, format=formats), freightbid.load(traced)
    assert results["tenders"].to_pydict() == stored["tenders"].to_pydict()
    for name in TABLES:
        for field in stored[name].schema:
            # CSV cannot show the type of an empty column, or of floats rounded to whole numbers.
            found = results[name][field.name]
            numbers = {found.type, field.type} == {pa.int64(), pa.float64()}
            assert found.type == field.type or (formats == "csv" and numbers), (name, field.name)


def test_csv_guard_is_undone():
    text = "label,n\n'=1+1,1\n''@x,2\n'-5,3\n'tis,4\n'-a,5\nNA,\n"
    assert csv_folder(text, format_version=1) == {
        "label": ["=1+1", "'@x", "'-5", "'tis", "-a", "NA"],
        "n": [1, 2, 3, 4, 5, None],
    }


def test_csv_of_the_reference_keeps_codes_and_apostrophes():
    found = csv_folder("origin_state,code,x,label\n48,06,-inf,'=a\n12,48,0.5,b\n", python="3.11")
    assert found == {
        "origin_state": ["48", "12"],
        "code": ["06", "48"],
        "x": [float("-inf"), 0.5],
        "label": ["'=a", "b"],
    }


def test_newer_format_is_refused(traced):
    folder = shutil.copytree(traced, Path("copy"))
    table = pq.read_table(file_of(folder, "fleet", "parquet"))
    pq.write_table(
        table.replace_schema_metadata({"format_version": "2"}), file_of(folder, "fleet", "parquet")
    )
    with pytest.raises(freightbid.InputError, match=r"fleet\.parquet has format_version 2"):
        freightbid.load(folder)
    (folder / MANIFEST).write_text('{"format_version": 2}')
    with pytest.raises(freightbid.InputError, match=r"json has format_version 2"):
        freightbid.load(folder)


def test_damaged_folders_are_refused(traced):
    folder = shutil.copytree(traced, Path("copy"))
    Path(file_of(folder, "fleet", "parquet")).write_text("cut short")
    with pytest.raises(freightbid.InputError, match=r"fleet\.parquet is not a readable table"):
        freightbid.load(folder)
    (folder / MANIFEST).write_text("{")
    with pytest.raises(freightbid.InputError, match="not a readable manifest"):
        freightbid.load(folder)
    with pytest.raises(freightbid.InputError, match="finished"):
        freightbid.load("nowhere")
