"""Which column says who is infected, and in what words."""

from datasets.messages import DataError
from datasets.node_names import folded
from datasets.tables import header_words
from datasets.tables.table import Table


def _meaning(infected: bool, words: str) -> dict[str, bool]:
    return dict.fromkeys(words.split(), infected)


_PLAIN = _meaning(
    True, "infected positive pos confirmed detected reactive compromised positiv positif positivo"
) | _meaning(
    False,
    "healthy negative neg susceptible uninfected notinfected notdetected notacase nonreactive non-reactive "
    "clean uncompromised notcompromised negativ négatif negativo",
)
# These say that a row may be no case, but not that its node is healthy.
_NO_CASE = _meaning(
    False,
    "control discarded ruledout excluded noncase non-case notcase nocase benign falsepositive undetected "
    "undetermined inconclusive unaffected notill notsick",
)
# These answer the column's header, and mean nothing without it.
_ANSWERS = _meaning(True, "yes y true 1") | _meaning(False, "no n false 0")
# These may be a status, but also a gap, a size or a compartment that is neither.
_DOUBTFUL = _ANSWERS | _meaning(True, "+ i e r na") | _meaning(False, "- s")

_SICK = frozenset({"infected", "infection", "positive", "sick", "ill", "pcr", "confirmed"})
_WELL = frozenset({"healthy", "negative", "uninfected", "susceptible"})
_NEGATIONS = frozenset({"not", "non", "no", "never"})
_STATUS = header_words.STATUS | _SICK | _WELL
_QUALIFIERS = frozenset({"is", "was", "lab", "final", "current", "health", "disease", "classification"})
_FEW_WORDS = 8

NO_STATUS = (
    "`read_observations(columns='status=COLUMN')` names the status, and status=none makes every row a case."
)


def is_infected(status: str, header: str = "") -> bool | None:
    """What a folded status says, or None for an unknown word. Under the header `healthy`, yes is no case."""
    if status not in _ANSWERS:
        return _PLAIN.get(status)
    asks_if_well = header_words.mentions(header, _WELL) and not header_words.mentions(header, _SICK - {"pcr"})
    return _ANSWERS[status] ^ asks_if_well ^ header_words.mentions(header, _NEGATIONS)


def _words(table: Table, index: int) -> set[str]:
    return set(map(folded, table.distinct(index)))


def is_answers(table: Table, index: int) -> bool:
    return set() < _words(table, index) <= _ANSWERS.keys()


def has_both_answers(table: Table, index: int) -> bool:
    return {_ANSWERS.get(word) for word in _words(table, index)} == {True, False}


def _names_status(header: str) -> bool:
    """True of `lab_result` and `is_case`; not of `vaccination_status` or `test_done`."""
    about = header_words.mentions(header, _STATUS) or header_words.key(header) == "iscase"
    return about and header_words.means(header, _STATUS | _QUALIFIERS | _NEGATIONS)


def status_column(table: Table, taken: list[int]) -> int | None:
    words = {index: _words(table, index) for index in range(min(table.width, 200)) if index not in taken}
    named = [
        index
        for index in table.named(_names_status)
        if words.get(index)
        and (
            header_words.key(table.header[index]) in ("status", "result", "testresult")
            or 2 * len(words[index] & (_PLAIN | _ANSWERS).keys()) > len(words[index])
        )
    ]
    plain = [index for index, found in words.items() if len(found) <= _FEW_WORDS and found & _PLAIN.keys()]
    # A node may be called "clean" or "positive".
    plain = [
        index for index in plain if index not in table.named(lambda name: header_words.key(name) == "node")
    ]
    found = [index for index in named if index in plain] or plain or named
    if len(found) > 1:
        raise DataError(f"The status could be {table.labels(found)}. {NO_STATUS}")
    return found[0] if found else None


def refuse_doubtful(table: Table, roles: dict[str, int]) -> None:
    """Refuse to make cases of rows that a column may call healthy, or to let another disease clear a case.

    Only a case has an onset, so beside one a column of yes and no is a symptom or the like.
    """
    if not table.header or "time" not in roles:
        return
    onset = any(
        header_words.mentions(table.header[roles["time"]], words) for words in header_words.TIME_RANKS[:-1]
    )
    if "status" in roles:
        name = table.header[roles["status"]]
        said = set(map(_PLAIN.get, _words(table, roles["status"])))
        foreign = not _names_status(name) and not header_words.means(name, _QUALIFIERS)
        doubtful = [roles["status"]] if foreign and False in said and (onset or True not in said) else []
    else:
        unused = [index for index in table.named(bool)[:200] if index not in roles.values()]
        doubtful = [index for index in unused if _may_clear(table, index, onset)]
    if doubtful:
        raise DataError(f"It is unclear whether {table.labels(doubtful)} says who is infected. {NO_STATUS}")


def _may_clear(table: Table, index: int, onset: bool) -> bool:
    words = _words(table, index)
    if not words.isdisjoint(_NO_CASE):
        return True
    if onset and header_words.key(table.header[index]) != "case":
        return False
    if header_words.mentions(table.header[index], frozenset({"cases", "count", "confirmed", "infected"})):
        return "0" in words
    return words <= _DOUBTFUL.keys() and not all(map(_DOUBTFUL.get, words))
