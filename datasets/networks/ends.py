"""Finding the two columns of an edge's ends, and refusing tables that only look like edge lists."""

import re
from itertools import pairwise

import pyarrow.compute as pc

from datasets.messages import DataError, in_rows, listed, quoted
from datasets.tables import header_words
from datasets.tables.cells import without_padding
from datasets.tables.header_rows import counts_rows, is_value
from datasets.tables.numbers import is_number
from datasets.tables.table import Table

CHOOSE = "Give `columns='SOURCE,TARGET'` or SOURCE,TARGET,WEIGHT, by name or by number."
_ADJACENCY = f"names nodes too, as in an adjacency list. Write one edge a row. Or: {CHOOSE}"
_COMPARED_ROWS = 100_000


def find_ends(table: Table) -> list[int]:
    """The columns of an edge's two ends, when the user has not said."""
    if not table.header:
        return _unnamed_ends(table)
    for test in (header_words.means, header_words.mentions):
        sources, targets = (
            table.named(lambda name: test(name, words))  # noqa: B023
            for words in (header_words.SOURCE, header_words.TARGET)
        )
        if len(sources) > 1 and len(targets) > 1:  # start and end may be times beside source and target
            sources, targets = (
                [i for i in found if not header_words.mentions(table.header[i], frozenset({"start", "end"}))]
                for found in (sources, targets)
            )
        if len(sources) == len(targets) == 1 and sources != targets:
            return sources + targets
        if sources and targets:
            raise DataError(
                f"The ends of an edge could be {table.labels(sorted({*sources, *targets}))}. {CHOOSE}"
            )
    if ends := _one_named_end(table):
        return ends
    named = table.named(bool)
    if named[0] and not table.is_numeric(0) and table.is_numeric(1):
        raise DataError(f"It looks like a matrix, but its rows and columns have different names. {CHOOSE}")
    for first, second in pairwise(named):
        one, two = table.header[first], table.header[second]
        if header_words.is_pair(one, two) or header_words.are_ends(one, two):
            _refuse_further_ends(table, [first, second])
            return [first, second]
    other_roles = header_words.WEIGHT.union(
        header_words.STATUS, *header_words.TIME_RANKS, *header_words.WEIGHT_KINDS.values()
    )
    taken = table.named(lambda name: header_words.mentions(name, other_roles))
    keys = [header_words.key(table.header[index]) for index in named]
    serial = keys[0] == "id" and (len(named) == 3 or keys[1:] in (["label"], ["name"]))
    if len(named) in (2, 3) and not serial and set(taken).isdisjoint(named[:2]):
        return named[:2]
    raise DataError(f"No header says which of {table.labels()} are the ends of an edge. {CHOOSE}")


def _refuse_further_ends(table: Table, ends: list[int]) -> None:
    """`contact1` and `contact2` are no edge where a further column names the same nodes."""
    names = {name for end in ends for name in table.sample(end) if not is_number(name)}
    third = [*header_words.tokens(table.header[ends[0]])[:-1], "3"]
    for index in table.named(bool)[:100]:
        alike = header_words.tokens(table.header[index]) == third or not names.isdisjoint(table.sample(index))
        if alike and index not in ends:
            raise DataError(f"{table.label(index)} {_ADJACENCY}")


def _one_named_end(table: Table) -> list[int]:
    """The ends in a list of cases with who infected each, where the source stands second."""
    sources = table.named(
        lambda name: header_words.means(name, header_words.SOURCE) or "infectedby" in header_words.key(name)
    )
    cases = table.named(lambda name: header_words.means(name, frozenset({"id", "case", "node", "patient"})))
    cases = [index for index in cases if index not in sources]
    if (
        len(sources) != 1
        or len(cases) != 1
        or set(table.sample(sources[0])).isdisjoint(table.sample(cases[0]))
    ):
        return []
    return sources + cases


def _unnamed_ends(table: Table) -> list[int]:
    filled = [index for index in range(min(table.width, 100)) if table.sample(index)]
    if len(filled) > 4:
        raise DataError(f"It has {table.width} columns and no header, and is no square matrix. {CHOOSE}")
    if len(filled) > 1:
        _refuse_count_line(table)
        _refuse_other_layouts(table, filled)
    first = table.cells.head(1)[0]
    if not any(map(is_number, first)) and not all(map(table.recurs, first[:2])):
        table.file.notices.append(
            f"Found no header, so {listed(map(quoted, first))} is an edge. "
            "If it is a header, give its names in `columns`."
        )
    return filled[:2] if len(filled) > 1 else [0, 1]


def _refuse_count_line(table: Table) -> None:
    first = without_padding(table.cells.head(1)[0])
    if len(table) < 6 or first[-1] != str(len(table) - 1) or len(set(first[:-1])) != 1:
        return
    rest = table.cells.after(1)
    nodes = len(set(pc.unique(rest.column(0)).to_pylist()) | set(pc.unique(rest.column(1)).to_pylist()))
    if first[0].isdecimal() and len(first[0]) < 19 and int(first[0]) >= nodes and len(first) < 4:
        raise DataError(
            f"{in_rows([(table.cells.rows[0], ' '.join(first))])} could count the nodes and edges. "
            f"If so put # before it. If it is an edge: {CHOOSE}"
        )


def _refuse_other_layouts(table: Table, filled: list[int]) -> None:
    top = table.cells.before(_COMPARED_ROWS)
    first, second, third = (
        set(pc.unique(top.column(index)).to_pylist()) - {""} for index in [*filled, table.width][:3]
    )
    one, two, three = (index + 1 for index in [*filled, table.width][:3])
    if all(re.fullmatch(r"[(\[][^)\]]*", name) for name in first):
        raise DataError("Its rows are in brackets. Remove them, and write two nodes a row.")
    if all(is_value(name) and not is_number(name) and not re.fullmatch(r"[\d.]+", name) for name in second):
        raise DataError(f"Column {two} holds dates, as a list of cases does. If they are nodes: {CHOOSE}")
    if third and _starts_with_time(table, filled, first, second, third):
        raise DataError(
            "Its first column looks like a time or a row number, and the next two like nodes. If so give "
            f"`columns='{two},{three}'`; if the third is a weight, give `columns='{one},{two},{three}'`."
        )
    relations = second.isdisjoint(first) and not any(map(is_number, second))
    arrows = all(re.fullmatch(r"[-<>=→]+", name) for name in second)
    if third and (arrows or (relations and len(second) < len(third) and _overlap(first, third) > 0.25)):
        raise DataError(
            f"Column {two} looks like a relation between the nodes on its sides. If so give "
            f"`columns='{one},{three}'`; if the third is a weight, give `columns='{one},{two},{three}'`."
        )
    if not any(map(is_number, third)) and not third.isdisjoint(first | second):
        raise DataError(f"Column {three} {_ADJACENCY}")
    if not third and all(map(is_number, second)) and _has_fractions(second) and not _has_fractions(first):
        raise DataError(f"Column {two} holds fractions, which are hardly nodes. If they are: {CHOOSE}")


def _starts_with_time(
    table: Table, filled: list[int], first: set[str], second: set[str], third: set[str]
) -> bool:
    """Whether columns 2 and 3 draw on the same names while column 1 does not, as in SocioPatterns files."""
    if all(map(is_value, first)) and not any(map(is_value, second | third)):
        return True
    shared, before = _overlap(second, third), _overlap(first, second)
    if counts_rows(table.sample(filled[0])) and len(table) >= (10 if len(filled) == 3 else 5):
        return shared > max(0.25, before)
    return len(table) >= 10 and shared > 0.25 and before < shared / 4


def _overlap(first: set[str], second: set[str]) -> float:
    return len(first & second) / max(1, len(first | second))


def _has_fractions(names: set[str]) -> bool:
    return any(re.fullmatch(r"\d+[.,]\d*[1-9]\d*", name) for name in names)
