"""``sourceloc network``"""

from dataclasses import asdict
from typing import Annotated

from typer import Option

from engine import InputError
from engine.graph.distances import TABLE_LIMIT
from sourceloc.cli.common_options import DatabaseOption, JsonOption, NetworkArgument
from sourceloc.cli.file_options import reads_network
from sourceloc.cli.terminal import open_database, print_json, print_table, terminal
from sourceloc.networks.named_network import NetworkOptions, resolve_network


@reads_network
def command(
    network: NetworkArgument,
    options: NetworkOptions,
    dmd: Annotated[
        bool, Option("--dmd", help="Also find how many static sensors tell all sources apart without noise.")
    ] = False,
    db: DatabaseOption = None,
    as_json: JsonOption = False,
) -> None:
    """Describe a network, and store it for later commands."""
    from sourceloc.networks.network_statistics import describe_network

    if dmd and (options.nodes or 0) > TABLE_LIMIT:
        # Drawing a large network only to refuse it would take a while.
        raise InputError(f"The DMD is limited to {TABLE_LIMIT:,} nodes, not {options.nodes:,}.")
    with terminal() as report:
        database = open_database(db, report)
        named = resolve_network(database, network, options, report)
        statistics = describe_network(database, named, dmd, report)
    if as_json:
        heading = {
            "name": named.name,
            "network_id": named.network.fingerprint,
            "weights": named.network.weight_kind,
        }
        print_json({**heading, "directed": named.network.directed, **asdict(statistics)})
        return
    estimate = " (sampled)" if statistics.sampled else ""
    rows = [
        ("nodes", f"{statistics.nodes:,}"),
        ("directed edges" if named.network.directed else "edges", f"{statistics.edges:,}"),
        ("components", f"{statistics.components:,}"),
        ("mean degree", f"{statistics.mean_degree:.2f}"),
        (f"clustering{estimate}", f"{statistics.clustering:.2f}"),
    ]
    if statistics.mean_distance is not None:
        rows.insert(4, (f"mean distance{estimate}", f"{statistics.mean_distance:,.4g}"))
    if statistics.dmd is not None:
        rows.append(("approximate DMD", f"{statistics.dmd:,}"))
    print_table(["network", named.name], rows)
