"""Joining a trace's decisions to its tenders."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from freightbid._folder import scenario_names
from freightbid._process import InputError
from freightbid._states import market_name


def join(tables: Mapping[str, pa.Table], manifest: Mapping[str, Any], wanted: Mapping[str, Any]) -> pa.Table:
    """Returns the decisions, in order, with their tenders' columns.

    `wanted` maps columns to the one value to keep. A scenario goes by its key or its name.
    """
    if "decisions" not in tables or "tenders" not in tables:
        raise InputError("these results have no trace; run with trace=True")
    decisions, tenders = tables["decisions"], tables["tenders"]
    names = scenario_names(manifest)
    varied = [flag.replace("-", "_") for flag in manifest.get("vary", ())]
    keys = dict.fromkeys(("scenario", "eval_seed", "trucks", *varied))
    places = _places(decisions, tenders, [key for key in keys if key in tenders.column_names])
    for column, value in wanted.items():
        value = names.get(value, value) if column == "scenario" else value
        keep = pc.equal(decisions[column], pa.scalar(value))
        decisions, places = decisions.filter(keep), places[np.asarray(keep)]
    tenders = tenders.take(places)
    if not tenders["load_id"].equals(decisions["load_id"]):
        raise InputError("the decisions are not those of the tenders; expected both as fbb wrote them")

    for field in tenders.schema:
        if field.name not in decisions.column_names:
            decisions = decisions.append_column(field, tenders[field.name])
    short = {name: key for key, name in names.items()}
    decisions = _add_names(decisions, "scenario", "scenario_key", "the scenario's key", short.get)
    decisions = _add_names(decisions, "origin_state", "origin_name", "the origin's name", market_name)
    return _add_names(
        decisions, "destination_state", "destination_name", "the destination's name", market_name
    )


def _places(decisions: pa.Table, tenders: pa.Table, keys: list[str]) -> NDArray[np.int64]:
    """Finds each decision's row among the tenders.

    A log may repeat a load_id, so that is no key. But in each cell every policy answers
    all the tenders in order.
    """
    cells = _cells(tenders, keys)
    places = np.empty(decisions.num_rows, np.int64)
    for cell, rows in _cells(decisions, keys).items():
        if cell not in cells:
            raise InputError(f"the trace has decisions but no tenders for {cell[0]}, seed {cell[1]}")
        places[rows] = np.resize(cells[cell], len(rows))
    return places


def _cells(table: pa.Table, keys: list[str]) -> dict[tuple[Any, ...], NDArray[np.int64]]:
    """Maps each cell to its rows, in order."""
    numbered = table.select(keys).append_column("row", pa.array(np.arange(table.num_rows)))
    groups = numbered.group_by(keys, use_threads=False).aggregate([("row", "list")])
    rows: Any = groups["row_list"]
    cells = zip(*(groups[key].to_pylist() for key in keys), strict=True)
    return {cell: one.values.to_numpy() for cell, one in zip(cells, rows, strict=True)}


def _add_names(
    table: pa.Table, of: str, name: str, meaning: str, find: Callable[[str], str | None]
) -> pa.Table:
    """Adds a column after the one whose values it names."""
    values: Any = table[of].unique()
    found = pa.array(map(find, values.to_pylist()), pa.string()).take(pc.index_in(table[of], values))
    field = pa.field(name, pa.string(), metadata={"unit": "", "meaning": meaning})
    return table.add_column(table.column_names.index(of) + 1, field, found)
