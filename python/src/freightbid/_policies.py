"""Python functions as policies. They run here, and fbb asks them through its stdin and stdout."""

import json
import math
import secrets
import struct
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from io import BufferedReader
from typing import IO, Any, TypeAlias, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from freightbid._messages import Messages
from freightbid._process import InputError, Process

Policy: TypeAlias = Callable[[dict[str, Any]], bool | np.bool_]
"""Takes a ``tender`` message, with the ``start`` message under ``"episode"``; returns whether to accept."""

DispatchPolicy: TypeAlias = Callable[[dict[str, Any]], bool | np.bool_ | str | Mapping[str, Any]]
"""A `Policy` that may also return the ``truck_id`` to accept with, or a program's answer as a dict."""

_WHOLE = (int, np.bool_, np.integer)
_ANSWER_KEYS = ("accept", "truck_id", "break_even_price")
# A request's kind, function, episode or rows, and the lengths of its text and its observations.
_REQUEST = struct.Struct("<5I")
_ASK_FUNCTION, _ASK_BATCH = 0, 1


@dataclass(frozen=True)
class BatchPolicy:
    """A function that scores the tenders of many episodes in one call.

    Attributes:
        function: Maps a float32 array, with a row for each tender and a column for each feature, to
            scores in dollars. A score of 0 or more accepts, if the tender is feasible. A row's
            score must not depend on the other rows.
        name: The policy's; by default the function's.
        band: The teacher decides a tender whose score is within this many dollars of 0.
        scarcity: The teacher decides a tender whose origin has at most this many idle trucks.
    """

    function: Callable[[NDArray[np.float32]], ArrayLike]
    name: str | None = None
    band: float | None = None
    scarcity: int | None = None

    def __post_init__(self) -> None:
        if not callable(self.function):
            raise TypeError(f"the function is {self.function!r}; expected one such as model.predict")
        if self.band is not None and not 0 <= self.band < math.inf:
            raise InputError(f"band is {self.band!r}; expected dollars from 0 up, or None")
        if self.scarcity is not None and (self.scarcity < -1 or self.scarcity != int(self.scarcity)):
            raise InputError(f"scarcity is {self.scarcity!r}; expected a whole number of trucks, or None")


Function: TypeAlias = DispatchPolicy | BatchPolicy


def host_flags(functions: Mapping[str, Function]) -> list[str]:
    """Returns the flags that tell fbb of the functions."""
    words = []
    for name, function in functions.items():
        # fbb resumes a folder that holds the same work. Nothing shows that a function is still the same.
        told: dict[str, object] = {"name": name, "call": secrets.token_hex(8)}
        if isinstance(function, BatchPolicy):
            band, scarcity = function.band, function.scarcity
            told["batched"] = True
            told["band"] = None if band is None else float(band)
            told["scarcity"] = None if scarcity is None else int(scarcity)
        words.append(f"--hosted-policy={json.dumps(told)}")
    return words


def serve(functions: Mapping[str, Function], process: Process) -> None:
    """Calls the functions until fbb exits. Their exceptions pass through."""
    requests, answers = cast("BufferedReader", process.popen.stdout), cast("IO[bytes]", process.popen.stdin)
    named: list[tuple[str, Any]] = list(functions.items())
    episodes: dict[int, Messages] = {}
    try:
        while len(header := requests.read(_REQUEST.size)) == _REQUEST.size:
            kind, which, number, text_size, size = _REQUEST.unpack(header)
            text, observations = requests.read(text_size).decode(), requests.read(size)
            name, function = named[which]
            if len(observations) < size:  # fbb says why it died
                break
            if kind == _ASK_BATCH:
                answer = _score(name, function, observations, number)
            elif kind == _ASK_FUNCTION:
                if (episode := episodes.get(number)) is None:
                    start, text = text.split("\n", 1)
                    episode = episodes[number] = Messages(json.loads(start))
                answer = _encode(
                    name, function(episode.fill(text, observations)), "dispatch" in episode.start
                )
            else:
                episodes.pop(number, None)
                continue
            try:
                answers.write(answer)
                answers.flush()
            except OSError:
                break
            if kind == _ASK_FUNCTION:
                episodes[number].turn_over()
    finally:
        with suppress(OSError):
            answers.close()


def _score(name: str, policy: BatchPolicy, observations: bytes, rows: int) -> bytes:
    returned: Any = policy.function(np.frombuffer(bytearray(observations), "<f4").reshape(rows, -1))
    scores = np.asarray(returned.detach().cpu() if hasattr(returned, "detach") else returned)
    # True and False would both be scores of 0 or more.
    if scores.shape not in ((rows,), (rows, 1)) or scores.dtype.kind not in "iuf":
        raise TypeError(
            f"policy {name} returned {scores.dtype} of shape {scores.shape}; "
            f"expected a score in dollars for each of its {rows} rows"
        )
    return scores.astype("<f8").tobytes()


def _encode(name: str, returned: object, free_dispatch: bool) -> bytes:
    """Makes a program's answer of what a function returned."""
    if _is_decision(returned):
        return b'{"accept":true}\n' if returned else b'{"accept":false}\n'

    def refuse(expected: str) -> TypeError:
        return TypeError(f"policy {name} returned {returned!r}; expected {expected}")

    if isinstance(returned, Mapping) and _is_decision(returned.get("defer")):
        if returned["defer"]:
            return b'{"defer":true}\n'
        returned = {key: value for key, value in returned.items() if key != "defer"}
    answer = (
        {"accept": True, "truck_id": returned} if free_dispatch and isinstance(returned, str) else returned
    )
    if not isinstance(answer, Mapping):
        raise refuse('True or False, a dict with "accept" or "defer", or under dispatch="free" a truck_id')
    accept, truck, price = map(answer.get, _ANSWER_KEYS)
    if not _is_decision(accept) or answer.keys() - _ANSWER_KEYS:
        raise refuse("accept to be True or False, and no other keys but truck_id and break_even_price")
    if not isinstance(truck, str | None):
        raise refuse("truck_id to be text or None")
    if not isinstance(price, int | float | np.integer | np.floating | None):
        raise refuse("break_even_price to be a number or None")
    price = float(price) if price is not None and math.isfinite(price) else None
    return json.dumps({"accept": bool(accept), "truck_id": truck, "break_even_price": price}).encode() + b"\n"


def _is_decision(value: object) -> bool:
    # A forgotten return or a score would otherwise pass for one.
    return isinstance(value, _WHOLE) and value in (0, 1)
