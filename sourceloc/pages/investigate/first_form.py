"""The form that begins an investigation."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import streamlit as st

from datasets import Observations, read_places
from sourceloc.investigations import entries, investigation_setup, investigation_store
from sourceloc.investigations.case_options import CaseOptions
from sourceloc.investigations.investigation import Investigation
from sourceloc.networks.named_network import NamedNetwork, with_places
from sourceloc.pages.investigate.model_questions import ask_about_model, chosen_changes
from sourceloc.pages.investigate.results_file import bring_results, show_results_read
from sourceloc.pages.widgets.database import database
from sourceloc.pages.widgets.file_input import Brought, bring_file
from sourceloc.pages.widgets.file_reading import show_reading, show_understood
from sourceloc.pages.widgets.network_picker import pick_network
from sourceloc.pages.widgets.role_picker import chosen_roles
from sourceloc.pages.widgets.text import show_errors
from sourceloc.setting_names import LABELS

_NO_NETWORK = "Choose a network first. With no case yet, you can begin and plan which nodes to watch."
_UNANSWERED = "You can begin once the cases are read and any question above is answered."


def ask_for_investigation() -> Investigation | None:
    """Draw the form, and return the investigation once it is stored."""
    left, right = st.columns(2, gap="large")
    below = st.container()
    with left:
        st.subheader("1. The network")
        alone = st.toggle("I have no network, but my cases have coordinates", key="first_alone")
        if alone:
            neighbours = st.number_input(
                LABELS["neighbours"],
                1,
                value=None,
                placeholder="6",
                key="first_neighbours",
                help="Each place is joined to this many nearest ones.",
            )
        else:
            picked = pick_network("investigate", sources=("Upload", "Stored", "Built-in"), meanings=True)
            named = _with_places(picked.loaded) if picked else None
    draft = None
    with right, show_errors():
        st.subheader("2. The cases so far")
        upload, options = bring_results("Results file" + " (optional)" * (not alone), "first")
        if upload and (alone or named):
            draft = _with_cases(upload, options, neighbours if alone else named, left, below)
        elif not alone and named:
            draft = _begun(named, options, below)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input("Name", placeholder="The network's, unless you give one", width=320)
        pressed = st.button("Begin", type="primary", disabled=draft is None)
    if draft is None:
        st.caption(_UNANSWERED if alone or named else _NO_NETWORK)
    elif pressed:
        with show_errors(), st.spinner("Saving"):
            if name.strip():
                return investigation_store.create(database(), replace(draft, name=name.strip()))
            return investigation_store.create_copy(database(), replace(draft, name=Path(draft.name).stem))
    return None


def _begun(named: NamedNetwork, options: CaseOptions, below: Any) -> Investigation:
    """With no result yet. What is assumed is asked `below`, and decides whether results may conflict."""
    blank = entries.with_scale(investigation_setup.begin(named.name, named), options)
    key = f"first_model_{blank.model.weights}"
    with below:
        st.subheader("3. What you know of the spread")
        ask_about_model(blank, key)
    return investigation_setup.with_model(blank, chosen_changes(blank, key))


def _with_places(named: NamedNetwork) -> NamedNetwork | None:
    with st.expander("Coordinates (optional)"):
        upload = bring_file(
            "Table of places", key="first_places", help="Nodes with latitude and longitude, or x and y."
        )
    if upload is None:
        return named
    key = f"first_places_{upload.file_id}"
    options = chosen_roles(key, None, ()) | {"decimal": st.session_state.get(f"{key}_decimal")}
    places = show_reading(
        lambda: read_places(upload.data, named.network, name=upload.name, **options), key, key
    )
    return None if places is None else with_places(named, places)


def _with_cases(
    upload: Brought, options: CaseOptions, network: NamedNetwork | int | None, side: Any, below: Any
) -> Investigation | None:
    """A number for the `network` is the neighbours in one to be built, and described at the `side`."""
    begun: Investigation | None = None

    def read() -> Observations:
        nonlocal begun
        if isinstance(network, NamedNetwork):
            begun = _begun(network, options, below)
            return entries.read_file(begun, upload.data, options, upload.name)
        built = investigation_setup.network_of_cases(upload.data, options, network, name=upload.name)
        begun = _begun(built, options, below)
        with side:
            show_understood(*begun.notes)
        return entries.read_file(begun, upload.data, replace(options, skip_unknown=True), upload.name)

    found = show_results_read("first", upload, read)
    return None if begun is None or found is None else entries.with_entry(begun, found, found.reading.summary)
