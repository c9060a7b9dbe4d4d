"""What an investigation assumes, and the nodes that it watches."""

from dataclasses import replace

import streamlit as st

from engine.settings import DEFAULT_STATIC
from sourceloc.investigations import investigation_setup, wording
from sourceloc.investigations.investigation import Investigation
from sourceloc.pages.investigate.model_questions import ask_about_model, chosen_changes
from sourceloc.pages.investigate.open_investigation import change_button
from sourceloc.pages.widgets.text import escape
from sourceloc.reporting import Reporter


def edit_model(investigation: Investigation) -> None:
    key = f"model_{investigation.revision}"

    def change(before: Investigation, report: Reporter) -> Investigation:
        changes = chosen_changes(investigation, key)
        # An empty field goes back to the default.
        return investigation_setup.with_model(replace(before, confidence=None), changes)

    with st.form(key, border=False):
        ask_about_model(investigation, key)
        change_button(st.form_submit_button, "Save", investigation, change, key="assume", type="primary")


def edit_nodes(investigation: Investigation) -> None:
    """The prior, and the nodes that cannot be tested."""
    key = f"nodes_{investigation.revision}"

    def change(before: Investigation, report: Reporter) -> Investigation:
        barred, prior = (st.session_state[f"{key}_{field}"] for field in ("barred", "prior"))
        after = investigation_setup.with_untestable(before, filter(str.strip, barred.splitlines()), report)
        if prior is None:
            return after
        return investigation_setup.with_prior(after, prior.getvalue(), report, name=prior.name)

    with st.form(key, border=False):
        st.text_area(
            "Nodes that cannot be tested, one a line",
            "\n".join(map(str, investigation.untestable)),
            key=f"{key}_barred",
        )
        st.file_uploader(
            "Prior file",
            key=f"{key}_prior",
            help="A table of nodes and how likely each was to be the source beforehand, such as its "
            "population. A node that is left out is ruled out.",
        )
        change_button(st.form_submit_button, "Keep these", investigation, change, key="nodes")
    if investigation.prior:
        label = f"Drop the prior of {len(investigation.prior):,} nodes"
        change_button(st.button, label, investigation, lambda it, _: replace(it, prior=None), key="no_prior")


def plan_sensors(investigation: Investigation) -> None:
    def change(before: Investigation, report: Reporter) -> Investigation:
        return investigation_setup.with_sensors(before, st.session_state["static_sensors"], report)

    st.caption(
        "Static sensors are nodes that you watch all the time, so that an outbreak is noticed and its first "
        "cases say the most about the source."
    )
    with st.form("sensors", border=False):
        st.text_input("How many, as a count or a share", DEFAULT_STATIC, key="static_sensors", width=260)
        change_button(st.form_submit_button, "Plan static sensors", investigation, change, key="plan")
    st.markdown(escape("\n".join(wording.plans(investigation))))
