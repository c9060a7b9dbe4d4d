"""A network's statistics beside the paper's, its drawing and its weights."""

import pandas as pd
import streamlit as st

from datasets import NETWORKS
from sourceloc.charts.histogram import weight_histogram
from sourceloc.charts.network_drawings import network_drawing
from sourceloc.charts.network_layout import Layout, lay_out
from sourceloc.networks.named_network import on_its_map
from sourceloc.networks.network_statistics import describe_network
from sourceloc.pages.widgets.database import database
from sourceloc.pages.widgets.figure import show_chart
from sourceloc.pages.widgets.network_picker import Picked, pick_network
from sourceloc.pages.widgets.text import escape, show_errors

DRAWN_NODES = 4000
# Field of Statistics: label and format.
ROWS = {
    "nodes": ("Nodes", ","),
    "edges": ("Edges", ","),
    "mean_degree": ("Mean degree", ",.2f"),
    "mean_distance": ("Mean distance", ",.2f"),
    "clustering": ("Clustering", ".2f"),
    "components": ("Components", ","),
    "dmd": ("Static sensors needed alone", ","),
}


@st.cache_resource(max_entries=6, show_spinner="Drawing the network")
def drawing_of(fingerprint: str, built_in: str | None, _picked: Picked) -> Layout:
    network = on_its_map(_picked.loaded)
    positions = network.places if built_in else None
    limit = DRAWN_NODES if len(network) <= DRAWN_NODES else 500
    return lay_out(network, limit=limit, positions=positions)


def show_statistics(picked: Picked) -> None:
    db = database()
    with st.spinner("Measuring the network"):
        statistics = describe_network(db, picked.loaded)
    paper = (
        NETWORKS[picked.loaded.built_in].paper
        if picked.loaded.built_in and picked.options.nodes is None
        else None
    )
    table = pd.DataFrame(
        {
            heading: {
                label: "" if getattr(figures, field, None) is None else format(getattr(figures, field), style)
                for field, (label, style) in ROWS.items()
                if getattr(statistics, field) is not None
            }
            for heading, figures in {"This network": statistics, "In the paper": paper}.items()
            if figures
        }
    )
    st.table(table.rename_axis("Statistic").reset_index(), border="horizontal", hide_index=True)
    st.caption(
        "Degree counts a node's edges. Distance is the total weight of the shortest path between two nodes. "
        "Clustering is the share of a node's neighbours that are joined to each other."
        + (" On a network this large, the last two are estimates." if statistics.sampled else "")
    )
    if statistics.dmd is None and st.button(
        "How many static sensors would do alone?",
        help="Enough to tell every source apart with no tests and no noise: the approximate double metric "
        "dimension (DMD).",
    ):
        with st.spinner("Placing sensors"):
            describe_network(db, picked.loaded, dmd=True)
        st.rerun()


def show_weights(picked: Picked) -> None:
    weights = picked.network.weights
    if len(weights) == 0:
        return
    sql = (
        f"SELECT weight, count(*) AS edges\nFROM edges\nWHERE network_id = '{picked.network.fingerprint}'\n"
        "GROUP BY weight\nORDER BY weight"
    )
    show_chart(weight_histogram(weights), sql, key="weights")


st.title("Networks")
st.markdown("Look at a network before you search it. What you open here is kept, and offered under *Stored*.")
picked = pick_network("networks", default="isp", meanings=True)
if picked:
    picture, figures = st.columns([3, 2], gap="large")
    with picture:
        layout = drawing_of(picked.network.fingerprint, picked.loaded.built_in, picked)
        title = (
            "Nodes at their longitude and latitude" if layout.aspect else "Nodes placed near their neighbours"
        )
        sql = f"SELECT *\nFROM edges\nWHERE network_id = '{picked.network.fingerprint}'"
        show_chart(network_drawing(layout, title=title), sql, key="network", caption=layout.caption)
        if picked.loaded.built_in:
            st.caption(f"Credit: {escape(NETWORKS[picked.loaded.built_in].credit)}")
    with figures:
        with show_errors():
            show_statistics(picked)
        show_weights(picked)
