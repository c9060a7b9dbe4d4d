"""The Studies page: run a study in a process of its own, and watch its figures fill in."""

from collections.abc import Collection
from functools import partial

import streamlit as st

from sourceloc import exports
from sourceloc.execution import jobs
from sourceloc.pages.widgets.database import database
from sourceloc.pages.widgets.figure import grid, show_chart, show_query
from sourceloc.pages.widgets.job_progress import show_bar
from sourceloc.pages.widgets.text import escape, show_errors
from sourceloc.studies.definitions import STUDIES
from sourceloc.studies.shipped_results import ShippedResults, shipped_results
from sourceloc.studies.study import FULL, POOLED, QUICK, Sample
from sourceloc.studies.study_export import to_html
from sourceloc.studies.study_results import Results, cell, heading, load_results
from sourceloc.studies.study_runner import run_studies
from storage.repositories.studies import load_statuses

# One job for all studies: they share experiments, and each uses every core.
JOB = "studies"
POLL_SECONDS = 4.0
SHIPPED = "Shipped with the program: the full results that its manual quotes"
SAMPLES = {sample.name: sample for sample in (QUICK, FULL)}

db = database()


def running() -> bool:
    job = jobs.find_job(db, JOB)
    return job is not None and job.status == "running"


def start(names: list[str], sample: Sample) -> None:
    with show_errors():
        jobs.start_job(db, JOB, run_studies, names=names, quick=sample.smaller)


def recall(key: str, choices: Collection[str], default: str) -> None:
    """Start a widget from the address, so that a reload comes back to the same results."""
    asked = st.query_params.get(key)
    st.session_state.setdefault(key, asked if asked in choices else default)


def show_job(complete: bool) -> None:
    job = jobs.find_job(db, JOB)
    if job is None:
        return
    if job.status == "running":
        text = f"{job.label}, {job.done:,} of {job.total:,}" if job.total else job.label
        show_bar(job.done / (job.total or 1), text, JOB, lambda: jobs.cancel_job(db, JOB))
        st.caption("You can close this page: the study goes on.")
    elif job.status == "interrupted" and not complete:
        st.warning(f"The last run did not finish. {escape(job.error or '')} What it stored is kept.")
    if job.notices and not complete:
        with st.expander("Notices", type="compact"):
            st.text("\n".join(job.notices))


def show_results(name: str, sample: Sample, results: Results) -> None:
    for notice in results.notices:
        st.warning(escape(notice))
    for place, (figure, data) in zip(grid(len(results.figures)), results.figures, strict=True):
        with place:
            show_chart(figure.chart(data, results.subtitle), figure.sql, key=f"{name}_{figure.name}")
    if not len(results.summary):
        return
    st.caption(escape("\n".join(results.key)))
    st.markdown("**The means**")
    # Styled numbers, since columns of text would sort 10% before 2%.
    styled = results.summary.style.format({column: partial(cell, column) for column in results.summary})
    headings = {column: heading(column) for column in results.summary}
    st.dataframe(styled, column_config=headings, hide_index=True, placeholder="")
    st.caption(escape(results.columns_key))
    show_query(results.summary_sql, "table", key=f"{name}_summary")
    with st.container(horizontal=True):
        for label, data_of, suffix in (
            ("Download the means", lambda: exports.to_csv(results.summary), "csv"),
            ("Download as one page", lambda: to_html(name, sample, results), "html"),
        ):
            st.download_button(
                label, data_of, f"{name}.{suffix}", on_click="ignore", icon=":material/download:"
            )


def show_shipped(shipped: ShippedResults) -> None:
    st.markdown(shipped.before)
    for place, (title, file) in zip(grid(len(shipped.pictures)), shipped.pictures.items(), strict=True):
        place.image(file.read_text(encoding="utf-8"), alt=title)
    st.markdown(shipped.after)
    with st.expander("How these were made, and what the words mean", type="compact"):
        st.markdown(shipped.terms)


st.title("Studies")
st.markdown("The first six repeat the paper's experiments. The others answer questions that it leaves open.")

statuses = load_statuses(db)
recall("study", STUDIES, "gains")
recall("sample", SAMPLES, FULL.name if any(size == FULL.name for _, size in statuses) else QUICK.name)
titles = {
    known: escape(f"{number}. {study.title}") for number, (known, study) in enumerate(STUDIES.items(), 1)
}
st.pills(
    "Study",
    list(STUDIES),
    format_func=titles.__getitem__,
    required=True,
    key="study",
    label_visibility="collapsed",
)
name: str = st.session_state["study"]
study = STUDIES[name]
was_running = running()

with st.container(border=True):
    st.markdown(f"**{escape(study.title)}.** {escape(study.description)}")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.segmented_control(
            "Sample",
            list(SAMPLES),
            format_func=lambda size: f"{size.capitalize()} sample",
            required=True,
            key="sample",
            label_visibility="collapsed",
        )
        sample = SAMPLES[st.session_state["sample"]]
        status = statuses.get((name, sample.name))
        complete = status is not None and status.finished and not status.left_out
        label = "Finished" if complete else "Carry on" if status and not was_running else "Run this study"
        st.button(
            label, type="primary", disabled=was_running or complete, on_click=start, args=([name], sample)
        )
        st.button("Run all studies", disabled=was_running, on_click=start, args=(list(STUDIES), sample))
    cost = "a few minutes" if sample.smaller else "under an hour"
    st.caption(
        escape(f"{study.part_of(sample)} All the studies together take {cost}; stored runs are reused.")
    )
st.query_params.update(study=name, sample=sample.name)

network = POOLED
if study.pools and status:
    choices = [POOLED, *(known for known in study.networks if known not in status.left_out)]
    network = st.pills("Network", choices, default=POOLED, required=True)


@st.fragment(run_every=POLL_SECONDS if was_running else None)
def watch() -> None:
    with show_errors():
        if running() != was_running:
            st.rerun()
        with st.container():
            show_job(complete)
        shipped = shipped_results(name)
        if results := load_results(db, name, sample, network):
            show_results(name, sample, results)
            if shipped:
                with st.expander(SHIPPED):
                    show_shipped(shipped)
            return
        if not was_running:
            st.info(f"You have no results on the {sample.name} sample yet. Run it, and they appear here.")
        if shipped:
            with st.container(border=True):
                st.markdown(
                    f"**{SHIPPED}.** They were not computed on this computer, and SQL cannot see them."
                )
                show_shipped(shipped)


watch()
