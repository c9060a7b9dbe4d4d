"""Drawings of a network: bare, and during a search."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import altair as alt
import pandas as pd

from sourceloc.charts.axes import heading
from sourceloc.charts.colours import BLUE, GOLD, GREEN, GREY, PURPLE, VERMILION, series_legend
from sourceloc.charts.network_layout import Layout

_STAR = "M0,-1.1L.26,-.36L1.05,-.34L.42,.14L.65,.89L0,.44L-.65,.89L-.42,.14L-1.05,-.34L-.26,-.36Z"
_CLEAR = "transparent"


@dataclass(frozen=True)
class _Symbol:
    shape: str
    size: float  # as a multiple of a plain node's area
    fill: str
    stroke: str = _CLEAR


# In drawing order, from the back.
_SEARCH_SYMBOLS = {
    "Could be the source": _Symbol("circle", 7, f"{BLUE}55", BLUE),
    "Not yet infected": _Symbol("circle", 0.8, GREY),
    "Infected": _Symbol("circle", 1.3, VERMILION),
    "Static sensor": _Symbol("square", 6, _CLEAR, GREEN),
    "Dynamic sensor": _Symbol("triangle-up", 11, _CLEAR, PURPLE),
    "True source": _Symbol(_STAR, 9, "#F2B705", GOLD),
}


def network_drawing(layout: Layout, *, title: str, height: int = 460) -> alt.LayerChart:
    dots = _at(layout.nodes).mark_circle(size=_area(layout), color=BLUE, opacity=0.9)
    return _drawing(layout, [dots.encode(tooltip=[alt.Tooltip("name:N", title="Node")])], title, height)


def search_drawing(
    layout: Layout,
    *,
    title: str,
    infected: Iterable[Any],
    candidates: Iterable[Any],
    static: Iterable[Any],
    dynamic: Iterable[Any],
    sources: Iterable[Any],
    shortlisted: bool = False,
    height: int = 460,
) -> alt.LayerChart:
    """One moment of a simulated search. If `shortlisted`, the `candidates` are only the probable ones."""
    ill = set(map(str, infected))
    healthy = set(layout.nodes["name"]) - ill
    groups = [candidates, healthy, ill, static, dynamic, sources]
    renamed = {"Could be the source": "On the shortlist"} if shortlisted else {}
    symbols = {renamed.get(role, role): symbol for role, symbol in _SEARCH_SYMBOLS.items()}
    return _drawing(layout, [_symbols(layout, symbols, groups)], title, height)


def _area(layout: Layout) -> float:
    return min(70.0, max(7.0, 9000 / max(1, len(layout.nodes))))


def _at(table: pd.DataFrame, aspect: float | None = None) -> alt.Chart:
    """Layers share their scales, so one layer's `aspect` holds for all."""
    across, upward = (alt.Scale(zero=False, nice=False, padding=18) for _ in "xy")
    if aspect:
        wide, high = f"min(width, height * {aspect})", f"min(height, width / {aspect})"
        across.range = [alt.ExprRef(f"(width {sign} {wide}) / 2") for sign in "-+"]
        upward.range = [alt.ExprRef(f"(height {sign} {high}) / 2") for sign in "+-"]
    return alt.Chart(table).encode(
        x=alt.X("x:Q", axis=None, scale=across), y=alt.Y("y:Q", axis=None, scale=upward)
    )


def _symbols(layout: Layout, symbols: dict[str, _Symbol], groups: list[Iterable[Any]]) -> alt.Chart:
    """A symbol on each node of each group, under one legend."""
    nodes = layout.nodes[["name", "x", "y"]]
    marked = pd.concat(
        nodes[nodes["name"].isin(set(map(str, names)))].assign(role=role, area=symbol.size * _area(layout))
        for (role, symbol), names in zip(symbols.items(), groups, strict=True)
    )
    legend = series_legend(symbols)
    legend.symbolSize = 130
    legend.symbolStrokeWidth = 2

    def by_role(attribute: str) -> dict[str, Any]:
        looks = [getattr(symbol, attribute) for symbol in symbols.values()]
        return {"scale": alt.Scale(domain=list(symbols), range=looks), "legend": legend}

    return (
        _at(marked.reset_index(drop=True))
        .mark_point(opacity=1, size=alt.ExprRef("datum.area * clamp(width / 700, 0.45, 1)"), strokeWidth=1.8)
        .encode(
            shape=alt.Shape("role:N", **by_role("shape")),
            fill=alt.Fill("role:N", **by_role("fill")),
            stroke=alt.Stroke("role:N", **by_role("stroke")),
            tooltip=[alt.Tooltip("name:N", title="Node"), alt.Tooltip("role:N", title="State")],
        )
    )


def _drawing(layout: Layout, layers: list[alt.Chart], title: str, height: int) -> alt.LayerChart:
    lines = _at(layout.edges, layout.aspect).mark_rule(color=GREY, opacity=0.35, strokeWidth=0.8, aria=False)
    chart = alt.LayerChart(layer=[lines.encode(x2="x2:Q", y2="y2:Q"), *layers], title=heading(title))
    return chart.properties(height=height, view=alt.ViewBackground(stroke=None))
