"""The charts behind an answer, for the page and for the report."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from datasets import UNITS
from sourceloc.charts.axes import heading
from sourceloc.charts.colours import BLUE, GREEN, VERMILION
from sourceloc.charts.curves import curve_chart
from sourceloc.investigations.answer import Answer, candidate_curve

_MOST_POINTS = 1500
_DISTANCES = {
    "distance": "Distance",
    "flow": "Effective distance",
    "none": "Edges",
    "contacts": "Effective distance",
}
_STATES = ["Infected", "Still healthy"]


def arrival_chart(answer: Answer) -> alt.LayerChart:
    """When each node fell ill, or was last healthy, against its distance from the leader."""
    leader, clock, model = answer.leaders[0], answer.clock, answer.model
    table = answer.arrivals(leader).assign(result=[clock.describe(seen) for seen in answer.observations])
    if answer.introductions:  # The other groups' cases say nothing of the first one's source.
        first = answer.introductions[0]
        leader = answer.suspects(first)[0][0]
        table = table.assign(distance=answer.arrivals(leader)["distance"])
        table = table[table["node"].isin(first.cases) | ~table["infected"]]
    table = table[np.isfinite(table["distance"])].nsmallest(_MOST_POINTS, "distance")
    milliseconds = 1000 * UNITS[clock.unit] if clock.dates else 1
    points = pd.DataFrame(
        {
            "node": table["node"].astype(str),
            "result": table["result"],
            "state": np.where(table["infected"], *_STATES),
            "x": table["distance"] * (answer.network.time_unit if model.weights == "distance" else 1),
            "y": table["time"] * milliseconds,
        }
    )
    kind = _DISTANCES.get(model.weights or "", "Distance")
    timed = model.scale is not None and answer.network.contacts is None
    if timed:
        kind = f"Usual travel time{f' in {clock.unit}' if clock.dates else ''}"
    across = alt.X("x:Q", title=f"{kind} from the leader", axis=alt.Axis(tickCount=6))
    upward = alt.Y("y:Q", title="Time", scale=alt.Scale(zero=False, padding=8), axis=alt.Axis(format="~r"))
    if clock.dates:
        digits = "%Y-%m-%d" if points["y"].max() - points["y"].min() > 5000 * UNITS["days"] else "%m-%d %H:%M"
        upward = alt.Y(
            "y:T",
            title="Date",
            scale=alt.Scale(type="utc", padding=8),
            axis=alt.Axis(tickCount=5, format=digits, titlePadding=16),
        )
    legend: dict[str, Any] = {"legend": alt.Legend(title=None, orient="bottom")}
    layers = [
        alt.Chart(points)
        .mark_point(size=50 if len(points) < 200 else 14, strokeWidth=1.5)
        .encode(
            across,
            upward,
            color=alt.Color("state:N", scale=alt.Scale(domain=_STATES, range=[VERMILION, GREEN]), **legend),
            shape=alt.Shape(
                "state:N", scale=alt.Scale(domain=_STATES, range=["square", "diamond"]), **legend
            ),
            tooltip=[alt.Tooltip("node:N", title="Node"), alt.Tooltip("result:N", title="Result")],
        )
    ]
    hint = "From the true source, farther nodes fall ill later."
    if timed and answer.start and len(points):
        far = np.array([0, points["x"].max()])
        due = pd.DataFrame({"x": far, "y": (answer.start.probable + np.mean(model.lag) + far) * milliseconds})
        layers.append(alt.Chart(due).mark_line(color=BLUE, strokeDash=[5, 3]).encode(across, upward))
        hint += " The dashed line is when each is due."
    title = heading(f"Arrival against distance from {leader}", hint)
    return alt.LayerChart(layer=layers, title=title, height=340)


def curve(answer: Answer) -> alt.LayerChart | None:
    """None where there are no candidates to count, or no results yet."""
    points = answer.investigation.curve or candidate_curve(answer.investigation)
    if len(points) < 2:
        return None
    return curve_chart(
        pd.DataFrame(points, columns=["step", "candidates"]),
        x="step",
        y="candidates",
        log_y=points[-1][1] > 0,
        title="Candidates left after each result",
        x_title="Results",
        y_title="Candidates",
    ).properties(height=240)
