"""A stored network's static sensors, which are chosen once and then loaded."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from engine import PLACEMENTS, InputError, Network, count_classes, place_sensors
from engine.placement import placement_notice
from engine.settings import DEFAULT_NOISE, DEFAULT_PLACEMENT, check_count, check_noise, choose, sensor_count
from sourceloc.code_version import CODE_VERSION
from sourceloc.networks.named_network import NamedNetwork, check_placeable, require_delays, store_network
from sourceloc.networks.stored_distances import attach_distances, store_used_rows, used_rows
from sourceloc.reporting import SILENT, Progress, Reporter
from storage import Database
from storage.repositories.placements import Placement, PlacementKey, load_placement, save_placement


class Wish(NamedTuple):
    """Which sensors are wanted."""

    method: str
    number: int
    noise: float


def static_sensors(
    database: Database,
    named: NamedNetwork,
    count: int | str,
    method: str = DEFAULT_PLACEMENT,
    seed: int = 0,
    report: Reporter = SILENT,
    noise: float = DEFAULT_NOISE,
) -> Placement:
    """The stored placement with its classes, or one that is computed now and stored with the network."""
    network = named.network
    choose(PLACEMENTS, method, "placement method")
    require_delays(named)
    number = check_placeable(network, sensor_count(count, len(network)))
    wish = Wish(method, number, check_noise(noise))
    key = _key(network, wish, check_stored_seed(seed))
    store_network(database, named)
    if load_placement(database, key) is None:
        attach_distances(database, network, report)
    [placement] = stored_placements(database, network, [wish], seed, report)
    if placement.classes is None:
        sensors = _counted(placement.sensors, report.progress("Counting classes"))
        placement = replace(placement, classes=count_classes(network, sensors))
        save_placement(database, key, placement)
    return placement


def stored_placements(
    database: Database, network: Network, wanted: Sequence[Wish], seed: int, report: Reporter
) -> list[Placement]:
    """A placement for each wish, on a stored network that has its distances attached."""
    keys = [_key(network, wish, seed) for wish in wanted]
    with database.read():
        stored = {key: placement for key in keys if (placement := load_placement(database, key))}
    computed = {}
    for key, wish in zip(keys, wanted, strict=True):
        if notice := placement_notice(network, wish.method):
            report.notice(notice)
        if key not in stored and key not in computed:
            progress = report.progress("Placing static sensors")
            sensors = place_sensors(network, wish.number, wish.method, key.seed, progress, noise=wish.noise)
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


def _key(network: Network, wish: Wish, seed: int) -> PlacementKey:
    method = f"{wish.method} at {wish.noise!r}" if PLACEMENTS[wish.method].by_noise else wish.method
    # Only chance depends on the seed, so that experiments with other seeds share one placement.
    return PlacementKey(
        network.fingerprint, method, wish.number, seed if method == "random" else 0, CODE_VERSION
    )


def _counted(sensors: Sequence[str], progress: Progress) -> Iterator[str]:
    for done, sensor in enumerate(sensors):
        progress(done, len(sensors))
        yield sensor
    progress(len(sensors), len(sensors))
