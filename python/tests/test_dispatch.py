"""Free dispatch from Python: functions, the examples and the environment."""

import shlex
import subprocess
import sys

import gymnasium
import numpy as np
import pandas as pd
import pytest
from gymnasium.utils.env_checker import check_env, data_equivalence

import freightbid

ID = "FreightBidDispatch-v1"
SEED = 20260507
CLOCKS = ("available_time", "drive_used_hours", "duty_used_hours")


def free_run(policy, **options):
    return freightbid.run(preset="smoke", dispatch="free", trace=True, policies={"mine": policy}, **options)


def test_function_names_trucks_by_the_fleet_files_ids():
    fleet = pd.DataFrame({"truck_id": [f"unit «{i}»" for i in range(30)], "state": ["CA", "TX"] * 15})
    seen = []

    def last_candidate(tender):
        seen.append(tender)
        return tender["candidates"][-1]["truck_id"] if tender["candidates"] else False

    decisions = free_run(last_candidate, fleet=fleet, policy_candidates=3)["decisions"].to_pylist()
    assert {truck["truck_id"] for truck in seen[0]["episode"]["fleet"]} == set(fleet["truck_id"])
    assert max(len(tender["candidates"]) for tender in seen) == 3
    for tender, following, decision in zip(seen, seen[1:], decisions, strict=False):
        assert bool(tender["candidates"]) == tender["feasible"]
        if tender["feasible"]:
            after = tender["candidates"][-1]["after"]
            assert following["previous"]["truck"] == after
            assert decision["truck_id"] == decision["named_truck_id"] == after["truck_id"]
            assert decision["truck_free_hour"] == after["available_time"]


def test_failed_accept_shows_the_truck_that_was_named():
    answer = {"accept": np.True_, "truck_id": "T0007", "break_even_price": np.float32(12.5)}
    trace = free_run(lambda _: answer).trace().to_pandas()
    wrong = trace[trace["reason"] == "wrong_truck"]
    assert {"no_truck", "pickup_window_miss"} <= set(wrong["outcome"])
    assert wrong["truck_id"].isna().all()
    assert set(trace["named_truck_id"]) == {"T0007"}
    assert set(wrong["break_even_price"]) == {12.5}


def test_function_for_the_benchmark_plays_the_same_under_free_dispatch():
    runs = free_run(lambda tender: tender["feasible"])["policy_runs"]
    plain = freightbid.run(preset="smoke", policies="accept_all_feasible")["policy_runs"]
    assert runs["profit"] == plain["profit"]


@pytest.mark.parametrize(
    ("answer", "options", "error", "message"),
    [
        ("T9999", {"dispatch": "free"}, freightbid.InputError, "T9999`, which the fleet does not have"),
        ("T0001", {}, TypeError, 'under dispatch="free" a truck_id'),
        ({"accept": True, "truck_id": "T0001"}, {}, freightbid.InputError, "use --dispatch free"),
        ({"accept": True, "truck": "T0001"}, {"dispatch": "free"}, TypeError, "no other keys"),
        ({"accept": True, "truck_id": 1}, {"dispatch": "free"}, TypeError, "truck_id to be text"),
        (True, {"policy_candidates": 3}, freightbid.InputError, "needs --policy-cmd and --dispatch free"),
    ],
)
def test_bad_answers_are_refused(answer, options, error, message):
    with pytest.raises(error, match=message):
        freightbid.run(preset="smoke", policies=lambda _: answer, **options)


def test_examples_are_one_policy_in_two_languages(checkout, tmp_path, monkeypatch):
    binary = tmp_path / "myfbb"
    subprocess.run(["go", "build", "-o", binary, "./examples/go-dispatch"], cwd=checkout, check=True)
    monkeypatch.setenv("FREIGHTBID_FBB", str(binary))
    command = shlex.join([sys.executable, str(checkout / "examples/python-dispatch/best_fit.py")])
    results = freightbid.run(
        preset="smoke", dispatch="free", trace=True, policies=["best_fit", "py"], policy_cmd={"py": command}
    )
    columns = ["outcome", "truck_id", "named_truck_id", "break_even_price"]
    in_go, in_python = (results.trace(policy=name).select(columns) for name in ("best_fit", "py"))
    assert in_go.equals(in_python)
    assert in_go["truck_id"].null_count < in_go.num_rows


@pytest.mark.filterwarnings("error")
def test_environment_passes_gymnasiums_checks():
    with gymnasium.make(ID) as env:
        assert env.action_space == gymnasium.spaces.Discrete(17)
        check_env(env.unwrapped)


@pytest.mark.parametrize("options", [{}, {"mode": "reference"}, {"scale": 20, "truck_day_cost": 50}])
def test_episode_is_the_one_that_run_plays(options):
    steps = []

    def by_turns(tender):
        action = tender["load_id"] % (1 + len(tender["candidates"]))
        steps.append((tender["candidates"], action))
        return action > 0 and tender["candidates"][action - 1]["truck_id"]

    (run,) = free_run(by_turns, policy_candidates=4, **options)["policy_runs"].to_pylist()
    with gymnasium.make(ID, candidates=4, eval_load_limit=len(steps), **options) as env:
        observation, _ = env.reset(seed=run["eval_seed"])
        total = 0.0
        for candidates, action in steps:
            assert observation in env.observation_space
            mask = env.get_wrapper_attr("action_masks")()  # as MaskablePPO asks for it
            assert mask.dtype == bool
            assert mask.tolist() == [i <= len(candidates) for i in range(5)]
            seen = dict(zip(env.unwrapped.feature_names, observation, strict=True))
            for i, truck in enumerate(candidates, 1):
                for clock in CLOCKS:
                    assert seen[f"candidate_{i}_{clock}"] == np.float32(truck[clock])
                    assert seen[f"candidate_{i}_{clock}_after"] == np.float32(truck["after"][clock])
            observation, reward, done, _, info = env.step(action)
            total += reward
        assert env.unwrapped.action_masks().tolist() == [True, False, False, False, False]
    assert done
    assert info["profit"] == run["profit"]
    assert total == pytest.approx(run["profit"], abs=1e-6)


@pytest.mark.parametrize("name", ["FreightBid-v1", ID])
def test_mask_says_which_accepts_serve(name):
    with gymnasium.make(name, scenario="scarce") as wrapped:
        env, tried = wrapped.unwrapped, set()
        env.reset(seed=SEED)
        for action in np.random.default_rng(1).integers(1, env.action_space.n, 300):
            allowed = env.action_masks()[action]
            observation, reward, _, _, info = env.step(action)
            observation[:] = 1  # a wrapper may scale it in place
            assert allowed == (env.outcomes[info["outcome"]] == "accept")
            assert allowed or reward == -10
            tried.add(bool(allowed))
    assert tried == {True, False}


def test_vector_form_equals_many_single_ones():
    ours = gymnasium.make_vec(ID, num_envs=3, eval_load_limit=25)
    theirs = gymnasium.make_vec(ID, num_envs=3, vectorization_mode="sync", eval_load_limit=25)
    assert data_equivalence(ours.reset(seed=SEED), theirs.reset(seed=SEED), exact=True)
    for actions in np.random.default_rng(1).integers(17, size=(60, 3)):
        np.testing.assert_array_equal(ours.action_masks(), theirs.call("action_masks"))
        assert data_equivalence(ours.step(actions)[:4], theirs.step(actions)[:4], exact=True)
    with pytest.raises(freightbid.InputError, match="3 whole numbers from 0 to 16"):
        ours.step([0, 1, 17])
    ours.close()
    theirs.close()


def test_candidates_need_free_dispatch():
    with pytest.raises(freightbid.InputError, match="needs --dispatch free"):
        gymnasium.make("FreightBid-v1", candidates=4)
