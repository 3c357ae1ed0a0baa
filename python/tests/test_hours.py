"""The legal hours of service from Python."""

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

import freightbid

CLOCKS = ("drive_used_hours", "duty_used_hours", "drive_since_break_hours", "duty_since_restart_hours")
IDS = {"rule": "FreightBid-v1", "free": "FreightBidDispatch-v1"}


@pytest.mark.parametrize("dispatch", IDS)
def test_function_and_environment_see_the_same_clocks_and_earn_what_the_built_in_does(dispatch):
    tenders = []

    def feasible(tender):
        tenders.append(tender)
        return tender["feasible"]

    world = {"hos": "fmcsa", "eval_load_limit": 900}
    policies = ["accept_all_feasible", feasible]
    results = freightbid.run(preset="smoke", dispatch=dispatch, policies=policies, **world)
    built_in, ours = results["policy_runs"].to_pylist()
    assert tenders[0]["episode"]["hos"] == "fmcsa"
    assert "--hos" in results._repr_html_()

    fleet = {truck["truck_id"]: truck for truck in tenders[0]["episode"]["fleet"]}
    with gymnasium.make(IDS[dispatch], **world) as env:
        observation, _ = env.reset(seed=ours["eval_seed"])
        for tender, following in zip(tenders, [*tenders[1:], None], strict=True):
            seen = dict(zip(env.unwrapped.feature_names, observation, strict=True))
            assert env.unwrapped.action_masks()[1] == tender["feasible"]
            if following and (after := following["previous"]["truck"]):
                before, fleet[after["truck_id"]] = fleet[after["truck_id"]], after
                for clock in CLOCKS:
                    assert seen[f"candidate_1_{clock}"] == np.float32(before[clock])
                    assert seen[f"candidate_1_{clock}_after"] == np.float32(after[clock])
            observation, _, done, _, info = env.step(int(tender["feasible"]))
    assert done
    assert info["profit"] == ours["profit"] == built_in["profit"]
    assert max(truck["duty_since_restart_hours"] for truck in fleet.values()) > 14


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", IDS.values())
def test_environment_passes_gymnasiums_checks(name):
    with gymnasium.make(name, hos="fmcsa") as env:
        check_env(env.unwrapped)


def test_the_benchmarks_observation_is_a_prefix():
    with freightbid.FreightBidEnv() as benchmark, freightbid.FreightBidEnv(hos="fmcsa") as legal:
        assert len(benchmark.feature_names) == 21 + 2 * len(benchmark.markets)
        assert legal.feature_names[: len(benchmark.feature_names)] == benchmark.feature_names
        assert legal.action_space == benchmark.action_space
