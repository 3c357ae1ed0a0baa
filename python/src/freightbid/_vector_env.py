"""The Gymnasium environment that plays many episodes a step."""

import operator
from collections.abc import Sequence
from typing import Any

import numpy as np
from gymnasium.error import ResetNeeded
from gymnasium.utils import seeding
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import ArrayLike, NDArray

from freightbid._env import FreightBidEnv, _EngineEnv, _Info, _Observation
from freightbid._episodes import HOLD, REJECT
from freightbid._process import InputError


class FreightBidVectorEnv(_EngineEnv, VectorEnv[_Observation, ArrayLike, NDArray[Any]]):
    """Many episodes a step, in one engine process.

    It plays what a ``SyncVectorEnv`` of `FreightBidEnv` would: ``reset(seed=s)`` gives episode
    ``i`` the seed ``s + i``, and the step after an episode's last starts another. It takes the
    same keyword arguments, and ``max_episode_steps``, after which an episode is truncated.
    ``autoreset_mode`` is Gymnasium's: the next step, the same step, or disabled.
    """

    metadata = {**FreightBidEnv.metadata, "autoreset_mode": AutoresetMode.NEXT_STEP}  # noqa: RUF012

    def __init__(self, num_envs: int = 1, **options: object) -> None:
        self._max_steps = _step_limit(options.pop("max_episode_steps", None))
        self.autoreset_mode = AutoresetMode(options.pop("autoreset_mode", AutoresetMode.NEXT_STEP))
        self.metadata, self.num_envs = {**self.metadata, "autoreset_mode": self.autoreset_mode}, num_envs
        self.single_observation_space, self.single_action_space = self._connect(num_envs, options)
        self.observation_space = batch_space(self.single_observation_space, num_envs)
        self.action_space = batch_space(self.single_action_space, num_envs)
        self._generators = [np.random.default_rng() for _ in range(num_envs)]
        self._ended: NDArray[np.bool_] = np.zeros(num_envs, np.bool_)
        self._steps: NDArray[np.int64] = np.zeros(num_envs, np.int64)

    def reset(
        self, *, seed: int | Sequence[int | None] | None = None, options: _Info | None = None
    ) -> tuple[_Observation, _Info]:
        """Starts every episode afresh, or those that ``options["reset_mask"]`` marks."""
        mask = self._reset_mask(options or {})
        seeds: list[int | None] = [None] * self.num_envs
        if isinstance(seed, int | np.integer):
            super().reset(seed=int(seed))
            seeds = [int(seed) + i for i in range(self.num_envs)]
        elif seed is not None:
            seeds = [None if one is None else operator.index(one) for one in seed]
        if len(seeds) != self.num_envs:
            raise InputError(f"there are {len(seeds)} seeds; expected one, or {self.num_envs}")
        commands = [HOLD] * self.num_envs
        for i in np.flatnonzero(mask):
            if seeds[i] is not None:
                self._generators[i], _ = seeding.np_random(seeds[i])
            commands[i] = self._eval_seed(seeds[i], self._generators[i])
        observation = self._begin(commands).observation
        self._ended, self._steps[mask] = self._ended & ~mask, 0
        return observation, {"eval_seed": np.where(mask, commands, 0), "_eval_seed": mask}

    def _reset_mask(self, options: _Info) -> NDArray[np.bool_]:
        if others := [name for name in options if name != "reset_mask"]:
            raise InputError(f"reset takes only the option reset_mask, but was given {', '.join(others)}")
        mask = np.array(options.get("reset_mask", [True] * self.num_envs))
        if mask.shape != (self.num_envs,) or mask.dtype != bool or not mask.any():
            raise InputError(f"reset_mask is {mask!r}; expected {self.num_envs} booleans, not all false")
        if not mask.all():
            self._need_episode()
        return mask

    def step(
        self, actions: ArrayLike
    ) -> tuple[_Observation, NDArray[Any], NDArray[Any], NDArray[Any], _Info]:
        commands = REJECT - self._checked(actions)
        self._need_episode()
        starting = self._ended
        info: _Info = {}
        if starting.any():
            if self.autoreset_mode is AutoresetMode.DISABLED:
                raise ResetNeeded("an episode is over; call reset with its reset_mask")
            for i in np.flatnonzero(starting):
                commands[i] = self._eval_seed(None, self._generators[i])
            info = {"eval_seed": np.where(starting, commands, 0), "_eval_seed": starting}
        response = self._episodes.send(commands.tobytes(), seeds=bool(info))
        truncated = np.zeros(self.num_envs, np.bool_)
        if self._max_steps is not None:
            self._steps = np.where(starting, 0, self._steps + 1)
            truncated[self._steps >= self._max_steps] = True
        self._ended = response.done | truncated
        info.update(outcome=response.outcome, _outcome=~starting, profit=response.profit, _profit=~starting)
        observation = response.observation
        if self.autoreset_mode is AutoresetMode.SAME_STEP and self._ended.any():
            observation, info = self._start_again(observation, info)
        return observation, response.reward, response.done, truncated, info

    def _start_again(self, last: _Observation, info: _Info) -> tuple[_Observation, _Info]:
        """Resets the episodes that have ended, and moves their last step into the info."""
        ended, final = self._ended, np.full(self.num_envs, None, object)
        for i in np.flatnonzero(ended):
            final[i] = last[i]
        observation, seeds = self.reset(options={"reset_mask": ended})
        return observation, {
            **info,
            **seeds,
            "_outcome": ~ended,
            "_profit": ~ended,
            "final_obs": final,
            "_final_obs": ended,
            "final_info": {**info, "_outcome": ended, "_profit": ended},
            "_final_info": ended,
        }

    def call(self, name: str) -> tuple[Any, ...]:
        """Returns, for each episode, what a `FreightBidEnv` gives for a method or an attribute."""
        if name == "action_masks":
            return tuple(self._masks())
        if name == "render":
            return self.render() or (None,) * self.num_envs
        if name == "np_random":
            return tuple(self._generators)
        if name in ("reset", "step", "close"):
            raise InputError(f"call {name} on the vector environment itself")
        single = name in ("observation_space", "action_space")
        return (getattr(self, f"single_{name}" if single else name),) * self.num_envs

    get_attr = call

    def _checked(self, actions: ArrayLike) -> NDArray[np.int64]:
        given, last = np.asarray(actions), self._actions[-1]
        if given.shape == (self.num_envs,) and given.dtype.kind in "biuf":
            if given.dtype == bool:
                return given.astype("<i8")
            if given.min() >= 0 and given.max() <= last and ((whole := given.astype("<i8")) == given).all():
                return whole
        expected = "zeros and ones" if last == 1 else f"whole numbers from 0 to {last}"
        raise InputError(f"the actions are {given!r}; expected {self.num_envs} {expected}")

    def action_masks(self) -> NDArray[np.bool_]:
        """Returns a row for each episode; see `FreightBidEnv.action_masks`."""
        return self._masks()

    def render(self) -> Any:
        """Returns a tuple with a picture for each episode, or None without a ``render_mode``."""
        return tuple(self._pictures()) if self.render_mode else None

    def close_extras(self, **_: Any) -> None:
        self._episodes.close()


def _step_limit(steps: object) -> int | None:
    if steps is None or steps == -1:  # gymnasium.make takes -1 for no limit
        return None
    if not isinstance(steps, int | np.integer) or steps < 1:
        raise InputError(f"max_episode_steps is {steps!r}; expected a whole number of 1 or more, or None")
    return int(steps)
