"""Means with their intervals, side by side."""

from typing import Any

import altair as alt
import pandas as pd

from sourceloc.charts.axes import heading, quantity
from sourceloc.charts.colours import BLUE, GAIN_COLOURS, GOLD, GREY, series_legend, series_scale, shape_scale

_REFERENCE = "The paper's figure"


def interval_chart(
    data: pd.DataFrame,
    *,
    label: str,
    value: str,
    low: str,
    high: str,
    title: str,
    value_title: str,
    series: str | None = None,
    value_format: str | None = None,
    log: bool = False,
    reference: str | None = None,
    subtitle: str | None = None,
    rule_at: float | None = None,
) -> alt.LayerChart:
    """A row for each `label`, with a dot at `value` and a bar from `low` to `high`.

    Each `series` has its own colour and its own line within a row. `reference` marks the paper's figure
    on that line. `rule_at` draws a line across the rows at that value.
    """
    columns = {"value": value, "low": low, "high": high, "reference": reference}
    frame = pd.DataFrame({field: data[name].astype(float) for field, name in columns.items() if name})
    along = quantity(value_title, frame.to_numpy().ravel(), log, value_format)
    frame["label"] = data[label].astype(str)
    labels = frame["series"] = data[series or label].astype(str)
    grouped = bool(frame.groupby("label")["series"].nunique().max() > 1)
    legend = series_legend(labels) if series not in (None, label) else None

    # A long label breaks at its commas, so that it leaves room for the data on a phone.
    longest = max(frame["label"], key=len, default="")
    wrapped = len(longest) > 20
    axis = alt.Axis(title=None, labelLimit=220, ticks=False, domain=False, labelPadding=8, labelOverlap=False)
    if grouped:
        axis.grid, axis.tickBand, axis.gridDash = True, "extent", [2, 2]  # a line between two rows
    if wrapped:
        axis.labelExpr = "split(datum.label, ', ')"
        axis.labelBaseline = "middle"
    rows = alt.Y("label:N", sort=list(dict.fromkeys(frame["label"])), axis=axis)
    marks: dict[str, Any] = {"color": alt.value(BLUE)}
    shapes: dict[str, Any] = {}
    if series or any(text.split(",")[0] in GAIN_COLOURS for text in labels):
        marks["color"] = alt.Color("series:N", scale=series_scale(labels), legend=legend)
        shapes["shape"] = alt.Shape("series:N", scale=shape_scale(labels), legend=legend)
    places: dict[str, Any] = {"y": rows}
    if grouped:
        places["yOffset"] = alt.YOffset("series:N", sort=list(dict.fromkeys(labels)))

    number = value_format or ",.4~r"
    tooltip = [
        alt.Tooltip("label:N", title=label),
        *([alt.Tooltip("series:N", title=series)] if legend and series else []),
        alt.Tooltip("value:Q", title=value_title, format=number),
        alt.Tooltip("low:Q", title="Interval from", format=number),
        alt.Tooltip("high:Q", title="Interval to", format=number),
    ]
    base = alt.Chart().encode(**places)
    layers = [
        base.mark_rule(strokeWidth=2.5).encode(x=alt.X("low:Q", **along), x2="high:Q", **marks),
        base.mark_point(filled=True, size=90, opacity=1).encode(
            x=alt.X("value:Q", **along), tooltip=tooltip, **marks, **shapes
        ),
    ]
    if rule_at is not None:
        layers.insert(0, alt.Chart().mark_rule(color=GREY, strokeDash=[4, 4]).encode(x=alt.datum(rule_at)))
    if reference and frame["reference"].notna().any():
        frame["mark"] = _REFERENCE
        key = alt.Legend(
            title=None,
            orient="top",
            offset=4,
            symbolFillColor="transparent",
            symbolSize=130,
            symbolStrokeWidth=2,
        )
        layers.append(
            base.transform_filter("isValid(datum.reference)")
            .mark_point(shape="diamond", size=170, strokeWidth=2, opacity=1)
            .encode(
                x=alt.X("reference:Q", **along),
                stroke=alt.Stroke("mark:N", scale=alt.Scale(range=[GOLD]), legend=key),
                tooltip=[alt.Tooltip("reference:Q", title=_REFERENCE, format=number)],
            )
        )
    lines = max((text.count(", ") + 1 for text in frame["label"]), default=1) if wrapped else 1
    step = max(34, 14 * lines + 14, 13 * labels.nunique() + 10 if grouped else 0)
    height = alt.Step(step, **{"for": "position"})
    return alt.LayerChart(data=frame, layer=layers, title=heading(title, subtitle), height=height)
