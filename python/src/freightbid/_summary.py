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


# The columns of policy_summary that are shown if they hold anything, with heading and format.
_POLICY_COLUMNS: dict[str, tuple[str, Callable[[Any], str]]] = {
    "source": ("Source", str),
    "scenario": ("Scenario", str),
    "policy": ("Policy", str),
    "cascade_band_dollars": ("Band", _dollars),
    "scarcity_threshold": ("Threshold", str),
    "rollout_budget": ("Budget", str),
    "n_runs": ("Seeds", str),
    "mean_profit": ("Profit", _dollars),
    "ci95_profit_halfwidth": ("±95%", _dollars),
    "mean_profit_retention_vs_rollout": ("Retention", "{:.1%}".format),
    "mean_latency_ms": ("Latency", lambda ms: f"{1000 * ms:,.2f}\N{NO-BREAK SPACE}µs"),
}


def html(tables: Mapping[str, pa.Table], manifests: Mapping[str, Mapping[str, Any]]) -> str:
    """Says how the results were made, how the policies did, and what tables there are.

    `manifests` has one for each folder, by the name to show for it.
    """
    parts = [_facts(name, manifest) for name, manifest in manifests.items()]
    if "policy_summary" in tables:
        keys = {name: key for one in manifests.values() for key, name in scenario_names(one).items()}
        parts.append(_policies(tables["policy_summary"], keys))
    sizes = [[name, f"{table.num_rows:,}", str(table.num_columns)] for name, table in tables.items()]
    parts.append(_table(["Table", "Rows", "Columns"], sizes))
    return f"<div>{''.join(parts)}</div>"


def _facts(name: str, manifest: Mapping[str, Any]) -> str:
    facts = [f"{key.title()}: {manifest[key]}" for key in ("network", "mode") if key in manifest]
    if departures := manifest.get("departures_from_benchmark"):
        facts.append(f"Not the paper's benchmark: {', '.join(departures)}")
    return f"<p><strong>{escape(name)}</strong>{''.join(f'<br>{escape(fact)}' for fact in facts)}</p>"


def _policies(summary: pa.Table, scenario_keys: Mapping[str, str]) -> str:
    rows = summary.slice(0, _MOST_ROWS).to_pylist()
    for row in rows:
        row["scenario"] = scenario_keys.get(row["scenario"], row["scenario"])
        if row.get("n_runs") == 1:  # one seed gives no interval
            row["ci95_profit_halfwidth"] = None
    shown = {
        key: how for key, how in _POLICY_COLUMNS.items() if any(row.get(key) is not None for row in rows)
    }
    cells = [["" if row[key] is None else text(row[key]) for key, (_, text) in shown.items()] for row in rows]
    table = _table([heading for heading, _ in shown.values()], cells)
    if any(1 < (row.get("n_runs") or 0) < _FEW_SEEDS for row in rows):
        table += f"<p>An interval from fewer than {_FEW_SEEDS} seeds is only a rough guide.</p>"
    if summary.num_rows > len(rows):
        table += f"<p>These are the first {len(rows)} of the {summary.num_rows:,} rows of policy_summary.</p>"
    return table


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    body = "".join(line("td", row) for row in rows)
    # Jupyter would otherwise typeset what lies between two dollar signs as mathematics.
    opening = '<table class="tex2jax_ignore mathjax_ignore">'
    return f"{opening}<thead>{line('th', headings)}</thead><tbody>{body}</tbody></table>"
