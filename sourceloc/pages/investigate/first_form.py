"""The form that begins an investigation."""

from dataclasses import replace
from pathlib import Path

import streamlit as st

from sourceloc.investigations import entries, investigation_setup, investigation_store
from sourceloc.investigations.assumptions import Assumptions
from sourceloc.investigations.investigation import Investigation
from sourceloc.pages.investigate.assumptions_form import ask_for_noise
from sourceloc.pages.investigate.case_options_form import RESULTS_HELP, ask_for_case_options
from sourceloc.pages.widgets.database import database
from sourceloc.pages.widgets.network_picker import pick_network, show_understood
from sourceloc.pages.widgets.text import show_errors


def ask_for_investigation() -> Investigation | None:
    """Draw the form, and return the investigation once it is stored."""
    left, right = st.columns(2, gap="large")
    with left:
        st.subheader("1. The network")
        picked = pick_network("investigate", sources=("Upload", "Stored", "Built-in"), meanings=True)
    draft = None
    with right, show_errors():
        st.subheader("2. The cases so far")
        upload = st.file_uploader("Results file (optional)", key="first_results", help=RESULTS_HELP)
        options = ask_for_case_options("first")
        if picked:
            begun = entries.with_scale(investigation_setup.begin(picked.name, picked.loaded), options)
            if upload:
                begun = entries.with_file(begun, upload.getvalue(), options, upload.name)
                show_understood(*begun.entries[-1].notes)
            draft = begun
    st.subheader("3. Begin")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input("Name", placeholder="The network's, unless you give one", width=320)
        noise = ask_for_noise(draft, "first_noise")
        pressed = st.button("Begin", type="primary", disabled=draft is None)
    if draft is None:
        st.caption("Choose a network first. With no case yet, you can begin and plan which nodes to watch.")
    elif pressed:
        with show_errors(), st.spinner("Saving"):
            draft = investigation_setup.assuming(draft, Assumptions(noise=noise))
            if name.strip():
                return investigation_store.create(database(), replace(draft, name=name.strip()))
            return investigation_store.create_copy(database(), replace(draft, name=Path(draft.name).stem))
    return None
