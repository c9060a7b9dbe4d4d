"""Bringing a file of results, to begin an investigation or to add to one."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from datasets import UNITS, Observations
from sourceloc.investigations.case_options import CaseOptions
from sourceloc.pages.widgets.file_input import Brought, bring_file
from sourceloc.pages.widgets.file_reading import show_reading
from sourceloc.pages.widgets.role_picker import chosen_meanings, chosen_roles
from sourceloc.setting_names import LABELS

_HELP = (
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


def bring_results(label: str, key: str) -> tuple[Brought | None, CaseOptions]:
    """The file, and how to read it by the options and the dropdowns."""
    upload, options = bring_file(label, f"{key}_results", _HELP), _ask_for_options(key)
    if upload is None:
        return None, options
    roles = _roles_key(key, upload)
    chosen: dict[str, Any] = chosen_roles(roles, options.columns, options.where or ()) | chosen_meanings(
        roles
    )
    return upload, replace(options, **chosen)


def show_results_read(key: str, upload: Brought, read: Callable[[], Observations]) -> Observations | None:
    return show_reading(read, key, _roles_key(key, upload))


def _roles_key(key: str, upload: Brought) -> str:
    return f"{key}_roles_{upload.file_id}"


def _ask_for_options(key: str) -> CaseOptions:
    given: dict[str, Any] = {}

    def ask(field: str, widget: Callable[..., Any], **looks: Any) -> None:
        given[field] = widget(LABELS[field], key=f"{key}_{field}", **looks)

    with st.expander("Reading options"):
        columns = st.columns(2)
        ask("unit", columns[0].selectbox, options=list(UNITS), index=None, placeholder="days")
        ask("resolution", columns[1].number_input, value=None, placeholder="1")
        for place, (field, hint) in enumerate(_TEXT_OPTIONS.items()):
            ask(field, columns[place % 2].text_input, placeholder=hint)
            given[field] = given[field].strip() or None
        ask("threshold", columns[1].number_input, value=None, placeholder="0")
        ask("skip_unknown", st.checkbox)
        ask("keep_first", st.checkbox)
    given["where"] = (given["where"],) if given["where"] else ()
    return CaseOptions(**given)
