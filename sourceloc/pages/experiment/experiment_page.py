"""Run experiments, and reopen, compare, download, delete and replay them."""

import pandas as pd
import streamlit as st

from sourceloc.experiments.experiment_runner import mixed_notice
from sourceloc.pages.experiment.experiment_form import NOTICES_STATE, ask_for_experiment
from sourceloc.pages.experiment.outcomes import offer_downloads, show_outcomes
from sourceloc.pages.experiment.run_replay import show_stored_run
from sourceloc.pages.widgets.database import database
from sourceloc.pages.widgets.job_progress import show_progress
from sourceloc.pages.widgets.text import escape, show_errors
from storage.repositories.experiments import delete_experiment, list_experiments

# The address names the open experiments, so that a reload or a bookmark comes back to them.
PARAMETER = "experiment"


def choose(stored: pd.DataFrame) -> list[int]:
    labels = {
        int(row.experiment_id): f"{row.experiment_id}: {f'{row.name}, ' if pd.notna(row.name) else ''}"
        f"{row.network}, {row.epidemics:,} epidemics, {row.created:%d %b}"
        for row in stored.itertuples()
    }
    asked = [number for number in labels if str(number) in st.query_params.get_all(PARAMETER)]
    kept = st.session_state.get("opened")
    if kept is None or not set(kept) <= set(labels):
        st.session_state["opened"] = asked or list(labels)[:1]
    return st.multiselect(
        "Open one experiment, or several to compare them",
        list(labels),
        format_func=labels.__getitem__,
        key="opened",
        on_change=lambda: remember(st.session_state["opened"]),
    )


def remember(experiment_ids: list[int]) -> None:
    st.query_params[PARAMETER] = list(map(str, experiment_ids))


def describe(number: int) -> str:
    """The settings that all of an experiment's methods share."""
    db = database()
    network, seed = db.rows("SELECT network, seed FROM experiments WHERE experiment_id = ?", [number])[0]
    arms = db.query(
        """SELECT noise, nullif(departures, '') AS model, confidence, rule,
            static AS "static sensors", placement, coalesce(budget, 'none') AS budget,
            coalesce(printf('%g', delay), 'one time unit') AS "time between tests"
        FROM arms WHERE experiment_id = ?""",
        [number],
    )
    shared = [
        f"{name}: {values.iloc[0]}"
        for name, values in arms.items()
        if values.nunique(False) == 1 and values.notna().all()
    ]
    return " · ".join([f"Experiment {number} on {network}", *shared, f"seed: {seed}"])


@st.dialog("Delete for good?")
def confirm_deletion(experiment_ids: list[int]) -> None:
    numbers = " and ".join(map(str, experiment_ids))
    st.write(f"This deletes experiment {numbers}, with every run. Networks are kept.")
    if st.button("Yes, delete", type="primary"):
        with show_errors():
            for number in experiment_ids:
                delete_experiment(database(), number)
            remember([])
            st.rerun()


st.title("Experiment")
st.markdown("Simulate many epidemics on one network, and see which way of choosing tests needs the fewest.")

# A new key folds the form away once its experiment has started.
started = st.session_state.get("started")
with st.expander("New experiment", expanded=PARAMETER not in st.query_params, key=f"form_{started}"):
    number = ask_for_experiment()
if number is not None:
    st.session_state.update(started=number, opened=[number], view="Results")
    remember([number])
    st.rerun()

stored = list_experiments(database())
if unknown := set(st.query_params.get_all(PARAMETER)) - set(map(str, stored["experiment_id"])):
    st.warning(f"There is no experiment {escape(' or '.join(sorted(unknown)))}. It may have been deleted.")
if stored.empty:
    st.caption("Results appear here, and are kept for later. The settings above are a good start.")
    st.stop()

with st.container(horizontal=True, vertical_alignment="bottom"):
    opened = sorted(choose(stored))
    if opened:
        offer_downloads(opened)
        if st.button("Delete", icon=":material/delete:"):
            confirm_deletion(opened)
if opened:
    st.caption("  \n".join(escape(describe(number)) for number in opened))
    mixed = stored[stored["experiment_id"].isin(opened) & stored["continued_by"].notna()]
    for row in mixed.itertuples():
        st.warning(escape(mixed_notice(row.experiment_id, row.version, row.continued_by)))
    for number in opened:
        for notice in st.session_state.get(NOTICES_STATE, {}).get(number, ()):
            st.info(escape(notice))
    results, replay = st.tabs(["Results", "Replay a run"], key="view", on_change="rerun")
    with results:
        if results.open:
            show_progress(opened, "experiment", partial=lambda: show_outcomes(opened))
    with replay:
        if replay.open:
            show_stored_run(opened)
