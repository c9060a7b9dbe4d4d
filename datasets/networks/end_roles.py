"""Which two columns are the ends of an edge. A table that only looks like an edge list gets a question."""

import re
from itertools import pairwise, permutations

from datasets.messages import in_rows, listed, quoted
from datasets.networks.edges import AS_LOG
from datasets.tables import header_words as words
from datasets.tables import headers
from datasets.tables.cell_kinds import is_value
from datasets.tables.cells import without_padding
from datasets.tables.header_rows import counts_rows
from datasets.tables.numbers import is_number
from datasets.tables.roles import RoleFinder
from datasets.tables.table import Column

CHOOSE = "Give `columns='SOURCE,TARGET'` or SOURCE,TARGET,WEIGHT, by name or by number."
_ADJACENCY = "names nodes too, as in an adjacency list. Write one edge a row. Or:"
_COMPARED_VALUES = 100_000
_CASE = words.PERSON | words.IDENTIFIER | {"node", "child"}
_OTHER_ROLES = words.WEIGHT.union(
    words.STATUS,
    words.SICK,
    words.DATE,
    words.ONSET,
    words.WEEK,
    {"time", "day", "timestamp", "t"},
    *words.WEIGHT_KINDS.values(),
)


def find_ends(roles: RoleFinder) -> None:
    if not roles.is_open("source") and not roles.is_open("target"):
        return
    if not roles.table.header:
        return _find_unnamed_ends(roles)
    if find_named_ends(roles):
        return
    named = [column for column in roles.free if column.name]
    if not roles.is_open("source", "target") or len(named) < 2:
        return _ask(roles, f"No header says which of {listed(named)} are the ends of an edge.")
    first, second = roles.columns[:2]
    if not first.name and not first.is_numeric and second.is_numeric:
        return _ask(roles, "It looks like a matrix, but its rows and columns have different names.")
    keys = [headers.key(column.name) for column in named]
    serial = keys[0] == "id" and (len(named) == 3 or keys[1:] in (["label"], ["name"]))
    if len(named) > 3 or serial or any(column.mentions(_OTHER_ROLES) for column in named[:2]):
        return _ask(roles, f"No header says which of {listed(named)} are the ends of an edge.")
    _take(roles, named[0], named[1], "inferred")


def find_named_ends(roles: RoleFinder) -> bool:
    """Take the ends that headers name, or ask between several. False if they name none."""
    sources, targets = (_named(roles, own) for own in (words.SOURCE, words.TARGET))
    if (sources or "source" in roles) and (targets or "target" in roles) and sources != targets:
        roles.take("source", sources)
        roles.take("target", targets)
        return True
    # In a list of cases with who infected each, the source may stand second.
    infectors = [one for one in roles.free if headers.names_infector(one.name)]
    cases = [one for one in roles.free if one.means(_CASE) and one not in infectors and one not in sources]
    infectors = infectors or [one for one in sources if one.means(words.SOURCE)]
    for infector in [roles["source"]] if "source" in roles else infectors:
        linked = [one for one in cases if not set(one.distinct.to_pylist()).isdisjoint(infector.values)]
        if linked := linked or cases * headers.names_infector(infector.name):
            roles.take("source", [infector])
            roles.take("target", linked)
            return True
    named = [column for column in roles.free if column.name][:100]
    pairs = [pair for pair in pairwise(named) if headers.is_pair(pair[0].name, pair[1].name)]
    pairs += [pair for pair in permutations(named, 2) if headers.are_ends(pair[0].name, pair[1].name)]
    if not pairs or not roles.is_open("source", "target"):
        return False
    first, second = min(pairs, key=lambda pair: pair[0].index)
    # `contact1` and `contact2` are no edge where a further column names the same nodes.
    names = {name for name in first.sample + second.sample if not is_number(name)}
    third = (*headers.tokens(first.name)[:-1], "3")
    others = (one for one in named if one not in (first, second))
    if further := [
        one for one in others if headers.tokens(one.name) == third or not names.isdisjoint(one.sample)
    ]:
        _ask(roles, f"{further[0].label} {_ADJACENCY}")
    _take(roles, first, second, "named")
    return True


def _named(roles: RoleFinder, own: frozenset[str]) -> list[Column]:
    """The columns that name this end most plainly: `Source` before `Source Label`."""
    found = [
        one
        for one in roles.free
        if one.mentions(own) and not one.mentions(words.DATE | words.LATITUDE | words.LONGITUDE)
    ]
    plain = [one for one in found if one.means(own, frozenset({"h"}))]
    plain = [one for one in plain if not one.mentions({"start", "end"})] or plain
    exact = [one for one in plain if len(headers.tokens(one.name)) == 1]
    found = [one for one in found if not one.mentions({"start", "end", "port", "p", "bytes"})] or found
    return exact or plain or found


def _take(roles: RoleFinder, source: Column, target: Column, certainty: str) -> None:
    roles.take("source", [source], certainty)
    roles.take("target", [target], certainty)


def _ask(roles: RoleFinder, doubt: str, advice: str = CHOOSE) -> None:
    for role in filter(roles.is_open, ("source", "target")):
        roles.ask(role, doubt, advice)


def _find_unnamed_ends(roles: RoleFinder) -> None:
    table = roles.table
    filled = [column for column in roles.columns[:100] if column.sample]
    if len(filled) > 4 or not roles.is_open("source", "target"):
        return _ask(roles, f"It has {table.width} columns and no header, and is no square matrix.")
    if len(filled) > 1 and (
        doubt := _count_line(roles, filled) or _other_layout(roles, filled) or _unknown_header(roles, filled)
    ):
        return _ask(roles, *doubt)
    first = table.cells.head(1)[0]
    if not any(map(is_number, first)) and not all(map(table.recurs, first[:2])):
        table.file.notices.append(
            f"Found no header, so {listed(map(quoted, first))} is an edge. If it is a header, "
            "give its names in `columns`."
        )
    source, target = filled[:2] if len(filled) > 1 else roles.columns[:2]
    _take(roles, source, target, "inferred")


def _count_line(roles: RoleFinder, filled: list[Column]) -> tuple[str, str] | None:
    table = roles.table
    first = without_padding(table.cells.head(1)[0])
    if len(table) < 6 or first[-1] != str(len(table) - 1) or len(set(first[:-1])) != 1 or len(first) > 3:
        return None
    nodes = len({name for column in filled[:2] for name in column.cells[1:].unique().to_pylist()})
    if first[0].isdecimal() and len(first[0]) < 19 and int(first[0]) >= nodes:
        line = in_rows([(table.cells.rows[0], " ".join(first))])
        return (
            f"{line} could count the nodes and edges.",
            f"If so put # before it. If it is an edge: {CHOOSE}",
        )
    return None


def _unknown_header(roles: RoleFinder, filled: list[Column]) -> tuple[str, str] | None:
    """Two words above ids that all have a figure, and joined to none of them, may well be a header."""
    table = roles.table
    first = table.cells.head(1)[0]
    ends = [column.cells[0].as_py() for column in filled[:2]]
    if len(table) < 4 or any(re.search(r"\d", cell) for cell in first) or any(map(table.recurs, ends)):
        return None
    worded = [
        {name for name in one.values if name not in ends and not re.search(r"\d", name)} for one in filled[:2]
    ]
    if sum(map(len, worded)) > 1 or all(len(one.values) < 4 for one in filled[:2]):  # One may mean no one.
        return None
    return (
        f"{in_rows([(table.cells.rows[0], ' '.join(first))])}, unlike the other rows, could be a header.",
        f"If so give {table.file.setting('columns', ','.join(ends))}; if it is an edge, give "
        f"`columns='{filled[0].index + 1},{filled[1].index + 1}'`.",
    )


def _other_layout(roles: RoleFinder, filled: list[Column]) -> tuple[str, str] | None:
    """The doubt and the advice, if the first two columns may well be something other than nodes."""
    first, second, third, *_ = [
        set(one.cells[:_COMPARED_VALUES].unique().to_pylist()) - {""} for one in filled
    ] + [set()]
    one, two, three, *_ = [column.index + 1 for column in filled] + [0]
    weighted = f"if the third is a weight, give `columns='{one},{two},{three}'`."
    if all(re.fullmatch(r"[(\[][^)\]]*", name) for name in first):
        return "Its rows are in brackets.", "Remove them, and write two nodes a row."
    if all(is_value(name) and not is_number(name) and not re.fullmatch(r"[\d.]+", name) for name in second):
        return f"Column {two} holds dates, as a list of cases does.", f"If they are nodes: {CHOOSE}"
    if third and _starts_with_time(filled, first, second, third):
        doubt = "Its first column looks like a time or a row number, and the next two like nodes."
        return doubt, f"If so give `columns='{two},{three}'`; {weighted} {AS_LOG}"
    if third and _is_relation(first, second, third):
        doubt = f"Column {two} looks like a relation between the nodes on its sides, as in SIF."
        return doubt, f"If so give `columns='{one},{three}'`; {weighted}"
    if not any(map(is_number, third)) and not third.isdisjoint(first | second):
        return f"Column {three} {_ADJACENCY}", CHOOSE
    if not third and all(map(is_number, second)) and _has_fractions(second) and not _has_fractions(first):
        return f"Column {two} holds fractions, which are hardly nodes.", f"If they are: {CHOOSE}"
    return None


def _starts_with_time(filled: list[Column], first: set[str], second: set[str], third: set[str]) -> bool:
    """Whether columns 2 and 3 draw on the same names while column 1 does not, as in SocioPatterns files."""
    if all(map(is_value, first)) and not any(map(is_value, second | third)):
        return True
    shared, before, rows = overlap(second, third), overlap(first, second), len(filled[0].cells)
    if counts_rows(filled[0].sample) and rows >= (10 if len(filled) == 3 else 5):
        return shared > max(0.25, before)
    return rows >= 10 and shared > 0.25 and before < shared / 4


def _is_relation(first: set[str], second: set[str], third: set[str]) -> bool:
    if all(re.fullmatch(r"[-<>=→]+", name) for name in second):
        return True
    if not second.isdisjoint(first) or any(map(is_number, second)) or len(second) >= len(third):
        return False
    shapes = [{re.sub(r"\d", "0", name) for name in names} for names in (first, third)]
    return overlap(first, third) > 0.25 or (shapes[0] == shapes[1] != {"0"} and "0" in "".join(shapes[0]))


def overlap(first: set[str], second: set[str]) -> float:
    return len(first & second) / max(1, len(first | second))


def _has_fractions(names: set[str]) -> bool:
    return any(re.fullmatch(r"\d+[.,]\d*[1-9]\d*", name) for name in names)
