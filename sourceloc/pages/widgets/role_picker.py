"""A table's first rows, beside a dropdown for each role that its columns can have."""

import csv
import io
from collections.abc import Iterable
from typing import Any

import pandas as pd
import streamlit as st

from datasets import Role, Roles
from sourceloc.setting_names import LABELS

_TITLES = {"source": "From", "target": "To", "tested": "Time of the test", "hour": "Time of day"}
_ALWAYS = ("node", "time", "status", "count", "source", "target", "weight")
_CERTAINTIES = {"named": "by its header", "inferred": "by its values", "given": "as given"}
_AUTOMATIC, _NONE = "automatic", "none"


def chosen_roles(key: str, columns: str | None, where: Iterable[str]) -> dict[str, Any]:
    """The typed options, with what the dropdowns say. A file is read before those are drawn."""
    state = st.session_state
    picked = [
        f"{role}={state[f'{key}_{role}']}"
        for role in state.get(f"{key}_roles", ())
        if state.get(f"{key}_{role}", _AUTOMATIC) != _AUTOMATIC
    ]
    picked += [f"ignore={number}" for number in state.get(f"{key}_ignore", ())]
    number = state.get(f"{key}_filter")
    unwanted = state.get(f"{key}_unwanted_{number}")
    return {
        "columns": ",".join(filter(None, [columns, *picked])) or None,
        "where": (*where, *([f"{number}!={_with_commas(unwanted)}"] if unwanted else [])),
    }


def chosen_meanings(key: str) -> dict[str, str]:
    chosen = {name: st.session_state.get(f"{key}_{name}") for name in ("infected_values", "healthy_values")}
    return {name: _with_commas(values) for name, values in chosen.items() if values}


def pick_roles(key: str, roles: Roles | None, refused: bool) -> None:
    """Draw the preview and the dropdowns, unfolded where the file was `refused`."""
    # A choice may be refused before any role is known, and must then stay on the page to be taken back.
    roles = st.session_state[f"{key}_shown"] = roles or st.session_state.get(f"{key}_shown")
    if roles is None:
        return
    st.session_state[f"{key}_roles"] = list(roles.by_name)
    names = {str(at): f"{at}: {name}" if name else f"column {at}" for at, name in enumerate(roles.header, 1)}
    with st.expander("Columns and their roles", expanded=refused):
        st.dataframe(pd.DataFrame(list(roles.rows), columns=list(names.values())), hide_index=True)
        usual = [
            name
            for name, role in roles.by_name.items()
            if name in _ALWAYS or role.certainty != "absent" or "time" not in roles.by_name
        ]
        _pick_columns(key, roles, usual, names)
        if roles.meanings:
            values = list(roles.meanings)[:100]
            st.text("; ".join(f"{value}: {roles.meanings[value]}" for value in values[:10]))
            for side, name in zip(st.columns(2), ("infected_values", "healthy_values"), strict=True):
                side.multiselect(LABELS[name], values, key=f"{key}_{name}")
        left, right = st.columns(2)
        few = [str(at + 1) for at in roles.values]
        number = left.selectbox(
            "Leave out rows by", few, None, format_func=names.__getitem__, key=f"{key}_filter"
        )
        if number:
            right.multiselect(
                "Values to leave out", roles.values[int(number) - 1], key=f"{key}_unwanted_{number}"
            )
        st.multiselect(
            "Columns that have no bearing", list(names), format_func=names.__getitem__, key=f"{key}_ignore"
        )
        if rare := [name for name in roles.by_name if name not in usual]:
            with st.popover("More roles"):
                _pick_columns(key, roles, rare, names)


def _pick_columns(key: str, roles: Roles, wanted: list[str], names: dict[str, str]) -> None:
    sides = st.columns(2)
    labels = {_AUTOMATIC: "Work it out", _NONE: "No column", **names}
    for at, name in enumerate(wanted):
        with sides[at % 2]:
            st.selectbox(
                _TITLES.get(name, name.capitalize()),
                list(labels),
                format_func=labels.__getitem__,
                key=f"{key}_{name}",
            )
            st.text(_verdict(roles.by_name[name], names))


def _verdict(role: Role, names: dict[str, str]) -> str:
    if role.column is None:
        return "Unsure: please choose" if role.certainty == "unsure" else "None"
    return f"{names.get(str(role.column + 1))}, {_CERTAINTIES[role.certainty]}"


def _with_commas(values: Iterable[str]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="").writerow(values)
    return text.getvalue()
