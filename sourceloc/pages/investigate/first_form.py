"""The form that begins an investigation."""

from copy import copy
from dataclasses import replace
from pathlib import Path
from typing import Any

import streamlit as st

from datasets import DataError, read_places
from sourceloc.investigations import entries, investigation_setup, investigation_store
from sourceloc.investigations.case_options import CaseOptions
from sourceloc.investigations.investigation import Investigation
from sourceloc.networks.named_network import NamedNetwork
from sourceloc.pages.investigate.case_options_form import RESULTS_HELP, ask_for_case_options
from sourceloc.pages.investigate.model_questions import ask_about_model, chosen_changes
from sourceloc.pages.widgets.database import database
from sourceloc.pages.widgets.file_input import Brought, bring_file, offer_answers
from sourceloc.pages.widgets.network_picker import pick_network, show_understood
from sourceloc.pages.widgets.role_picker import chosen_meanings, chosen_roles, pick_roles
from sourceloc.pages.widgets.text import show_error, show_errors
from sourceloc.setting_names import LABELS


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
        upload = bring_file(
            "Results file" + " (optional)" * (not alone), key="first_results", help=RESULTS_HELP
        )
        options = ask_for_case_options("first")
        if upload and (alone or named):
            draft = _with_cases(upload, options, neighbours if alone else named, left, below)
        elif not alone and named:
            draft = _begun(named, options, below)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input("Name", placeholder="The network's, unless you give one", width=320)
        pressed = st.button("Begin", type="primary", disabled=draft is None)
    if draft is None:
        st.caption("Choose a network first. With no case yet, you can begin and plan which nodes to watch.")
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
    try:
        places = read_places(upload.data, named.network, name=upload.name, **chosen_roles(key, None, ()))
    except DataError as error:
        show_error(error)
        pick_roles(key, error.roles, refused=True)
        return None
    show_understood(places.reading.summary, *places.reading.notices)
    pick_roles(key, places.reading.roles, refused=False)
    placed = replace(named, network=copy(named.network))  # The picker's own is shared between visitors.
    places.attach(placed.network)
    return placed


def _with_cases(
    upload: Brought, options: CaseOptions, network: NamedNetwork | int | None, side: Any, below: Any
) -> Investigation | None:
    """A number for the `network` is the neighbours in one to be built, and described at the `side`."""
    key, data = f"first_roles_{upload.file_id}", upload.data
    chosen: dict[str, Any] = chosen_roles(key, options.columns, options.where or ()) | chosen_meanings(key)
    options = replace(options, **chosen)
    try:
        if not isinstance(network, NamedNetwork):
            network = investigation_setup.network_of_cases(data, options, network, name=upload.name)
            options = replace(options, skip_unknown=True)
        begun = _begun(network, options, below)
        read = entries.read_file(begun, data, options, upload.name)
    except DataError as error:
        show_error(error)
        offer_answers("first", error)
        if error.offer:
            st.button(
                f"Go on: {LABELS[error.offer].lower()}",
                on_click=st.session_state.update,
                args=({f"first_{error.offer}": True},),
            )
        pick_roles(key, error.roles, refused=True)
        return None
    if st.session_state["first_alone"]:
        with side:
            show_understood(*begun.notes)
    show_understood(read.reading.summary, *read.notices)
    offer_answers("first", *read.notices)
    pick_roles(key, read.reading.roles, refused=False)
    return entries.with_entry(begun, read, read.reading.summary)
