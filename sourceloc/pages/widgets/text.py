"""Users' text and errors on a page."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import streamlit as st

from engine import SourcelocError
from sourceloc.reporting import Reporter
from sourceloc.setting_names import with_labels

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit makes links, icons and arrows even of escaped text. An empty span in the middle stops it, and
# unlike an invisible character it does not end up in what is copied.
_FOUND_LATER = re.compile(
    r"(?<=:)(?=[a-z/+-])|(?<=\S)(?=@)|(?<=www)(?=\.)|(?<=[-<>~])(?=[->=]+(?:\s|$))", re.I
)
_EMPTY_SPAN = ":red[]"


def escape(value: object) -> str:
    """Markdown that shows `value` as typed: no image, link, formula or emphasis comes of it."""
    return "  \n".join(
        _EMPTY_SPAN.join(_PUNCTUATION.sub(r"\\\g<0>", part) for part in _FOUND_LATER.split(line.strip()))
        for line in str(value).strip().splitlines()
    )


def choices_help(lead: str, meanings: Mapping[str, str]) -> str:
    """A widget's help: the `lead`, and a list of what each choice means."""
    return "\n".join([lead, "", *(f"- **{name}** {meaning}." for name, meaning in meanings.items())])


@contextmanager
def show_errors() -> Iterator[None]:
    """Show one of our errors as a plain message, and carry on after the block."""
    try:
        yield
    except SourcelocError as error:
        show_error(error)


def show_error(error: SourcelocError) -> None:
    st.error(escape(with_labels(error)), icon=":material/error:")


class Notices(Reporter):
    """Keeps notices until there is a place on the page for them."""

    def __init__(self) -> None:
        self.texts: list[str] = []

    def notice(self, text: str) -> None:
        self.texts.append(text)

    def understood(self, *notes: str) -> None:
        self.texts += map(with_labels, notes)
