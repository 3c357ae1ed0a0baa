import json
import shlex
import subprocess
import sys

import numpy as np
import pytest

import freightbid


def profits(results):
    runs = results["policy_runs"].to_pylist()
    return {(row["policy"], row["scenario"], row["eval_seed"]): row["profit"] for row in runs}


def assert_same_profits(results, first, second):
    found = profits(results)
    of_first, of_second = ({key[1:]: x for key, x in found.items() if key[0] == n} for n in (first, second))
    assert of_first
    assert of_first == of_second


@pytest.mark.parametrize("workers", [1, 2])
def test_functions_equal_their_built_in_twins(workers):
    def bid(tender):
        values = tender["episode"]["market_values"]
        moved = values[tender["destination_state"]] - values[tender["origin_state"]]
        return np.bool_(tender["price"] - tender["direct_cost"] + moved >= 0)

    policies = ["accept_all_feasible", "bid_price", lambda tender: tender["feasible"], bid]
    results = freightbid.run(preset="smoke", seed_count=2, policies=policies, workers=workers)
    assert_same_profits(results, "lambda", "accept_all_feasible")
    assert_same_profits(results, "bid", "bid_price")


RECORDER = """
import sys
with open(sys.argv[1], "w") as record:
    for line in sys.stdin:
        record.write(line)
        if '"type":"tender"' in line:
            print('{"accept":true}', flush=True)
"""


@pytest.mark.parametrize(
    "options",
    [
        {"preset": "smoke"},
        {"preset": "smoke", "hos": "fmcsa", "dispatch": "free"},
        {"config": "road", "scale": 0.05, "seed_count": 1},
    ],
)
def test_function_gets_a_programs_messages(options, tmp_path):
    seen, record = [], tmp_path / "messages"
    command = shlex.join([sys.executable, "-c", RECORDER, str(record)])
    freightbid.run(
        policies=["recorder", lambda t: seen.append(t) or True], policy_cmd={"recorder": command}, **options
    )
    start, *tenders, _ = map(json.loads, record.read_text().splitlines())
    assert len(tenders) > 100
    for got, told in zip(seen, tenders, strict=True):
        assert got.pop("episode") == start
        assert got.pop("features") == np.float32(told.pop("features")).tolist()
        assert json.dumps(got, sort_keys=True) == json.dumps(told, sort_keys=True)


def test_messages_agree_with_the_trace():
    seen = []
    results = freightbid.run(preset="smoke", trace=True, policies={"spy": lambda t: seen.append(t) or True})
    tenders, fleet, decisions = (
        results[name].drop_columns(["scenario", "eval_seed"]).to_pylist()
        for name in ("tenders", "fleet", "decisions")
    )
    extra = {"type", "feasible", "profit", "idle_at_origin", "previous", "episode", "features"}
    assert [{key: x for key, x in tender.items() if key not in extra} for tender in seen] == tenders
    assert sorted(seen[0]["episode"]["fleet"], key=lambda truck: truck["truck_id"]) == fleet
    for tender, following, decision in zip(seen, seen[1:], decisions, strict=False):
        previous = following["previous"]
        assert previous["outcome"] == decision["outcome"]
        assert tender["feasible"] == (decision["outcome"] == "accept")
        assert (previous["truck"] or {}).get("truck_id") == decision["truck_id"]


@pytest.mark.parametrize("error", [ZeroDivisionError("mine"), ConnectionResetError(), KeyboardInterrupt()])
def test_exception_passes_through_and_leaves_no_process(error, descendants, survivors):
    started = set()

    def fail(_):
        started.update(descendants())
        raise error

    with pytest.raises(type(error)) as caught:
        freightbid.run(preset="smoke", policies=fail)
    assert caught.value is error
    assert len(started) == 1
    assert not survivors(started)


@pytest.mark.parametrize("answer", [None, 0.7, "no", 2])
def test_answer_must_be_a_decision(answer):
    with pytest.raises(TypeError, match="expected True or False"):
        freightbid.run(preset="smoke", policies=lambda _: answer)


def test_names_must_differ():
    with pytest.raises(freightbid.InputError, match="two policies are named lambda"):
        freightbid.run(policies=[lambda _: True, lambda _: False])


def test_changed_function_never_resumes_the_old_ones_results():
    first = freightbid.run(preset="smoke", policies=lambda _: True, output_dir="out")
    with pytest.raises(freightbid.InputError, match="overwrite"):
        freightbid.run(preset="smoke", policies=lambda _: False, output_dir="out")
    second = freightbid.run(preset="smoke", policies=lambda _: False, output_dir="out", overwrite=True)
    assert profits(first) != profits(second)


def test_examples_are_one_policy_in_two_languages(checkout, tmp_path, monkeypatch):
    binary = tmp_path / "myfbb"
    subprocess.run(["go", "build", "-o", binary, "./examples/go-policy"], cwd=checkout, check=True)
    monkeypatch.setenv("FREIGHTBID_FBB", str(binary))
    command = shlex.join([sys.executable, str(checkout / "examples/python-policy/policy.py")])
    results = freightbid.run(seed_count=1, policies=["reserve", "script"], policy_cmd={"script": command})
    assert_same_profits(results, "reserve", "script")
    assert all(results["policy_runs"]["accepted"].to_pylist())
