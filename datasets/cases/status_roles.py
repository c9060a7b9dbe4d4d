"""Which columns say whether a row is a case: a status, a count, or one that the user must explain."""

import re
from collections.abc import Mapping

import numpy as np
import pyarrow.compute as pc

from datasets.cases.status_words import (
    HEALTHY,
    INFECTED,
    NO_CASE,
    UNKNOWN,
    is_dismissal,
    is_likely,
    is_plain,
    meaning,
)
from datasets.messages import DataError, counted, in_rows, listed, quoted
from datasets.node_names import Matcher
from datasets.tables import header_words as words
from datasets.tables import headers
from datasets.tables.cell_kinds import ANSWERS, SPREADSHEET_ERROR, is_gap
from datasets.tables.roles import RoleFinder, is_trait
from datasets.tables.table import Column

_FEW_VALUES = 8
_FEW_ROWS = 5  # In as many rows, some status comes twice.
_ASKS = words.STATUS | words.SICK | words.WELL | {"state", "test", "estado", "stato", "etat"}
_PER = words.vocabulary("new daily weekly cumulative cum mg ug ng l ml ppm ppb per neue nuevos novos nuovi")
_COUNTING = words.COUNT | words.AMOUNT | _PER | words.WEEK | words.DAY | {"nb"}
_OF_OTHERS = words.vocabulary(
    "secondary previous prior other linked household family caused onward offspring"
)
_LABORATORY = words.vocabulary("lab laboratory pathogen organism")
_SEXES = words.vocabulary("m f w h male female man woman other u")
BELOW_LIMIT = re.compile(
    r"<.*|n\.?d\.?|bdl|blo[dq]|bql|lod|neg(ative)?|(not|non)[- ]?detect(ed)?|below .*", re.IGNORECASE
)


def leave_out_dismissed(roles: RoleFinder) -> None:
    """Leave out the rows with a yes under a header such as `ruled_out` or `false_positive`."""
    for column in [one for one in roles.telling if one.answers and is_dismissal(one.name)]:
        roles.leave_out(column, [value for value in column.values if ANSWERS[value.casefold()]])
        roles.settled.add(column.index)


def find_status(roles: RoleFinder) -> None:
    """The column whose header, or else whose words, say who is infected."""
    if not roles.is_open("status"):
        return
    few = [column for column in roles.telling if not column.mentions({"node"})]
    named = [column for column in few if _is_named_status(column)]
    for index in [column.index for column in named[1:] and named]:  # Any of several can discard a row.
        column = roles.columns[index]
        roles.leave_out(column, [value for value in column.values if meaning(value) == NO_CASE])
    few, named = ([roles.columns[column.index] for column in found] for found in (few, named))
    worded = [column for column in few if len(column.values) <= _FEW_VALUES and _has_status_words(column)]
    plain = [column for column in worded if any(map(is_plain, column.values))]
    found = [column for column in named if column in plain] or plain or named or worded
    if (
        len(found) > 1
        and len({tuple(meaning(cell, one.name) for cell in one.cells.to_pylist()) for one in found}) == 1
    ):
        del found[1:]
    roles.take("status", found, "named" if set(found) <= set(named) else "inferred")


def _is_named_status(column: Column) -> bool:
    """True of `lab_result` and `is_case`; not of `vaccination_status`, nor of `state` above Texas."""
    key = headers.key(column.name)
    if key == "case" and column.kind == "text":
        return bool(column.answers)
    if key != "iscase" and not column.means(_ASKS, words.STATUS_FILLERS | words.NEGATIONS):
        return False
    if column.mentions(words.COUNT) and column.is_numeric and not column.answers:
        return False
    known = sum(meaning(value) != UNKNOWN for value in column.values)
    insists = key in ("status", "result", "testresult") or (column.mentions(words.STATUS) and column.varies)
    return insists or 2 * known > len(column.values)


def _has_status_words(column: Column) -> bool:
    if column.mentions(words.NODE) and column.is_unique and not column.words:
        return False  # A village may be called Sano.
    known = [
        value for value in column.values if value.casefold() not in ANSWERS and meaning(value) != UNKNOWN
    ]
    return any(map(is_plain, known)) or (2 * len(known) >= len(column.values) > 0 and not is_trait(column))


def find_count(roles: RoleFinder) -> None:
    """The column of cases or of a concentration, in a table that has no status."""
    if not roles.is_open("count", "status"):
        return
    found = [column for column in roles.telling if _is_named_count(column)]
    found = [column for column in found if not column.mentions({"cumulative", "cum", "total"})] or found
    if len(found) > 1 and not any(map(_has_zeros, found)):
        del found[1:]
    roles.take("count", found)


def _is_named_count(column: Column) -> bool:
    if not all(BELOW_LIMIT.fullmatch(value) for value in column.values) and not column.kinds["number"]:
        return False
    if column.mentions(words.TRAITS - words.PLACE) or column.mentions(words.NEGATIONS - {"no"}):
        return False
    plural = headers.key(column.name) in ("cas", "nbcas", "nombredecas") and not column.is_unique
    if column.mentions(_OF_OTHERS) or not (
        column.mentions(words.COUNT - words.SICK) or column.words <= _COUNTING
    ):
        return False
    return plural or column.mentions(words.COUNT) or (column.means(words.AMOUNT, _PER) and _has_zeros(column))


def _has_zeros(column: Column) -> bool:
    return column.has(rf"^(-?0+([.,]0*)?(e[-+]0+)?|{BELOW_LIMIT.pattern})$")


def explain_status(roles: RoleFinder, stated: Mapping[str, str], onset: bool) -> None:
    """Give each value of the status its meaning, and leave out the rows that are no case."""
    if "status" not in roles:
        if stated and roles.is_open("status"):
            roles.ask("status", "Values of a status were given, but no column is known to hold it.")
        return
    column, notices = roles["status"], roles.table.file.notices
    values = [value for value in pc.unique(roles.table.column(column.index)).to_pylist() if value]
    said = {value: stated.get(value.casefold()) or meaning(value, column.name, onset) for value in values}
    if "+" in said and said.get("-") == UNKNOWN:  # Alone, a dash is a gap.
        said["-"] = HEALTHY
    roles.meanings = said
    unknown = [value for value in values if said[value] == UNKNOWN]
    none = f"{roles.setting('status', 'none')} makes every row a case"
    if unknown:
        first_rows = dict(zip(column.cells.to_pylist()[::-1], roles.table.cells.rows[::-1], strict=True))
        roles.questions.append(
            f"Not a status that is known, under {column.label}: "
            f"{in_rows(((first_rows[one], one) for one in unknown), len(unknown))}. "
            f"List it in `infected_values` or `healthy_values`, or {roles.filter_advice(column)}; {none}."
        )
    foreign = roles.table.header and roles.roles["status"].certainty == "inferred" and not stated
    negative = any(said[value] == HEALTHY and not is_dismissal(value) for value in values)
    if foreign and negative and (onset or INFECTED not in said.values()):
        # Only a case has an onset, so a negative beside one may be the test for another disease.
        roles.ask(
            "status",
            f"It is unclear whether {column} says who is infected.",
            f"If so, give {roles.setting('status', column)}; {none}.",
        )
    if likely := [
        one
        for one in values
        if said[one] == INFECTED and not is_plain(one) and (is_likely(one) or meaning(one) == UNKNOWN)
    ]:
        notices.append(
            f"Counted {listed(map(quoted, likely))} as cases; to do without, {roles.filter_advice(column)}."
        )
    roles.leave_out(column, [value for value in values if said[value] == NO_CASE])


def doubt_unused(roles: RoleFinder, matcher: Matcher, onset: bool) -> None:
    """Ask about each unused column that looks like a status, a flag or a count, and differs between rows."""
    if roles.is_given("status"):
        return
    for column in roles.telling:  # Its role cannot be told if it holds nothing but errors.
        if not is_trait(column) and all(map(SPREADSHEET_ERROR.fullmatch, column.values)):
            roles.table.column(column.index)
    decided = "status" in roles or "count" in roles
    # Only a case has an onset. Beside any other time, a symptom may be what tells the cases.
    signs = frozenset() if onset or decided else words.ILLNESS
    doubted = [
        one
        for one in roles.telling
        if _may_clear(one, decided, matcher) or (one.mentions(signs) and len(one.answers) == 2)
    ]
    if doubted:
        role = "count" if doubted[0].kinds["number"] and not doubted[0].answers else "status"
        advice = f"give {roles.setting(role, doubted[0])}, or {roles.filter_advice(doubted[0])}"
        roles.doubt(doubted, "says which rows are cases", advice)


def _may_clear(column: Column, decided: bool, matcher: Matcher) -> bool:
    """`decided` is whether the table has a status or a count, beside which only a flag is suspect."""
    values, few = column.values, len(column.values) <= _FEW_VALUES
    if few and not column.answers and any(meaning(value) == NO_CASE for value in values):
        return True
    worded = {meaning(value) for value in values if few and value.isalpha() and not column.answers}
    if INFECTED in worded and len(worded) > 1 and not decided:  # such as case and contact
        return True
    if not decided and column.varies and _hides_status(column):
        return True
    if (
        not column.varies
        or is_trait(column)
        or headers.names_infector(column.name)
        or column.kind in ("date", "clock")
    ):
        return False
    if column.answers or decided:
        return bool(column.answers)
    if len(values) == 1:  # a tick
        return True
    if column.kinds["number"]:
        if len(values) <= 3 and not column.is_unique and not column.has(r"\S\S"):  # codes such as 1 and 2
            return True
        return _has_zeros(column) and not (column.is_unique and values[:3] == ["0", "1", "2"])
    names = (
        column.mentions(words.NODE)
        or len(values) >= _FEW_ROWS
        or all(re.search(r"\d", one) for one in values)
    )
    familiar = {words.plain(value) for value in values} <= _SEXES or matcher.share(values) > 0.5
    return few and not familiar and not (names and len(values) == column.filled.sum())


def _hides_status(column: Column) -> bool:
    """Whether it holds results or counts of cases, though its header may pass for a trait's."""
    if {"s", "i"} <= {value.casefold() for value in column.values} <= set("seird"):  # compartments
        return True
    if column.mentions(words.COUNT | {"ill", "sick"}) and column.is_numeric:
        spans = column.mentions(words.NEVER_INFECTION | _OF_OTHERS | {"contacts"})
        return _has_zeros(column) and not spans and not headers.unit_of(column.name)
    nothing = _has_zeros(column) or column.has(r"^(none|no \w+)$") or len(column.answers) == 2
    return nothing and column.means(_LABORATORY, words.AMOUNT)


def read_statuses(roles: RoleFinder, threshold: float | None) -> list[bool | None]:
    """Whether each row is a case. None where its status or count is empty."""
    table = roles.table
    if "count" not in roles:
        if threshold is not None:
            raise DataError(
                f"`threshold` needs a column of counts or concentrations: give {roles.setting('count')}."
            )
        if "status" not in roles:
            return [None] * len(table)
        return [
            roles.meanings[cell] == INFECTED if cell else None for cell in table.texts(roles["status"].index)
        ]
    column, rows = roles["count"], table.cells.rows
    texts = table.texts(column.index)
    cleaned = ["0" if BELOW_LIMIT.fullmatch(text) else text.lstrip(">≥ ") for text in texts]
    counts = table.numbers(cleaned, rows, column.index)
    if bad := [(rows[at], texts[at]) for at in np.flatnonzero(np.isnan(counts)) if not is_gap(texts[at])]:
        raise DataError(
            f"Not a number, under {column.label}: {in_rows(bad)}. Mend it, "
            f"or give {roles.setting('count', 'none')}."
        )
    above = counts > (threshold or 0)
    if low := int((~above & (counts >= 0)).sum()):
        table.file.notices.append(
            f"A node is infected from its first {column.label} above {threshold or 0:g} (`threshold`), "
            f"and healthy before it: {counted(low, 'row')} did not exceed that."
        )
    # A negative count is a correction or a code for a gap, and tells nothing.
    return [bool(case) if count >= 0 or case else None for case, count in zip(above, counts, strict=True)]
