"""The tables of one command, or of several as one."""

import operator
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from freightbid import _summary, _trace
from freightbid._folder import PREFIX, read_folder
from freightbid._process import InputError

_SOURCE = pa.field("source", pa.string(), metadata={"unit": "", "meaning": "the folder that the row is from"})


@dataclass(frozen=True, repr=False)
class Results(Mapping[str, pa.Table]):
    """What a command wrote, as a mapping of Arrow tables.

    ``results["policy_runs"].to_pandas()`` is a data frame.

    Attributes:
        tables: Arrow tables by file name, less the extension and ``freightbidbench_``.
        manifest: The folder's manifest; of several folders, the entries on which all agree.
        folder: Where the files are, or None if they were not kept or are in several folders.
        sources: The results of each of several folders, by the name in the column ``source``.
    """

    tables: dict[str, pa.Table]
    manifest: dict[str, Any]
    folder: Path | None
    sources: dict[str, "Results"] = field(default_factory=dict)

    def __getitem__(self, name: str) -> pa.Table:
        if name not in self:
            raise KeyError(f"no table {name!r}; there are {', '.join(self.tables)}")
        return self.tables[name.removeprefix(PREFIX)]

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and name.removeprefix(PREFIX) in self.tables

    def __iter__(self) -> Iterator[str]:
        return iter(self.tables)

    def __len__(self) -> int:
        return len(self.tables)

    def __bool__(self) -> bool:
        """Results are true even without tables: a command that failed would have raised."""
        return True

    def __repr__(self) -> str:
        sizes = ", ".join(f"{name}: {table.num_rows} rows" for name, table in self.tables.items())
        return f"<Results{f' in {self.folder}' if self.folder else ''} ({sizes})>"

    def _repr_html_(self) -> str:
        sources = self.sources or {f"Results in {self.folder}" if self.folder else "Results": self}
        return _summary.html(self.tables, {name: one.manifest for name, one in sources.items()})

    def trace(
        self, *, scenario: str | None = None, policy: str | None = None, eval_seed: int | None = None
    ) -> pa.Table:
        """Returns each decision joined to its tender; ``.to_pandas()`` makes that a data frame.

        Beside the columns of ``decisions`` and ``tenders`` it has ``scenario_key``, such as
        ``tight``, and ``origin_name`` and ``destination_name``, such as ``California``.

        Args:
            scenario: Keep only this one, by key or name.
            policy: Keep only this one.
            eval_seed: Keep only this one.

        Raises:
            InputError: The run had no ``trace=True``, or no decision matches.
        """
        seed = None if eval_seed is None else operator.index(eval_seed)
        given = {"scenario": scenario, "policy": policy, "eval_seed": seed}
        wanted = {column: value for column, value in given.items() if value is not None}
        if not self.sources or "decisions" not in self:
            joined = _trace.join(self.tables, self.manifest, wanted)
        else:
            traced = {name: one for name, one in self.sources.items() if "decisions" in one}
            joined = _stack({name: _trace.join(x.tables, x.manifest, wanted) for name, x in traced.items()})
        if wanted and not joined.num_rows:
            known = (
                f"{column} is one of {self['decisions'][column].unique().to_pylist()}" for column in wanted
            )
            raise InputError(f"no decision has {wanted}; {', '.join(known)}")
        return joined

    def features(self, *, policy: str | None = None) -> tuple[NDArray[np.float32], NDArray[np.float64]]:
        """Returns the observations of a run with ``features=True``, and the score of each decision.

        The rows are what a `BatchPolicy` is given. With ``policy="rollout_teacher"`` the scores are the
        teacher's labels, which are ``-inf`` where it rejected without a rollout.
        """
        if "features" not in self or "features" not in self.manifest:
            raise InputError("these results have no one set of features; run with features=True")
        table, scores = self["features"], self["decisions"]["score"]
        rows = np.column_stack([table[name].to_numpy() for name in self.manifest["features"]])
        keep = np.full(len(rows), True) if policy is None else table["policy"].to_numpy() == policy
        if not keep.any():
            raise InputError(
                f"no decision is of {policy!r}; there are {table['policy'].unique().to_pylist()}"
            )
        return rows[keep].astype(np.float32), np.asarray(scores.to_numpy()[keep], np.float64)


_Source: TypeAlias = str | os.PathLike[str] | Results
_Several: TypeAlias = Iterable[_Source] | Mapping[str, _Source]


def load(folder: str | os.PathLike[str] | Results | _Several, *more: _Source) -> Results:
    """Reads the output folder of any command, or of the Python reference, into memory.

    Several folders, as in ``load(a, b)`` or ``load([a, b])``, become one. Each table then has
    the rows of all, and a first column ``source`` that holds their folder. In
    ``load({"old": a, "new": b})`` it holds those names. `Results` can stand for a folder.

    Raises:
        InputError: A folder is unfinished, damaged, or of a newer format.
    """
    sources: dict[str, Any]
    if isinstance(folder, str | os.PathLike | Results):
        if not more:
            return _read(folder)
        sources = _by_folder([folder, *more])
    elif more:
        raise InputError("load takes folders, or one list or dict of them, but not both")
    else:
        sources = (
            {str(k): v for k, v in folder.items()} if isinstance(folder, Mapping) else _by_folder(folder)
        )
    if not sources:
        raise InputError("there are no folders to load")
    return _combine({name: _read(source) for name, source in sources.items()})


def _read(source: _Source) -> Results:
    return source if isinstance(source, Results) else Results(*read_folder(Path(source)), Path(source))


def _by_folder(sources: Iterable[_Source]) -> dict[str, _Source]:
    named: dict[str, _Source] = {}
    seen: set[Path] = set()
    for source in sources:
        folder = source.folder if isinstance(source, Results) else Path(source)
        if folder is None:
            raise InputError("results without a folder need names, as in load({'old': a, 'new': b})")
        if folder.resolve() in seen:
            raise InputError(f"{folder} is given twice, which would count its rows twice")
        seen.add(folder.resolve())
        named[str(folder)] = source
    return named


def _combine(sources: dict[str, Results]) -> Results:
    for name, one in sources.items():
        if one.sources:
            raise InputError(f"{name} is several folders already; load all the folders in one call")
    names = dict.fromkeys(name for one in sources.values() for name in one)
    tables = {name: _stack({k: one[name] for k, one in sources.items() if name in one}) for name in names}
    first, *others = (one.manifest for one in sources.values())
    shared = {key: x for key, x in first.items() if all(key in other and other[key] == x for other in others)}
    return Results(tables, shared, None, sources)


def _stack(tables: Mapping[str, pa.Table]) -> pa.Table:
    """Puts tables one under another, by source. A column that a table lacks is null there."""
    clashing = _clashing_columns(list(tables.values()))
    parts = []
    for source, table in tables.items():
        fields = [one.with_type(pa.string()) if one.name in clashing else one for one in table.schema]
        table = table.cast(pa.schema([one.with_nullable(True) for one in fields]))
        parts.append(table.add_column(0, _SOURCE, pa.repeat(pa.scalar(source), table.num_rows)))
    return pa.concat_tables(parts, promote_options="permissive")


def _clashing_columns(tables: Sequence[pa.Table]) -> set[str]:
    """Names the columns whose types have only text in common, as load_id with and without a log."""
    types: dict[str, set[pa.DataType]] = {}
    for table in tables:
        for one in table.schema:
            types.setdefault(one.name, set()).add(one.type)
    return {name for name, kinds in types.items() if len(kinds) > 1 and kinds != {pa.int64(), pa.float64()}}
