"""The client of ``fbb env``."""

import json
import os
import subprocess
import weakref
from collections.abc import Mapping
from io import BufferedReader
from typing import IO, Any, NamedTuple, NoReturn, cast

import numpy as np
from numpy.typing import NDArray

from freightbid._process import EngineError, Process, flags

_PROTOCOL = 1
REJECT = -1  # to accept is REJECT - 1; a command of zero or more is a new episode's seed


class Response(NamedTuple):
    """One array for each field, with a row for each episode. No later call changes them."""

    reward: NDArray[np.float64]
    profit: NDArray[np.float64]
    observation: NDArray[np.float32]
    outcome: NDArray[np.uint8]
    done: NDArray[np.bool_]


class Episodes:
    """A fixed number of episodes in one engine process."""

    def __init__(self, count: int, options: Mapping[str, object]) -> None:
        self._process = Process(
            ["env", *flags({**options, "episodes": count})], stdout=subprocess.PIPE, serving=True
        )
        self._stop = weakref.finalize(self, _stop, self._process, os.getpid())
        self._requests = cast("IO[bytes]", self._process.popen.stdin)
        self._responses = cast("BufferedReader", self._process.popen.stdout)
        try:
            self.header: dict[str, Any] = json.loads(self._responses.readline() or self._fail())
            if self.header["protocol"] != _PROTOCOL:
                raise EngineError(f"fbb env speaks protocol {self.header['protocol']}; expected {_PROTOCOL}")
        except BaseException:
            self.close()
            raise
        self._layout = np.dtype(
            [
                ("reward", "<f8", (count,)),
                ("profit", "<f8", (count,)),
                ("observation", "<f4", (count, len(self.header["features"]))),
                ("outcome", "u1", (count,)),
                ("done", "?", (count,)),
            ]
        )

    @property
    def running(self) -> bool:
        return self._stop.alive

    def send(self, commands: bytes) -> Response:
        """Sends a little-endian int64 for each episode."""
        response = np.empty((), self._layout)
        try:
            self._requests.write(commands)
            self._requests.flush()
            if self._responses.readinto(response.reshape(1).view(np.uint8).data) < response.nbytes:
                self._fail()
        except OSError:
            self._fail()
        except BaseException:  # after half an exchange, no later one would make sense
            self.close()
            raise
        return Response(
            response["reward"],
            response["profit"],
            response["observation"],
            response["outcome"],
            response["done"],
        )

    def _fail(self) -> NoReturn:
        try:
            self._process.check()
        finally:
            self.close()
        raise EngineError("fbb env ended without answering")

    def close(self) -> None:
        self._stop()


def _stop(process: Process, owner: int) -> None:
    if os.getpid() == owner:  # a forked worker must not end its parent's engine
        process.stop()
