"""Work that runs in a process of its own: how far it is, and buttons to cancel and resume it."""

from collections.abc import Callable, Iterable, Sequence

import streamlit as st

from sourceloc.experiments import experiment_jobs
from sourceloc.experiments.experiment_runner import version_conflict
from sourceloc.pages.widgets.database import database
from sourceloc.pages.widgets.text import escape, show_errors
from sourceloc.reporting import COMPILING
from storage.repositories.experiments import load_request

_POLL_SECONDS = 1.5


def show_progress(experiment_ids: Sequence[int], key: str, partial: Callable[[], None] | None = None) -> None:
    """A bar for each running experiment, and a way to resume each interrupted one.

    `partial` draws the results so far, again and again while anything runs. The whole page reruns at the end.
    """
    db = database()

    def statuses() -> dict[int, str]:
        return {number: experiment_jobs.experiment_status(db, number) for number in experiment_ids}

    at_first = statuses()

    @st.fragment(run_every=_POLL_SECONDS if "running" in at_first.values() else None)
    def watch() -> None:
        with show_errors():
            if statuses() != at_first:
                st.rerun()
            with st.container():
                for number, status in at_first.items():
                    if status != "finished":
                        _show_unfinished(number, status, f"{key}_{number}")
                    elif job := experiment_jobs.experiment_job(db, number):
                        _show_notices(notice for notice in job.notices if notice != COMPILING)
            if partial:
                partial()

    watch()


def show_bar(fraction: float, text: str, key: str, cancel: Callable[[], object]) -> None:
    """A progress bar with a Cancel button. `text` is plain text."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.progress(min(1.0, fraction), text=escape(text))
        if st.button("Cancel", key=f"{key}_cancel", icon=":material/stop_circle:"):
            with st.spinner("Stopping"):
                cancel()
            st.rerun()


def _show_notices(notices: Iterable[str]) -> None:
    if text := " ".join(notices):
        st.caption(escape(text))


def _show_unfinished(number: int, status: str, key: str) -> None:
    db = database()
    query = "SELECT runs_stored, runs_planned, reason FROM experiments WHERE experiment_id = ?"
    stored, planned, reason = db.rows(query, [number])[0]
    job = experiment_jobs.experiment_job(db, number)
    if status == "running":
        text = f"Experiment {number}: {stored:,} of {planned:,} runs stored"
        fraction = stored / planned
        if job and job.total and not stored:
            text, fraction = (
                f"Experiment {number}: {job.label}, {job.done:,} of {job.total:,}",
                job.done / job.total,
            )
        show_bar(fraction, text, key, lambda: experiment_jobs.cancel_experiment(db, number))
        _show_notices([*(job.notices if job else ()), "You can close this page: the experiment goes on."])
        return
    cause = (job.error if job else None) or reason
    st.warning(
        f"Experiment {number} was interrupted after {stored:,} of {planned:,} runs. What was stored is kept."
        + (f" Reason: {escape(cause)}" if cause else "")
    )
    if conflict := version_conflict(load_request(db, number)):
        st.info(escape(f"{conflict} If you finish it all the same, it is marked as mixed."))
    label = "Finish it all the same" if conflict else "Resume"
    if st.button(label, key=f"{key}_resume", type="primary", icon=":material/play_arrow:"):
        experiment_jobs.start_experiment(db, number, mix_versions=bool(conflict))
        st.rerun()
