"""What outside tools expect of an environment: pictures, copies, masked resets and time limits."""

import copy
import pickle
from pathlib import Path

import gymnasium
import numpy as np
import pandas as pd
import pytest
from gymnasium.error import ResetNeeded
from gymnasium.utils.env_checker import data_equivalence
from gymnasium.vector import AutoresetMode, SyncVectorEnv

import freightbid

IDS = ["FreightBid-v1", "FreightBidDispatch-v1", "FreightBidRoad-v1"]
SEED = 20260507
COPIERS = {"deepcopy": copy.deepcopy, "pickle": lambda env: pickle.loads(pickle.dumps(env))}


def pixels_of(frame, colour):
    return int((frame == colour).all(axis=2).sum())


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", IDS[:2])
def test_renders_the_fleet(name):
    idle, busy = (0x00, 0x72, 0xB2), (0xB0, 0xB8, 0xC0)
    with gymnasium.make(
        name, render_mode="rgb_array", eval_load_limit=60
    ) as env:  # as Stable-Baselines3 does
        env.reset(seed=SEED)
        frames = [env.render()]
        for step in range(1, 61):
            env.step(1)
            if step >= 59:
                frames.append(env.render())
    first, later, last = frames
    assert first.dtype == np.uint8
    assert first.shape == later.shape == last.shape
    assert (first.shape[0] % 16, first.shape[1] % 16, first.shape[2]) == (0, 0, 3)
    assert pixels_of(later, idle) < pixels_of(first, idle)
    assert pixels_of(later, busy) > pixels_of(first, busy)
    assert pixels_of(last, idle) == 0


def test_render_modes():
    envs = gymnasium.make_vec(IDS[0], num_envs=2, render_mode="rgb_array")
    with pytest.raises(ResetNeeded):
        envs.render()
    envs.reset(seed=SEED)
    with freightbid.FreightBidEnv(render_mode="rgb_array") as env:
        env.reset(seed=SEED + 1)
        np.testing.assert_array_equal(envs.render()[1], env.render())
    envs.close()
    with freightbid.FreightBidEnv() as env:
        assert env.render() is None
    with pytest.raises(freightbid.InputError, match="expected 'rgb_array'"):
        freightbid.FreightBidEnv(render_mode="ascii")


@pytest.mark.parametrize("copier", [*COPIERS.values(), lambda env: copy.copy(env.unwrapped)])
@pytest.mark.parametrize("name", IDS)
def test_copy_in_mid_episode_goes_its_own_way(name, copier):
    fleet = pd.DataFrame({"state": ["CA", "TX"] * 10})
    with gymnasium.make(name, eval_load_limit=40, fleet=fleet) as env:
        actions = np.random.default_rng(1).integers(env.action_space.n, size=40)

        def finish(one):
            return [one.unwrapped.action_masks(), *(one.step(action) for action in actions[15:]), one.reset()]

        env.reset(seed=SEED)
        env.step(1)
        env.reset()  # a drawn seed, after an episode that the copy must not replay
        for action in actions[:15]:
            env.step(action)
        with copier(env) as twin:
            want = finish(env)
            env.close()
            with copier(twin) as second_twin:
                assert data_equivalence(finish(twin), want, exact=True)
                assert data_equivalence(finish(second_twin), want, exact=True)


@pytest.mark.parametrize("copier", COPIERS.values(), ids=COPIERS)
def test_vector_form_copies_with_its_episodes_out_of_step(copier):
    envs = gymnasium.make_vec(IDS[1], num_envs=3, eval_load_limit=12, max_episode_steps=20)
    envs.reset(seed=SEED)
    for step, actions in enumerate(np.random.default_rng(1).integers(4, size=(18, 3))):
        if step in (4, 9):
            envs.reset(options={"reset_mask": np.arange(3) == step % 3})
        if step in (4, 10, 12, 13, 17):  # around the resets and the ends
            twin = copier(envs)
            assert data_equivalence(twin.step(actions), envs.step(actions), exact=True)
            twin.close()
        else:
            envs.step(actions)
    envs.close()


def test_copy_of_an_unstarted_or_closed_environment_needs_a_reset():
    env = freightbid.FreightBidEnv()
    unstarted = copy.deepcopy(env)
    first, _ = env.reset(seed=SEED)
    env.close()
    for twin in (unstarted, copy.deepcopy(env)):
        with twin:
            with pytest.raises(ResetNeeded):
                twin.step(0)
            np.testing.assert_array_equal(twin.reset(seed=SEED)[0], first)


def test_unpickling_notices_a_changed_input():
    Path("fleet.csv").write_text("state\nCA\n")
    with freightbid.FreightBidEnv(fleet="fleet.csv") as env:
        env.reset(seed=SEED)
        saved = pickle.dumps(env)
    Path("fleet.csv").write_text("state\nTX\n")
    with pytest.raises(freightbid.EngineError, match="have changed"):
        pickle.loads(saved)


@pytest.mark.parametrize("max_steps", [None, 1, 7, 10])
def test_reset_mask_and_time_limit_act_as_in_gymnasium(max_steps):
    options = {"num_envs": 3, "eval_load_limit": 10, "max_episode_steps": max_steps}
    ours = gymnasium.make_vec(IDS[0], **options)
    theirs = gymnasium.make_vec(IDS[0], vectorization_mode="sync", **options)
    assert data_equivalence(ours.reset(seed=SEED), theirs.reset(seed=SEED), exact=True)
    random, truncations = np.random.default_rng(2), 0
    for step in range(120):
        if step % 9 == 8:
            mask, seed = np.roll([True, False, step % 2 == 0], step // 9), (None, step)[step % 4 == 0]
            got, want = (envs.reset(seed=seed, options={"reset_mask": mask}) for envs in (ours, theirs))
            assert data_equivalence(got, want, exact=True)
        actions = random.integers(2, size=3)
        got, want = ours.step(actions), theirs.step(actions)
        assert data_equivalence(got[:4], want[:4], exact=True)
        truncations += got[3].sum()
    assert (truncations > 0) == (max_steps is not None)
    ours.close()
    theirs.close()


def test_same_step_autoreset_call_and_get_attr_act_as_in_gymnasium():
    mode = AutoresetMode.SAME_STEP
    ours = freightbid.FreightBidVectorEnv(3, eval_load_limit=10, autoreset_mode=mode)
    theirs = SyncVectorEnv([lambda: freightbid.FreightBidEnv(eval_load_limit=10)] * 3, autoreset_mode=mode)
    assert data_equivalence(ours.reset(seed=SEED), theirs.reset(seed=SEED), exact=True)
    ends = 0
    for actions in np.random.default_rng(3).integers(2, size=(25, 3)):
        got, want = ours.step(actions), theirs.step(actions)
        assert data_equivalence(got[:4], want[:4], exact=True)
        assert data_equivalence(ours.call("action_masks"), theirs.call("action_masks"), exact=True)
        if got[2].any():
            ends += 1
            np.testing.assert_array_equal(np.stack(got[4]["final_obs"]), np.stack(want[4]["final_obs"]))
            np.testing.assert_array_equal(got[4]["final_info"]["profit"], want[4]["final_info"]["profit"])
    assert ends == 2
    assert ours.get_attr("feature_names") == theirs.get_attr("feature_names")
    ours.close()
    theirs.close()


def test_bad_masks_and_limits_are_refused():
    envs = freightbid.FreightBidVectorEnv(2)
    with pytest.raises(ResetNeeded):
        envs.reset(options={"reset_mask": np.array([True, False])})
    for mask in ([True], [1, 0], [False, False]):
        with pytest.raises(freightbid.InputError, match="2 booleans"):
            envs.reset(options={"reset_mask": np.array(mask)})
    with pytest.raises(freightbid.InputError, match="given other"):
        envs.reset(options={"other": 1})
    envs.close()
    with pytest.raises(freightbid.InputError, match="max_episode_steps is 0"):
        freightbid.FreightBidVectorEnv(2, max_episode_steps=0)
