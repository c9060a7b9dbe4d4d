"""The words by which columns are recognised, whatever their case and spacing."""

import re
import unicodedata


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


SOURCE = _words("source from src origin start sender tail infector orig caller")
TARGET = _words("target to dst dest destination end receiver recipient head infectee tgt callee")
NODE = _words(
    "node vertex id name case patient person individual host sensor label city district location place "
    "site region province town village county country airport station user farm ip hostname"
)
# Fillers such as the "id" of "source_id" say nothing about a column's role.
_FILLERS = NODE | _words("code no nr number of")

WEIGHT_KINDS = {
    "delay": _words("delay delays time latency lag weeks days hours minutes seconds ms rtt traveltime"),
    "distance": _words("distance dist length km miles kilometres kilometers metres meters"),
    "flow": _words(
        "flow flows flux passengers pax traffic trips volume seats commuters travellers travelers "
        "count contacts frequency capacity movements flights calls messages freq animals"
    ),
}
WEIGHT = _words("weight weights value w cost wt")
# Numbers that may mean faster or slower: only the user knows.
UNCLEAR_WEIGHT = _words("duration strength similarity probability prob rate speed bandwidth intensity")

WEEK = _words("week epiweek isoweek")
_UNITS = {
    "milliseconds": _words("milliseconds millisecond ms"),
    "seconds": _words("seconds secs sec s"),
    "minutes": _words("minutes minute mins"),
    "hours": _words("hours hour hrs hr h"),
    "weeks": _words("weeks") | WEEK,
    "days": _words("days day"),
    "months": _words("months month"),
    "years": _words("years year"),
}
# The nearer a date is to the infection itself, the earlier its words stand.
TIME_RANKS = (
    _words("infection infected infectiontime infectiondate arrival"),
    _words("onset onsetdate symptoms symptom"),
    _words("time date datetime timestamp day when t") | WEEK,
)
NOT_TIME = _words(
    "birth dob born death died discharge recovery outcome export exported updated created age ago since "
    "duration count vaccination vaccinated vaccine dose"
)
TEST = _words("test tested sample sampled sampling swab specimen collection")
EARLIEST = _words("earliest lo lower")
LATEST = _words("latest hi upper")
STATUS = _words("status result state infected positive healthy test testresult")
PRIOR = WEIGHT | _words("prior probability prob p population risk")

_KNOWN = SOURCE.union(
    TARGET, NODE, PRIOR, UNCLEAR_WEIGHT, EARLIEST, LATEST, STATUS, *WEIGHT_KINDS.values(), *TIME_RANKS
)
_ALSO_DATA = _words("infected positive healthy")
_PAIR_STEMS = NODE | _words("var column col character actor protein gene ego author member v x")
_PAIR_ENDS = (("1", "2"), ("a", "b"), ("i", "j"), ("u", "v"), ("x", "y"))
_END_NAMES = _words(
    "u,v i,j case,contact parent,child ego,alter user,friend follower,followee follower,followed "
    "von,nach quelle,ziel origen,destino origem,destino origine,destination van,naar"
)


def tokens(header: str) -> list[str]:
    """The lower-case words of a header: `FromNodeId` and `from node id` give the same."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", header[:200]))
    return [part for word in re.findall(r"[^\W\d_]+|\d+", spaced.casefold()) for part in _parts(word)]


def _parts(word: str) -> list[str]:
    """Split a word such as `fromnodeid`, which lost its capitals, into known ones."""
    if word in _KNOWN:
        return [word]
    if match := re.fullmatch(r"(.{2,}?)(node)?(id|name|node|date|time|km)", word):
        return [part for part in match.groups() if part] if match[1] in _KNOWN else [word]
    return [word]


def key(header: str) -> str:
    return "".join(tokens(header)) or header.strip()


def mentions(header: str, words: frozenset[str]) -> bool:
    return not words.isdisjoint(tokens(header))


def means(header: str, words: frozenset[str]) -> bool:
    """Whether the header is one of the words and fillers only, as `source_id` is and `start_date` not."""
    return mentions(header, words) and set(tokens(header)) <= words | _FILLERS


def unit_of(header: str) -> str | None:
    """The unit of time that a header names, as `delay_min` does and `min_delay` not."""
    if tokens(header)[-1:] == ["min"]:
        return "minutes"
    return next((unit for unit, words in _UNITS.items() if mentions(header, words)), None)


def is_pair(first: str, second: str) -> bool:
    """Whether two headers name the ends of an edge in the manner of `node1`, `node2`."""
    one, two = tokens(first), tokens(second)
    return len(one) > 1 and one[:-1] == two[:-1] and (one[-1], two[-1]) in _PAIR_ENDS


def are_ends(first: str, second: str) -> bool:
    """Whether two headers name the ends of an edge together, though neither does alone."""
    one, two = ("".join(word for word in tokens(header) if word != "id") for header in (first, second))
    return f"{one},{two}" in _END_NAMES


def has_pair_stem(header: str) -> bool:
    return mentions(header, _PAIR_STEMS)


def is_known(header: str) -> bool:
    """Whether a cell reads as a column's name. Single letters do not count: they are common node names."""
    words = tokens(header)
    known = [word for word in words if word in _KNOWN and len(word) > 1]
    return bool(known) and all(word in _KNOWN or word in _FILLERS for word in words)


def is_header(cells: list[str]) -> bool:
    """Whether a row names at least two columns in words that are known, and holds no number."""
    known = {key(cell) for cell in cells[:100] if is_known(cell)}
    return len(known) >= 2 and not known <= _ALSO_DATA and not any(cell[:1].isdigit() for cell in cells[:3])
