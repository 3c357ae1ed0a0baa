"""The commands and tables beside those of a plain run."""

from pathlib import Path

import pytest

import freightbid

STUDIES = {
    "scale": ("scale", {"trucks": [70, 140], "policies": "bid_price", "seed_count": 2, "horizon": 12}),
    "latency": (
        "latency",
        {
            "policies": "rollout_teacher",
            "kernel": "auto",
            "worker_counts": 1,
            "rollout_replications": [1, 2],
            "decisions": 50,
            "horizon": 12,
        },
    ),
    "timeline": ("run", {"preset": "smoke", "policies": "bid_price", "timeline": True, "hos": "fmcsa"}),
}


@pytest.fixture(scope="module")
def studies(tmp_path_factory):
    root = tmp_path_factory.mktemp("studies")
    return {
        name: freightbid.command(command, output_dir=root / name, **options)
        for name, (command, options) in STUDIES.items()
    }


def test_scaling_study_is_summarised(studies):
    study = studies["scale"]
    assert study["scaling"].num_rows == 4
    for row in study["scaling_summary"].to_pylist():
        assert f"<td>{row['trucks']}</td><td>bid_price</td><td>2</td><td>${row['mean_profit']:,.0f}<" in (
            study._repr_html_()
        )
    assert "fewer than 5 seeds" in study._repr_html_()


def test_latency_sweep_is_summarised(studies):
    sweep = studies["latency"]
    assert sweep["latency"]["rollout_replications"].to_pylist() == [1, 2]
    for row in sweep["latency"].to_pylist():
        assert f"<td>${row['profit']:,.0f}</td>" in sweep._repr_html_()
        assert f"<td>{row['p99_ns'] * 1e-3:,.2f}\N{NO-BREAK SPACE}µs</td>" in sweep._repr_html_()


def test_timeline_has_the_loads_that_the_trace_served(studies):
    timeline, trace = (
        studies["timeline"]["truck_timeline"].to_pandas(),
        studies["timeline"].trace().to_pandas(),
    )
    hauled, served = timeline.query("activity == 'linehaul'"), trace.query("outcome == 'accept'")
    keys = ["load_id", "truck_id"]
    assert len(served)
    assert set(hauled[keys].itertuples(index=False)) == set(served[keys].itertuples(index=False))


@pytest.mark.parametrize("name", STUDIES)
def test_csv_reads_as_parquet_does(studies, name):
    stored = studies[name]
    Path("copy").mkdir()
    for path in stored.folder.glob("*.*"):
        if path.suffix == ".csv":
            Path("copy", path.name).write_bytes(path.read_bytes())
    Path("copy/freightbidbench_manifest.json").write_text('{"format_version": 1}')
    from_csv = freightbid.load("copy")
    assert from_csv.keys() == stored.keys()
    for table, csv in from_csv.items():
        assert csv.shape == stored[table].shape
        for field in stored[table].schema:
            if field.type == "string" and csv[field.name].null_count < csv.num_rows:
                assert csv[field.name].equals(stored[table][field.name]), (table, field.name)
