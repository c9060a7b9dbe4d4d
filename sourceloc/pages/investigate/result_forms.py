"""Entering results, typed or from a file, and taking them back."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from sourceloc.investigations import entries, example
from sourceloc.investigations.answer import Answer
from sourceloc.investigations.investigation import Investigation
from sourceloc.pages.investigate.open_investigation import change_button
from sourceloc.pages.investigate.results_file import bring_results, show_results_read
from sourceloc.pages.widgets.text import escape, show_errors
from sourceloc.reporting import Reporter

_INFECTED, _BY, _HEALTHY = "Fell ill then", "Ill by then", "Still healthy"


def enter_result(answer: Answer, tests: Sequence[Any], picked: Any = None) -> None:
    """A form for one result, filled in with the `picked` node or else the first suggested one."""
    investigation, clock = answer.investigation, answer.clock
    chosen = [*tests] if picked is None else [picked]
    suggested = str(chosen[0]) if chosen else ""
    key = f"result_{investigation.revision}_{suggested}"

    def change(before: Investigation, notices: Reporter) -> Investigation:
        node, status, time = (st.session_state[f"{key}_{field}"] for field in ("node", "status", "time"))
        if status == _BY:
            after = entries.with_result(before, node, "infected", latest=time)
        else:
            after = entries.with_result(before, node, "healthy" if status == _HEALTHY else "infected", time)
        notices.understood(*after.entries[-1].notes[1:])
        return after

    with st.form(key, border=False):
        node, time = st.columns(2)
        node.text_input("Node", suggested, key=f"{key}_node")
        hint = "a date or a number" if clock.now is None else f"like {clock.format(clock.now)}"
        time.text_input("When", placeholder=hint, key=f"{key}_time")
        st.radio(
            "Result",
            [_INFECTED, _BY, _HEALTHY],
            index=int(answer.model.answers == "status"),
            horizontal=True,
            key=f"{key}_status",
            help=f"Choose *{_BY}* if the test was positive and you do not know since when.",
        )
        change_button(
            st.form_submit_button, "Enter result", investigation, change, key="tell", type="primary"
        )
    if chosen and example.is_example(investigation):
        change_button(
            st.button,
            "Take the result from the simulation",
            investigation,
            lambda before, _: example.with_test(before, chosen[0]),
            key="simulate",
            icon=":material/science:",
        )
    if investigation.entries:
        last = investigation.entries[-1]
        st.caption(escape(f"Entry {last.number}: {last.notes[0]}"))
        _undo_button(investigation, last.number, "undo")


def _undo_button(investigation: Investigation, number: int, key: str) -> None:
    change_button(
        st.button,
        f"Undo entry {number}",
        investigation,
        lambda before, _: entries.without_entry(before, number),
        key=key,
        icon=":material/undo:",
    )


def add_file(investigation: Investigation) -> None:
    key, read = f"more_{investigation.revision}", None
    upload, options = bring_results("More results", key)
    if upload is not None:
        with show_errors():
            read = show_results_read(
                key, upload, lambda: entries.read_file(investigation, upload.data, options, upload.name)
            )

    def change(before: Investigation, notices: Reporter) -> Investigation:
        assert upload is not None
        after = entries.with_file(before, upload.data, options, upload.name)
        notices.understood(*after.entries[-1].notes)
        return after

    change_button(
        st.button,
        "Add these results",
        investigation,
        change,
        key="add",
        type="primary",
        disabled=read is None,
    )


def undo_any(investigation: Investigation) -> None:
    numbers = [entry.number for entry in reversed(investigation.entries)]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _undo_button(investigation, st.selectbox("Entry", numbers, width=120), "undo_any")
