"""The network: named nodes outside, integer indices inside."""

from __future__ import annotations

import hashlib
import json
from array import array
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from engine.errors import InputError
from engine.graph.contacts import Contacts
from engine.graph.distances import TABLE_LIMIT, DistanceRows, Distances, DistanceTable, RowCache
from engine.graph.paths import Arcs, Indices, build_arcs
from engine.settings import check_number


def check_network(network: object) -> None:
    if not isinstance(network, Network):
        raise InputError(
            f"Expected a Network, not a {type(network).__name__}. Make one with Network.from_edges, "
            "from_igraph or from_networkx, or with datasets.read_network."
        )


class Network:
    """Nodes joined by edges whose weights are expected transmission delays.

    Loops are dropped, and of repeated edges the fastest is kept. `from_edges`, `from_igraph` and
    `from_networkx` are the usual ways to make one.

    Parameters
    ----------
    names
        The nodes' names, which may be any hashable values.
    sources, targets
        The two ends of each edge, as positions in `names`.
    weights
        A number above 0 for each edge; 1 by default. A `Model` may give them another meaning than delays.
    directed
        Whether an edge transmits only from its source to its target.
    time_unit
        The default time between two tests; the median weight unless given.

    Examples
    --------
    >>> network = Network.from_edges([("a", "b", 1.0), ("b", "c", 2.0), ("c", "b", 5.0)])
    >>> len(network), network.edge_count, network.time_unit
    (3, 2, 1.5)
    """

    weight_kind = "delay"
    """What the weights mean unless a model says otherwise. A file may say distance, flow or none."""
    delay_unit: str | None = None
    """The unit of the weights, such as hours, where their file named one. It says how to count dates."""
    contacts: Contacts | None = None
    """Of a contact log. Its edges are then the aggregated graph, for placing sensors and drawing."""
    places: dict[Any, tuple[float, float]] | None = None
    """The coordinates of some or all nodes, east before north. They are no part of the fingerprint."""
    geographic = False
    """Whether the places are longitude and latitude in degrees, and not x and y on a plane."""

    def __init__(
        self,
        names: Iterable[Hashable],
        sources: ArrayLike,
        targets: ArrayLike,
        weights: ArrayLike | None = None,
        *,
        directed: bool = False,
        time_unit: float | None = None,
    ) -> None:
        self.names: tuple[Any, ...] = tuple(names.tolist() if isinstance(names, np.ndarray) else names)
        self.directed = bool(directed)
        self.derived: dict[Hashable, Network] = {}
        """The same nodes with the weights read in other ways, so that searches share what they work out."""
        if not self.names:
            raise InputError("The network has no nodes.")
        if len(self._indices) < len(self.names):
            twice = next(name for at, name in enumerate(self.names) if self._indices[name] != at)
            raise InputError(f"Two nodes are named {twice!r}.")
        self.sources, self.targets, self.weights = self._simplify(*self._check(sources, targets, weights))
        if time_unit is None:
            time_unit = float(np.median(self.weights)) if self.edge_count else 1.0
        self.time_unit = check_number(time_unit, "The time unit")
        if self.time_unit <= 0:
            raise InputError(f"The time unit must be above 0, not {time_unit:g}.")

    def _check(self, sources: Any, targets: Any, weights: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        sources, targets = np.asarray(sources, np.int64), np.asarray(targets, np.int64)
        try:
            weights = np.ones(len(sources)) if weights is None else np.asarray(weights, np.float64)
        except (TypeError, ValueError) as error:
            raise InputError(f"Every weight must be a number: {error}.") from None
        if sources.ndim != 1 or not sources.shape == targets.shape == weights.shape:
            raise InputError("Every edge needs one source, one target and one weight.")
        if any(len(ends) and (ends.min() < 0 or ends.max() >= len(self)) for ends in (sources, targets)):
            raise InputError("An edge refers to a node that has no name.")
        for edge in np.flatnonzero(~(np.isfinite(weights) & (weights > 0)))[:1]:
            raise InputError(
                f"The edge from {self.names[sources[edge]]!r} to {self.names[targets[edge]]!r} has weight "
                f"{weights[edge]:g}; a weight must be a finite number above 0."
            )
        return sources, targets, weights

    def _simplify(self, sources: np.ndarray, targets: np.ndarray, weights: np.ndarray) -> list[np.ndarray]:
        if not self.directed:
            sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
        pairs = sources * len(self) + targets
        order = np.flatnonzero(sources != targets)
        order = order[np.argsort(pairs[order], kind="stable")]
        firsts = np.flatnonzero(np.diff(pairs[order], prepend=-1))
        kept = order[firsts]
        fastest = np.minimum.reduceat(weights[order], firsts) if len(kept) else np.empty(0)
        return [sources[kept].astype(np.int32), targets[kept].astype(np.int32), fastest]

    @classmethod
    def from_edges(
        cls,
        edges: Iterable[Sequence[Any]],
        directed: bool = False,
        *,
        nodes: Iterable[Hashable] = (),
        time_unit: float | None = None,
    ) -> Network:
        """Build from `(u, v)` or `(u, v, weight)`. `nodes` may add nodes that have no edge."""
        indices = {name: at for at, name in enumerate(dict.fromkeys(nodes))}
        sources, targets, weights = [], [], []
        for edge in edges:
            if isinstance(edge, str) or not hasattr(edge, "__len__") or len(edge) not in (2, 3):
                raise InputError(f"An edge is (u, v) or (u, v, weight), not {edge!r}.")
            sources.append(indices.setdefault(edge[0], len(indices)))
            targets.append(indices.setdefault(edge[1], len(indices)))
            weights.append(edge[2] if len(edge) == 3 else 1.0)
        return cls(indices, sources, targets, weights, directed=directed, time_unit=time_unit)

    @classmethod
    def from_contacts(
        cls, contacts: Iterable[Sequence[Any]], directed: bool = False, *, nodes: Iterable[Hashable] = ()
    ) -> Network:
        """Build a contact log from `(u, v, time)` or `(u, v, start, end)`, in any order.

        If it is `directed`, only u can infect v. `nodes` may add nodes that met nobody.

        >>> Network.from_contacts([("a", "b", 10.0), ("b", "c", 12.0), ("a", "b", 15.0, 16.0)])
        <Network of 3 nodes and 3 contacts>
        """
        indices = {name: at for at, name in enumerate(dict.fromkeys(nodes))}
        givers, takers, starts, ends = array("i"), array("i"), [], []
        for contact in contacts:
            if isinstance(contact, str) or not hasattr(contact, "__len__") or len(contact) not in (3, 4):
                raise InputError(f"A contact is (u, v, time) or (u, v, start, end), not {contact!r}.")
            givers.append(indices.setdefault(contact[0], len(indices)))
            takers.append(indices.setdefault(contact[1], len(indices)))
            starts.append(contact[2])
            ends.append(contact[-1])
        return cls.of_log(indices, Contacts.checked(len(indices), givers, takers, starts, ends, directed))

    @classmethod
    def of_log(cls, names: Iterable[Hashable], contacts: Contacts) -> Network:
        """Build a contact log from `contacts` that give nodes as positions in `names`."""
        *edges, unit = contacts.edges()
        network = cls(names, *edges, directed=contacts.directed, time_unit=unit)
        network.contacts, network.weight_kind = contacts, "contacts"
        return network

    @classmethod
    def from_igraph(cls, graph: Any, weight: str = "weight", *, time_unit: float | None = None) -> Network:
        """Build from an igraph graph. Nodes are known by their `name` attribute, or else by their index."""
        names = graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount())
        weights = graph.es[weight] if weight in graph.es.attributes() else None
        ends = np.array(graph.get_edgelist(), np.int64).reshape(-1, 2)
        return cls(names, ends[:, 0], ends[:, 1], weights, directed=graph.is_directed(), time_unit=time_unit)

    @classmethod
    def from_networkx(cls, graph: Any, weight: str = "weight", *, time_unit: float | None = None) -> Network:
        """Build from a networkx graph. An edge with no weight has weight 1."""
        edges = graph.edges(data=weight, default=1.0)
        return cls.from_edges(edges, graph.is_directed(), nodes=graph.nodes, time_unit=time_unit)

    def to_igraph(self) -> Any:
        """An igraph graph with the attributes `name` and `weight`."""
        import igraph

        graph = igraph.Graph(len(self), directed=self.directed)
        graph.add_edges(np.column_stack([self.sources, self.targets]))
        graph.vs["name"], graph.es["weight"] = self.names, self.weights.tolist()
        return graph

    def with_weights(self, weights: ArrayLike, *, time_unit: float | None = None) -> Network:
        """The same edges with other `weights` of the same kind, in the order of `self.weights`."""
        return self._alike(self.names, self.sources, self.targets, weights, time_unit)

    def _alike(
        self, names: Any, sources: Any, targets: Any, weights: Any, time_unit: float | None
    ) -> Network:
        other = Network(names, sources, targets, weights, directed=self.directed, time_unit=time_unit)
        other.weight_kind, other.delay_unit, other.contacts = self.weight_kind, self.delay_unit, self.contacts
        other.places, other.geographic = self.places, self.geographic
        return other

    def subnetwork(self, indices: Indices) -> Network:
        """The given nodes, in the given order, with the edges among them."""
        position = np.full(len(self), -1, np.int32)
        position[np.asarray(indices, np.int64)] = np.arange(len(indices))
        sources, targets = position[self.sources], position[self.targets]
        kept = (sources >= 0) & (targets >= 0)
        names = [self.names[index] for index in indices]
        part = self._alike(names, sources[kept], targets[kept], self.weights[kept], self.time_unit)
        part.contacts = None if self.contacts is None else self.contacts.among(position)
        return part

    def components(self, strong: bool = False) -> np.ndarray:
        """A label for each node, from 0, that it shares with the rest of its component."""
        from scipy.sparse import coo_array, csgraph

        matrix = coo_array((self.weights, (self.sources, self.targets)), shape=(len(self), len(self)))
        return csgraph.connected_components(matrix, self.directed, "strong" if strong else "weak")[1]

    def largest_component(self) -> Network:
        """The largest part in which every node can infect every other."""
        labels = self.components(strong=True)
        inside = np.flatnonzero(labels == np.bincount(labels).argmax())
        return self if len(inside) == len(self) else self.subnetwork(inside)

    def __len__(self) -> int:
        return len(self.names)

    def __contains__(self, name: Hashable) -> bool:
        return name in self._indices

    def __repr__(self) -> str:
        kind = "directed " if self.directed else ""
        count, what = (
            (self.edge_count, "edges") if self.contacts is None else (len(self.contacts), "contacts")
        )
        return f"<Network of {len(self):,} nodes and {count:,} {kind}{what}>"

    def __getstate__(self) -> dict[str, Any]:
        cached = {name for name, value in vars(Network).items() if isinstance(value, cached_property)}
        return {name: value for name, value in vars(self).items() if name not in cached} | {"derived": {}}

    def indices(self, names: Any) -> list[int]:
        """The positions of several nodes. A string, or a number, is one name."""
        alone = isinstance(names, str | bytes) or not isinstance(names, Iterable)
        return [self.index(name) for name in ([names] if alone else names)]

    def index(self, name: Hashable) -> int:
        """The position of a node in `names`, and in every array over the nodes."""
        try:
            return self._indices[name]
        except (KeyError, TypeError):
            raise InputError(f"There is no node {name!r} in the network.") from None

    @property
    def edge_count(self) -> int:
        return len(self.weights)

    @cached_property
    def _indices(self) -> dict[Hashable, int]:
        return {name: index for index, name in enumerate(self.names)}

    @cached_property
    def degrees(self) -> np.ndarray:
        return np.bincount(np.concatenate([self.sources, self.targets]), minlength=len(self))

    @cached_property
    def least_weight(self) -> float:
        return float(self.weights.min()) if self.edge_count else 1.0

    @cached_property
    def greatest_weight(self) -> float:
        return float(self.weights.max()) if self.edge_count else 1.0

    @cached_property
    def equal_weight(self) -> float | None:
        """The weight that all edges share, if they do."""
        return self.least_weight if (self.weights == self.least_weight).all() else None

    @cached_property
    def whole_weights(self) -> bool:
        """Whether sums of weights are free of rounding: whole numbers, halves, quarters and so on."""
        return bool((self.weights * 1024 % 1 == 0).all())

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the names as text, the edges, the direction and the units."""
        heading = json.dumps([self.directed, self.time_unit, list(map(str, self.names))])
        digest = hashlib.sha256((heading + (self.delay_unit or "")).encode())
        for values, layout in ((self.sources, "<i4"), (self.targets, "<i4"), (self.weights, "<f8")):
            digest.update(values.astype(layout).tobytes())
        if (log := self.contacts) is not None:
            for values in (log.givers, log.takers, log.starts, log.ends):
                digest.update(values.astype("<f8").tobytes())
        return digest.hexdigest()[:32]

    @cached_property
    def out_arcs(self) -> Arcs:
        return build_arcs(len(self), self.sources, self.targets, self.weights, not self.directed)

    @cached_property
    def in_arcs(self) -> Arcs:
        if not self.directed:
            return self.out_arcs
        return build_arcs(len(self), self.targets, self.sources, self.weights, False)

    @cached_property
    def distances(self) -> Distances:
        """Made at first use. Assign a stored table to skip that, or `DistanceRows` to go without one."""
        return DistanceRows(self) if len(self) > TABLE_LIMIT else DistanceTable.compute(self)

    @property
    def is_large(self) -> bool:
        """Whether gains and placements work from samples, with no distance table."""
        if "distances" in vars(self):
            return isinstance(self.distances, DistanceRows)
        return len(self) > TABLE_LIMIT

    @cached_property
    def cache(self) -> RowCache:
        """Arrays that depend on the network alone, which searches on it share."""
        return RowCache()

    @cached_property
    def draws(self) -> RowCache:
        """Simulated travel times, which every ranking on this network shares."""
        return RowCache(640)
