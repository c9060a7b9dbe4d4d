"""The open investigation: its answer, worked out once for each revision, and changes to it."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from engine import SourcelocError
from sourceloc.charts.network_layout import Layout
from sourceloc.investigations import answer_charts, investigation_store
from sourceloc.investigations.answer import Answer
from sourceloc.investigations.investigation import Investigation
from sourceloc.investigations.investigation_rows import load_investigation
from sourceloc.pages.widgets.database import database
from sourceloc.pages.widgets.network_picker import stored_network
from sourceloc.pages.widgets.text import Notices, escape
from sourceloc.reporting import Reporter
from sourceloc.setting_names import with_labels

_WORKING = "Working out the answer. The first time, this also compiles the search."


def answer_to(name: str) -> Answer:
    investigation = load_investigation(database(), name, stored_network)
    return _answer(investigation.revision, investigation)


@st.cache_resource(max_entries=4, show_spinner=_WORKING)
def _answer(revision: str, _investigation: Investigation) -> Answer:
    return Answer(_investigation)


def next_tests(answer: Answer, count: int, now: str | None) -> list[Any]:
    return _next_tests(answer.investigation.revision, count, now, answer)


@st.cache_resource(max_entries=16, show_spinner=_WORKING)
def _next_tests(revision: str, count: int, now: str | None, _answer: Answer) -> list[Any]:
    return _answer.next_tests(count, now)


@st.cache_resource(max_entries=4, show_spinner="Drawing the network")
def layout_of(revision: str, tests: tuple[Any, ...], _answer: Answer) -> Layout:
    return answer_charts.layout_of(_answer, tests)


def change_button(
    button: Callable[..., Any],
    label: str,
    investigation: Investigation,
    change: Callable[[Investigation, Reporter], Investigation],
    *,
    key: str,
    **looks: Any,
) -> None:
    """A button that stores a change, with what came of it underneath.

    The change is made before the page runs again, so it is kept even if another user has just made one too.
    """
    outcome = f"{key}_outcome"

    def store() -> None:
        notices = Notices()
        try:
            with st.spinner("Saving"):
                investigation_store.update(
                    database(), investigation.name, lambda it: change(it, notices), stored_network
                )
        except SourcelocError as error:
            st.session_state[outcome] = error
        else:
            st.session_state[outcome] = notices.texts

    button(label, on_click=store, key=key, **looks)
    said = st.session_state.pop(outcome, [])
    if isinstance(said, SourcelocError):
        st.error(escape(with_labels(said)), icon=":material/error:")
    elif said:
        st.info(escape("\n".join(dict.fromkeys(said))))
