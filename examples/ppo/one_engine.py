"""FreightBid's vector form as the VecEnv of Stable-Baselines3, which does not read Gymnasium's.

SB3's own make_vec_env works too, but starts an engine for each episode and steps them in turn.
"""

from typing import Any

import gymnasium
import numpy as np
from numpy.typing import NDArray
from stable_baselines3.common.vec_env import VecEnv


class OneEngine(VecEnv):  # type: ignore[misc]
    def __init__(self, name: str, episodes: int, **options: Any) -> None:
        self.envs: Any = gymnasium.make_vec(name, episodes, **options)
        super().__init__(episodes, self.envs.single_observation_space, self.envs.single_action_space)

    def reset(self) -> Any:
        observations, _ = self.envs.reset(seed=self._seeds)
        self._reset_seeds()
        return observations

    def step_async(self, actions: NDArray[Any]) -> None:
        self.actions = actions

    def step_wait(self) -> tuple[Any, Any, Any, list[dict[str, Any]]]:
        observations, rewards, terminated, truncated, _ = self.envs.step(self.actions)
        done = terminated | truncated
        infos: list[dict[str, Any]] = [{} for _ in done]
        if done.any():  # SB3 expects the next episode to start in the same step
            for i in np.flatnonzero(done):
                infos[i] = {"terminal_observation": observations[i], "TimeLimit.truncated": not terminated[i]}
            observations, _ = self.envs.reset(options={"reset_mask": done})
        return observations, rewards, done, infos

    def env_method(self, method_name: str, *args: Any, indices: Any = None, **kwargs: Any) -> list[Any]:
        rows = getattr(self.envs, method_name)(*args, **kwargs)
        return [rows[i] for i in self._get_indices(indices)]

    def get_attr(self, attr_name: str, indices: Any = None) -> list[Any]:
        return [getattr(self.envs, attr_name) for _ in self._get_indices(indices)]

    def set_attr(self, attr_name: str, value: Any, indices: Any = None) -> None:
        setattr(self.envs, attr_name, value)  # the episodes share one object

    def env_is_wrapped(self, wrapper_class: Any, indices: Any = None) -> list[bool]:
        return [False for _ in self._get_indices(indices)]

    def close(self) -> None:
        self.envs.close()
