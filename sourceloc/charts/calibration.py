"""Stated probabilities against how often they came true."""

from typing import Any

import altair as alt
import pandas as pd

from sourceloc.charts.axes import heading
from sourceloc.charts.colours import GREY, series_legend, series_scale, shape_scale

_STATED, _RIGHT = "Probability stated for the leader", "Leader is the source"


def calibration_chart(rows: pd.DataFrame) -> alt.LayerChart:
    """Rows of the view `calibration` with a `method`, as points around the diagonal of honest answers."""
    frame = rows[["method", "runs", "mean_probability", "share_right", "low", "high"]]
    methods = frame["method"]
    shares: dict[str, Any] = {
        "scale": alt.Scale(domain=[0, 1], padding=10),
        "axis": alt.Axis(format=".0%", values=[0, 0.25, 0.5, 0.75, 1]),
    }
    legend = series_legend(methods)
    legend.symbolSize, legend.symbolOpacity = 90, 1
    base = alt.Chart().encode(
        x=alt.X("mean_probability:Q", title=_STATED, **shares),
        color=alt.Color("method:N", scale=series_scale(methods), legend=legend),
    )
    diagonal = (
        alt.Chart(pd.DataFrame({"share": [0.0, 1.0]}))
        .mark_line(color=GREY, strokeDash=[4, 4], strokeWidth=1)
        .encode(x=alt.X("share:Q", title=_STATED), y=alt.Y("share:Q", title=_RIGHT))
    )
    bars = base.mark_rule(opacity=0.5, strokeWidth=2).encode(y=alt.Y("low:Q", title=_RIGHT), y2="high:Q")
    points = base.mark_point(filled=True, size=90, opacity=1).encode(
        y=alt.Y("share_right:Q", title=_RIGHT, **shares),
        shape=alt.Shape("method:N", scale=shape_scale(methods), legend=legend),
        tooltip=[
            alt.Tooltip("method:N", title="Method"),
            alt.Tooltip("runs:Q", title="Searches"),
            alt.Tooltip("mean_probability:Q", title=_STATED, format=".1%"),
            alt.Tooltip("share_right:Q", title=_RIGHT, format=".1%"),
        ],
    )
    title = heading(
        "Calibration: is a search as sure as it should be?",
        "Searches grouped by how sure they ended, with 95% intervals. Below the line is too sure.",
    )
    height = 320 + 16 * methods.nunique()
    return alt.LayerChart(data=frame, layer=[diagonal, bars, points], title=title, height=height)
