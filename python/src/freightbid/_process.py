"""Finding, starting and stopping the fbb program."""

import os
import shutil
import subprocess
import sys
import threading
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from importlib import metadata
from typing import IO, cast

_BINARY_VARIABLE = "FREIGHTBID_FBB"
_ERROR_PREFIX = "fbb: "
_WARNING_PREFIX = "fbb: warning: "
_EXIT_BAD_INPUT = 2
_STOP_SECONDS = 5


class EngineError(RuntimeError):
    """The engine failed. The text is its own message."""


class InputError(EngineError, ValueError):
    """An option, an input file or a results folder was refused."""


def executable() -> str:
    """Returns the fbb of this installation, whether or not its environment is activated."""
    if chosen := os.environ.get(_BINARY_VARIABLE):
        if found := shutil.which(chosen):
            return found
        raise InputError(f"{_BINARY_VARIABLE} is {chosen!r}; expected the path of a program")
    for file in metadata.files("freightbid") or []:
        if file.name in ("fbb", "fbb.exe") and (found := shutil.which(str(file.locate()))):
            return found
    if found := shutil.which("fbb"):
        return found
    raise EngineError(f"fbb is missing; reinstall freightbid, or set {_BINARY_VARIABLE} to its path")


def flags(options: Mapping[str, object]) -> list[str]:
    """Spells keyword arguments as flags: ``seed_count=3`` is ``--seed-count=3``."""
    words: list[str] = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if isinstance(value, Mapping):
            words += (f"{flag}={key}={_text(item)}" for key, item in value.items())
        elif value is not None:
            words.append(f"{flag}={_text(value)}")
    return words


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, os.PathLike | bytes):
        return os.fsdecode(value)
    if callable(value) or (isinstance(value, Mapping) and any(map(callable, value.values()))):
        raise InputError("only freightbid.run and freightbid.command take a function, among their policies")
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(map(_text, value))
    return str(value)


class Process:
    """A running fbb. Its progress and warnings go to ``sys.stderr``, its error to `check`."""

    def __init__(
        self,
        words: Sequence[str],
        *,
        stdout: int | IO[bytes],
        hosted: bool = False,
        serving: bool = False,
    ) -> None:
        """A hosted or serving process reads stdin. A serving one outlives a Ctrl-C meant for other work."""
        self.popen = subprocess.Popen(
            [executable(), *words],
            stdin=subprocess.PIPE if serving or hosted else subprocess.DEVNULL,
            stdout=stdout,
            stderr=subprocess.PIPE,
            start_new_session=serving,
        )
        self._held = ""
        self._reader = threading.Thread(target=self._read_stderr, daemon=True)
        self._reader.start()

    def _read_stderr(self) -> None:
        with cast("IO[bytes]", self.popen.stderr) as lines:
            for raw in lines:
                line = raw.decode(errors="replace")
                if line.startswith(_ERROR_PREFIX):
                    self._release()  # the error comes last, so what was held was not it
                self._held += line
                if not self._held.startswith(_ERROR_PREFIX) or self._held.startswith(_WARNING_PREFIX):
                    self._release()

    def _release(self) -> None:
        with suppress(AttributeError, OSError, ValueError):  # there may be no stderr
            sys.stderr.write(self._held)
        self._held = ""

    def check(self) -> None:
        """Waits for the process, and raises its error if it failed."""
        status = self.popen.wait()
        self._reader.join()
        if status == 0:
            self._release()
            return
        message = self._held.removeprefix(_ERROR_PREFIX).strip()
        if not message:  # a crash, which Go also reports with status 2
            raise EngineError(f"fbb ended with status {status} and no message")
        raise (InputError if status == _EXIT_BAD_INPUT else EngineError)(message)

    def stop(self) -> None:
        """Ends the process if it still runs, giving it time to end its own children."""
        try:
            self.popen.terminate()
            with suppress(subprocess.TimeoutExpired):
                self.popen.wait(_STOP_SECONDS)
        finally:
            self.popen.kill()
            self.popen.wait()
            for pipe in (self.popen.stdin, self.popen.stdout):
                if pipe is not None:
                    with suppress(OSError):  # closing flushes, and nobody reads
                        pipe.close()
