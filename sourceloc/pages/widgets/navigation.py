"""The list of pages."""

from pathlib import Path

import streamlit as st

# Folder and title. There are no icons, since Streamlit would fetch a page's icon from the web for the tab.
_PAGES = {
    "home": "Home",
    "investigate": "Investigate",
    "experiment": "Experiment",
    "studies": "Studies",
    "networks": "Networks",
    "sql": "SQL",
}


def page_file(name: str) -> Path:
    """The script of a page, for `st.page_link` and `st.switch_page`."""
    return Path(__file__).resolve().parents[1] / name / f"{name}_page.py"


def pages() -> list[st.Page]:
    return [
        st.Page(page_file(name), title=title, url_path=name, default=name == "home")
        for name, title in _PAGES.items()
    ]
