"""The command line as functions."""

import os
import subprocess
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from dataclasses import replace
from typing import Any, TypeAlias, cast

import pyarrow as pa

from freightbid._inputs import InputFiles, Table
from freightbid._policies import BatchPolicy, Function, host_flags, serve
from freightbid._process import InputError, Process, flags
from freightbid._results import Results, load

_Path: TypeAlias = str | os.PathLike[str]
_Choice: TypeAlias = str | Function | Mapping[str, Function]


def run(
    *, policies: _Choice | Iterable[_Choice] | None = None, output_dir: _Path | None = None, **options: object
) -> Results:
    """Runs ``fbb run`` and returns its tables.

    Args:
        policies: Names of built-in policies, functions, `BatchPolicy`s, and ``{name: function}`` mappings.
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
    return command("run", policies=policies, output_dir=output_dir, **options)


def command(
    name: str,
    /,
    *arguments: _Path | Table | Results,
    policies: _Choice | Iterable[_Choice] | None = None,
    output_dir: _Path | None = None,
    **options: object,
) -> Results:
    """Runs any command that takes ``--output-dir``, and returns its tables.

    For example ``command("scale", trucks=[100, 1000], policies=[mine])`` or ``command("import", frame)``.
    Arguments, options and errors are as for `run`.
    """
    words: list[str] = name.split()
    functions: dict[str, Function] = {}
    if policies is not None:
        names, functions = _named(policies)
        words += [*flags({"policies": names}), *host_flags(functions)]
    if functions and words[0] == "slurm":
        raise InputError("a cluster's jobs outlive this call; make the function a program, for policy_cmd")
    if functions:  # one episode at a time suits a function that keeps state
        options = {"workers": 1, **options}
    return _results(words, arguments, output_dir, options, functions)


def quote(
    offers: _Path | Table,
    *,
    imported: _Path | Results,
    fleet: _Path | Table,
    booked: _Path | Table | None = None,
    **options: object,
) -> pa.Table:
    """Runs ``fbb quote``, and returns the table ``quotes``: a row for each offer, in their order."""
    given: dict[str, Any] = {"imported": imported, "fleet": fleet, "booked": booked, **options}
    return command("quote", offers, **given)["quotes"]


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
    functions: Mapping[str, Function],
) -> Results:
    with ExitStack() as cleanup:
        if output_dir is None:
            folder = cleanup.enter_context(tempfile.TemporaryDirectory(prefix="freightbid-"))
        elif (folder := os.fspath(output_dir)) in ("", "-"):
            raise InputError(f"output_dir is {folder!r}; expected a folder, or None to keep no files")
        words = _line(words, arguments, {**options, "output_dir": folder}, cleanup)
        process = Process(
            words, stdout=subprocess.PIPE if functions else subprocess.DEVNULL, hosted=bool(functions)
        )
        cleanup.callback(process.stop)
        if functions:
            serve(functions, process)
        process.check()
        results = load(folder)
        return replace(results, folder=None) if output_dir is None else results


def _named(policies: _Choice | Iterable[_Choice]) -> tuple[list[str], dict[str, Function]]:
    """Returns the names of all the policies in order, and the functions among them."""
    names: list[str] = []
    functions: dict[str, Function] = {}
    alone = isinstance(policies, str | Mapping | BatchPolicy) or callable(policies)
    for choice in cast("Iterable[_Choice]", [policies] if alone else policies):
        if isinstance(choice, str):
            names.append(choice)
            continue
        if not isinstance(choice, Mapping):
            choice = {_name_of(choice): choice}
        for name, function in choice.items():
            if not callable(function) and not isinstance(function, BatchPolicy):
                raise TypeError(f"a policy is {function!r}; expected a name or a function")
            if name in functions:
                raise InputError(
                    f"two policies are named {name}; name them, as in {{'first': f, 'second': g}}"
                )
            names.append(name)
            functions[name] = function
    return names, functions


def _name_of(function: object) -> str:
    if isinstance(function, BatchPolicy):
        return function.name or _name_of(function.function)
    return str(getattr(function, "__name__", type(function).__name__)).strip("<>_")
