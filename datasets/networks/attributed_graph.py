"""What GraphML, GEXF and GML share: nodes with ids, and edges with named attributes."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

import numpy as np

from datasets.messages import DataError, listed, quoted
from datasets.networks.edges import Edges, Request
from datasets.networks.labels import names_from_labels, other_names
from datasets.networks.weights import check_weights, weight_places
from datasets.places.coordinate_columns import axis_of
from datasets.places.node_places import Places, places_of
from datasets.tables import header_words, headers
from datasets.tables.numbers import is_number, parse_numbers
from datasets.tables.opening import File


@dataclass
class AttributedGraph:
    """A graph as a marked-up file spells it.

    `values` holds each edge attribute's texts by edge number: several where it changes over time.
    """

    format: str
    ids: list[str] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    ends: list[tuple[str, str]] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)
    one_way: list[bool] = field(default_factory=list)
    values: dict[str, dict[int, list[str]]] = field(default_factory=lambda: defaultdict(dict))
    defaults: dict[str, str] = field(default_factory=dict)
    worded: set[str] = field(default_factory=set)  # The attributes declared as text, and not as numbers.
    axes: dict[str, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    groups: set[int] = field(default_factory=set)  # The nodes that hold a graph of their own.
    named_by_ids: bool = False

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

    def set_value(self, name: str, text: str, further: bool = False) -> None:
        """Give the newest edge an attribute, or a `further` value of it."""
        texts = self.values[name].setdefault(len(self.ends) - 1, [])
        texts[len(texts) if further else 0 :] = [text.strip()]

    def describe_node(self, node: int, name: str, text: str) -> None:
        """Keep a node's attribute if it is a coordinate."""
        if axis := axis_of(name):
            self.axes[axis][node] = text.strip()

    def edges(self, file: File, request: Request) -> Edges:
        index = {node: place for place, node in enumerate(self.ids)}
        if len(index) < len(self.ids):
            raise DataError(f"Two nodes have the id {quoted(Counter(self.ids).most_common(1)[0][0])}.")
        ends = np.array([(index.get(u, -1), index.get(v, -1)) for u, v in self.ends], np.int64).reshape(-1, 2)
        for edge, side in np.argwhere(ends < 0)[:1]:
            node = quoted(self.ends[edge][side])
            raise DataError(f"The edge in row {self.rows[edge]} joins {node}, which is not among the nodes.")
        labels = [""] * len(self.ids) if self.named_by_ids else self.labels
        names = names_from_labels(self.ids, labels, file.notices)
        one_way = np.array(self.one_way, bool)
        edges = Edges(
            self.format, names, ends[:, 0], ends[:, 1], one_way=bool(one_way.any()), two_way=~one_way
        )
        edges.columns["names"] = "ids" if names == self.ids else "labels"
        edges.places, edges.aliases = self._places(names), other_names(names, self.ids, self.labels)
        if (name := self._weight_name(file, request)) is not None:
            self._weigh(edges, name, file)
        if frames := sorted(self.groups - set(ends.ravel().tolist())):
            file.notices.append(
                f"Left out what only groups other nodes: {listed(quoted(names[at]) for at in frames)}."
            )
            kept = np.delete(np.arange(len(names)), frames)
            edges.names = [names[at] for at in kept]
            edges.sources, edges.targets = np.searchsorted(kept, [edges.sources, edges.targets])
            left = set(edges.names)
            edges.aliases = {alias: node for alias, node in edges.aliases.items() if node in left}
        return edges

    def _places(self, names: list[str]) -> Places:
        geographic = {"longitude", "latitude"} <= self.axes.keys()
        axes = ("longitude", "latitude") if geographic else ("x", "y")
        easts, norths = ([self.axes[axis].get(node, "") for node in range(len(names))] for axis in axes)
        return places_of(names, easts, norths, geographic)

    def _weigh(self, edges: Edges, name: str, file: File) -> None:
        found = [self.values[name].get(edge, [self.defaults.get(name, "")]) for edge in range(len(self.ends))]
        counts, texts = list(map(len, found)), [text for values in found for text in values]
        if len(texts) > len(found):
            file.notices.append(
                f"{quoted(name)} changes over time, so an edge counts once for each of its values."
            )
        edges.sources, edges.targets, edges.two_way, rows = (
            np.repeat(values, counts)
            for values in (edges.sources, edges.targets, edges.two_way, np.array(self.rows))
        )
        edges.weights = parse_numbers(texts, rows, file.decimal, typed=name not in self.worded)
        edges.weight_name, edges.columns["weight"] = name, quoted(name)
        if headers.mentions(name, header_words.CURRENT) and (back := edges.weights < 0).any():
            edges.turn_round(back, quoted(name), rows, file.notices)
            edges.weights = abs(edges.weights)
        check_weights(
            edges.weights,
            lambda bad: listed((f"{quoted(texts[i])} (the edge in row {rows[i]})" for i in bad), len(bad)),
        )

    def _weight_name(self, file: File, request: Request) -> str | None:
        names = list(dict.fromkeys([*self.values, *self.defaults]))
        if request.weights == "none" or not self.ends:
            return None
        if request.columns:
            wanted = headers.key(request.columns[-1].removeprefix("weight="))
            if not (found := [name for name in names if headers.key(name) == wanted]):
                known = listed(map(quoted, names)) or "none"
                raise DataError(
                    f"In {self.format}, `columns` names the weight attribute. Its edges have {known}."
                )
            return found[0]
        numeric = [any(is_number(texts[0]) for texts in self.values[name].values()) for name in names]
        found = [names[at] for at in weight_places(names, numeric.__getitem__, request)]
        if len(found) > 1:
            raise DataError(
                f"The weights could be {listed(map(quoted, found))}. Choose with `columns`, "
                "or give `weights='none'`."
            )
        if unused := [name for at, name in enumerate(names) if numeric[at] and name not in (*found, "id")]:
            file.notices.append(f"Did not use {listed(map(quoted, unused))}. `columns` names the weight.")
        return found[0] if found else None
