"""Matching the names that people type to a network's nodes."""

import difflib
import heapq
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from datasets.messages import DataError, counted, in_rows, listed, quoted
from engine.graph.network import Network, check_network

_IGNORED = re.compile(r"[\s\u00ad\u200b-\u200f\u2060\ufeff]+")
_SPREADSHEET_INTEGER = re.compile(r"(-?\d+)[.,]0+")
_R_INTEGER = re.compile(r"[1-9]e\+(0[5-9]|1[0-5])")  # R writes the id 100000 as 1e+05.
_PUNCTUATION = str.maketrans("’‘‐‑–", "''---")
_COMPARED_NODES = 2000
# Exports put an apostrophe before what a spreadsheet would run as a formula.
FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])")


def unguarded(name: str) -> str:
    return name[1:] if name.startswith("'") and FORMULA.match(name) else name


def folded(name: str) -> str:
    """What is left of a name without its case, spacing, Unicode form, or a spreadsheet's `.0`."""
    if name.isascii() and name.isalnum():
        return name.lower()
    plain = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", name).casefold())
    plain = _IGNORED.sub("", plain).translate(_PUNCTUATION)
    if _R_INTEGER.fullmatch(plain):
        return f"{float(plain):.0f}"
    return whole[1] if (whole := _SPREADSHEET_INTEGER.fullmatch(plain)) else plain


class Matcher:
    """Finds a network's nodes by name, forgiving what `folded` removes."""

    def __init__(self, network: Network) -> None:
        check_network(network)
        self.network = network
        # A file's other names for its nodes, such as the ids behind labels.
        self._aliases: dict[str, Any] = getattr(network, "aliases", {})

    @cached_property
    def _folded(self) -> list[str]:
        return list(map(folded, map(str, self.network.names)))

    @cached_property
    def _keys(self) -> set[str]:
        """Most misses are headers. For those, this is far quicker to build than `_alike`."""
        return set(self._folded)

    @cached_property
    def _alike(self) -> dict[str, list[Any]]:
        alike = defaultdict(list)
        for key, name in zip(self._folded, self.network.names, strict=True):
            alike[key].append(name)
        return dict(alike)

    def options(self, text: str) -> list[Any]:
        for spelling in (unguarded(text), text):
            if spelling in self.network:
                return [spelling]
        alike = self._alike[key] if (key := folded(text)) in self._keys else []
        return [name for name in alike if str(name).strip() == text] or alike

    def knows(self, text: str) -> bool:
        return bool(text and (self.options(text) or text in self._aliases))

    def share(self, texts: Sequence[str], aliases: bool = False) -> float:
        """The share of a column's cells that are nodes' names, or else their aliases."""
        known = (text in self._aliases if aliases else bool(self.options(text)) for text in texts)
        return sum(known) / max(1, len(texts))

    def match(
        self, cells: Iterable[tuple[int, str]], notices: list[str], skip_unknown: bool | None = None
    ) -> list[Any]:
        """The node of each (row, text). With `skip_unknown`, None stands for a name that has no node."""
        nodes: list[Any] = []
        unknown, forgiven = [], {}
        cells = list(cells)
        texts = [text for _, text in cells]
        # One column uses one kind of name: the id 3 need not be the node labelled 3.
        aliased = bool(self._aliases) and self.share(texts, aliases=True) > self.share(texts)
        for row, text in cells:
            options = [self._aliases[text]] if aliased and text in self._aliases else self.options(text)
            if len(options) > 1:
                raise DataError(
                    f"{in_rows([(row, text)])} could be {listed(map(quoted, options))}. Spell it exactly."
                )
            nodes.append(options[0] if options else None)
            if not options:
                unknown.append((row, text))
            elif str(options[0]) != unguarded(text):
                forgiven[text] = options[0]
        if forgiven:
            pairs = (f"{quoted(text)} to {quoted(node)}" for text, node in forgiven.items())
            notices.append(f"Matched {listed(pairs, len(forgiven))}.")
        missing = list({text: (row, text) for row, text in reversed(unknown)}.values())[::-1]
        count = f"{len(missing):,} of its {counted(len(set(texts)), 'name')}"
        if unknown and not (skip_unknown and len(unknown) < len(nodes)):
            shown = listed((f"{in_rows([cell])}{self._nearest(cell[1])}" for cell in missing), len(missing))
            if skip_unknown is None or len(unknown) == len(nodes):
                raise DataError(f"Not in the network: {shown}.")
            raise DataError(
                f"Not in the network: {shown}. To go on without them ({count}), give `skip_unknown=True`.",
                offer="skip_unknown",
            )
        if unknown:
            notices.append(f"Skipped {count}, which the network lacks: {in_rows(missing)}.")
        return nodes

    def _nearest(self, text: str) -> str:
        wanted = folded(text)[:100]
        keys: Iterable[str] = self._alike
        if len(self._alike) > _COMPARED_NODES:
            # difflib takes microseconds a name, so it sees only those with most letter pairs in common.
            pairs = [wanted[start : start + 2] for start in range(min(len(wanted) - 1, 8))]
            ends = wanted[:2], wanted[-2:]
            near = (key for key in keys if key.startswith(ends[0]) or key.endswith(ends[1]))
            keys = heapq.nlargest(
                _COMPARED_NODES,
                near,
                lambda key: sum(map(key.__contains__, pairs)) - abs(len(key) - len(wanted)),
            )
        close = difflib.get_close_matches(wanted, keys, 3) or difflib.get_close_matches(wanted, keys, 3, 0)
        return f" [nearest: {', '.join(quoted(self._alike[key][0]) for key in close)}]" if close else ""
