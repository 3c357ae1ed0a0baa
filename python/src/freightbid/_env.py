"""Gymnasium environments on the engine."""

import operator
import struct
from collections.abc import Sequence
from typing import Any, TypeAlias

import gymnasium
import numpy as np
from gymnasium.error import ResetNeeded
from gymnasium.utils import seeding
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import ArrayLike, NDArray

from freightbid._episodes import REJECT, Episodes, Response
from freightbid._process import InputError

_Observation: TypeAlias = NDArray[np.float32]
_Info: TypeAlias = dict[str, Any]

_DECISIONS = (struct.pack("<q", REJECT), struct.pack("<q", REJECT - 1))
# Seeds that an environment draws for itself lie far above those that people type, so an
# agent does not train on the streams that it is scored on.
_LEAST_DRAWN_SEED = 1 << 40


class _EngineEnv:
    """What the two forms share: the engine, and what it says of itself.

    Attributes:
        feature_names: The name of each number of an observation.
        markets: The names that the features ``origin`` and ``destination`` index.
        outcomes: The names that ``info["outcome"]`` indexes.
        stream_version: The engine's; it rises whenever the results of a seed change.
    """

    def _connect(self, count: int, options: dict[str, object]) -> gymnasium.Space[Any]:
        """Starts the engine and returns the space of one observation."""
        if (mode := options.pop("render_mode", None)) is not None:
            raise InputError(f"render_mode is {mode!r}; this environment does not render")
        self._arguments = count, options
        self._episodes = Episodes(count, options)
        self._begun = False
        header = self._episodes.header
        self.feature_names: tuple[str, ...] = tuple(feature["name"] for feature in header["features"])
        self.markets: tuple[str, ...] = tuple(header["markets"])
        self.outcomes: tuple[str, ...] = tuple(header["outcomes"])
        self.stream_version: int = header["stream_version"]
        self._max_seed: int = header["max_seed"]
        low, high = (np.array([f[end] for f in header["features"]], np.float32) for end in ("low", "high"))
        return gymnasium.spaces.Box(low, high)

    def _eval_seed(self, seed: int | None, generator: np.random.Generator) -> int:
        if seed is None:
            return int(generator.integers(_LEAST_DRAWN_SEED, self._max_seed, endpoint=True))
        if seed > self._max_seed:
            raise InputError(f"the seed is {seed}; expected at most {self._max_seed}")
        return seed

    def _begin(self, seeds: list[int], options: _Info | None) -> Response:
        if options:
            raise InputError(f"reset takes no options, but was given {', '.join(options)}")
        if not self._episodes.running:  # closed, or interrupted in mid-step
            self._episodes = Episodes(*self._arguments)
        response = self._episodes.send(np.array(seeds, "<i8").tobytes())
        self._begun = True
        return response

    def _send(self, commands: bytes) -> Response:
        if not (self._begun and self._episodes.running):
            raise ResetNeeded("no episode is under way; call reset")
        return self._episodes.send(commands)


class FreightBidEnv(_EngineEnv, gymnasium.Env[_Observation, Any]):
    """One episode at a time: each step rejects (0) or accepts (1) a tender.

    The keyword arguments are the flags of ``fbb env``, such as ``scenario="scarce"``.
    ``reset(seed=s)`` starts the episode that ``fbb run`` plays on evaluation seed ``s``, and
    the rewards, the last of which includes the terminal value, add up to its profit.
    """

    def __init__(self, **options: object) -> None:
        self.observation_space = self._connect(1, options)
        self.action_space = gymnasium.spaces.Discrete(2)

    def reset(self, *, seed: int | None = None, options: _Info | None = None) -> tuple[_Observation, _Info]:
        seed = None if seed is None else operator.index(seed)
        super().reset(seed=seed)
        eval_seed = self._eval_seed(seed, self.np_random)
        return self._begin([eval_seed], options).observation[0], {"eval_seed": eval_seed}

    def step(self, action: Any) -> tuple[_Observation, float, bool, bool, _Info]:
        if action not in (0, 1):
            raise InputError(f"the action is {action!r}; expected 0 to reject or 1 to accept")
        response = self._send(_DECISIONS[1 if action else 0])
        done = response.done.item()
        self._begun = not done
        info = {"outcome": response.outcome.item(), "profit": response.profit.item()}
        return response.observation[0], response.reward.item(), done, False, info

    def close(self) -> None:
        self._episodes.close()


class FreightBidVectorEnv(_EngineEnv, VectorEnv[_Observation, ArrayLike, NDArray[Any]]):
    """Many episodes a step, in one engine process.

    It plays what a ``SyncVectorEnv`` of `FreightBidEnv` would: ``reset(seed=s)`` gives episode
    ``i`` the seed ``s + i``, and the step after an episode's last starts another.
    """

    def __init__(self, num_envs: int = 1, **options: object) -> None:
        self.metadata = {"autoreset_mode": AutoresetMode.NEXT_STEP, "render_modes": []}
        self.num_envs = num_envs
        self.single_observation_space = self._connect(num_envs, options)
        self.single_action_space = gymnasium.spaces.Discrete(2)
        self.observation_space = batch_space(self.single_observation_space, num_envs)
        self.action_space = batch_space(self.single_action_space, num_envs)
        self._generators = [np.random.default_rng() for _ in range(num_envs)]
        self._done: NDArray[np.bool_] = np.zeros(num_envs, np.bool_)

    def reset(
        self, *, seed: int | Sequence[int | None] | None = None, options: _Info | None = None
    ) -> tuple[_Observation, _Info]:
        seeds: list[int | None] = [None] * self.num_envs
        if isinstance(seed, int | np.integer):
            super().reset(seed=int(seed))
            seeds = [int(seed) + i for i in range(self.num_envs)]
        elif seed is not None:
            seeds = [None if one is None else operator.index(one) for one in seed]
        if len(seeds) != self.num_envs:
            raise InputError(f"there are {len(seeds)} seeds; expected one, or {self.num_envs}")
        for i, one in enumerate(seeds):
            if one is not None:
                self._generators[i], _ = seeding.np_random(one)
        eval_seeds = list(map(self._eval_seed, seeds, self._generators))
        observation = self._begin(eval_seeds, options).observation
        self._done = np.zeros(self.num_envs, np.bool_)
        return observation, {"eval_seed": np.array(eval_seeds), "_eval_seed": ~self._done}

    def step(
        self, actions: ArrayLike
    ) -> tuple[_Observation, NDArray[Any], NDArray[Any], NDArray[Any], _Info]:
        actions = np.asarray(actions)
        if actions.shape != (self.num_envs,) or (actions.dtype != bool and (actions != (actions == 1)).any()):
            raise InputError(f"the actions are {actions!r}; expected {self.num_envs} zeros and ones")
        commands = REJECT - actions.astype("<i8")
        starting = self._done
        info: _Info = {}
        if starting.any():
            for i in np.flatnonzero(starting):
                commands[i] = self._eval_seed(None, self._generators[i])
            info = {"eval_seed": np.where(starting, commands, 0), "_eval_seed": starting}
        response = self._send(commands.tobytes())
        self._done = response.done.copy()
        info.update(outcome=response.outcome, _outcome=~starting, profit=response.profit, _profit=~starting)
        return response.observation, response.reward, response.done, np.zeros(self.num_envs, np.bool_), info

    def close_extras(self, **_: Any) -> None:
        self._episodes.close()


# The number rises with the engine's stream version, and with any change to observations or rewards.
gymnasium.register(
    "FreightBid-v1",
    entry_point="freightbid:FreightBidEnv",
    vector_entry_point="freightbid:FreightBidVectorEnv",
)
