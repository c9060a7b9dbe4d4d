"""A search replayed on a drawing of its network."""

import pandas as pd
import streamlit as st

from sourceloc.charts.curves import curve_chart
from sourceloc.charts.network_drawings import search_drawing
from sourceloc.charts.network_layout import Layout
from sourceloc.experiments.replay import Replay
from sourceloc.pages.widgets.figure import show_chart
from sourceloc.pages.widgets.text import escape

_CANDIDATES = "Candidates", "Nodes that could still be the source."
_SHORTLIST = "Shortlist", "The fewest nodes that hold 90% of the probability."


@st.fragment
def show_replay(
    replay: Replay, layout: Layout, key: str, readings_sql: str | None = None, steps_sql: str | None = None
) -> None:
    """The slider reruns this function alone, and it only draws what it was given."""
    picture, story = st.columns([5, 2], gap="large")
    with picture:
        step = _pick_step(len(replay.frames) - 1, key)
        frame = replay.frames[step]
        infected = replay.infected(step)
        drawing = search_drawing(
            layout,
            title=replay.narrate(step),
            infected=layout.nodes["name"][infected[layout.nodes["index"]]],
            candidates=frame.candidates,
            static=replay.static_sensors,
            dynamic=replay.dynamic_sensors(step),
            sources=replay.sources,
            shortlisted=frame.leader is not None,
            height=430,
        )
        show_chart(drawing, readings_sql, key=f"{key}_drawing", caption=layout.caption)
    with story:
        counted, meaning = _SHORTLIST if frame.leader else _CANDIDATES
        with st.container(horizontal=True):
            st.metric(counted, f"{len(frame.candidates):,}", help=meaning)
            st.metric("Tests", len(replay.dynamic_sensors(step)), help="Dynamic sensors placed so far.")
            st.metric("Infected", f"{infected.mean():.0%}", help="The share of all nodes.")
        sizes = pd.DataFrame({"candidates": [len(each.candidates) for each in replay.frames]}).reset_index()
        curve = curve_chart(
            sizes,
            x="index",
            y="candidates",
            log_y=True,
            title=f"{counted} after each step",
            x_title="Step",
            y_title=counted,
            mark=step,
        )
        show_chart(curve.properties(height=210), steps_sql, key=f"{key}_curve")
        truth = f"source, node {escape(replay.source)}, is"
        if replay.later_sources:
            truth = f"sources, nodes {escape(', '.join(map(str, replay.sources)))}, are"
        st.caption(
            "A **sensor** tells whether a node is infected, and since when. **Static** ones wait for an "
            "outbreak; **dynamic** ones are the tests chosen during it. The search sees only these readings. "
            f"The true {truth} marked for you alone."
        )


def _pick_step(last: int, key: str) -> int:
    if last == 0:
        return 0
    state = f"{key}_step"

    def move(by: int) -> None:
        st.session_state[state] = min(last, max(0, st.session_state[state] + by))

    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        step = st.slider("Step", 0, last, key=state, format="Step %d", label_visibility="collapsed")
        with st.container(horizontal=True, width="content"):
            st.button("Back", key=f"{key}_back", on_click=move, args=(-1,), disabled=step == 0)
            st.button(
                "Next step",
                key=f"{key}_next",
                on_click=move,
                args=(1,),
                disabled=step == last,
                type="primary",
            )
    return step
