"""``sourceloc roles``"""

from __future__ import annotations

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument

from sourceloc.cli.common_options import DatabaseOption, JsonOption, NetworkArgument
from sourceloc.cli.file_options import reads_cases, reads_network
from sourceloc.cli.file_reading import read_case_network
from sourceloc.cli.terminal import open_database, print_json, print_table, print_text, terminal
from sourceloc.investigations.case_options import CaseOptions
from sourceloc.networks.named_network import NetworkOptions
from sourceloc.setting_names import with_flags

if TYPE_CHECKING:
    from datasets import DataError, Reading


@reads_cases(with_network=True)
@reads_network
def command(
    network: NetworkArgument,
    options: NetworkOptions,
    cases: CaseOptions,
    observations: Annotated[
        Path | None, Argument(metavar="[OBSERVATIONS]", help="A table of results.")
    ] = None,
    db: DatabaseOption = None,
    as_json: JsonOption = False,
) -> None:
    """Show each column's role and how sure that is, also for a file that is refused. Stores nothing."""
    from datasets import DataError, read_observations

    tables: dict[str, Reading | DataError] = {}
    step = "network"
    with terminal() as report:
        try:
            named, cases = read_case_network(open_database(db, report), network, options, cases)
            if reading := getattr(named.network, "reading", None):
                tables[step] = reading
            if observations is not None:
                step = "observations"
                tables[step] = read_observations(observations, named.network, **asdict(cases)).reading
        except DataError as error:
            if error.roles is None:
                raise
            tables[step] = error
    found = {kind: _described(table) for kind, table in tables.items()}
    if as_json:
        return print_json(found)
    for table in found.values():
        if table["columns"]:
            rows = [[*list(column.values())[:-1], ", ".join(column["values"])] for column in table["columns"]]
            print_table(list(table["columns"][0]), rows)
        for value, meaning in table["meanings"].items():
            print_text(f"Status {value!r}: {meaning}")
        print_text("\n".join([*table["notes"], ""]))
    if not found:
        print_text(f"{network} is read from no file, so it has no columns.")


def _described(table: Reading | DataError) -> dict[str, Any]:
    roles = table.roles
    notes = [table] if isinstance(table, Exception) else [table.summary, *table.notices]
    columns = []
    for at, name in enumerate(roles.header if roles else ()):
        assert roles is not None
        own = {role: one.certainty for role, one in roles.by_name.items() if one.column == at}
        columns.append(
            {
                "number": at + 1,
                "column": name,
                "role": " and ".join(own) or None,
                "certainty": next(iter(own.values()), "unsure" if at in roles.doubted else None),
                "values": [row[at][:30] for row in roles.rows[:3]],
            }
        )
    return {
        "refused": isinstance(table, Exception),
        "columns": columns,
        "meanings": roles.meanings if roles else {},
        "notes": list(map(with_flags, notes)),
    }
