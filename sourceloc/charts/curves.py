"""Curves with a band around them."""

from textwrap import wrap
from typing import Any

import altair as alt
import pandas as pd

from sourceloc.charts.axes import heading, quantity
from sourceloc.charts.colours import (
    BLUE,
    dash_scale,
    series_legend,
    series_scale,
    shape_scale,
    share_a_colour,
)

_TITLE_LETTERS = 30  # in a line of the upright title; a longer one outgrows the plot and is cut off
_MOST_MARKERS = 40  # along one curve; more would hide the line


def curve_chart(
    data: pd.DataFrame,
    *,
    x: str,
    y: str,
    title: str,
    x_title: str,
    y_title: str,
    series: str | None = None,
    low: str | None = None,
    high: str | None = None,
    log_y: bool = False,
    log_x: bool = False,
    x_format: str | None = None,
    y_format: str | None = None,
    points: bool = True,
    subtitle: str | None = None,
    mark: float | None = None,
) -> alt.LayerChart:
    """Column `y` against column `x`: a line for each value of `series`, in a band from `low` to `high`.

    `mark` rings the points at that value of `x`.
    """
    # Fixed field names, since Vega-Lite reads dots, colons and brackets in a name as syntax.
    columns = {"x": x, "y": y, "low": low, "high": high}
    frame = pd.DataFrame({field: data[name].astype(float) for field, name in columns.items() if name})
    heights = frame.drop(columns="x").to_numpy().ravel()
    across = alt.X("x:Q", **quantity(x_title, frame["x"], log_x, x_format))
    upward = quantity(y_title, heights, log_y, y_format)
    upward["axis"].title = wrap(upward["axis"].title, _TITLE_LETTERS)
    if log_y and low and (heights > 0).any():
        frame["low"] = frame["low"].clip(lower=upward["scale"].domain[0])  # a log axis has no zero
    number = y_format or ",.4~r"
    tooltip = [
        alt.Tooltip("x:Q", title=x_title, format=x_format or ",~f"),
        alt.Tooltip("y:Q", title=y_title, format=number),
    ]

    # Hidden markers still carry the tooltips.
    visible = (
        points and max(data[series].value_counts() if series else [len(data)], default=0) <= _MOST_MARKERS
    )
    plain: Any = alt.value(BLUE)
    lines: dict[str, Any] = {"color": plain}
    markers: dict[str, Any] = {"color": plain}
    if series:
        labels = frame["series"] = data[series].astype(str)
        plain = alt.Color("series:N", scale=series_scale(labels), legend=None)
        lines, markers = _looks(labels, by_marker=visible and not share_a_colour(labels))
        tooltip.insert(0, alt.Tooltip("series:N", title=series))

    base = alt.Chart().encode(x=across)
    layers = []
    if low and high:
        tooltip += [
            alt.Tooltip("low:Q", title="Interval from", format=number),
            alt.Tooltip("high:Q", title="Interval to", format=number),
        ]
        layers.append(
            base.mark_area(opacity=0.18).encode(y=alt.Y("low:Q", **upward), y2="high:Q", color=plain)
        )
    base = base.encode(y=alt.Y("y:Q", **upward))
    layers.append(base.mark_line(strokeWidth=2.2).encode(**lines))
    layers.append(
        base.mark_point(filled=True, size=60, opacity=int(visible)).encode(tooltip=tooltip, **markers)
    )
    if mark is not None:
        layers.append(base.transform_filter(alt.datum.x == mark).mark_point(size=260).encode(color=plain))
    chart = alt.layer(*layers, data=frame, title=heading(title, subtitle))
    # On a page the legend is drawn within the height, and on a phone it takes a line for each series.
    chart.height = 320 + (16 * data[series].nunique() if series else 0)
    return chart.resolve_scale(color="independent", strokeDash="independent", shape="independent")


def _looks(labels: pd.Series, by_marker: bool) -> tuple[dict[str, Any], dict[str, Any]]:
    """Channels for the lines and for the markers. The legend shows whichever tells the series apart."""
    legend = series_legend(labels)
    legend.symbolSize = 90 if by_marker else 700  # a stroke must be long to show its dashes
    if not by_marker:
        legend.symbolStrokeWidth, legend.rowPadding, legend.clipHeight = 2.2, 4, 12
    for_lines, for_markers = (None, legend) if by_marker else (legend, None)
    return (
        {
            "color": alt.Color("series:N", scale=series_scale(labels), legend=for_lines),
            "strokeDash": alt.StrokeDash("series:N", scale=dash_scale(labels), legend=for_lines),
        },
        {
            "color": alt.Color("series:N", scale=series_scale(labels), legend=for_markers),
            "shape": alt.Shape("series:N", scale=shape_scale(labels), legend=for_markers),
        },
    )
