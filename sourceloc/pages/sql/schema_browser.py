"""The tables and views, with their comments."""

from collections.abc import Iterable

import streamlit as st

from sourceloc.pages.widgets.text import escape, show_errors
from storage import Database
from storage.console.catalog import read_catalog


@st.fragment
@show_errors()  # a fragment's errors do not reach the page around it
def show_schema(database: Database) -> None:
    catalog = {relation.name: relation for relation in read_catalog(database)}
    relation = catalog[st.selectbox("Schema: tables and views", list(catalog), list(catalog).index("runs"))]
    with st.container(height=560):
        st.markdown(escape(relation.comment))
        _show_entries((column.name, column.type.lower(), column.comment) for column in relation.columns)
    with st.expander("What each table and view holds", type="compact"):
        _show_entries((other.name, other.kind, other.comment) for other in catalog.values())


def _show_entries(entries: Iterable[tuple[str, str, str]]) -> None:
    st.markdown(
        "\n\n".join(
            f":small[**{escape(name)}** :gray[{escape(kind)}]]  \n:small[{escape(comment)}]"
            for name, kind, comment in entries
        )
    )
