"""Lists of nodes, and priors: a weight for each node."""

from collections.abc import Iterable

import numpy as np

from datasets import limits
from datasets.cases.collections import Nodes, Prior
from datasets.messages import DataError, counted, in_rows, listed, quoted
from datasets.node_names import Matcher
from datasets.reading import Reading
from datasets.tables import header_words, headers
from datasets.tables.encodings import decode
from datasets.tables.header_rows import find_header
from datasets.tables.node_column import find_node
from datasets.tables.opening import File, Source, opened
from datasets.tables.roles import RoleFinder
from datasets.tables.table import Table
from datasets.tables.table_formats import read_table
from engine import Network

_NO_WEIGHTS = frozenset({"rank", "order", "log", "ln"}).union(
    header_words.TIME - header_words.YEAR, header_words.ONSET, header_words.INFECTION, header_words.ARRIVAL
)


def match_nodes(network: Network, texts: Iterable[str]) -> Nodes:
    """The nodes that typed names mean, forgiving case, spacing and Unicode form.

    Args:
        network: The network whose nodes are meant.
        texts: The names as typed.

    Returns:
        The nodes, in the same order. A name that fits none, or several, raises `DataError`.

    >>> match_nodes(Network.from_edges([("New York", "Oslo")]), ["new york"])
    ['New York']
    """
    notices: list[str] = []
    cells = [(0, str(text)) for text in ([texts] if isinstance(texts, str) else texts)]
    nodes = Matcher(network).match(cells, notices)
    return Nodes(
        nodes, Reading.of("the entry", "typed", len(nodes), counted(len(nodes), "node"), {}, notices)
    )


def read_nodes(
    source: Source,
    network: Network,
    *,
    name: str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
) -> Nodes:
    """Read node names: one a line, all on one line, or a column of a table.

    Args:
        source: A path, a binary file or bytes.
        network: The network whose nodes it names.
        name: What messages call the file.
        sheet: A workbook's sheet, by name or by number from 1.
        encoding: The text's encoding, where it is not recognised.

    Returns:
        Each node once, spelled as the network spells it.

    >>> read_nodes(b"A\\nb\\n", Network.from_edges([("a", "b"), ("b", "c")]))
    ['a', 'b']
    """
    matcher = Matcher(network)
    with opened(source, name, sheet, encoding) as file:
        table = _names_table(file, matcher)
        first = [cell for cell in table.cells.head(1)[0] if cell]
        labels = {}
        if len(table) == 1 and not all(map(headers.is_known, first)):
            cells = [(int(table.cells.rows[0]), text) for text in first]
        else:
            find_header(table, is_node=matcher.knows)
            cells = []
            if len(table):
                roles = RoleFinder(table, ["node"], [], settable=False)
                find_node(roles, matcher)
                # A table of all nodes with a yes or no for each means only some of them.
                for column in (column for column in roles.telling if len(column.answers) == 2):
                    raise DataError(f"{column.label} holds yes and no. List only the nodes that are meant.")
                labels = roles.finish()
                cells = _filled(table, roles["node"].index)
        nodes = list(dict.fromkeys(matcher.match(cells, file.notices)))
        found = counted(len(nodes), "node")
        return Nodes(nodes, file.reading(table.format, len(cells), found, labels))


def _names_table(file: File, matcher: Matcher) -> Table:
    if not file.is_text:
        return read_table(file, max_rows=limits.MAX_NODES)
    decode(file)
    # A name may hold spaces and commas, so whole lines are tried as names before any separator is.
    lines = [line.strip() for line in file.data[: 2**16].decode(errors="ignore").split("\n")[:200]]
    lines = [line for line in lines if line and line[0] not in "#%"]
    whole = 2 * sum(map(matcher.knows, lines)) >= len(lines)
    return read_table(file, decoded=True, separator="\t" if whole else None, max_rows=limits.MAX_NODES)


def _filled(table: Table, index: int) -> list[tuple[int, str]]:
    cells = list(zip(table.cells.rows.tolist(), table.texts(index), strict=True))
    for row, _ in (cell for cell in cells if not cell[1]):
        raise DataError(f"Row {row} names no node.")
    return cells


def read_prior(
    source: Source,
    network: Network,
    *,
    name: str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Prior:
    """Read a table of nodes and weights, on any scale. A node left out has weight 0, and is never the source.

    Args:
        source: A path, a binary file or bytes.
        network: The network whose nodes it names.
        name: What messages call the file.
        sheet: A workbook's sheet, by name or by number from 1.
        encoding: The text's encoding, where it is not recognised.
        decimal: The decimal mark, where the numbers do not show it.

    Returns:
        The weight of each node that the file lists.

    >>> read_prior(b"city,population\\na,300\\nb,100\\n", Network.from_edges([("a", "b")]))
    {'a': 300.0, 'b': 100.0}
    """
    matcher = Matcher(network)
    with opened(source, name, sheet, encoding, decimal) as file:
        table = read_table(file, max_rows=limits.MAX_NODES)
        find_header(table, is_node=matcher.knows)
        if not len(table) or table.width < 2:
            raise DataError("A prior needs rows of a node and its weight.")
        roles = _prior_roles(table, matcher)
        labels = roles.finish()
        node, weight = roles["node"].index, roles["weight"].index
        cells, texts = _filled(table, node), table.texts(weight)
        if all(text.endswith("%") or text == "0" for text in texts):
            texts = [text.removesuffix("%").strip() for text in texts]
        weights = table.numbers(texts, table.cells.rows, weight)
        if len(bad := np.flatnonzero(~(weights >= 0))):
            shown = in_rows(((cells[i][0], texts[i]) for i in bad), len(bad))
            raise DataError(f"A prior weight must be a number, 0 or more, unlike {shown}.")
        prior: dict[str, float] = {}
        for (row, _), matched, value in zip(
            cells, matcher.match(cells, file.notices), weights.tolist(), strict=True
        ):
            if prior.setdefault(matched, value) != value:
                raise DataError(f"Row {row} gives {quoted(matched)} a second, different weight.")
        if not weights.any():
            raise DataError("Every weight is 0, so no node could be the source.")
        if left_out := len(network) - len(prior):
            file.notices.append(
                f"The prior leaves out {counted(left_out, 'node')}, which cannot be the source."
            )
        found = f"weights for {counted(len(prior), 'node')}"
        return Prior(prior, file.reading(table.format, len(table), found, labels))


def _prior_roles(table: Table, matcher: Matcher) -> RoleFinder:
    roles = RoleFinder(table, ["node", "weight"], [], settable=False)
    named = [column for column in roles.free if headers.key(column.name) == "prior"]
    named = named or [column for column in roles.free if column.mentions(header_words.PRIOR)]
    roles.settled |= {column.index for column in named}
    find_node(roles, matcher)
    found = named or [column for column in roles.telling if column.kinds["number"]] or roles.telling
    if len(found) != 1:
        roles.ask(
            "weight", f"Found no single column of weights among {listed(roles.columns)}.", "Name one `prior`."
        )
    elif found[0].mentions(_NO_WEIGHTS):
        roles.ask(
            "weight",
            f"{found[0].label} hardly holds weights, "
            "of which a larger makes a node more likely the source in proportion.",
            "If it does, name it `prior`.",
        )
    roles.take("weight", found, "named" if named else "inferred")
    return roles
