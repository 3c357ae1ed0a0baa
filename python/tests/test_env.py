import os
import signal

import gymnasium
import numpy as np
import pytest
from gymnasium.error import ResetNeeded
from gymnasium.utils.env_checker import check_env, data_equivalence

import freightbid

ID = "FreightBid-v1"
SEED = 20260507


@pytest.mark.filterwarnings("error")
def test_passes_gymnasiums_checks():
    with gymnasium.make(ID) as env:
        check_env(env.unwrapped)


def test_id_rises_with_the_stream_version():
    with freightbid.FreightBidEnv() as env:
        assert (ID, env.stream_version) == ("FreightBid-v1", 1)


def test_low_rates_report_their_own_stream_version():
    run = freightbid.run(preset="smoke", policies="bid_price", scale=0.02)
    with freightbid.FreightBidEnv(scale=0.02) as env:
        assert env.stream_version == run.manifest["stream_version"] == 2


@pytest.mark.parametrize(
    "options", [{}, {"mode": "reference"}, {"scale": 2, "eval_load_limit": 300, "disable_hos": True}]
)
def test_episode_is_the_one_that_run_plays(options):
    tenders = []

    def every_third_refused(tender):
        tenders.append(tender)
        return tender["load_id"] % 3 > 0

    results = freightbid.run(
        scenarios="scarce", seed_count=1, policies=every_third_refused, trace=True, **options
    )
    (run,) = results["policy_runs"].to_pylist()
    with freightbid.FreightBidEnv(scenario="scarce", **options) as env:
        observation, _ = env.reset(seed=run["eval_seed"])
        total = 0.0
        for tender, outcome in zip(tenders, results["decisions"]["outcome"].to_pylist(), strict=True):
            assert observation in env.observation_space
            seen = dict(zip(env.feature_names, observation, strict=True))
            assert_observes(env, seen, tender)
            observation, reward, done, truncated, info = env.step(tender["load_id"] % 3 > 0)
            total += reward
            assert (env.outcomes[info["outcome"]], done, truncated) == (outcome, tender is tenders[-1], False)
    assert info["profit"] == run["profit"]
    assert total == pytest.approx(run["profit"], abs=1e-6)


def assert_observes(env, seen, tender):
    shared = seen.keys() & tender.keys()
    assert len(shared) == 16
    assert {name: seen[name] for name in shared} == {name: np.float32(tender[name]) for name in shared}
    for end in ("origin", "destination"):
        market = env.markets[int(seen[end])]
        assert market == tender[f"{end}_state"]
        assert seen[f"{end}_value"] == np.float32(tender["episode"]["market_values"][market])
    assert seen[f"idle_{tender['origin_state']}"] == tender["idle_at_origin"]
    assert sum(seen[f"trucks_{market}"] for market in env.markets) == len(tender["episode"]["fleet"])


def test_vector_form_equals_many_single_ones():
    ours = gymnasium.make_vec(ID, num_envs=3, scale=0.02)
    theirs = gymnasium.make_vec(ID, num_envs=3, vectorization_mode="sync", scale=0.02)
    assert isinstance(ours, freightbid.FreightBidVectorEnv)
    assert data_equivalence(ours.reset(seed=SEED), theirs.reset(seed=SEED), exact=True)
    steps = []
    for actions in np.random.default_rng(1).integers(2, size=(100, 3)):
        steps.append((ours.step(actions), theirs.step(actions)))
    assert data_equivalence(ours.reset(), theirs.reset(), exact=True)
    ours.close()
    theirs.close()
    assert sum(got[2].sum() for got, _ in steps) >= 6  # episodes ended, and others began
    for got, want in steps:  # compared last, to show that no array was reused
        assert data_equivalence(got[:4], want[:4], exact=True)
        for key, values in want[4].items():
            np.testing.assert_array_equal(got[4][key], values)


def test_misuse_is_refused():
    with freightbid.FreightBidEnv(eval_load_limit=1) as env:
        with pytest.raises(ResetNeeded):
            env.step(1)
        with pytest.raises(freightbid.InputError, match="at most"):
            env.reset(seed=1 << 60)
        env.reset(seed=1)
        with pytest.raises(freightbid.InputError, match="0 to reject"):
            env.step(2)
        assert env.step(1)[2]
        with pytest.raises(ResetNeeded):
            env.step(1)
    envs = freightbid.FreightBidVectorEnv(2)
    envs.reset()
    for actions in ([1], [0, 2], [0.5, 1], [-1, 0]):
        with pytest.raises(freightbid.InputError, match="2 zeros and ones"):
            envs.step(actions)
    envs.close()
    with pytest.raises(freightbid.InputError, match="tigth"):
        freightbid.FreightBidEnv(scenario="tigth")


def test_engine_ends_with_its_environment(descendants):
    closed, dropped = freightbid.FreightBidEnv(), freightbid.FreightBidVectorEnv(2)
    assert len(descendants()) == 2
    closed.close()
    del dropped
    assert not descendants()


def test_dead_engine_raises_and_reset_starts_another(descendants):
    with freightbid.FreightBidEnv() as env:
        first, _ = env.reset(seed=SEED)
        (pid,) = descendants()
        os.kill(pid, signal.SIGKILL)
        with pytest.raises(freightbid.EngineError, match="status -9"):
            env.step(0)
        np.testing.assert_array_equal(env.reset(seed=SEED)[0], first)
