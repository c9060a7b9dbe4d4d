"""The kinds of figure that studies share. Each query is plain SQL, which the SQL page can run as it is."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Any

import datasets
from sourceloc.charts.colours import GAIN_COLOURS
from sourceloc.charts.curves import curve_chart
from sourceloc.charts.intervals import interval_chart
from sourceloc.studies.study import POOLED, Figure, Scope

# A measure of the view `study_results`, or of a curve: its axis title and number format.
MEASURES = {
    "cost": ("Share of nodes with a sensor", ".2%"),
    "tests": ("Tests", ",.2f"),
    "success": ("Success: 1 over the candidates left", ".1%"),
    "elapsed": ("Time taken, in weight units", ",.2f"),
    "infected": ("Nodes infected at the end", ".1%"),
    "candidates": ("Candidates left", ",.1f"),
    "right": ("Searches that name the source", ".0%"),
    "lost": ("Searches that lose the source", ".1%"),
    "unnoticed": ("Searches that name a wrong source", ".1%"),
}

NETWORK_ORDER = f"list_position({[POOLED, *datasets.NETWORKS]}, network)"
# The default first, then the paper's best gain, and the baselines last.
METHOD_ORDER = f"list_position({list(GAIN_COLOURS)}, split_part(method, ',', 1)), method"
EACH_NETWORK = f"network <> '{POOLED}'"

Stated = Mapping[tuple[str, str, float], float]
"""Figures that the paper states, by network, method and noise."""


def values(rows: Iterable[tuple[object, ...]], *columns: str) -> str:
    """The paper's figures as a table to join. Only our own constants go through here, never users' text."""
    return f"(VALUES {', '.join(map(repr, rows))}) stated({', '.join(columns)})"


def join_stated(paper: Stated) -> str:
    rows = ((*key, figure) for key, figure in paper.items())
    return f"LEFT JOIN {values(rows, 'network', 'method', 'noise', 'paper')} USING (network, method, noise)"


def comparison(
    scope: Scope,
    name: str,
    title: str,
    measure: str,
    *,
    noise: float,
    paper: Stated | None = None,
    pooled: bool = False,
    log: bool = False,
) -> Figure:
    """Methods side by side on each network."""
    lines = [
        f"SELECT network, method, runs, low, high, {'paper::DOUBLE AS paper, ' if paper else ''}mean",
        "FROM study_results",
        *([join_stated(paper)] if paper else []),
        f"WHERE {scope.sql} AND measure = '{measure}' AND noise = {noise}",
        *([] if pooled else [f"    AND {EACH_NETWORK}"]),
        f"ORDER BY {NETWORK_ORDER}, {METHOD_ORDER}",
    ]
    return Figure(name, title, "\n".join(lines), intervals(*MEASURES[measure], log=log, paper=bool(paper)))


def intervals(value_title: str, value_format: str, *, log: bool, paper: bool) -> partial:
    """Draws rows of network, method, mean, low and high."""
    return partial(
        interval_chart,
        label="network",
        series="method",
        value="mean",
        low="low",
        high="high",
        reference="paper" if paper else None,
        value_title=value_title,
        value_format=value_format,
        log=log,
    )


def sweep(
    scope: Scope,
    name: str,
    title: str,
    measure: str,
    *,
    x: str,
    x_title: str,
    series: str = "method",
    where: str | None = None,
    log_x: bool = False,
) -> Figure:
    """A measure against a setting. `x`, `series` and `where` are SQL over the view `study_results`."""
    lines = [
        f"SELECT {x} AS setting, {series} AS series, runs, low, high, mean",
        "FROM study_results",
        f"WHERE {scope.sql} AND network = '{scope.network}' AND measure = '{measure}'",
        *([f"    AND {where}"] if where else []),
        "ORDER BY series, setting",
    ]
    return Figure(name, title, "\n".join(lines), curves(measure, "setting", x_title, log_x=log_x))


def trade_off(scope: Scope, title: str, measure: str, *, against: str, setting: str, series: str) -> Figure:
    """One measure against another, with a point for each value of the column `setting`."""
    sql = f"""SELECT any_value(mean) FILTER (measure = '{against}') AS {against},
    {series} AS series, {setting},
    any_value(low) FILTER (measure = '{measure}') AS low,
    any_value(high) FILTER (measure = '{measure}') AS high,
    any_value(mean) FILTER (measure = '{measure}') AS mean
FROM study_results
WHERE {scope.sql} AND network = '{scope.network}'
GROUP BY ALL
ORDER BY series, {against}, {setting}"""
    x_title, x_format = MEASURES[against]
    return Figure(f"{measure}-{against}", title, sql, curves(measure, against, x_title, x_format=x_format))


def curves(measure: str, x: str, x_title: str, **axes: Any) -> partial:
    """Draws rows of `x`, series, mean, low and high. `axes` are further options of `curve_chart`."""
    y_title, y_format = MEASURES[measure]
    return partial(
        curve_chart,
        x=x,
        y="mean",
        low="low",
        high="high",
        series="series",
        x_title=x_title,
        y_title=y_title,
        y_format=y_format,
        **axes,
    )


def means(
    scope: Scope,
    settings: Sequence[str],
    measures: Sequence[str],
    where: str | None = None,
    paper: Stated | None = None,
) -> str:
    """A row for each network and combination of `settings`, with a column for each measure.

    `paper` has the figures that it states for the last of the measures.
    """
    order = [METHOD_ORDER if setting == "method" else setting for setting in settings]
    columns = [f"any_value(mean) FILTER (measure = '{measure}') AS {measure}" for measure in measures]
    if paper:
        columns.append(f"any_value(paper::DOUBLE) AS paper_{measures[-1]}")
    return "\n".join(
        [
            f"SELECT network, {', '.join(settings)}, runs,",
            "    " + ",\n    ".join(columns),
            "FROM study_results",
            *([join_stated(paper)] if paper else []),
            f"WHERE {scope.sql} AND {where or f'network = {scope.network!r}'}",
            f"GROUP BY network, {', '.join(settings)}, runs",
            f"ORDER BY {NETWORK_ORDER}, {', '.join(order)}",
        ]
    )
