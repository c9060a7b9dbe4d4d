"""Any two columns of a query's result."""

from typing import Any

import altair as alt
import pandas as pd
from pandas.api.types import is_datetime64_any_dtype, is_numeric_dtype

from sourceloc.charts.axes import heading, quantity
from sourceloc.charts.colours import BLUE, series_legend, series_scale

KINDS = ("bars", "lines", "points")


def result_chart(
    data: pd.DataFrame,
    *,
    kind: str,
    x: str,
    y: str,
    title: str,
    series: str | None = None,
    x_title: str | None = None,
    y_title: str | None = None,
    log_y: bool = False,
    subtitle: str | None = None,
) -> alt.Chart:
    """The numbers in column `y` against column `x`. Text in `x` makes rows, in the order given."""
    # Fixed field names, since Vega-Lite reads dots, colons and brackets in a name as syntax.
    frame = pd.DataFrame({"x": data[x], "y": data[y].astype(float)})
    frame = frame[(frame["y"].abs() < float("inf")) & ((frame["y"] > 0) | (not log_y))]
    x_title, y_title = x_title or x, y_title or y
    # A bar on a log axis rises from just under the smallest value, since there is no zero.
    floor = [frame["y"].min() / 2] if log_y and kind == "bars" else []
    height = quantity(y_title, [*frame["y"], *floor], log_y, None)
    base = 0
    if floor and len(frame):
        base = height["scale"].domain[0] = floor[0]
    channels: dict[str, Any] = {"color": alt.value(BLUE)}
    if series:
        labels = frame["series"] = data[series].astype(str)
        channels["color"] = alt.Color("series:N", scale=series_scale(labels), legend=series_legend(labels))

    size: Any = 340
    if is_datetime64_any_dtype(frame["x"]):
        field = "x:T"
        channels |= {"x": alt.X(field, title=x_title), "y": alt.Y("y:Q", **height), "y2": alt.Y2Datum(base)}
    elif is_numeric_dtype(frame["x"]):
        field, frame["x"] = "x:Q", frame["x"].astype(float)
        along = quantity(x_title, frame["x"], False, None)
        along["scale"].nice = kind != "bars"  # the room for a bar's width would be rounded to below zero
        across = alt.X(field, **along)
        channels |= {"x": across, "y": alt.Y("y:Q", **height), "y2": alt.Y2Datum(base)}
    else:
        field, frame["x"], size = "x:N", frame["x"].astype(str), alt.Step(22)
        rows = alt.Y(field, sort=None, axis=alt.Axis(title=None, labelLimit=280, labelOverlap=False))
        channels |= {"y": rows, "x": alt.X("y:Q", **height), "x2": alt.X2Datum(base)}
        if series and frame["x"].duplicated().any():
            channels["yOffset"], size = alt.YOffset("series:N", sort=None), alt.Step(11)
    if kind != "bars":
        channels = {name: channel for name, channel in channels.items() if name not in ("x2", "y2")}

    chart = alt.Chart(frame, title=heading(title, subtitle), height=size)
    marks = {
        "bars": chart.mark_bar(orient="horizontal" if field == "x:N" else "vertical", continuousBandSize=12),
        "lines": chart.mark_line(point=len(frame) <= 200),
        "points": chart.mark_point(filled=True, size=60),
    }
    tooltip = [alt.Tooltip(field, title=x_title), alt.Tooltip("y:Q", title=y_title, format=",.4~r")]
    return marks[kind].encode(tooltip=tooltip, **channels)
