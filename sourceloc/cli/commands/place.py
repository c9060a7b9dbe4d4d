"""``sourceloc place``"""

from typing import Annotated

from typer import Option

from engine import PLACEMENTS
from engine.settings import DEFAULT_NOISE, DEFAULT_PLACEMENT, DEFAULT_STATIC
from sourceloc.cli.common_options import DatabaseOption, JsonOption, NetworkArgument, SeedOption
from sourceloc.cli.file_options import reads_network
from sourceloc.cli.terminal import open_database, print_json, print_table, print_text, terminal
from sourceloc.networks.named_network import NetworkOptions, resolve_network


@reads_network
def command(
    network: NetworkArgument,
    options: NetworkOptions,
    count: Annotated[str, Option(help="How many sensors: a count (5) or a share (2%).")] = DEFAULT_STATIC,
    method: Annotated[str, Option(help=f"One of {', '.join(PLACEMENTS)}.")] = DEFAULT_PLACEMENT,
    noise: Annotated[
        float, Option(help="The noise that the sensors will meet, for the method noisy.")
    ] = DEFAULT_NOISE,
    seed: SeedOption = 0,
    db: DatabaseOption = None,
    as_json: JsonOption = False,
) -> None:
    """Choose static sensors: the nodes to watch before any outbreak."""
    from sourceloc.networks.stored_placements import static_sensors

    with terminal() as report:
        database = open_database(db, report)
        named = resolve_network(database, network, options, report)
        placement = static_sensors(database, named, count, method, seed, report, noise)
    nodes = len(named.network)
    if as_json:
        heading = {"network": named.name, "nodes": nodes, "method": method}
        print_json({**heading, "sensors": placement.sensors, "classes": placement.classes})
        return
    print_table(["order", "sensor"], enumerate(placement.sensors, 1))
    print_text(
        f"\nWithout noise, they sort the {nodes:,} possible sources into {placement.classes:,} classes."
    )
