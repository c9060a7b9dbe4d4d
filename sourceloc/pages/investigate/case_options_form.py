"""The options that say how to read a file of results."""

from typing import Any

import streamlit as st

from datasets import UNITS
from sourceloc.investigations.case_options import CaseOptions
from sourceloc.setting_names import LABELS

RESULTS_HELP = (
    "A table with a node and a time or date in each row, and perhaps a status: infected or healthy. "
    "Spreadsheets work too."
)
# Field of CaseOptions: an example.
_TEXT_OPTIONS = {
    "now": "the latest time in the file",
    "date_format": "dmy, mdy or ymd",
    "columns": "node,time,status",
    "sheet": "of a spreadsheet",
    "encoding": "such as cp1252",
    "decimal": "a point or a comma",
    "infected_values": "such as confirmed,probable",
    "healthy_values": "such as negative",
    "where": "such as deleted!=yes",
}
_OTHER_OPTIONS = ("unit", "resolution", "threshold", "skip_unknown", "keep_first")


def ask_for_case_options(key: str) -> CaseOptions:
    with st.expander("Reading options"):
        columns = st.columns(2)
        columns[0].selectbox(LABELS["unit"], list(UNITS), None, placeholder="days", key=f"{key}_unit")
        columns[1].number_input(LABELS["resolution"], value=None, placeholder="1", key=f"{key}_resolution")
        for place, (field, hint) in enumerate(_TEXT_OPTIONS.items()):
            columns[place % 2].text_input(LABELS[field], placeholder=hint, key=f"{key}_{field}")
        columns[1].number_input(LABELS["threshold"], value=None, placeholder="0", key=f"{key}_threshold")
        for field in ("skip_unknown", "keep_first"):
            st.checkbox(LABELS[field], key=f"{key}_{field}")
    return chosen_case_options(key)


def chosen_case_options(key: str) -> CaseOptions:
    texts: dict[str, Any] = {
        field: st.session_state[f"{key}_{field}"].strip() or None for field in _TEXT_OPTIONS
    }
    texts["where"] = (texts["where"],) if texts["where"] else ()
    return CaseOptions(**texts, **{field: st.session_state[f"{key}_{field}"] for field in _OTHER_OPTIONS})
