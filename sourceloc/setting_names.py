"""What commands and pages call the settings that the readers' errors and notices name."""

from __future__ import annotations

import shlex
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from datasets import Setting

LABELS = {
    "nodes": "Nodes",
    "weights": "What the weights mean",
    "directed": "Edges go one way only",
    "contacts": "It is a log of contacts",
    "contact_date_format": "Date format of a log",
    "columns": "Columns",
    "sheet": "Sheet",
    "encoding": "Encoding",
    "decimal": "Decimal mark",
    "now": "The present",
    "unit": "Delays are in",
    "resolution": "Days in a date",
    "date_format": "Date format",
    "skip_unknown": "Leave out nodes that the network lacks",
    "where": "Keep rows where",
    "infected_values": "Values that mean infected",
    "healthy_values": "Values that mean healthy",
    "threshold": "A case is above",
    "keep_first": "Take each node's first case",
    "neighbours": "Neighbours",
}
_PREFIXES = {"read_observations": "case-", "read_places": "coordinate-"}


def with_flags(message: str | Exception) -> str:
    """A reader's notice, or any error, for the command line."""
    from datasets import reword

    return reword(message, _flag)


def with_labels(message: str | Exception) -> str:
    """A reader's notice, or any error, for a page."""
    from datasets import reword

    return reword(message, _label)


def _flag(setting: Setting) -> str:
    flag = f"--{_PREFIXES.get(setting.reader or '', '')}{setting.name.replace('_', '-')}"
    return (
        flag
        if setting.value is None or setting.value is True
        else f"{flag} {shlex.quote(str(setting.value))}"
    )


def _label(setting: Setting) -> str:
    label = LABELS[setting.name]
    return f"“{label}”" if setting.value is None or setting.value is True else f"“{label}: {setting.value}”"
