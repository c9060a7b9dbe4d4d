"""Node names that are likely a fault of the export: mangled ids, lists, gaps and twins."""

import re
import unicodedata
from collections import Counter, defaultdict

import numpy as np

from datasets.messages import DataError, counted, listed, quoted
from datasets.networks.edges import Edges
from datasets.node_names import folded, unguarded
from datasets.tables.cell_kinds import UNKNOWNS
from datasets.tables.numbers import is_number

_CHECKED_NODES = 100_000  # Larger files come from programs, which spell consistently.
_GAPS = ("na", "n/a", "nan", "null", "none", "unknown", "?", "-", "\\n", *sorted(map(folded, UNKNOWNS)))
_ROUNDED = re.compile(r"\d([.,]\d+)?E\+0?\d\d|\d[.,]\d+e\+0?[1-9]\d")
_FIGURE = re.compile(r"\d")
_INVISIBLE = re.compile(r"[\u00ad\u200b\u200e\u200f\u2060]")


def refuse_faulty_names(edges: Edges, rows: np.ndarray, advice: str) -> None:
    """Refuse cells that would join strangers in one node, or split a node's edges from it."""
    names = edges.names[:_CHECKED_NODES]
    known = set(names)

    def is_list(name: str) -> bool:
        parts = [part.strip() in known for part in re.split("[;|,]", name)]
        return len(parts) > 1 and (all(parts) or ("," not in name and any(parts)))

    for test, fault in (
        (_ROUNDED.fullmatch, "is a number that a spreadsheet has rounded. Export the ids as text."),
        (is_list, "looks like a list of nodes. Write one edge a row."),
    ):
        if name := next(filter(test, names), None):
            node = names.index(name)
            row = rows[np.argmax((edges.sources == node) | (edges.targets == node))]
            raise DataError(f"{quoted(name)} (row {row}) {fault} If it is a name: {advice}")


def note_odd_hub(edges: Edges, notices: list[str]) -> None:
    """A word or code for an unknown infector is unlike every name, and always in one column."""
    if not 4 <= len(edges.names) <= _CHECKED_NODES:
        return
    starts, ends = (np.bincount(side, minlength=len(edges.names)) for side in (edges.sources, edges.targets))
    hubs = (starts > 1) & (ends == 0)
    if starts.max() == 1:  # a list of cases, each before its infector
        hubs = (ends > 1) & (starts == 0)
    for trait in (is_number, _FIGURE.search, str.islower, str.isupper) if hubs.any() else ():
        marked = np.array([bool(trait(name)) for name in edges.names])
        odd = np.flatnonzero(marked if marked.sum() == 1 else ~marked)
        if len(odd) == 1 and hubs[node := odd[0]]:
            return notices.append(
                f"Took {quoted(edges.names[node])} for a node with {starts[node] + ends[node]:,} edges, "
                "though it is unlike every other name and always in the same column. If it stands for an "
                "unknown infector, it joins cases that have no link: remove its rows."
            )


def join_twins(edges: Edges, notices: list[str]) -> None:
    """Make one node of names that differ only in what nobody can see, and undo the guard of an export."""
    if all(name.isascii() and "  " not in name and name[:1] != "'" for name in edges.names):
        return
    names = list(map(unguarded, edges.names))
    keys = [" ".join(_INVISIBLE.sub("", unicodedata.normalize("NFC", name)).split()) for name in names]
    counts, numbers = Counter(keys), {key: at for at, key in enumerate(dict.fromkeys(keys))}
    new = {
        old: key if counts[key] > 1 else name for old, name, key in zip(edges.names, names, keys, strict=True)
    }
    nodes = np.array([numbers[key] for key in keys])
    if twins := len(keys) - len(numbers):
        notices.append(
            f"Merged {counted(twins, 'name')} with the same name in other spacing or another Unicode form."
        )
    edges.names, edges.sources, edges.targets = (
        list(dict.fromkeys(new.values())),
        nodes[edges.sources],
        nodes[edges.targets],
    )
    edges.aliases = {alias: new[name] for alias, name in edges.aliases.items()}
    if edges.places:
        edges.places.update({new[name]: point for name, point in edges.places.items() if name in new})


def note_lookalikes(names: list[str], notices: list[str]) -> None:
    if len(names) > _CHECKED_NODES:
        return
    groups = defaultdict(list)
    for name in names:
        groups[folded(name).rstrip(".,:")].append(name)
    if gaps := [name for gap in _GAPS for name in groups.get(gap, [])]:
        notices.append(f"Took {listed(map(quoted, gaps))} for a node. If it marks a gap, remove its rows.")
    if alike := [" and ".join(map(quoted, group[:3])) for group in groups.values() if len(group) > 1]:
        notices.append(f"Kept as different nodes, though their names look alike: {listed(alike)}.")
