"""The client of ``fbb env``."""

import json
import os
import subprocess
import sys
import weakref
from collections import deque
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from io import BufferedReader
from typing import IO, Any, NamedTuple, NoReturn, cast

import numpy as np
from numpy.typing import NDArray

from freightbid._inputs import InputFiles
from freightbid._process import EngineError, Process, flags

if sys.platform == "linux":
    import fcntl

_PROTOCOL = 1
_PIPE_BYTES, _MOST_PIPE_BYTES = 1 << 16, 1 << 20
REJECT = -1  # action a is the command REJECT - a; a command of zero or more is a new episode's seed
HOLD = -(1 << 63)  # leaves an episode as it is


class Response(NamedTuple):
    """One array for each field, with a row for each episode. No later call changes them."""

    reward: NDArray[np.float64]
    profit: NDArray[np.float64]
    observation: NDArray[np.float32]
    outcome: NDArray[np.uint8]
    done: NDArray[np.bool_]


class Episodes:
    """A fixed number of episodes in one engine process.

    An episode follows from its seed and decisions. So a copy, or one that is unpickled,
    starts an engine of its own and sends it the same commands.

    Attributes:
        latest: The last observations, which the next `send` overwrites. Callers may change a
            response's arrays, so masks and pictures are made from these.
    """

    def __init__(self, count: int, options: Mapping[str, object]) -> None:
        self._count, self._options = count, options
        self._stop: weakref.finalize[..., Episodes] | None = None
        self.start()

    def start(self) -> None:
        """Starts an engine in which no episode has begun."""
        with ExitStack() as cleanup:  # the engine has read its inputs by the time it speaks
            options = InputFiles(cleanup).options({**self._options, "episodes": self._count})
            self._process = Process(["env", *flags(options)], stdout=subprocess.PIPE, serving=True)
            self._stop = weakref.finalize(self, _stop, self._process, os.getpid())
            self._requests = cast("IO[bytes]", self._process.popen.stdin)
            self._responses = cast("BufferedReader", self._process.popen.stdout)
            try:
                self.header: dict[str, Any] = json.loads(self._responses.readline() or self._fail())
                if (protocol := self.header["protocol"]) != _PROTOCOL:
                    raise EngineError(f"fbb env speaks protocol {protocol}; expected {_PROTOCOL}")
            except BaseException:
                self.close()
                raise
        count, features = self._count, len(self.header["features"])
        self._layout = np.dtype(
            [
                ("reward", "<f8", (count,)),
                ("profit", "<f8", (count,)),
                ("observation", "<f4", (count, features)),
                ("outcome", "u1", (count,)),
                ("done", "?", (count,)),
            ]
        )
        self._received = bytearray(self._layout.itemsize)
        if sys.platform == "linux" and len(self._received) > _PIPE_BYTES:
            with suppress(OSError):  # a response that fits the pipe comes in one piece, which is quicker
                fcntl.fcntl(self._responses, fcntl.F_SETPIPE_SZ, min(len(self._received), _MOST_PIPE_BYTES))
        self.latest: NDArray[np.float32] = np.ndarray((), self._layout, self._received)["observation"]
        # The requests since the oldest episode began, and where among them each one did.
        self._history: deque[bytes] = deque()
        self._began_at: NDArray[np.int64] = np.zeros(count, np.int64)

    @property
    def running(self) -> bool:
        return self._stop is not None and self._stop.alive

    def send(self, commands: bytes, *, seeds: bool) -> Response:
        """Sends a little-endian int64 for each episode. `seeds` says whether any is a seed."""
        try:
            self._requests.write(commands)
            self._requests.flush()
            if self._responses.readinto(self._received) < len(self._received):
                self._fail()
            self._history.append(commands)
            if seeds:
                self._note_seeds(commands)
        except OSError:
            self._fail()
        except BaseException:  # after half an exchange, no later one would make sense
            self.close()
            raise
        response: NDArray[Any] = np.ndarray((), self._layout, self._received.copy())
        return Response(
            response["reward"],
            response["profit"],
            response["observation"],
            response["outcome"],
            response["done"],
        )

    def _note_seeds(self, commands: bytes) -> None:
        self._began_at[np.frombuffer(commands, "<i8") >= 0] = len(self._history) - 1
        outdated = int(self._began_at.min())
        self._began_at -= outdated
        for _ in range(outdated):
            self._history.popleft()

    def __getstate__(self) -> dict[str, Any]:
        state = {"count": self._count, "options": self._options, "running": self.running}
        if self.running:
            commands = np.frombuffer(b"".join(self._history), "<i8").reshape(-1, self._count).copy()
            commands[np.arange(len(commands))[:, None] < self._began_at] = HOLD
            state.update(commands=commands, response=self._lasting())
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._count, self._options, self._stop = state["count"], state["options"], None
        if not state["running"]:
            return
        self.start()
        for commands in state["commands"]:
            self.send(commands.tobytes(), seeds=bool((commands >= 0).any()))
        if self._lasting() != state["response"]:
            self.close()
            raise EngineError("the episode does not replay as it was played; its inputs or fbb have changed")

    def _lasting(self) -> bytes:
        """Returns the part of the last response that says where the episodes stand."""
        return bytes(np.ndarray((), self._layout, self._received)["profit"].tobytes() + self.latest.tobytes())

    def _fail(self) -> NoReturn:
        try:
            self._process.check()
        finally:
            self.close()
        raise EngineError("fbb env ended without answering")

    def close(self) -> None:
        if self._stop is not None:
            self._stop()


def _stop(process: Process, owner: int) -> None:
    if os.getpid() == owner:  # a forked worker must not end its parent's engine
        process.stop()
