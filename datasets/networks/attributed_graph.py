"""What GraphML, GEXF and GML share: nodes with ids, and edges with named attributes."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

import numpy as np

from datasets.messages import DataError, listed, quoted
from datasets.networks.edges import Edges, Request
from datasets.networks.labels import names_from_labels
from datasets.networks.weights import check_weights, choose_weight
from datasets.tables import header_words
from datasets.tables.numbers import is_number, parse_numbers
from datasets.tables.opening import File


@dataclass
class AttributedGraph:
    """A graph as a marked-up file spells it. `values` holds each edge attribute's text by edge number."""

    format: str
    ids: list[str] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    ends: list[tuple[str, str]] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)
    one_way: list[bool] = field(default_factory=list)
    values: dict[str, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    defaults: dict[str, str] = field(default_factory=dict)

    def add_node(self, node: str | None, label: str, row: int) -> None:
        if not node:
            raise DataError(f"The node in row {row} has no id.")
        self.ids.append(node)
        self.labels.append(label)

    def add_edge(self, source: str | None, target: str | None, one_way: bool, row: int) -> None:
        if not source or not target:
            raise DataError(f"The edge in row {row} lacks its source or target.")
        self.ends.append((source, target))
        self.rows.append(row)
        self.one_way.append(one_way)

    def set_value(self, name: str, text: str) -> None:
        """Give the newest edge an attribute."""
        self.values[name][len(self.ends) - 1] = text.strip()

    def edges(self, file: File, request: Request) -> Edges:
        index = {node: place for place, node in enumerate(self.ids)}
        if len(index) < len(self.ids):
            raise DataError(f"Two nodes have the id {quoted(Counter(self.ids).most_common(1)[0][0])}.")
        ends = np.array([(index.get(u, -1), index.get(v, -1)) for u, v in self.ends], np.int64).reshape(-1, 2)
        for edge, side in np.argwhere(ends < 0)[:1]:
            node = quoted(self.ends[edge][side])
            raise DataError(f"The edge in row {self.rows[edge]} joins {node}, which is not among the nodes.")
        names = names_from_labels(self.ids, self.labels, file.notices)
        one_way = np.array(self.one_way, bool)
        edges = Edges(
            self.format, names, ends[:, 0], ends[:, 1], one_way=bool(one_way.any()), two_way=~one_way
        )
        edges.columns["names"] = "ids" if names == self.ids else "labels"
        if (name := self._weight_name(file, request)) is not None:
            texts = [self.values[name].get(edge, self.defaults.get(name, "")) for edge in range(len(ends))]
            edges.weights = parse_numbers(texts, np.array(self.rows), file.decimal)
            edges.weight_name, edges.columns["weight"] = name, quoted(name)
            check_weights(
                edges.weights,
                lambda bad: listed(
                    (f"{quoted(texts[i])} (the edge in row {self.rows[i]})" for i in bad), len(bad)
                ),
            )
        return edges

    def _weight_name(self, file: File, request: Request) -> str | None:
        names = list(dict.fromkeys([*self.values, *self.defaults]))
        if request.weights == "none":
            return None
        if request.columns:
            found = [
                name for name in names if header_words.key(name) == header_words.key(request.columns[-1])
            ]
            if not found:
                known = listed(map(quoted, names)) or "none"
                raise DataError(
                    f"In {self.format}, `columns` names the weight attribute. Its edges have {known}."
                )
            return found[0]
        numeric = [any(map(is_number, self.values[name].values())) for name in names]
        place = choose_weight(names, numeric.__getitem__, request)
        if unused := [name for at, name in enumerate(names) if numeric[at] and at != place and name != "id"]:
            file.notices.append(f"Did not use {listed(map(quoted, unused))}. `columns` names the weight.")
        return None if place is None else names[place]
