"""What an investigation was given, and what it plans."""

from collections.abc import Callable

from datasets.messages import counted, listed
from sourceloc.investigations.answer import Answer
from sourceloc.investigations.investigation import Investigation
from sourceloc.networks.named_network import size_of


def plans(investigation: Investigation) -> list[str]:
    sensors, untestable = investigation.sensors, investigation.untestable
    return [
        *([f"Nodes to watch: {', '.join(map(str, sensors))}."] if sensors else []),
        *([f"Cannot be tested: {listed(untestable)}."] if untestable else []),
    ]


def data_used(answer: Answer, most: int) -> list[str]:
    """The network and the results in brief, with the first few entries."""
    given, network = answer.investigation, answer.network
    healthy = counted(len(answer.observations) - len(answer.cases), "healthy node")
    until = "" if answer.clock.now is None else f", up to {answer.clock.format(answer.clock.now)}"
    sentences = [
        f"The network {given.network_name} has {size_of(network)}. "
        f"The results show {len(answer.cases):,} infected and {healthy}{until}."
    ]
    sentences += [f"Entry {entry.number}: {entry.notes[0]}" for entry in given.entries[:most]]
    if len(given.entries) > most:
        sentences[-1] += f" These are the first of {len(given.entries):,} entries."
    if given.prior:
        sentences.append(f"A prior weighs {counted(len(given.prior), 'node')}.")
    return sentences


def understood(investigation: Investigation, worded: Callable[[str], str]) -> list[str]:
    """What was read from the network's file, and from each entry."""
    entries = (
        " ".join([f"Entry {entry.number}: {entry.notes[0]}", *map(worded, entry.notes[1:])])
        for entry in investigation.entries
    )
    return [*investigation.notes[:1], *map(worded, investigation.notes[1:]), *entries]
