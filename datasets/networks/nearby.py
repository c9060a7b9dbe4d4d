"""A network from nothing but places."""

import numpy as np

from datasets.messages import DataError
from datasets.networks.assembly import assemble
from datasets.networks.edges import Edges, Request
from datasets.networks.file_network import FileNetwork
from datasets.places.node_places import Places
from datasets.tables.opening import File
from engine.settings import check_count

DEFAULT_NEIGHBOURS = 6


def network_from_places(places: Places, neighbours: int | None = None) -> FileNetwork:
    """Join each place to its nearest ones, and all of them into one piece.

    Args:
        places: What `read_places` returns.
        neighbours: How many nearest places each is joined to. By default 6.

    Returns:
        The network, whose weights are distances: on the globe, along great circles in kilometres.

    >>> network_from_places(Places({"a": (0, 0), "b": (3, 4), "c": (3, 5)}, False), 1).weights.tolist()
    [5.0, 1.0]
    """
    from datasets.places.neighbours import nearest_pairs  # It loads scipy, which other networks do not need.

    if not isinstance(places, Places):
        raise DataError("Give the `Places` that `read_places` returns.")
    if neighbours is not None and check_count(neighbours, "The number of neighbours") < 1:
        raise DataError("`neighbours` must be 1 or more.")
    if len(places) < 2:
        raise DataError("A network needs two places or more.")
    count, read = min(neighbours or DEFAULT_NEIGHBOURS, len(places) - 1), places.reading
    pairs = nearest_pairs(np.array(list(places.values()), float), places.geographic, count)
    places = Places({str(name): point for name, point in places.items()}, places.geographic)
    built = (
        f"Built the network from the coordinates: each place is joined to its {count} nearest "
        "(`neighbours`), and all into one piece. Its weights are "
        f"{'great-circle distances in km' if places.geographic else 'distances'}. "
        "Only these places can be found as the source."
    )
    edges = Edges(
        f"nearest neighbours, {read.format}",
        list(places),
        *pairs,
        columns=dict(read.columns),
        kind="distance",
        places=places,
    )
    return assemble(
        edges, Request(), File(read.name, b"", notices=[*read.notices, built], roles=lambda: read.roles)
    )
