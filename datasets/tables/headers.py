"""What a header says, whatever its case, spacing and accents."""

import re
from functools import lru_cache

from datasets.tables import header_words as words

_PAIR_ENDS = (("1", "2"), ("a", "b"), ("i", "j"), ("u", "v"), ("x", "y"))
_ALSO_DATA = {"infected", "positive", "healthy"}
_PIECES = {word for word in words.ALL if len(word) > 2 or not word.isascii()} | {"id", "is", "of", "km"}
# dd/mm/yyyy in the letters of any language, such as TT.MM.JJJJ.
_DATE_PATTERN = re.compile(
    r"(?<![^\W\d_])(([^\W\d_])\2{0,3})([-/._ ]?)(([mм])\5{0,2}|dd?)\3(([^\W\d_])\7{0,3})(?![^\W\d_])"
)


@lru_cache(maxsize=2**14)
def tokens(text: str) -> tuple[str, ...]:
    """The plain words of a text: `FromNodeId`, `fromnodeid` and `from node id` give the same."""
    if date_order(text):
        text = _DATE_PATTERN.sub(" ", text[:200].casefold())
    return tuple(part for word in spaced_words(text) for part in _parts(word) or (word,))


def spaced_words(text: str) -> list[str]:
    """The plain words that spaces, signs or capitals set apart."""
    return re.findall(r"[^\W\d_]+|\d+", words.plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200])))


@lru_cache(maxsize=2**14)
def _parts(word: str) -> tuple[str, ...]:
    """The known words that make up a compound, or none."""
    if word in _PIECES:
        return (word,)
    for cut in range(min(len(word) - 2, 20), 1, -1):
        if word[:cut] in _PIECES and (rest := _parts(word[cut:])):
            return (word[:cut], *rest)
    return ()


def date_order(header: str) -> str | None:
    """The order of day, month and year that a header states with a pattern."""
    for found in _DATE_PATTERN.finditer(header[:200].casefold()):
        first, middle, last = found[1], found[4], found[6]
        if len({first[0], middle[0], last[0]}) == 3 and max(len(first), len(last)) > 1:
            if middle[0] == "d":
                return "mdy" if first[0] == "m" else None
            return "ymd" if len(first) == 4 or first[0] in "yaг" else "dmy"
    return None


def key(header: str) -> str:
    return "".join(tokens(header)) or header.strip()


def mentions(header: str, wanted: frozenset[str] | set[str]) -> bool:
    return not wanted.isdisjoint(tokens(header))


def means(header: str, wanted: frozenset[str], besides: frozenset[str] = frozenset()) -> bool:
    """Whether the header is one of the words and fillers only, as `source_id` is and `start_date` not."""
    return mentions(header, wanted) and all(
        word in wanted or word in besides or word in words.FILLERS for word in tokens(header)
    )


def unit_of(header: str) -> str | None:
    """The unit of time that a header names, as `delay_min` does and `min_delay` not."""
    if tokens(header)[-1:] == ("min",):
        return "minutes"
    return next((unit for unit, names in words.UNITS.items() if mentions(header, names)), None)


def is_pair(first: str, second: str) -> bool:
    """Whether two headers name the ends of an edge in the manner of `node1`, `node2`."""
    one, two = tokens(first), tokens(second)
    return len(one) > 1 and one[:-1] == two[:-1] and (one[-1], two[-1]) in _PAIR_ENDS


def are_ends(first: str, second: str) -> bool:
    """Whether two headers name the ends of an edge together, though neither does alone."""
    one, two = ("".join(word for word in tokens(header) if word != "id") for header in (first, second))
    return f"{one},{two}" in words.END_PAIRS


def names_infector(header: str) -> bool:
    return means(header, words.INFECTOR) or any(map(key(header).startswith, words.INFECTED_BY))


def is_known(header: str) -> bool:
    """Whether a cell reads as a column's name. Single letters do not count: they are common node names."""
    found = tokens(header)
    return any(word in words.ROLE_WORDS and len(word) > 1 for word in found) and means(
        header, words.ROLE_WORDS
    )


def is_header(cells: list[str]) -> bool:
    """Whether a row names at least two columns in words that are known, and holds no number."""
    known = {key(cell) for cell in cells[:100] if is_known(cell)}
    return len(known) >= 2 and not known <= _ALSO_DATA and not any(cell[:1].isdigit() for cell in cells[:3])
