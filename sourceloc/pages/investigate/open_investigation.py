"""The open investigation: its answer, worked out once for each revision, and changes to it."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import streamlit as st

from engine import SourcelocError
from sourceloc.charts.outbreak.picture import MOST_NODES, Ground
from sourceloc.investigations import answer_picture, investigation_store
from sourceloc.investigations.answer import SIMULATING, Answer
from sourceloc.investigations.first_use import working_on
from sourceloc.investigations.investigation import Investigation
from sourceloc.investigations.investigation_rows import load_investigation
from sourceloc.pages.widgets.database import database
from sourceloc.pages.widgets.network_picker import stored_network
from sourceloc.pages.widgets.text import Notices, escape
from sourceloc.reporting import Reporter
from sourceloc.setting_names import with_labels

T = TypeVar("T")
_BAR_AFTER = 0.5


@contextmanager
def answer_to(name: str) -> Iterator[Answer]:
    """Each visitor has their own, since threads may not share a search."""
    investigation = load_investigation(database(), name, stored_network)
    with working_on(investigation):
        if st.session_state.get("worked_out", {}).get("revision") != investigation.revision:
            answer = Answer(investigation, progress=_show_progress)
            st.session_state["worked_out"] = {"revision": investigation.revision, "answer": answer}
        yield st.session_state["worked_out"]["answer"]


def once(key: object, work: Callable[[], T], doing: str) -> T:
    """What `work` gives, kept under `key` until the investigation changes."""
    kept = st.session_state["worked_out"]
    if key not in kept:
        with st.spinner(doing):
            bar = st.empty()
            st.session_state["progress_bar"] = bar, time.monotonic() + _BAR_AFTER
            try:
                kept[key] = work()
            finally:
                del st.session_state["progress_bar"]
            bar.empty()
    return kept[key]


def _show_progress(done: int, total: int) -> None:
    bar, due = st.session_state.get("progress_bar", (None, None))
    if bar is not None and time.monotonic() >= due:
        bar.progress(min(done / max(total, 1), 1.0), SIMULATING)


def ground_of(answer: Answer, tests: list[Any]) -> Ground:
    network = answer.network
    focus = None if len(network) <= MOST_NODES else (answer.investigation.revision, *tests)
    return _ground(network.fingerprint, hash(tuple((network.places or {}).items())), focus, answer, tests)


@st.cache_resource(max_entries=4, show_spinner="Drawing the network")
def _ground(network_id: str, places: int, focus: object, _answer: Answer, _tests: list[Any]) -> Ground:
    return answer_picture.ground_of(_answer, _tests)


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
