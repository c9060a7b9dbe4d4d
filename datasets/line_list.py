"""A network for a line list that comes without one."""

from collections.abc import Sequence

from datasets import limits
from datasets.cases.case_roles import given_case_roles
from datasets.networks.file_network import FileNetwork
from datasets.networks.nearby import network_from_places
from datasets.places.place_table import ROLES, table_places
from datasets.tables.header_rows import find_header
from datasets.tables.opening import Source, opened
from datasets.tables.roles import Names, named_columns
from datasets.tables.table_formats import read_table


def network_from_cases(
    source: Source,
    *,
    neighbours: int | None = None,
    name: str | None = None,
    columns: Names | None = None,
    where: str | Sequence[str] | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> FileNetwork:
    """Join each place in a line list with coordinates to its nearest ones, and all into one piece.

    Args:
        source: A path, a binary file, bytes or a pandas DataFrame.
        neighbours: How many nearest places each is joined to. By default 6.
        name, columns, where, sheet, encoding, decimal: As for `read_observations`, which is to read the
            same file. `columns` may also name `latitude` and `longitude`, or `x` and `y`.

    Returns:
        The network, whose weights are distances.

    >>> from datasets import read_observations
    >>> cases = b"farm,lat,lon,onset\\na,0,1,2024-03-01\\nb,0,2,2024-03-04\\n"
    >>> network = network_from_cases(cases)
    >>> network.weights.round().tolist(), len(read_observations(cases, network))
    ([111.0], 2)
    """
    given = given_case_roles(columns)
    with opened(source, name, sheet, encoding, decimal, "read_observations") as file:
        table = read_table(file, max_rows=limits.MAX_OBSERVATIONS)
        find_header(table, named_columns(given))
        own = [(role, column) for role, column in given if role in (*ROLES, "ignore")]
        return network_from_places(table_places(table, own, where), neighbours)
