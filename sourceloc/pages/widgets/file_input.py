"""Bringing a file, dropped or pasted."""

import hashlib
from dataclasses import dataclass

import streamlit as st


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
