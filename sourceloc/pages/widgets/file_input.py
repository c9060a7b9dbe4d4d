"""Bringing a file: dropped or pasted, and with buttons that answer what its reader asks."""

import hashlib
from dataclasses import dataclass
from typing import Any

import streamlit as st

from datasets import WEIGHT_KINDS, Setting, reword
from sourceloc.setting_names import LABELS

# The settings that a button can make, with the words for their values.
_ANSWERS: dict[str, dict[Any, str]] = {
    "date_format": {
        "dmy": "The day comes first",
        "mdy": "The month comes first",
        "ymd": "The year comes first",
        "number": "They are plain numbers",
        "iso": "They are ISO weeks",
        "mmwr": "They are MMWR weeks",
    },
    "decimal": {".": "The point marks decimals", ",": "The comma marks decimals"},
    "weights": {
        kind: "Ignore the weights" if kind == "none" else f"They are {kind}s" for kind in WEIGHT_KINDS
    },
    "resolution": {7: "Each date stands for a week"},
    "contacts": {True: LABELS["contacts"]},
    "directed": {True: LABELS["directed"]},
}


@dataclass(frozen=True)
class Brought:
    name: str
    file_id: str
    """Changes with the content."""
    data: bytes


def bring_file(label: str, key: str, help: str) -> Brought | None:
    """The uploader states its own limit. A file goes before pasted text."""
    upload = st.file_uploader(label, key=key, help=help)
    if upload is not None:
        return Brought(upload.name, upload.file_id, upload.getvalue())
    with st.expander("Or paste it", type="compact"):
        text = st.text_area(
            f"{label}, pasted",
            key=f"{key}_pasted",
            placeholder="Rows from a spreadsheet",
            label_visibility="collapsed",
        )
    data = text.encode(errors="replace")
    return Brought("pasted", hashlib.sha256(data).hexdigest()[:16], data) if text.strip() else None


def offer_answers(key: str, *messages: str | Exception) -> None:
    """A button for each value that a reader's messages propose, which sets the widget `key`_setting."""
    named: list[Setting] = []

    def note(setting: Setting) -> str:
        named.append(setting)
        return ""

    for message in messages:
        reword(message, note)
    proposed = [(setting.name, setting.value) for setting in named]
    if ("weights", "flow") in proposed:  # The question is then what kind they are.
        proposed += [("weights", kind) for kind in WEIGHT_KINDS]
    with st.container(horizontal=True):
        for name, value in dict.fromkeys(proposed):
            if label := _ANSWERS.get(name, {}).get(value):
                answer = {f"{key}_{name}": float(value or 0) if name == "resolution" else value}
                st.button(
                    label, key=f"{key}_{name}_{value}", on_click=st.session_state.update, args=(answer,)
                )
