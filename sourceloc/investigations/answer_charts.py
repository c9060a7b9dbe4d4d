"""The two charts of an answer, for the page and for the report."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import altair as alt
import pandas as pd

from sourceloc.charts.curves import curve_chart
from sourceloc.charts.network_drawings import ranking_drawing
from sourceloc.charts.network_layout import Layout, lay_out
from sourceloc.investigations.answer import Answer, candidate_curve

_DRAWN_NODES = 150
_SHOWN_SCORES = 30
_MARKED = 20
"""Of the cases, and of the healthy nodes. More marks would hide the ranking."""


def layout_of(answer: Answer, tests: Sequence[Any]) -> Layout:
    """Of a large network: the part with the leading suspects, the next tests and the first cases."""
    leaders = [node for node, score in answer.ranking.top(_SHOWN_SCORES) if score > 0] if answer.cases else []
    cases, healthy = _marked(answer)
    focus = [*leaders[:5], *tests, *cases, *leaders, *healthy, *answer.investigation.sensors]
    layout = lay_out(answer.network, focus, _DRAWN_NODES)
    if len(cases) + len(healthy) == len(answer.observations):
        return layout
    marks = f"Of the {len(answer.observations):,} results, the first cases and some healthy nodes are marked."
    return replace(layout, caption=f"{layout.caption or ''} {marks}".strip())


def _marked(answer: Answer) -> tuple[list[Any], list[Any]]:
    """The first cases, and the healthy nodes that rank best."""
    cases = [seen.node for seen in sorted(answer.cases, key=lambda seen: seen.latest or 0)]
    healthy = sorted(
        (seen.node for seen in answer.observations if not seen.is_infected), key=answer.ranking.place
    )
    return cases[:_MARKED], healthy[:_MARKED]


def drawing(answer: Answer, layout: Layout, tests: Sequence[Any]) -> alt.LayerChart:
    ranking = answer.ranking
    if not answer.cases:
        scores, title = {}, "The network, with no case yet"
    else:
        scores = dict(ranking.top(len(layout.nodes)))
        title = "The larger a blue circle, the more probably it is the source"
    cases, healthy = _marked(answer)
    return ranking_drawing(
        layout,
        scores,
        title=title,
        score_title="Probability",
        infected=cases,
        healthy=healthy,
        suggested=tests,
        height=520,
    )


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
