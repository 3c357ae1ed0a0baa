"""The HTML that a notebook shows for results."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from html import escape
from typing import Any

import pyarrow as pa

from freightbid._folder import scenario_names

_MOST_ROWS = 30
_FEW_SEEDS = 5


def _dollars(x: float) -> str:
    return f"{'-' if round(x) < 0 else ''}${abs(x):,.0f}"


def _microseconds(per_unit: float) -> Callable[[float], str]:
    return lambda x: f"{x * per_unit:,.2f}\N{NO-BREAK SPACE}µs"


_percent = "{:.1%}".format

# The main tables of run, scale and latency.
_MAIN_TABLES = ("policy_summary", "scaling_summary", "latency")
# Their columns that are shown if they hold anything, with heading and format.
_COLUMNS: dict[str, tuple[str, Callable[[Any], str]]] = {
    "source": ("Source", str),
    "scenario": ("Scenario", str),
    "trucks": ("Trucks", "{:,}".format),
    "policy": ("Policy", str),
    "kernel": ("Kernel", str),
    "workers": ("Workers", str),
    "cascade_band_dollars": ("Band", _dollars),
    "scarcity_threshold": ("Threshold", str),
    "rollout_replications": ("Futures", str),
    "rollout_hours": ("Hours", str),
    "rollout_budget": ("Budget", str),
    "rollout_deadline_ns": ("Deadline", _microseconds(1e-3)),
    "n_runs": ("Seeds", str),
    "episodes": ("Seeds", str),
    "mean_profit": ("Profit", _dollars),
    "profit": ("Profit", _dollars),
    "ci95_profit_halfwidth": ("±95%", _dollars),
    "mean_service_rate": ("Served", _percent),
    "mean_profit_retention_vs_rollout": ("Retention", _percent),
    "mean_retention": ("Retention", _percent),
    "retention_baseline": ("Against", str),
    "mean_share_of_ceiling": ("Of ceiling", _percent),
    "mean_latency_ms": ("Latency", _microseconds(1e3)),
    "mean_ns_per_decision": ("Latency", _microseconds(1e-3)),
    "p50_ns": ("Median", _microseconds(1e-3)),
    "p99_ns": ("99th percentile", _microseconds(1e-3)),
    "share_over_deadline": ("Over deadline", _percent),
}


def html(tables: Mapping[str, pa.Table], manifests: Mapping[str, Mapping[str, Any]]) -> str:
    """Says how the results were made, how the policies did, and what tables there are.

    `manifests` has one for each folder, by the name to show for it.
    """
    parts = [_facts(name, manifest) for name, manifest in manifests.items()]
    keys = {name: key for one in manifests.values() for key, name in scenario_names(one).items()}
    parts += (_policies(name, tables[name], keys) for name in _MAIN_TABLES if name in tables)
    sizes = [[name, f"{table.num_rows:,}", str(table.num_columns)] for name, table in tables.items()]
    parts.append(_table(["Table", "Rows", "Columns"], sizes))
    return f"<div>{''.join(parts)}</div>"


def _facts(name: str, manifest: Mapping[str, Any]) -> str:
    facts = [f"{key.title()}: {manifest[key]}" for key in ("network", "mode") if key in manifest]
    if departures := manifest.get("departures_from_benchmark"):
        facts.append(f"Not the paper's benchmark: {', '.join(departures)}")
    return f"<p><strong>{escape(name)}</strong>{''.join(f'<br>{escape(fact)}' for fact in facts)}</p>"


def _policies(name: str, summary: pa.Table, scenario_keys: Mapping[str, str]) -> str:
    rows = summary.slice(0, _MOST_ROWS).to_pylist()
    seeds = [row.get("n_runs") or row.get("episodes") or 0 for row in rows]
    for row, count in zip(rows, seeds, strict=True):
        if "scenario" in row:
            row["scenario"] = scenario_keys.get(row["scenario"], row["scenario"])
        if count == 1:  # one seed gives no interval
            row["ci95_profit_halfwidth"] = None
    shown = {key: how for key, how in _COLUMNS.items() if any(row.get(key) is not None for row in rows)}
    cells = [["" if row[key] is None else text(row[key]) for key, (_, text) in shown.items()] for row in rows]
    table = _table([heading for heading, _ in shown.values()], cells)
    if any(1 < count < _FEW_SEEDS for count in seeds):
        table += f"<p>An interval from fewer than {_FEW_SEEDS} seeds is only a rough guide.</p>"
    if summary.num_rows > len(rows):
        table += f"<p>These are the first {len(rows)} of the {summary.num_rows:,} rows of {name}.</p>"
    return table


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    body = "".join(line("td", row) for row in rows)
    # Jupyter would otherwise typeset what lies between two dollar signs as mathematics.
    opening = '<table class="tex2jax_ignore mathjax_ignore">'
    return f"{opening}<thead>{line('th', headings)}</thead><tbody>{body}</tbody></table>"
