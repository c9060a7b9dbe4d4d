"""Distances between nodes, behind one small interface: a full table, or rows searched on demand."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from threading import Lock
from typing import Any, Protocol

import numpy as np
from cachetools import LRUCache

from engine.errors import InputError
from engine.graph.paths import Arcs, Indices, arrival_times
from engine.settings import Progress
from engine.threads import side_by_side

TABLE_LIMIT = 5000
"""The most nodes that get a full table, which then takes 200 MB."""

_CHUNK = 128


class Graph(Protocol):
    """What distances need to know of a network."""

    directed: bool

    @property
    def out_arcs(self) -> Arcs: ...
    @property
    def in_arcs(self) -> Arcs: ...
    @property
    def equal_weight(self) -> float | None: ...
    def __len__(self) -> int: ...
    def to_igraph(self) -> Any: ...


class Distances(Protocol):
    def rows(self, indices: Indices) -> np.ndarray:
        """For each index i, the distances from i to every node."""

    def columns(self, indices: Indices) -> np.ndarray:
        """For each index i, the distances from every node to i."""


class DistanceTable:
    """Every distance, as an N × N matrix whose row i holds the distances from i."""

    def __init__(self, matrix: np.ndarray) -> None:
        self.matrix = np.ascontiguousarray(matrix, np.float64)

    @classmethod
    def compute(cls, network: Graph, progress: Progress | None = None) -> DistanceTable:
        size = len(network)
        if size > TABLE_LIMIT:
            raise InputError(f"A distance table is limited to {TABLE_LIMIT:,} nodes, not {size:,}.")
        graph, shared = network.to_igraph(), network.equal_weight
        matrix = np.empty((size, size))
        # igraph returns lists and holds the GIL, hence the chunks. It is five times faster without weights.
        for first in range(0, size, _CHUNK):
            last = min(first + _CHUNK, size)
            matrix[first:last] = graph.distances(range(first, last), weights=None if shared else "weight")
            if progress:
                progress(last, size)
        matrix *= shared or 1.0
        return cls(matrix)

    def rows(self, indices: Indices) -> np.ndarray:
        return self.matrix[np.asarray(indices, np.int64)]

    def columns(self, indices: Indices) -> np.ndarray:
        return np.ascontiguousarray(self.matrix[:, np.asarray(indices, np.int64)].T)


class RowCache:
    """The most recently used arrays, within a fixed amount of memory. Threads may share one."""

    def __init__(self, megabytes: int = 192) -> None:
        self.capacity = megabytes << 20
        self._rows: LRUCache = LRUCache(self.capacity, getsizeof=lambda row: row.nbytes)
        self._lock = Lock()

    def get(self, key: Hashable, compute: Callable[..., Any], *arguments: object) -> Any:
        with self._lock:
            row = self._rows.get(key)
        if row is None:
            row = compute(*arguments)
            if row.nbytes <= self.capacity:
                with self._lock:
                    self._rows[key] = row
        return row

    def items(self) -> list[tuple]:
        with self._lock:
            return list(self._rows.items())


class DistanceRows:
    """Distances with no table: each row is one search, made when it is first needed."""

    def __init__(self, network: Graph) -> None:
        self._out, self._in, self._directed = network.out_arcs, network.in_arcs, network.directed
        self._cache = RowCache()

    def rows(self, indices: Indices) -> np.ndarray:
        return self._search(indices, self._out, inward=False)

    def columns(self, indices: Indices) -> np.ndarray:
        return self._search(indices, self._in, inward=self._directed)

    def held(self) -> dict[int, np.ndarray]:
        """The rows that were used and are still in memory."""
        return {index: row for (index, inward), row in self._cache.items() if not inward}

    def preload(self, rows: Mapping[int, np.ndarray]) -> None:
        for index, row in rows.items():
            self._cache.get((int(index), False), np.asarray, row, np.float64)

    def _search(self, indices: Indices, arcs: Arcs, inward: bool) -> np.ndarray:
        found = np.empty((len(indices), len(arcs.first) - 1))
        rows = side_by_side(
            lambda index: self._cache.get((int(index), inward), arrival_times, arcs, [index]), indices
        )
        for position, row in enumerate(rows):
            found[position] = row
        return found
