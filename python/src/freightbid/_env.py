"""The Gymnasium environment that plays one episode at a time, and what the vector form shares with it."""

import copy
import operator
import struct
from typing import Any, TypeAlias, TypeVar

import gymnasium
import numpy as np
from gymnasium.error import ResetNeeded
from numpy.typing import NDArray

from freightbid._episodes import REJECT, Episodes, Response
from freightbid._picture import draw
from freightbid._process import InputError

_Observation: TypeAlias = NDArray[np.float32]
_Info: TypeAlias = dict[str, Any]
_Self = TypeVar("_Self")

_COMMAND = struct.Struct("<q")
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

    def _connect(
        self, count: int, options: dict[str, Any]
    ) -> tuple[gymnasium.Space[Any], gymnasium.Space[Any]]:
        """Starts the engine and returns the spaces of one observation and one action."""
        self.render_mode: str | None = options.pop("render_mode", None)
        if self.render_mode not in (None, "rgb_array"):
            raise InputError(f"render_mode is {self.render_mode!r}; expected 'rgb_array' or None")
        self._episodes = Episodes(count, options)
        self._begun = False
        header = self._episodes.header
        if self.render_mode and header.get("road"):
            self._episodes.close()
            raise InputError("the road model has no picture of its markets; fbb report maps a trace of it")
        self.feature_names: tuple[str, ...] = tuple(feature["name"] for feature in header["features"])
        self.markets: tuple[str, ...] = tuple(header["markets"])
        self.outcomes: tuple[str, ...] = tuple(header["outcomes"])
        self.stream_version: int = header["stream_version"]
        self._max_seed: int = header["max_seed"]
        # For each way to accept, the feature that says whether it would serve the tender.
        serves = [f"candidate_{i + 1}_feasible" for i in range(header.get("candidates", 0))] or ["feasible"]
        self._serves = np.array([self.feature_names.index(name) for name in serves])
        self._actions = range(1 + len(serves))
        low, high = (np.array([f[end] for f in header["features"]], np.float32) for end in ("low", "high"))
        return gymnasium.spaces.Box(low, high), gymnasium.spaces.Discrete(len(self._actions))

    def _eval_seed(self, seed: int | None, generator: np.random.Generator) -> int:
        if seed is None:
            return int(generator.integers(_LEAST_DRAWN_SEED, self._max_seed, endpoint=True))
        if seed > self._max_seed:
            raise InputError(f"the seed is {seed}; expected at most {self._max_seed}")
        return seed

    def _begin(self, seeds: list[int]) -> Response:
        if not self._episodes.running:  # closed, or interrupted in mid-step
            self._episodes.start()
        response = self._episodes.send(np.array(seeds, "<i8").tobytes(), seeds=True)
        self._begun = True
        return response

    def _need_episode(self) -> None:
        if not (self._begun and self._episodes.running):
            raise ResetNeeded("no episode is under way; call reset")

    def _masks(self) -> NDArray[np.bool_]:
        self._need_episode()
        latest = self._episodes.latest
        masks = np.ones((len(latest), len(self._actions)), np.bool_)
        masks[:, 1:] = latest[:, self._serves]
        return masks

    def _pictures(self) -> list[NDArray[np.uint8]]:
        self._need_episode()
        rows = self._episodes.latest.tolist()
        return [draw(dict(zip(self.feature_names, row, strict=True)), self.markets) for row in rows]

    def __copy__(self: _Self) -> _Self:
        """Returns a deep copy: two environments on one engine would answer each other's tenders."""
        return copy.deepcopy(self)


class FreightBidEnv(_EngineEnv, gymnasium.Env[_Observation, Any]):
    """One episode at a time: each step rejects (0) or accepts (1) a tender.

    The keyword arguments are ``render_mode`` and the flags of ``fbb env``, such as
    ``scenario="scarce"``. With ``dispatch="free"``, action ``i`` accepts with the observation's
    candidate ``i``, and the first candidate is the truck that the engine would pick.

    ``reset(seed=s)`` starts the episode that ``fbb run`` plays on evaluation seed ``s``, and
    the rewards, the last of which includes the terminal value, add up to its profit.
    """

    metadata = {"render_modes": ["rgb_array"], "render_fps": 10}  # noqa: RUF012 (as Gymnasium declares it)

    def __init__(self, **options: object) -> None:
        self.observation_space, self.action_space = self._connect(1, options)
        self._done = False

    def reset(self, *, seed: int | None = None, options: _Info | None = None) -> tuple[_Observation, _Info]:
        if options:
            raise InputError(f"reset takes no options, but was given {', '.join(options)}")
        seed = None if seed is None else operator.index(seed)
        super().reset(seed=seed)
        eval_seed = self._eval_seed(seed, self.np_random)
        observation, self._done = self._begin([eval_seed]).observation[0], False
        return observation, {"eval_seed": eval_seed}

    def step(self, action: Any) -> tuple[_Observation, float, bool, bool, _Info]:
        if type(action) is not int and np.size(action) == 1:
            action = np.asarray(action).item()
        if not isinstance(action, int | float) or action not in self._actions:
            accepts = "1" if len(self._actions) == 2 else f"1 to {self._actions[-1]}"
            raise InputError(f"the action is {action!r}; expected 0 to reject or {accepts} to accept")
        self._need_episode()
        if self._done:
            raise ResetNeeded("the episode is over; call reset")
        response = self._episodes.send(_COMMAND.pack(REJECT - int(action)), seeds=False)
        self._done = response.done.item()
        info = {"outcome": response.outcome.item(), "profit": response.profit.item()}
        return response.observation[0], response.reward.item(), self._done, False, info

    def action_masks(self) -> NDArray[np.bool_]:
        """Says which actions are worth taking: to reject, and each way to accept that serves the tender."""
        return self._masks().ravel()

    def render(self) -> Any:
        """Returns a picture of the fleet as RGB pixels, or None without a ``render_mode``."""
        return self._pictures()[0] if self.render_mode else None

    def close(self) -> None:
        self._episodes.close()
