"""A stored network's static sensors, which are chosen once and then loaded."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from engine import PLACEMENTS, InputError, Network, count_classes, place_sensors
from engine.placement import placement_notice
from engine.settings import DEFAULT_PLACEMENT, check_count, choose, sensor_count
from sourceloc.code_version import CODE_VERSION
from sourceloc.networks.named_network import NamedNetwork, check_placeable, require_delays, store_network
from sourceloc.networks.stored_distances import attach_distances, store_used_rows, used_rows
from sourceloc.reporting import SILENT, Progress, Reporter
from storage import Database
from storage.repositories.placements import Placement, PlacementKey, load_placement, save_placement


def static_sensors(
    database: Database,
    named: NamedNetwork,
    count: int | str,
    method: str = DEFAULT_PLACEMENT,
    seed: int = 0,
    report: Reporter = SILENT,
) -> Placement:
    """The stored placement with its classes, or one that is computed now and stored with the network."""
    network = named.network
    choose(PLACEMENTS, method, "placement method")
    require_delays(named)
    number = check_placeable(network, sensor_count(count, len(network)))
    key = _key(network, method, number, check_stored_seed(seed))
    store_network(database, named)
    if load_placement(database, key) is None:
        attach_distances(database, network, report)
    [placement] = stored_placements(database, network, [(method, number)], seed, report)
    if placement.classes is None:
        sensors = _counted(placement.sensors, report.progress("Counting classes"))
        placement = replace(placement, classes=count_classes(network, sensors))
        save_placement(database, key, placement)
    return placement


def stored_placements(
    database: Database, network: Network, wanted: Sequence[tuple[str, int]], seed: int, report: Reporter
) -> list[Placement]:
    """A placement for each method and count, on a stored network that has its distances attached."""
    keys = [_key(network, method, count, seed) for method, count in wanted]
    with database.read():
        stored = {key: placement for key in keys if (placement := load_placement(database, key))}
    computed = {}
    for key in keys:
        if notice := placement_notice(network, key.method):
            report.notice(notice)
        if key not in stored:
            progress = report.progress("Placing static sensors")
            sensors = place_sensors(network, key.count, key.method, key.seed, progress)
            # On a large network, counting classes takes as long as the placing, and no search needs them.
            classes = None if network.is_large else count_classes(network, sensors)
            computed[key] = Placement(tuple(map(str, sensors)), classes)
    if computed:
        with database.write():
            for key, placement in computed.items():
                save_placement(database, key, placement)
            store_used_rows(database, network, used_rows(network))
    return [stored.get(key) or computed[key] for key in keys]


def check_stored_seed(seed: int) -> int:
    if check_count(seed, "The seed") >= 2**64:
        raise InputError(f"The seed must be below 2^64, not {seed}.")
    return int(seed)


def _key(network: Network, method: str, count: int, seed: int) -> PlacementKey:
    # Only chance depends on the seed, so that experiments with other seeds share one placement.
    return PlacementKey(network.fingerprint, method, count, seed if method == "random" else 0, CODE_VERSION)


def _counted(sensors: Sequence[str], progress: Progress) -> Iterator[str]:
    for done, sensor in enumerate(sensors):
        progress(done, len(sensors))
        yield sensor
    progress(len(sensors), len(sensors))
