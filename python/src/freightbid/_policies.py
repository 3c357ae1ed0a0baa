"""Python functions as policies: they run here, and fbb reaches them through _relay.py."""

import json
import math
import secrets
import selectors
import shlex
import socket
import sys
from collections.abc import Callable, Mapping
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from freightbid._process import Process

Policy: TypeAlias = Callable[[dict[str, Any]], bool | np.bool_]
"""Takes a ``tender`` message, with the ``start`` message under ``"episode"``; returns whether to accept."""

DispatchPolicy: TypeAlias = Callable[[dict[str, Any]], bool | np.bool_ | str | Mapping[str, Any]]
"""A `Policy` that may also return the ``truck_id`` to accept with, or a program's answer as a dict."""

_ANSWER_KEYS = ("accept", "truck_id", "break_even_price")
_POLL_SECONDS = 0.02
_GREETING_BYTES = 256


@dataclass
class _Episode:
    """One relay's conversation."""

    name: str | None = None  # of its policy, once the relay has shown the secret
    start: dict[str, Any] = field(default_factory=dict)
    unread: bytearray = field(default_factory=bytearray)


class Host:
    """Answers the relays of one run, in the thread that calls `serve`."""

    def __init__(self, functions: Mapping[str, DispatchPolicy], cleanup: ExitStack) -> None:
        self._functions = functions
        self._selector = cleanup.enter_context(selectors.DefaultSelector())
        self._listener = cleanup.enter_context(socket.create_server(("127.0.0.1", 0)))
        self._selector.register(self._listener, selectors.EVENT_READ)
        cleanup.callback(self._hang_up_all)
        # Other users of the machine can reach the port, but cannot read the environment.
        secret = secrets.token_hex(16)
        self._greetings = {f"{secret} {i}".encode(): name for i, name in enumerate(functions)}
        self.variables = {"FREIGHTBID_RELAY": f"{self._listener.getsockname()[1]} {secret}"}
        # fbb resumes a folder that holds the same commands. Nothing shows that a function
        # is still the same, so each call's commands differ.
        relay = [sys.executable, "-I", "-S", str(Path(__file__).with_name("_relay.py")), secrets.token_hex(8)]
        self.commands = {name: shlex.join([*relay, str(i)]) for i, name in enumerate(functions)}

    def serve(self, process: Process) -> None:
        """Calls the functions until fbb exits. Their exceptions pass through."""
        while process.popen.poll() is None:
            for key, _ in self._selector.select(_POLL_SECONDS):
                if key.data is None:
                    with suppress(ConnectionError):
                        relay, _ = self._listener.accept()
                        self._selector.register(relay, selectors.EVENT_READ, (relay, _Episode()))
                else:
                    self._receive(*key.data)

    def _receive(self, relay: socket.socket, episode: _Episode) -> None:
        data = b""
        with suppress(ConnectionError):  # fbb says why a relay died
            data = relay.recv(1 << 16)
        episode.unread += data
        if not data or (episode.name is None and len(episode.unread) > _GREETING_BYTES):
            self._hang_up(relay)
        elif data.endswith(b"\n"):  # a relay sends one line and waits
            line, episode.unread = bytes(episode.unread[:-1]), bytearray()
            if episode.name is not None:
                answer = self._answer(episode.name, episode, json.loads(line))
            elif line in self._greetings:
                episode.name, answer = self._greetings[line], b"\n"
            else:
                self._hang_up(relay)
                return
            with suppress(ConnectionError):
                relay.sendall(answer)

    def _answer(self, name: str, episode: _Episode, message: dict[str, Any]) -> bytes:
        if message["type"] == "start":
            episode.start = message
        if message["type"] != "tender":
            return b"\n"
        message["episode"] = episode.start
        free = episode.start.get("dispatch") == "free"
        return _encode(name, self._functions[name](message), free)

    def _hang_up(self, relay: socket.socket) -> None:
        self._selector.unregister(relay)
        relay.close()

    def _hang_up_all(self) -> None:
        for key in list(self._selector.get_map().values()):
            if key.data is not None:
                self._hang_up(key.data[0])


def _encode(name: str, returned: object, free_dispatch: bool) -> bytes:
    """Makes a program's answer of what a function returned."""

    def refuse(expected: str) -> TypeError:
        return TypeError(f"policy {name} returned {returned!r}; expected {expected}")

    if _is_decision(returned):
        return b'{"accept":true}\n' if returned else b'{"accept":false}\n'
    answer = (
        {"accept": True, "truck_id": returned} if free_dispatch and isinstance(returned, str) else returned
    )
    if not isinstance(answer, Mapping):
        raise refuse('True or False, a dict with "accept", or under dispatch="free" a truck_id')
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
    return isinstance(value, int | np.bool_ | np.integer) and value in (0, 1)
