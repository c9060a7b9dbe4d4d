"""The wording that errors and notices share, and how they name a setting.

A message names a setting as Python spells it, between backticks. The text is all there is to it, so a stored
notice can be put into a command's or a page's words at any later time. Users' text enters a message only
through `quoted` or `inert`, which spell out a backtick that could open a setting.
"""

import ast
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Any

from engine.errors import InputError

SETTINGS = (
    *("sheet", "encoding", "decimal", "columns", "weights", "directed", "nodes"),
    *("contacts", "contact_date_format"),
    *("now", "unit", "resolution", "date_format", "skip_unknown"),
    *("where", "infected_values", "healthy_values", "threshold", "keep_first", "neighbours"),
)
_SHOWN = 5
_OPENING = rf"`(?:(read_[a-z]+)\()?({'|'.join(SETTINGS)})\b"
_VALUE = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|True|\d+(?:\.\d+)?"""
_SETTING = re.compile(rf"{_OPENING}(?:=({_VALUE}))?\)?`")


class DataError(InputError):
    """A file or a setting that cannot be used. Its message may name settings, which `reword` translates.

    Attributes:
        roles: The `Roles` of the table's columns as far as they were worked out, or None.
        offer: A setting that lets the reading go on if it is turned on, or None.

    >>> from datasets import read_network
    >>> read_network(b"a,b,0", name="roads.csv")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    datasets.messages.DataError: roads.csv: A weight must be a number above 0, ... give `weights='none'`.
    """

    def __init__(self, message: str, roles: Any = None, offer: str | None = None) -> None:
        super().__init__(message)
        self.roles, self.offer = roles, offer


@dataclass(frozen=True)
class Setting:
    """A setting that a message names.

    Attributes:
        name: The keyword argument.
        value: What the message advises giving it, or None.
        reader: The function that takes it, where a network's file and a file of cases each have their own.

    >>> reword("Give `read_observations(sheet=2)`.", repr)
    "Give Setting(name='sheet', value=2, reader='read_observations')."
    """

    name: str
    value: str | float | None = None
    reader: str | None = None


def reword(message: str | Exception, spell: Callable[[Setting], str]) -> str:
    """Put the settings in a message into the words of another interface.

    Args:
        message: A notice of a `Reading`, or an error. Of errors, only a `DataError` names settings.
        spell: Gives the words for one setting.

    Returns:
        The text of the message.

    >>> reword("Give `date_format='dmy'`.", lambda setting: f"the option {setting.name} as {setting.value}")
    'Give the option date_format as dmy.'
    """
    if not isinstance(message, str | DataError):
        return str(message)
    return _SETTING.sub(
        lambda found: spell(Setting(found[2], found[3] and ast.literal_eval(found[3]), found[1])),
        str(message),
    )


def inert(text: object) -> str:
    """Text from elsewhere, in which `reword` finds no setting."""
    return re.sub(f"(?={_OPENING})`", r"\\x60", str(text))


def quoted(text: object) -> str:
    """A user's text for a message: short, on one line, with control characters spelled out."""
    text = str(text)
    return inert(repr(text if len(text) <= 60 else text[:57] + "..."))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Iterable[object], total: int | None = None) -> str:
    """The first few items, and how many more there are."""
    if total is None:
        items = list(items)
        total = len(items)
    shown = ", ".join(map(str, islice(items, _SHOWN)))
    return f"{shown} and {total - _SHOWN:,} more" if total > _SHOWN else shown


def in_rows(cells: Iterable[tuple[int, object]], total: int | None = None) -> str:
    """Name cells with their rows. Row 0 stands for text that was typed, and has no row."""
    return listed((f"{quoted(text)} (row {row})" if row else quoted(text) for row, text in cells), total)
