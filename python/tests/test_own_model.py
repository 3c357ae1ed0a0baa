import json
import sys

import gymnasium
import numpy as np
import pytest

import freightbid
from freightbid import BatchPolicy

FEASIBLE, PROFIT = 3, 4
SMALL_ROAD = {"config": "road", "fleet_size": 30, "loads_per_hour": 1.25}


def by_profit(observations):
    return observations[:, PROFIT] - 1000


def one_by_profit(tender):
    return tender["feasible"] and np.float32(tender["profit"]) >= 1000


def profits(results, table="policy_runs"):
    frame = results[table].to_pandas()
    return {policy: rows["profit"].tolist() for policy, rows in frame.groupby("policy")}


@pytest.mark.parametrize(
    "options",
    [{}, {"hos": "fmcsa"}, {"dispatch": "free"}, SMALL_ROAD],
    ids=["benchmark", "legal", "free", "road"],
)
def test_trace_environment_function_and_batch_see_the_same_bits(options):
    messages, batches = [], []

    def function(tender):
        messages.append(tender)
        return tender["feasible"]

    def batched(observations):
        batches.append(observations.copy())
        return np.ones(len(observations))

    results = freightbid.run(
        policies=[function, BatchPolicy(batched)],
        scenarios="otr" if options is SMALL_ROAD else "tight",
        seed_count=1,
        eval_load_limit=200,
        trace=True,
        features=True,
        **options,
    )
    traced, _ = results.features(policy="function")
    env = gymnasium.make("FreightBid-v1", eval_load_limit=200, **options)
    observation, _ = env.reset(seed=results["policy_runs"]["eval_seed"][0].as_py())
    observed, done = [], False
    while not done:
        observed.append(observation)
        observation, _, done, _, _ = env.step(int(observation[FEASIBLE]))
    env.close()

    assert len(traced) == 200
    assert np.array(observed).tobytes() == traced.tobytes()
    assert np.array([m["features"] for m in messages], np.float32).tobytes() == traced.tobytes()
    assert np.concatenate(batches).tobytes() == traced.tobytes()
    assert messages[0]["episode"]["feature_names"] == list(env.unwrapped.feature_names)


def test_a_function_gets_a_programs_messages(tmp_path):
    program, log, seen = tmp_path / "log.py", tmp_path / "messages", []
    program.write_text(
        "import sys\n"
        "with open(sys.argv[1], 'w') as log:\n"
        "    for line in sys.stdin:\n"
        "        log.write(line)\n"
        "        if '\"tender\"' in line:\n"
        "            print('{\"accept\":true}', flush=True)\n"
    )
    freightbid.run(
        preset="smoke",
        policy_cmd={"program": f"'{sys.executable}' '{program}' '{log}'"},
        policies=["program", {"function": lambda tender: seen.append(tender) or True}],
    )
    start, *tenders, _ = map(json.loads, log.read_text().splitlines())
    for sent, given in zip(tenders, seen, strict=True):
        assert given.pop("episode") == start
        assert np.array_equal(np.float32(sent.pop("features")), given.pop("features"))
        assert json.dumps(given, sort_keys=True) == json.dumps(sent, sort_keys=True)


def test_batch_equals_the_function_whatever_the_batch():
    sizes = []

    def counted(observations):
        sizes.append(len(observations))
        return by_profit(observations)

    both = [BatchPolicy(counted), one_by_profit]
    many = profits(freightbid.run(scenarios="tight", seed_count=6, policies=both, workers=2))
    assert max(sizes) == 6
    assert many["counted"] == many["one_by_profit"]
    assert (
        profits(freightbid.run(scenarios="tight", seed_count=1, policies=both))["counted"]
        == many["counted"][:1]
    )


def test_deferring_every_tender_is_the_teacher(tmp_path):
    program = tmp_path / "defer.py"
    program.write_text(
        "import json, sys\n"
        "for line in sys.stdin:\n"
        "    if json.loads(line)['type'] == 'tender':\n"
        "        print(json.dumps({'defer': True}), flush=True)\n"
    )
    results = freightbid.run(
        preset="smoke",
        policy_cmd={"program": f"'{sys.executable}' '{program}'"},
        policies=[
            "rollout_teacher",
            "program",
            {"function": lambda _: {"defer": True}},
            BatchPolicy(by_profit, name="wide", band=1e9),
            BatchPolicy(by_profit, name="scarce", scarcity=1000),
            BatchPolicy(by_profit, name="narrow", band=300),
            BatchPolicy(by_profit, name="alone"),
        ],
    )
    earned = profits(results)
    for name in ["program", "function", "wide", "scarce"]:
        assert earned[name] == earned["rollout_teacher"]
    share = results["policy_runs"].to_pandas().set_index("policy")["rollout_stage_share"]
    assert 0 < share["narrow"] < share["wide"]
    assert earned["alone"] != earned["narrow"] != earned["rollout_teacher"]


@pytest.mark.parametrize(
    ("command", "options", "table"),
    [
        ("run", {"preset": "smoke", "vary": {"hos": "benchmark,fmcsa"}}, "policy_runs"),
        ("scale", {"trucks": [20, 40], "baseline": "none", "teacher_sample": 0}, "scaling"),
        ("latency", {"kernel": "auto", "worker_counts": 1, "decisions": 200}, "latency"),
        ("bound relaxed", {}, "relaxed_bound_policy_comparison"),
    ],
)
def test_functions_play_in_every_command(command, options, table):
    policies = ["accept_all_feasible", {"function": lambda tender: tender["feasible"]}]
    policies.append(BatchPolicy(lambda observations: observations[:, FEASIBLE], name="batched"))
    earned = profits(freightbid.command(command, policies=policies, **options), table)
    assert earned["function"] == earned["batched"] == earned["accept_all_feasible"]


@pytest.mark.parametrize(
    "function", [lambda x: x[:, FEASIBLE] > 0, lambda x: x, lambda _: None], ids=["booleans", "table", "none"]
)
def test_batch_must_return_a_score_a_row(function):
    with pytest.raises(TypeError, match="expected a score in dollars"):
        freightbid.run(preset="smoke", policies=BatchPolicy(function))


def test_batch_that_returns_nan_is_an_error():
    with pytest.raises(freightbid.EngineError, match="NaN"):
        freightbid.run(preset="smoke", policies=BatchPolicy(lambda x: x[:, 0] * np.nan))
