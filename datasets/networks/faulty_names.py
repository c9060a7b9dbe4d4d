"""Node names that are likely a fault of the export: mangled ids, lists, gaps and twins."""

import re
import unicodedata
from collections import defaultdict

import numpy as np

from datasets.messages import DataError, counted, listed, quoted
from datasets.networks.edges import Edges
from datasets.node_names import folded
from datasets.tables.header_rows import SPREADSHEET_ERROR

_CHECKED_NODES = 100_000  # Larger files come from programs, which spell consistently.
_GAPS = ("na", "n/a", "nan", "null", "none", "unknown", "?", "-", "\\n")
_ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d\d")


def refuse_faulty_names(edges: Edges, rows: np.ndarray, advice: str) -> None:
    """Refuse cells that would join strangers in one node, or split a node's edges from it."""
    names = edges.names[:_CHECKED_NODES]
    known = set(names)

    def is_list(name: str) -> bool:
        parts = [part.strip() in known for part in re.split("[;|,]", name)]
        return len(parts) > 1 and (all(parts) or ("," not in name and any(parts)))

    for test, fault in (
        (SPREADSHEET_ERROR.fullmatch, "is a spreadsheet's error. Mend the cell."),
        (_ROUNDED.fullmatch, "is a number that a spreadsheet has rounded. Export the ids as text."),
        (is_list, "looks like a list of nodes. Write one edge a row."),
    ):
        if name := next(filter(test, names), None):
            node = names.index(name)
            row = rows[np.argmax((edges.sources == node) | (edges.targets == node))]
            raise DataError(f"{quoted(name)} (row {row}) {fault} If it is a name: {advice}")


def join_unicode_twins(edges: Edges, notices: list[str]) -> None:
    """Make one node of names that differ only in how an accent is encoded, which nobody can see."""
    if all(name.isascii() or unicodedata.is_normalized("NFC", name) for name in edges.names):
        return
    places: dict[str, int] = {}
    nodes = np.array([places.setdefault(unicodedata.normalize("NFC", n), len(places)) for n in edges.names])
    if twins := len(edges.names) - len(places):
        notices.append(f"Merged {counted(twins, 'name')} with the same name in another Unicode form.")
        edges.names, edges.sources, edges.targets = list(places), nodes[edges.sources], nodes[edges.targets]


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
