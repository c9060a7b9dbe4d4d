"""What an investigation assumes, and the nodes that it watches."""

from dataclasses import replace

import streamlit as st

from engine import LAWS
from engine.graph.lengths import SCALE_FREE
from engine.settings import DEFAULT_NOISE, DEFAULT_STATIC
from sourceloc.investigations import investigation_setup, wording
from sourceloc.investigations.assumptions import Assumptions
from sourceloc.investigations.investigation import Investigation
from sourceloc.pages.investigate.open_investigation import change_button
from sourceloc.pages.widgets.text import escape
from sourceloc.reporting import Reporter

_LAWS = {
    "uniform": "Anywhere within the noise",
    "gaussian": "Within the noise, mostly near the weight",
    "gamma": "Without bounds, moderately (gamma)",
    "exponential": "Without bounds, widely (exponential)",
}


def ask_for_noise(investigation: Investigation | None, key: str) -> float:
    return st.number_input(
        "Noise",
        min_value=0.0,
        max_value=1.0,
        value=investigation.noise if investigation else DEFAULT_NOISE,
        step=0.05,
        format="%g",
        key=key,
        width=180,
        disabled=investigation is not None and investigation.weights in SCALE_FREE,
        help="How far a real delay may be from its edge's weight. At 0.2, an edge of 10 days takes 8 to 12. "
        "It plays no part where weights are flows or distances.",
    )


def edit_assumptions(investigation: Investigation) -> None:
    key = f"assumed_{investigation.revision}"

    def change(before: Investigation, report: Reporter) -> Investigation:
        noise, law, barred, prior = (
            st.session_state[f"{key}_{field}"] for field in ("noise", "law", "barred", "prior")
        )
        after = investigation_setup.assuming(before, Assumptions(noise=noise, law=law))
        after = investigation_setup.with_untestable(after, filter(str.strip, barred.splitlines()), report)
        return (
            investigation_setup.with_prior(after, prior.getvalue(), report, name=prior.name)
            if prior
            else after
        )

    with st.form(key, border=False):
        with st.container(horizontal=True):
            ask_for_noise(investigation, f"{key}_noise")
            st.selectbox(
                "How delays vary",
                list(LAWS),
                list(LAWS).index(investigation.law),
                format_func=lambda law: _LAWS.get(law, law),
                key=f"{key}_law",
                width=360,
                disabled=investigation.weights in SCALE_FREE,
            )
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
        change_button(st.form_submit_button, "Save", investigation, change, key="assume", type="primary")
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
