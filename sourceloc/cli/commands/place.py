"""``sourceloc place``"""

from typing import Annotated

from typer import Option

from engine import PLACEMENTS, InputError
from engine.settings import DEFAULT_NOISE, DEFAULT_PLACEMENT, DEFAULT_STATIC, choose
from sourceloc import glossary
from sourceloc.cli.common_options import DatabaseOption, JsonOption, NetworkArgument, SeedOption
from sourceloc.cli.file_options import reads_network
from sourceloc.cli.model_options import choice_help
from sourceloc.cli.terminal import open_database, print_json, print_table, print_text, terminal
from sourceloc.networks.named_network import NetworkOptions, resolve_network


@reads_network
def command(
    network: NetworkArgument,
    options: NetworkOptions,
    count: Annotated[str, Option(help="How many sensors: a count (5) or a share (2%).")] = DEFAULT_STATIC,
    method: Annotated[
        str, Option(help=choice_help("How to place them.", glossary.PLACEMENTS))
    ] = DEFAULT_PLACEMENT,
    noise: Annotated[
        float | None,
        Option(help=f"For --method noisy: the noise that the sensors will meet.  [default: {DEFAULT_NOISE}]"),
    ] = None,
    seed: SeedOption = 0,
    db: DatabaseOption = None,
    as_json: JsonOption = False,
) -> None:
    """Choose static sensors: the nodes to watch before any outbreak."""
    from sourceloc.networks.stored_placements import static_sensors

    if noise is None:
        noise = DEFAULT_NOISE
    elif not choose(PLACEMENTS, method, "placement method").by_noise:
        raise InputError(f"The {method} method takes no --noise. To place for it, give --method noisy.")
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
