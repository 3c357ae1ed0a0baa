"""The command line as functions."""

import os
import subprocess
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from dataclasses import replace
from typing import TypeAlias

from freightbid._inputs import InputFiles, Table
from freightbid._policies import DispatchPolicy, Host
from freightbid._process import InputError, Process, flags
from freightbid._results import Results, load

_Path: TypeAlias = str | os.PathLike[str]
_Choice: TypeAlias = str | DispatchPolicy | Mapping[str, DispatchPolicy]


def run(
    *, policies: _Choice | Iterable[_Choice] | None = None, output_dir: _Path | None = None, **options: object
) -> Results:
    """Runs ``fbb run`` and returns its tables.

    Args:
        policies: Names of built-in policies, functions, and ``{name: function}`` mappings.
            By default, the config's list.
        output_dir: Where the results stay. Without it, nothing is left on disk.
        **options: Any other flag, with ``_`` for ``-``: ``seed_count=3``, ``trace=True``,
            ``scenarios=["tight", "scarce"]``, ``policy_cmd={"mine": "./mine"}``. A data frame or
            an Arrow table can stand for a file, as in ``tenders=frame``, a dict for ``config``,
            and `Results` for their folder.

    Raises:
        InputError: An option or input was refused.
        EngineError: The run failed. What a policy function raises passes through unchanged.
    """
    if policies is None:
        return command("run", output_dir=output_dir, **options)
    names, functions = _named(policies)
    words = ["run", *flags({"policies": names})]
    with ExitStack() as cleanup:
        host = None
        if functions:
            host = Host(functions, cleanup)
            words += flags({"policy_cmd": host.commands})
            # One episode at a time suits a function that keeps state, and no limit suits a debugger.
            options = {"workers": 1, "policy_timeout": 0, **options}
        return _results(words, (), output_dir, options, host)


def command(
    name: str, /, *arguments: _Path | Table | Results, output_dir: _Path | None = None, **options: object
) -> Results:
    """Runs any command that takes ``--output-dir``, and returns its tables.

    For example ``command("scale", trucks=[100, 1000])`` or ``command("import", frame)``.
    Arguments, options and errors are as for `run`.
    """
    return _results(name.split(), arguments, output_dir, options, None)


def fbb(name: str, /, *arguments: _Path | Table | Results, **options: object) -> str:
    """Runs any command and returns what it printed, as in ``fbb("compare", first, second)``."""
    with tempfile.TemporaryFile() as printed, ExitStack() as cleanup:
        process = Process(_line(name.split(), arguments, options, cleanup), stdout=printed)
        cleanup.callback(process.stop)
        process.check()
        printed.seek(0)
        return printed.read().decode(errors="replace")


def _line(
    words: list[str],
    arguments: tuple[_Path | Table | Results, ...],
    options: Mapping[str, object],
    cleanup: ExitStack,
) -> list[str]:
    """Spells a command line. Its inputs in memory are files until `cleanup` closes."""
    files = InputFiles(cleanup)
    line = [*words, *files.arguments(arguments), *flags(files.options(options))]
    if files.folder and line[0] == "slurm":
        raise InputError("a cluster's jobs outlive this call; save the table or config, and pass its path")
    return line


def _results(
    words: list[str],
    arguments: tuple[_Path | Table | Results, ...],
    output_dir: _Path | None,
    options: Mapping[str, object],
    host: Host | None,
) -> Results:
    with ExitStack() as cleanup:
        if output_dir is None:
            folder = cleanup.enter_context(tempfile.TemporaryDirectory(prefix="freightbid-"))
        elif (folder := os.fspath(output_dir)) in ("", "-"):
            raise InputError(f"output_dir is {folder!r}; expected a folder, or None to keep no files")
        words = _line(words, arguments, {**options, "output_dir": folder}, cleanup)
        process = Process(words, stdout=subprocess.DEVNULL, variables=host.variables if host else None)
        cleanup.callback(process.stop)
        if host:
            host.serve(process)
        process.check()
        results = load(folder)
        return replace(results, folder=None) if output_dir is None else results


def _named(policies: _Choice | Iterable[_Choice]) -> tuple[list[str], dict[str, DispatchPolicy]]:
    """Returns the names of all the policies in order, and the functions among them."""
    names: list[str] = []
    functions: dict[str, DispatchPolicy] = {}
    for choice in [policies] if isinstance(policies, str | Mapping) or callable(policies) else policies:
        if isinstance(choice, str):
            names.append(choice)
            continue
        if not isinstance(choice, Mapping):
            choice = {getattr(choice, "__name__", type(choice).__name__).strip("<>_"): choice}
        for name, function in choice.items():
            if not callable(function):
                raise TypeError(f"a policy is {function!r}; expected a name or a function")
            if name in functions:
                raise InputError(
                    f"two policies are named {name}; name them, as in {{'first': f, 'second': g}}"
                )
            names.append(name)
            functions[name] = function
    return names, functions
