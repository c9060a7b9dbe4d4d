"""From what a user calls a network to the network itself.

Commands import this module for `NetworkOptions` before they run, so it loads the rest only when called.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from engine import InputError, Network
from engine.settings import check_count
from sourceloc.reporting import SILENT, Reporter

if TYPE_CHECKING:
    from datasets import FileNetwork, Places
    from storage import Database

# About what a whole experiment on `ba` takes, at a million nodes.
_BYTES_PER_NODE = 1000
MAX_SENSORS_TIMES_EDGES = 5 * 10**9
"""With no distance table, placing a static sensor costs a search over every edge."""

_FILE_OPTIONS = (
    "weights",
    "directed",
    "columns",
    "sheet",
    "encoding",
    "decimal",
    "where",
    "neighbours",
    "contacts",
    "contact_date_format",
)
_BUILT_IN_OPTIONS = ("nodes", "instance", "theta")


@dataclass(frozen=True)
class NetworkOptions:
    """How to draw a built-in network (`instance` is its seed), or how to read a file."""

    nodes: int | None = None
    instance: int = 0
    theta: float | None = None
    weights: str | None = None
    directed: bool = False
    columns: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    where: Sequence[str] | None = None
    neighbours: int | None = None
    coordinates: Path | None = None
    coordinate_columns: str | None = None
    coordinate_sheet: str | None = None
    contacts: bool = False
    contact_date_format: str | None = None

    def given(self, names: tuple[str, ...]) -> dict[str, Any]:
        """Those of the named options that differ from their defaults."""
        defaults = asdict(DEFAULT_OPTIONS)
        return {name: getattr(self, name) for name in names if getattr(self, name) != defaults[name]}


DEFAULT_OPTIONS = NetworkOptions()


@dataclass(frozen=True)
class NamedNetwork:
    """A network, and the name under which it is stored."""

    name: str
    network: Network
    built_in: str | None = None
    """Its key in `datasets.NETWORKS`, if it was built from there."""


def resolve_network(
    database: Database, reference: str, options: NetworkOptions = DEFAULT_OPTIONS, report: Reporter = SILENT
) -> NamedNetwork:
    """A built-in network, else a file, else a stored network; with any `coordinates`. Nothing is stored."""
    import datasets

    named = _find(database, reference, options, report)
    if options.coordinates is not None:
        places = datasets.read_places(options.coordinates, named.network, **place_options(options))
        report.understood(places.reading.summary, *places.reading.notices)
        places.attach(named.network)
    elif options.coordinate_columns or options.coordinate_sheet:
        raise InputError("--coordinate-columns and --coordinate-sheet need a file: give --coordinates.")
    return named


def place_options(options: NetworkOptions) -> dict[str, Any]:
    """How to read the table of `coordinates`."""
    return {
        "columns": options.coordinate_columns,
        "sheet": options.coordinate_sheet,
        **options.given(("encoding", "decimal")),
    }


def _find(database: Database, reference: str, options: NetworkOptions, report: Reporter) -> NamedNetwork:
    import datasets

    if reference in datasets.NETWORKS:
        return _built_in(database, reference, options)
    if _is_file(reference):
        return read_network_file(reference, options, report)
    named = _stored(database, reference)
    if named is None:
        raise InputError(
            f"Unknown network {reference!r}: there is no such file, and none is stored under that name. "
            f"The built-in networks are {', '.join(datasets.NETWORKS)}."
        )
    stored_as = {
        "weights": named.network.weight_kind,
        "directed": named.network.directed,
        "contacts": named.network.contacts is not None,
    }
    changes = [name for name, value in options.given(_FILE_OPTIONS).items() if stored_as.get(name) != value]
    _refuse([*options.given(_BUILT_IN_OPTIONS), *changes], f"the stored network {named.name}")
    return named


def read_network_file(
    source: Any, options: NetworkOptions = DEFAULT_OPTIONS, report: Reporter = SILENT, name: str | None = None
) -> NamedNetwork:
    """Read a path, or an upload's bytes with their `name`, and say what was understood."""
    import datasets

    _refuse(list(options.given(_BUILT_IN_OPTIONS)), "a file")
    return named_after_file(datasets.read_network(source, name=name, **options.given(_FILE_OPTIONS)), report)


def named_after_file(network: FileNetwork, report: Reporter = SILENT) -> NamedNetwork:
    report.understood(network.reading.summary, *network.notices)
    # A file's name may be in any encoding, and a stored name must be text.
    stored_name = Path(network.reading.name).name.encode(errors="replace").decode()
    return NamedNetwork(stored_name, network)


def _is_file(reference: str) -> bool:
    try:
        return Path(reference).exists() and not Path(reference).is_dir()
    except (OSError, ValueError):
        return False


def _refuse(options: list[str], subject: str) -> None:
    if options:
        raise InputError(f"--{options[0].replace('_', '-')} does not apply to {subject}.")


def _built_in(database: Database, family: str, options: NetworkOptions) -> NamedNetwork:
    import datasets

    _refuse(list(options.given(_FILE_OPTIONS)), f"the built-in network {family}")
    if not datasets.NETWORKS[family].synthetic:
        _refuse(list(options.given(("nodes", "instance"))), f"{family}, which is a real network")
    check_count(options.instance, "The instance")
    if isinstance(options.nodes, int):
        _check_memory(options.nodes)
    name = "-".join([family, *(f"{key}{value}" for key, value in options.given(_BUILT_IN_OPTIONS).items())])
    try:
        network = datasets.load_network(
            family, nodes=options.nodes, seed=options.instance, theta=options.theta
        )
    except datasets.DataUnavailableError:
        # A database carried to a machine without the raw data still has the network.
        named = _stored(database, name)
        if named is None or named.name != name:
            raise
        network = named.network
    return NamedNetwork(name, network, family)


def on_its_map(named: NamedNetwork) -> Network:
    """The network, with a built-in one's coordinates if it has no others and they can be had."""
    import datasets

    if named.built_in and not named.network.places:
        with suppress(datasets.DataUnavailableError):
            if points := datasets.coordinates(named.built_in):
                return with_places(named, datasets.Places(points, geographic=True)).network
    return named.network


def with_places(named: NamedNetwork, places: Places) -> NamedNetwork:
    """A copy, since pages share one network between their visitors."""
    placed = replace(named, network=copy(named.network))
    places.attach(placed.network)
    return placed


def size_of(network: Network) -> str:
    from datasets.messages import counted

    kind, count = (
        ("edge", network.edge_count) if network.contacts is None else ("contact", len(network.contacts))
    )
    return f"{counted(len(network), 'node')} and {counted(count, 'one-way ' * network.directed + kind)}"


def _check_memory(nodes: int) -> None:
    from sourceloc.quotas import total_memory

    memory = total_memory()
    if nodes * _BYTES_PER_NODE > memory:
        raise InputError(
            f"The available {memory / 2**30:.3g} GB of memory limit a synthetic network to "
            f"{memory // _BYTES_PER_NODE:,} nodes, not {nodes:,}."
        )


def _stored(database: Database, reference: str) -> NamedNetwork | None:
    from storage.repositories.networks import load_network, look_up_network

    found = look_up_network(database, reference)
    if found is None:
        return None
    identity, name, weights = found
    return NamedNetwork(name, load_network(database, identity, weights))


def store_network(database: Database, named: NamedNetwork) -> str:
    from storage.repositories.networks import save_network

    return save_network(database, named.network, named.name)


def require_delays(named: NamedNetwork) -> None:
    """Refuse flows where weights will be added up as times: a large flow would count as a slow edge."""
    if named.network.weight_kind == "flow":
        from datasets.messages import DataError, inert

        raise DataError(
            f"The weights of {inert(named.name)} are flows, and this needs transmission delays. "
            "Read the file with `weights='none'` to ignore them, or `weights='delay'` if they are delays."
        )


def check_placeable(network: Network, count: int) -> int:
    if network.is_large and count * network.edge_count > MAX_SENSORS_TIMES_EDGES:
        raise InputError(
            f"A network of {network.edge_count:,} edges is limited to "
            f"{MAX_SENSORS_TIMES_EDGES // network.edge_count:,} static sensors, not {count:,}. "
            "Give a smaller count, such as 100."
        )
    return count
