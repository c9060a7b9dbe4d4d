"""Nodes' coordinates."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from datasets.reading import Reading
from datasets.tables.numbers import parse_numbers
from engine import Network

Point = tuple[float, float]


class Places(dict[Any, Point]):
    """A dictionary of coordinates by node, east before north. Some nodes may lack them.

    Attributes:
        geographic: Whether they are longitude and latitude in degrees, and not x and y on a plane.
        reading: What was understood, if they come from a table of their own.

    >>> from datasets import read_places
    >>> places = read_places(b"town,lat,lon\\nOslo,59.9,10.7\\n")
    >>> places, places.geographic
    ({'Oslo': (10.7, 59.9)}, True)
    """

    reading = Reading("the places", "given", 0, "")

    def __init__(self, points: Mapping[Any, Point], geographic: bool) -> None:
        super().__init__(points)
        self.geographic = geographic

    def attach(self, network: Network) -> None:
        """Make these the network's `places`, as far as it has their nodes."""
        network.places = {name: self[name] for name in network.names if name in self} or None
        network.geographic = self.geographic and network.places is not None


def places_of(
    names: Sequence[str], easts: Sequence[str], norths: Sequence[str], geographic: bool = False
) -> Places:
    """The places that a graph's file gives its nodes, where it gives two numbers."""
    rows = np.zeros(len(names), np.int64)
    points = np.column_stack([parse_numbers(list(texts), rows, ".") for texts in (easts, norths)])
    found = {
        name: (x, y) for name, (x, y) in zip(names, points.tolist(), strict=True) if math.isfinite(x + y)
    }
    if len(set(found.values())) < 2:  # Programs put every node at 0, 0 before any layout.
        found = {}
    return Places(found, geographic and all(map(is_on_earth, found.values())))


def is_on_earth(point: Point) -> bool:
    return -180 <= point[0] <= 360 and abs(point[1]) <= 90
