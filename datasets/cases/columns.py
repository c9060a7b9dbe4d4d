"""Finding the node, time and status among the columns of a list of cases."""

from collections.abc import Sequence

from datasets.cases.statuses import is_answers, refuse_doubtful, status_column
from datasets.cases.time_columns import CHOOSE, tested_column, time_columns
from datasets.messages import DataError
from datasets.node_names import Matcher
from datasets.tables import header_words
from datasets.tables.table import Table

ROLES = ("node", "time", "status", "earliest", "latest", "tested")

_NO_TIMES = header_words.NOT_TIME.union(
    header_words.PRIOR, header_words.WEIGHT_KINDS["flow"], {"cases", "deaths", "rank"}
)


def split_roles(columns: Sequence[str]) -> dict[str, str]:
    """The user's columns by role, from `id,onset` or `node=id,latest=tested`. `status=none` gives ""."""
    roles = {}
    for place, column in enumerate(columns):
        role, _, name = column.partition("=")
        if name and role.strip().lower() in ROLES:
            roles[role.strip().lower()] = name.strip()
        elif place >= 3:
            raise DataError(f"{CHOOSE} Name other roles as in earliest=COLUMN,latest=COLUMN.")
        elif column:
            roles[ROLES[place]] = column
    return roles | {"status": ""} if roles.get("status", "").lower() == "none" else roles


def node_column(table: Table, matcher: Matcher, taken: Sequence[int] = ()) -> int:
    """The column whose cells are the network's nodes. Its header breaks ties, as between numbers."""
    free = [index for index in range(min(table.width, 200)) if index not in taken and table.sample(index)]
    if not free:
        raise DataError("It has no column of nodes.")
    if not table.header:
        matching = [index for index in free if matcher.share(table.sample(index)) > 0]
        _refuse_rivals(table, [index for index in matching if not table.is_numeric(index)], matcher)
        return min(matching or free[:1], key=lambda index: table.is_numeric(index))
    free = [index for index in free if table.header[index]] or free
    named = [index for index in free if header_words.mentions(table.header[index], header_words.NODE)]
    exact = [
        index for index in named if header_words.mentions(table.header[index], frozenset({"node", "vertex"}))
    ]
    if len(exact) == 1:
        return exact[0]
    shares = {index: matcher.share(table.sample(index)) for index in named}
    if not any(shares.values()):  # An age or a count may equal a numbered node by chance; a word does not.
        others = [index for index in free if not named or not table.is_numeric(index)]
        shares |= {index: matcher.share(table.sample(index)) for index in others}
    best = [index for index, share in shares.items() if share == max(shares.values())]
    numbered = [index for index in best if shares[index] and table.is_numeric(index)]
    worded = [index for index in best if shares[index] and index not in numbered]
    _refuse_rivals(table, worded or (numbered if named else []), matcher)
    return min(best, key=lambda index: index in numbered)


def _refuse_rivals(table: Table, columns: list[int], matcher: Matcher) -> None:
    """Refuse to choose between columns that name nodes equally well, but not the same ones."""
    first, *others = [table.sample(index) for index in columns] or [[]]
    if any(cells != first and matcher.share(cells) >= matcher.share(first) for cells in others):
        raise DataError(
            f"The nodes could be in {table.labels(columns)}. Give their column the header `node`."
        )


def find_columns(table: Table, matcher: Matcher, given: dict[str, str]) -> dict[str, int]:
    if table.width < 2:
        raise DataError("It has one column only, and so neither a time nor a status for its nodes.")
    found = {role: table.index(column) for role, column in given.items() if column}
    if len(set(found.values())) < len(found):
        raise DataError(f"A column is named twice. {CHOOSE}")
    if "status" not in given and (status := status_column(table, list(found.values()))) is not None:
        found["status"] = status
    if not found.keys() & {"time", "earliest", "latest"}:
        found |= time_columns(table, list(found.values()))
    if "node" not in found:
        found["node"] = node_column(table, matcher, list(found.values()))
    if not found.keys() & {"time", "earliest", "latest"}:
        found |= _by_content(table, found)
    if "status" not in given:
        refuse_doubtful(table, found)
    elif not given["status"]:
        found.pop("status", None)
    if {"time", "status"} <= found.keys() and "" in table.texts(found["time"]):
        found = tested_column(table, list(found.values())) | found
    return {role: found[role] for role in ROLES if role in found}


def _by_content(table: Table, found: dict[str, int]) -> dict[str, int]:
    """The time, and perhaps a status of yes and no, where no header names them."""
    free = [index for index in range(table.width) if index not in found.values()][:200]
    free = [index for index in free if not table.header or table.header[index]]
    answers = [index for index in free if is_answers(table, index)]
    values = [index for index in free if table.has_values(index)]
    dated = [index for index in values if not table.is_numeric(index)]
    roles = {}
    if "status" not in found and not table.header and answers and (len(free) > 1 or answers[0] not in values):
        if answers[-1] in values and not dated and answers[-1] != free[-1]:
            raise DataError(f"{table.label(answers[-1])} could be a status or a time. {CHOOSE}")
        roles["status"] = answers[-1]
    times = [index for index in dated or values if index not in roles.values()]
    if (table.header and header_words.is_header(list(table.header))) or any(
        map(header_words.is_known, table.header)
    ):
        # Among columns with names, an unknown number is more likely an age than a time.
        times = [index for index in times if index in dated or (len(free) == 1 and "status" not in found)]
    times = [
        index
        for index in times
        if not (table.header and header_words.mentions(table.header[index], _NO_TIMES))
    ]
    if len(times) == 1:
        return roles | {"time": times[0]}
    if not times and not values and (roles or "status" in found):
        return roles
    if not times and not table.header and len(free) == 1:
        return {"time": free[0]}
    raise DataError(f"Found no single column of times among {table.labels()}. {CHOOSE}")
