"""Tables, dicts and results in memory, in place of files."""

import json
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import freightbid

SHORT = {"preset": "smoke", "policies": "bid_price"}
KINDS = {
    "arrow": lambda table: table,
    "batches": lambda table: table.to_reader(100),
    "pandas": lambda table: table.to_pandas(),
    "pandas categories": lambda table: table.to_pandas(strings_to_categorical=True),
    "polars": pl.DataFrame,
    "polars categories": lambda table: pl.DataFrame(table).cast({pl.String: pl.Categorical}),
}


def profit(results):
    return results["policy_runs"]["profit"].to_pylist()


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_a_trace_plays_back_from_memory(traced, kind, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(Path.cwd()))
    stored = freightbid.load(traced)
    tenders, fleet = (kind(stored[name].drop_columns("eval_seed")) for name in ("tenders", "fleet"))
    replayed = freightbid.run(tenders=tenders, fleet=fleet, first_seed=2, **SHORT)
    assert profit(replayed) == profit(freightbid.run(**SHORT))
    assert not list(Path().iterdir())


def test_an_environment_outlives_its_temporary_files(traced):
    tenders = freightbid.load(traced)["tenders"].drop_columns("eval_seed")
    with freightbid.FreightBidEnv(tenders=tenders) as env:
        price = env.feature_names.index("price")
        for seed in (1, 2):
            assert env.reset(seed=seed)[0][price] == np.float32(tenders["price"][0].as_py())
            env.close()  # the next reset starts another engine


def test_dates_and_a_named_index():
    start = pd.Timestamp("2026-03-02 08:00")
    hours = {
        "hour": 0,
        "pickup_earliest": 1,
        "pickup_latest": 5,
        "delivery_earliest": 8,
        "delivery_latest": 30,
    }
    load = {"origin_state": "TX", "destination_state": "CA", "distance_miles": 400, "price": 3000}
    times = {name: start + pd.Timedelta(hours=n) for name, n in hours.items()}
    tenders = pd.DataFrame([load | times], pd.Index(["L-1"], name="load_id"))
    results = freightbid.run(tenders=tenders, fleet=pa.table({"state": ["TX"]}), trace=True, **SHORT)
    (row,) = results.trace().to_pylist()
    assert (row["load_id"], row["hour"], row["origin_name"]) == ("L-1", 8, "Texas")


def test_an_imported_log_and_its_lanes_play_from_memory(checkout):
    log = pd.read_csv(checkout / "examples/broker-export/loads.csv").rename(columns={"All-In Rate": "A, b"})
    imported = freightbid.command("import", log, column={"price": "A, b"}, output_dir="demo")
    assert imported["tenders"].num_rows + imported["import_rejects"].num_rows == len(log)
    options = {"config": "demo/scenarios.json", "policies": "bid_price", "seed_count": 1}
    from_files = freightbid.run(data="./demo", tenders="demo/tenders.parquet", **options)
    options["tenders"] = imported["tenders"]
    assert profit(freightbid.run(data=imported, **options)) == profit(from_files)
    lanes, imbalance = imported["v1_usda_faf_mapped_lanes"].to_pandas(), imported["faf_state_imbalance_2024"]
    assert profit(freightbid.run(lanes=lanes, imbalance=imbalance, **options)) == profit(from_files)


def test_config_as_a_dict():
    config = json.loads(freightbid.fbb("config show"))
    assert profit(freightbid.run(config=config, **SHORT)) == profit(freightbid.run(**SHORT))
    config["scenarios"]["tight"]["fleet_size"] = np.int64(12)
    assert freightbid.run(config=config, **SHORT)["policy_runs"]["fleet_size"].to_pylist() == [12]
    with freightbid.FreightBidEnv(config=config) as env:
        trucks = [name.startswith("trucks_") for name in env.feature_names]
        assert env.reset(seed=1)[0][trucks].sum() == 12


def test_only_an_equal_table_reuses_a_folder():
    fleet = pd.DataFrame({"state": ["CA", "TX"]})
    first = freightbid.run(fleet=fleet, output_dir="out", **SHORT)
    assert profit(freightbid.run(fleet=pl.DataFrame(fleet), output_dir="out", **SHORT)) == profit(first)
    with pytest.raises(freightbid.InputError, match="overwrite"):
        freightbid.run(fleet=fleet[:1], output_dir="out", **SHORT)


def test_results_stand_for_their_folder_and_a_series_for_a_list():
    results = freightbid.run(preset="smoke", policies=pd.Series(["bid_price"]), output_dir="out")
    assert "bid_price" in freightbid.fbb("compare", results, results)
    two = freightbid.run(scenarios=pl.Series(["tight", "mild"]), **SHORT)
    assert len(profit(two)) == 2
    with pytest.raises(freightbid.InputError, match="output_dir"):
        freightbid.fbb("compare", results, two)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"fleet": pd.DataFrame({"state": ["CA", 6]})}, "fleet is not a table with one type.*state"),
        ({"fleet": pd.DataFrame({"town": ["CA"]})}, r"fleet\.parquet.*state"),
        ({"config": {"scenarios": {1, 2}}}, "config cannot be written as JSON"),
        ({"config": {"scenarioz": {}}}, r"config\.json"),
    ],
)
def test_bad_inputs_are_refused(options, message):
    with pytest.raises(freightbid.InputError, match=message):
        freightbid.run(**options, **SHORT)


def test_a_cluster_needs_files():
    with pytest.raises(freightbid.InputError, match="pass its path"):
        freightbid.fbb("slurm", "--", "run", fleet=pd.DataFrame({"state": ["CA"]}))
