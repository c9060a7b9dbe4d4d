"""What an investigation was given, and what it plans."""

from collections.abc import Callable

from datasets.messages import listed
from sourceloc.investigations.investigation import Investigation


def plans(investigation: Investigation) -> list[str]:
    sensors, untestable = investigation.sensors, investigation.untestable
    return [
        *([f"Nodes to watch: {', '.join(map(str, sensors))}."] if sensors else []),
        *([f"Cannot be tested: {listed(untestable)}."] if untestable else []),
    ]


def understood(investigation: Investigation, worded: Callable[[str], str]) -> list[str]:
    """What was read from the network's file, and from each entry."""
    entries = (
        " ".join([f"Entry {entry.number}: {entry.notes[0]}", *map(worded, entry.notes[1:])])
        for entry in investigation.entries
    )
    return [*investigation.notes[:1], *map(worded, investigation.notes[1:]), *entries]
