"""Choosing a stored run and replaying it."""

from collections.abc import Sequence

import streamlit as st

from sourceloc.charts.experiment_charts import name_arms
from sourceloc.charts.network_layout import Layout, lay_out
from sourceloc.experiments import load_run
from sourceloc.experiments.replay import Replay, replay_search
from sourceloc.pages.experiment.chart_queries import search_queries, summary_query
from sourceloc.pages.widgets.database import database
from sourceloc.pages.widgets.replay_player import show_replay


def show_stored_run(experiment_ids: Sequence[int]) -> None:
    db = database()
    arms = name_arms(db.query(summary_query(experiment_ids)))
    if arms.empty:
        st.caption("No run is stored yet.")
        return
    methods = {row.method: [int(row.experiment_id), int(row.arm)] for row in arms.itertuples()}
    left, right = st.columns(2)
    arm = methods[left.selectbox("Method", list(methods), key="replay_method")]
    numbers, hardest = db.rows(
        "SELECT max(epidemic), arg_max(epidemic, (dynamic_sensors, -epidemic)) FROM runs "
        "WHERE experiment_id = ? AND arm = ?",
        arm,
    )[0]
    epidemic = right.number_input(
        "Epidemic",
        min_value=0,
        max_value=numbers,
        key=f"replay_epidemic_{arm[0]}",
        help="Numbered from 0. Change the method alone to see the same outbreak searched another way.",
    )
    right.caption(f"Epidemic {hardest} took this method the most tests.")
    found = db.rows(
        "SELECT run_id, * FROM runs WHERE experiment_id = ? AND arm = ? AND epidemic = ?",
        [*arm, epidemic],
    )
    if not found:
        st.info("This epidemic has not been run yet. Choose another.")
        return
    run_id = found[0][0]
    replay, layout = _replay(run_id, found[0])
    with st.container(border=True):
        show_replay(replay, layout, f"run_{run_id}", *search_queries(run_id))


# The run's row is part of the key, since another database may use the same number.
@st.cache_resource(max_entries=8, show_spinner="Retracing the search")
def _replay(run_id: int, row: object) -> tuple[Replay, Layout]:
    run = load_run(database(), run_id)
    replay = replay_search(run.network, run.epidemic, run.static_sensors, run.steps, run.localizer())
    return replay, lay_out(run.network, replay.focus())
