"""Choosing a network: built in, stored or uploaded."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

import datasets
from datasets import NETWORKS
from datasets.builtin import DEFAULT_NODES
from engine import Network
from sourceloc.networks.named_network import NamedNetwork, NetworkOptions, resolve_network, size_of
from sourceloc.pages.widgets.database import database
from sourceloc.pages.widgets.file_input import bring_file
from sourceloc.pages.widgets.file_reading import show_reading
from sourceloc.pages.widgets.role_picker import chosen_roles
from sourceloc.pages.widgets.text import escape, show_errors
from sourceloc.setting_names import LABELS
from storage.repositories.networks import list_networks, load_network

_MEANINGS = {
    None: "Tell from the column's name",
    "delay": "Delays: the expected time to pass it on",
    "distance": "Distances: longer is slower",
    "flow": "Flows: more is faster",
    "none": "Nothing: treat all edges alike",
}


@dataclass(frozen=True)
class Picked:
    loaded: NamedNetwork
    options: NetworkOptions = field(default_factory=NetworkOptions)  # the size and draw of a synthetic one

    @property
    def network(self) -> Network:
        return self.loaded.network


def pick_network(
    key: str,
    default: str = "ba",
    sources: Sequence[str] = ("Built-in", "Stored", "Upload"),
    meanings: bool = False,
) -> Picked | None:
    """Draw the controls, and return the network once there is one. Nothing is stored.

    With `meanings`, an upload's weights may be declared distances or flows, which cannot be simulated.
    """
    source = st.segmented_control("Network", sources, default=sources[0], required=True, key=f"{key}_source")
    with show_errors():
        if source == "Built-in":
            return _pick_built_in(key, default)
        return _pick_stored(key) if source == "Stored" else _pick_upload(key, meanings)
    return None


def _pick_built_in(key: str, default: str) -> Picked:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox(
            "Built-in network",
            list(NETWORKS),
            list(NETWORKS).index(default),
            format_func=lambda name: f"{NETWORKS[name].title} ({name})",
            key=f"{key}_built_in",
            label_visibility="collapsed",
        )
        recipe, options = NETWORKS[name], NetworkOptions()
        if recipe.synthetic:
            with st.popover("Resize"):
                nodes = st.number_input("Nodes", value=DEFAULT_NODES, step=50, key=f"{key}_nodes")
                instance = st.number_input(
                    "Draw",
                    min_value=0,
                    key=f"{key}_instance",
                    help="Another number draws another such network.",
                )
            options = NetworkOptions(nodes=None if nodes == DEFAULT_NODES else nodes, instance=instance)
    named = _build(name, options)
    st.caption(f"{size_of(named.network)}. {escape(recipe.description)}")
    return Picked(named, options)


def _pick_stored(key: str) -> Picked | None:
    stored = list_networks(database())
    if stored.empty:
        st.info("No network is stored yet. One is kept here once an experiment or an investigation uses it.")
        return None
    rows = {row.name: row for row in stored.itertuples()}
    name = st.selectbox("Stored network", list(rows), key=f"{key}_stored", label_visibility="collapsed")
    network = stored_network(rows[name].network_id, rows[name].weights)
    st.caption(f"{size_of(network)}.")
    return Picked(NamedNetwork(name, network))


def _pick_upload(key: str, meanings: bool) -> Picked | None:
    upload = bring_file(
        "Network file",
        key=f"{key}_file",
        help="A table with an edge in each row (two nodes, and perhaps a weight), an adjacency matrix, "
        "GraphML, GML, GEXF, Pajek, Matrix Market, SIF, an EPANET model, a Zeek log, or a table of places. "
        "Spreadsheets, Parquet and gzip work too.",
    )
    kinds = datasets.WEIGHT_KINDS if meanings else ("delay", "none")
    options = _reading_options(key, kinds)
    if upload is None:
        return None
    roles_key = f"{key}_roles_{upload.file_id}"
    options |= chosen_roles(roles_key, options["columns"], ())
    network = show_reading(lambda: _read(upload.file_id, upload.name, options, upload), key, roles_key, kinds)
    return None if network is None else Picked(NamedNetwork(upload.name, network))


def _reading_options(key: str, kinds: Sequence[str]) -> dict[str, Any]:
    def text(setting: str, example: str) -> str | None:
        return st.text_input(LABELS[setting], placeholder=example, key=f"{key}_{setting}").strip() or None

    options: dict[str, Any] = {}
    with st.expander("Reading options"):
        options["weights"] = st.selectbox(
            LABELS["weights"],
            [None, *kinds],
            format_func=_MEANINGS.__getitem__,
            placeholder=_MEANINGS[None],
            key=f"{key}_weights",
        )
        options["directed"] = st.checkbox(LABELS["directed"], key=f"{key}_directed")
        options["contacts"] = st.checkbox(
            LABELS["contacts"], key=f"{key}_contacts", help="Each row says who met whom, and when."
        )
        if options["contacts"]:
            options["contact_date_format"] = text("contact_date_format", "dmy, mdy, ymd or number")
        left, right = st.columns(2)
        with left:
            options["columns"] = text("columns", "such as 2,3 or from,to,days")
            options["sheet"] = text("sheet", "of a spreadsheet")
        with right:
            options["encoding"] = text("encoding", "such as cp1252")
            options["decimal"] = text("decimal", "a point or a comma")
    return options


# The id is a hash of the network's content, so this never goes stale.
@st.cache_resource(max_entries=4, show_spinner="Loading the network")
def stored_network(network_id: str, weights: str) -> Network:
    return load_network(database(), network_id, weights)


@st.cache_resource(max_entries=6, show_spinner="Loading the network")
def _build(name: str, options: NetworkOptions) -> NamedNetwork:
    return resolve_network(database(), name, options)


@st.cache_resource(max_entries=4, show_spinner="Reading the file")
def _read(file_id: str, name: str, options: dict[str, Any], _upload: Any) -> datasets.FileNetwork:
    return datasets.read_network(_upload.data, name=name, **options)
