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
_SHOWN_ROWS = 3


def chosen_roles(key: str, columns: str | None, where: Iterable[str]) -> dict[str, Any]:
    """The typed options, with what the dropdowns say. A file is read before those are drawn."""
    state = st.session_state
    roles = state.get(f"{key}_shown")
    picked = [
        f"{role}={column}"
        for role in (roles.by_name if roles else ())
        if (column := state.get(f"{key}_{role}"))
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


def pick_roles(key: str, roles: Roles | None) -> None:
    """Draw the first rows and the dropdowns. The rare ones are folded away."""
    # A choice may be refused before any role is known, and must then stay on the page to be taken back.
    roles = st.session_state[f"{key}_shown"] = roles or st.session_state.get(f"{key}_shown")
    if roles is None:
        return
    names = {str(at): f"{at}: {name}" if name else f"column {at}" for at, name in enumerate(roles.header, 1)}
    rows = pd.DataFrame(list(roles.rows), columns=list(names.values()))
    st.dataframe(rows, hide_index=True, height=38 + 35 * min(len(rows), _SHOWN_ROWS))
    usual = [
        name
        for name, role in roles.by_name.items()
        if name in _ALWAYS or role.certainty != "absent" or "time" not in roles.by_name
    ]
    _pick_columns(key, roles, usual, names)
    in_doubt = bool(roles.doubted) or "unknown" in roles.meanings.values()
    with st.expander("More roles, and rows to leave out", expanded=in_doubt, type="compact"):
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
        _pick_columns(key, roles, [name for name in roles.by_name if name not in usual], names)


def _pick_columns(key: str, roles: Roles, wanted: list[str], names: dict[str, str]) -> None:
    """While a dropdown is empty, it shows what was worked out."""
    sides, labels = st.columns(2), {**names, "none": "No column"}
    for at, name in enumerate(wanted):
        sides[at % 2].selectbox(
            _TITLES.get(name, name.capitalize()),
            list(labels),
            None,
            format_func=labels.__getitem__,
            placeholder=_verdict(roles.by_name[name], names),
            key=f"{key}_{name}",
        )


def _verdict(role: Role, names: dict[str, str]) -> str:
    if role.column is None:
        return "Unsure: please choose" if role.certainty == "unsure" else "None found"
    return f"{names.get(str(role.column + 1))}, {_CERTAINTIES[role.certainty]}"


def _with_commas(values: Iterable[str]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="").writerow(values)
    return text.getvalue()
