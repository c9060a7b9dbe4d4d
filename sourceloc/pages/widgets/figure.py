"""A chart on a page, with the query behind it."""

from typing import Any

import altair as alt
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from sourceloc.pages.widgets.navigation import page_file
from sourceloc.pages.widgets.text import escape

SQL_STATE = "sql_to_open"  # the SQL page takes a query from this key of the session state
_PADDING = {"left": 5, "top": 5, "right": 5, "bottom": 20}  # Streamlit's own shaves the outermost labels


def show_chart(chart: Any, sql: str | None = None, *, key: str, caption: str | None = None) -> None:
    """Draw an Altair chart at full width. With `sql`, offer that query and a way to the SQL page."""
    title, subtitle = _titles(chart)
    with st.container(gap="xsmall"):
        if title:
            # A title inside the picture cannot wrap, and a phone would cut it off.
            chart = chart.properties(title="")
            chart.title = alt.Undefined
            st.markdown(f"**{escape(title)}**")
        if subtitle:
            st.caption(escape(subtitle))
        st.altair_chart(chart.properties(padding=_PADDING), width="stretch", key=key, alt=title or None)
        if caption:
            st.caption(escape(caption))
        if sql:
            show_query(sql, "chart", key=key)


def grid(count: int) -> list[DeltaGenerator]:
    """Places for charts, two to a row. A phone stacks them."""
    if count == 1:
        return [st.container()]
    return [cell for _ in range(0, count, 2) for cell in st.columns(2, gap="large")][:count]


def show_query(sql: str, subject: str, *, key: str) -> None:
    with st.expander(f"SQL behind this {subject}", type="compact"):
        st.code(sql, language="sql", wrap_lines=True)
        if st.button("Open on the SQL page", key=f"{key}_sql", icon=":material/database:"):
            st.session_state[SQL_STATE] = sql
            st.switch_page(page_file("sql"))


def _titles(chart: Any) -> tuple[str, str]:
    title = chart.title
    parts = (title.text, title.subtitle) if isinstance(title, alt.TitleParams) else (title, "")
    text, subtitle = (" ".join(part) if isinstance(part, list) else part for part in parts)
    return (text if isinstance(text, str) else "", subtitle if isinstance(subtitle, str) else "")
