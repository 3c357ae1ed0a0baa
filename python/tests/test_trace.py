"""Results as a notebook uses them: the joined trace, the summary, and several folders."""

import re
from collections.abc import Mapping

import pandas as pd
import pytest

import freightbid
from freightbid._states import market_name

SHORT = {"preset": "smoke", "policies": "bid_price"}
LOAD = {"hour": 0, "origin_state": "Laredo", "destination_state": "TX", "distance_miles": 400}
WINDOWS = {"pickup_earliest": 1, "pickup_latest": 5, "delivery_earliest": 8, "delivery_latest": 30}


@pytest.fixture(scope="module")
def study():
    policies = ["bid_price", "rollout_teacher", "reject_all"]
    return freightbid.run(
        scenarios=["tight", "scarce"], seed_count=2, eval_load_limit=300, policies=policies, trace=True
    )


def from_log(**options):
    tenders = pd.DataFrame([{"load_id": "same", **LOAD, **WINDOWS, "price": price} for price in (100, 3000)])
    fleet = pd.DataFrame({"state": ["Laredo"]})
    policies = ["myopic_margin", "reject_all"]
    return freightbid.run(
        preset="smoke", tenders=tenders, fleet=fleet, policies=policies, trace=True, **options
    )


def test_trace_is_the_join_with_names(study):
    trace = study.trace()
    want = study["decisions"].to_pandas().merge(study["tenders"].to_pandas(), how="left")
    frame = trace.to_pandas()
    pd.testing.assert_frame_equal(frame[want.columns], want)
    assert set(frame.query("scenario_key == 'tight'")["scenario"]) == {"freightbidbench_tight_capacity"}
    assert set(frame.query("origin_state == '06'")["origin_name"]) == {"California"}
    assert set(frame.query("destination_state == '48'")["destination_name"]) == {"Texas"}
    assert all(field.metadata[b"meaning"] for field in trace.schema)


def test_trace_says_why_and_at_what_price(study):
    trace = study.trace().to_pandas()
    assert (trace["reason"].isna() == (trace["outcome"] == "accept")).all()
    teacher = trace.query("policy == 'rollout_teacher'")
    assert {"low_score", "no_idle_truck", "no_feasible_truck"} <= set(teacher["reason"])
    priced = teacher.dropna(subset="break_even_price")
    assert set(priced["reason"].dropna()) == {"low_score"}
    assert ((priced["price"] >= priced["break_even_price"]) == priced["wants_accept"]).all()
    assert trace.query("policy == 'reject_all'")["break_even_price"].isna().all()


def test_trace_keeps_what_is_asked_for(study):
    seed = study["policy_runs"].to_pandas()["eval_seed"].max()
    want = (
        study.trace()
        .to_pandas()
        .query(f"scenario_key == 'scarce' & policy == 'bid_price' & eval_seed == {seed}")
    )
    for scenario in ("scarce", "freightbidbench_scarce_capacity"):
        got = study.trace(scenario=scenario, policy="bid_price", eval_seed=seed).to_pandas()
        pd.testing.assert_frame_equal(got, want.reset_index(drop=True))
    assert len(want) == 300
    with pytest.raises(freightbid.InputError, match=r"tigth.*tight"):
        study.trace(scenario="tigth")
    with pytest.raises(freightbid.InputError, match="trace=True"):
        freightbid.run(**SHORT).trace()


@pytest.mark.parametrize("formats", ["parquet", "csv"])
def test_trace_of_a_log_that_repeats_an_id(formats):
    trace = from_log(format=formats).trace().to_pydict()
    assert trace["price"] == [100, 3000, 100, 3000]
    assert trace["reason"] == ["low_score", None, "declined", "declined"]
    assert set(trace["origin_name"]) == {"Laredo"}


def test_states_are_named_as_in_the_engine(checkout):
    states = re.findall(
        r'\{"(\d\d)", "\w\w", "(.+)"\}', (checkout / "internal/names/states/states.go").read_text()
    )
    assert len(states) == 52
    assert [market_name(code) for code, _ in states] == [name for _, name in states]


def test_results_are_a_mapping(study):
    assert isinstance(study, Mapping)
    assert dict(study) == dict(study.items()) == study.tables
    assert len(study) == len(study.values()) == 7
    assert study.get("nothing") is None


def test_summary_shows_profits_and_departures_as_text():
    results = freightbid.run(dispatch="free", output_dir="<b>&", **SHORT)
    page = results._repr_html_()
    assert f"${results['policy_runs']['profit'][0].as_py():,.0f}" in page
    assert "benchmark: --dispatch free" in page
    assert "&lt;b&gt;&amp;" in page
    assert "<b>" not in page
    assert "<td>tight</td>" in page
    assert "±95%" not in page  # of one seed


def test_summary_doubts_an_interval_from_two_seeds(study):
    assert "rough guide" in study._repr_html_()


def test_several_folders_load_as_one():
    drawn = freightbid.run(output_dir="drawn", trace=True, truck_day_cost=10, **SHORT)
    log = from_log(output_dir="log", format="csv")
    both = freightbid.load("drawn", "log")
    assert both == freightbid.load(["drawn", log])
    runs = both["policy_runs"].to_pydict()
    assert runs["source"] == ["drawn", "log", "log"]
    assert runs["truck_cost"] == [2100, None, None]
    assert both["decisions"]["load_id"].to_pylist()[249:251] == ["249", "same"]
    assert both["policy_runs"].schema.field("profit").metadata[b"unit"] == b"dollars"
    assert (both.manifest["mode"], "command" in both.manifest) == ("native", False)
    assert both.sources["drawn"].manifest == drawn.manifest
    assert both.trace().num_rows == 254
    assert set(both.trace(policy="reject_all")["source"].to_pylist()) == {"log"}
    assert "<td>log</td>" in both._repr_html_()


def test_results_without_folders_load_by_name(study):
    both = freightbid.load({"long": study, "short": freightbid.run(**SHORT)})
    assert both["policy_runs"]["source"].to_pylist() == ["long"] * 12 + ["short"]
    assert set(both.trace()["source"].to_pylist()) == {"long"}


def test_bad_lists_of_folders_are_refused(traced, study):
    for folders, message in [([], "no folders"), ([traced, f"{traced}/."], "twice"), ([study], "need names")]:
        with pytest.raises(freightbid.InputError, match=message):
            freightbid.load(folders)


def test_trace_of_a_grid_joins_each_variant_to_its_own_tenders():
    results = freightbid.run(**SHORT, vary={"loads-per-hour": "2,3"}, trace=True)
    trace, tenders = results.trace().to_pandas(), results["tenders"].to_pandas()
    assert len(trace) == results["decisions"].num_rows
    assert (
        trace.groupby("loads_per_hour")["price"]
        .sum()
        .equals(tenders.groupby("loads_per_hour")["price"].sum())
    )
