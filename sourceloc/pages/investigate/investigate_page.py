"""Trace the user's own outbreak: begin an investigation, enter results, and come back to it later."""

import streamlit as st

from sourceloc.investigations import example, investigation_store
from sourceloc.pages.investigate.downloads import offer_downloads
from sourceloc.pages.investigate.findings import show_findings
from sourceloc.pages.investigate.first_form import ask_for_investigation
from sourceloc.pages.investigate.open_investigation import answer_to
from sourceloc.pages.widgets.database import database
from sourceloc.pages.widgets.text import escape, show_errors
from storage.repositories.investigations import delete_investigation, list_investigations

# The address names the open investigation, so that a reload or a bookmark comes back to it.
OPENED, NEW = "investigation", "new"
# The form that begins one is long, and Streamlit would stay scrolled down, past the answer.
TO_THE_TOP = '<script>document.querySelector("[data-testid=stMain]").scrollTo(0, 0)</script>'


def go_to(parameter: str, value: str = "") -> None:
    st.query_params.from_dict({parameter: value})


@st.dialog("Delete for good?")
def confirm_deletion(name: str) -> None:
    st.write(f"This deletes {escape(name)}, with all its results. Its network is kept.")
    if st.button("Yes, delete", type="primary"):
        with show_errors():
            delete_investigation(database(), name)
            st.query_params.clear()
            st.rerun()


def show_beginning(names: list[str]) -> None:
    st.markdown("Bring a network and a few dated cases. Learn where it started, and whom to test next.")
    if names:
        st.button("Back", icon=":material/arrow_back:", on_click=st.query_params.clear)
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        if st.button("Open the simulated example", icon=":material/science:"):
            go_to(OPENED, investigation_store.create_copy(database(), example.investigation()).name)
            st.rerun()
        st.caption(example.STORY)
    if begun := ask_for_investigation():
        go_to(OPENED, begun.name)
        st.rerun()


def show_investigation(names: list[str]) -> None:
    asked = st.query_params.get(OPENED)
    if asked is not None and asked not in names:
        st.warning(f"There is no investigation {escape(asked)}. This is the one that changed last.")
    name = st.session_state["opened_investigation"] = asked if asked in names else names[0]
    st.query_params[OPENED] = name
    bar = st.container(horizontal=True, vertical_alignment="bottom")
    bar.selectbox(
        "Investigation",
        sorted(names),
        key="opened_investigation",
        on_change=lambda: go_to(OPENED, st.session_state["opened_investigation"]),
        label_visibility="collapsed",
        width=420,
    )
    bar.button("New", icon=":material/add:", on_click=go_to, args=(NEW,))
    exports = bar.popover("Export", icon=":material/download:")
    if bar.button("Delete", icon=":material/delete:"):
        confirm_deletion(name)
    bar.html(TO_THE_TOP, width="content", unsafe_allow_javascript=True)
    with answer_to(name) as answer:
        tests = show_findings(answer)
        with exports:
            offer_downloads(answer, tests)


st.title("Investigate")
stored = [row["name"] for row in list_investigations(database())]
if stored and NEW not in st.query_params:
    show_investigation(stored)
else:
    show_beginning(stored)
