"""How a user's file was read: what was understood or is asked, buttons that answer, and the roles."""

import re
from collections.abc import Callable, Collection
from typing import Any, TypeVar

import streamlit as st

from datasets import WEIGHT_KINDS, DataError, FileNetwork, Observations, Places, Setting, reword
from sourceloc.pages.widgets.role_picker import pick_roles
from sourceloc.pages.widgets.text import escape, show_error
from sourceloc.setting_names import LABELS, with_labels

Read = TypeVar("Read", FileNetwork, Observations, Places)

_DATES = {
    "dmy": "The day comes first",
    "mdy": "The month comes first",
    "ymd": "The year comes first",
    "number": "They are plain numbers",
    "iso": "They are ISO weeks",
    "mmwr": "They are MMWR weeks",
}
# The settings that a button can make, with the words for their values.
_ANSWERS: dict[str, dict[Any, str]] = {
    "date_format": _DATES,
    "contact_date_format": _DATES,
    "decimal": {".": "The point marks decimals", ",": "The comma marks decimals"},
    "weights": {
        kind: "Ignore the weights" if kind == "none" else f"They are {kind}s" for kind in WEIGHT_KINDS
    },
    "resolution": {7: "Each date stands for a week"},
    "contacts": {True: LABELS["contacts"]},
    "directed": {True: LABELS["directed"]},
}


def show_reading(
    read: Callable[[], Read], key: str, roles_key: str, kinds: Collection[str] = WEIGHT_KINDS
) -> Read | None:
    """What `read` gives, unless it refuses the file.

    A button sets `key`_setting in the session's state, and offers only those `kinds` of weight.
    """
    try:
        found = read()
    except DataError as error:
        show_error(error)
        _offer_answers(key, kinds, [error], error.offer)
        pick_roles(roles_key, error.roles)
        return None
    show_understood(found.reading.summary, *found.reading.notices)
    _offer_answers(key, kinds, found.reading.notices)
    pick_roles(roles_key, found.reading.roles)
    return found


def show_understood(summary: str, *notices: str) -> None:
    with st.container(border=True, gap="xsmall"):
        st.markdown(f"**What was understood**  \n{escape(summary)}")
        for notice in notices:
            st.caption(escape(with_labels(notice)))


def _offer_answers(
    key: str, kinds: Collection[str], messages: Collection[str | Exception], way_on: str | None = None
) -> None:
    """A button for each value that the messages propose, and for the setting that lets the reading go on."""
    proposed: list[tuple[str, Any]] = []

    def note(setting: Setting) -> str:
        proposed.append((setting.name, setting.value))
        return ""

    for message in messages:
        reword(message, note)
    if ("weights", "flow") in proposed:  # The question is then what kind they are.
        proposed += [("weights", kind) for kind in WEIGHT_KINDS]
    labels = {
        (name, value): _label(name, value) for name, value in proposed if name != "weights" or value in kinds
    }
    if way_on:
        labels[way_on, True] = f"Go on: {LABELS[way_on].lower()}"
    with st.container(horizontal=True):
        for (name, value), label in labels.items():
            if label:
                answer = {f"{key}_{name}": float(value) if name == "resolution" else value}
                st.button(
                    label, key=f"{key}_{name}_{value}", on_click=st.session_state.update, args=(answer,)
                )


def _label(name: str, value: Any) -> str | None:
    if name == "columns" and (edge := re.fullmatch(r"(\d+),(\d+)(?:,(\d+))?", value or "")):
        return f"Columns {edge[1]} and {edge[2]} are nodes" + f", {edge[3]} is a weight" * bool(edge[3])
    return _ANSWERS.get(name, {}).get(value)
