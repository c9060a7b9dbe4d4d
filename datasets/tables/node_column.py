"""Which column of a table names the nodes."""

from datasets.messages import listed
from datasets.node_names import Matcher
from datasets.tables import header_words, headers
from datasets.tables.roles import RoleFinder
from datasets.tables.table import Column

_TIMES = header_words.TIME | header_words.ONSET | header_words.EARLIEST | header_words.LATEST


def find_node(found: RoleFinder, matcher: Matcher) -> None:
    """The column whose cells are the network's nodes. Its header breaks ties, as between numbers."""
    if not found.is_open("node"):
        return
    free = [column for column in found.free if column.sample]
    # A column with no name holds row numbers, unless it is a frame's index of names.
    free = [column for column in free if column.name or _is_index(column, free, matcher)] or free
    free = [column for column in free if not (column.words and column.words <= _TIMES)] or free
    named = [column for column in free if column.mentions(header_words.NODE)]
    exact = [column for column in named if column.mentions({"node", "vertex"})]
    if len(exact) == 1:
        return found.take("node", exact)
    # An age or a count may equal a numbered node by chance; a word does not.
    worded = [column for column in free if not column.is_numeric]
    for aliases in (False, True):
        for columns in (
            [*named, *(column for column in worded if column not in named)],
            [] if named else free,
        ):
            if best := _best(columns, matcher, aliases):
                best = [column for column in best if not column.is_numeric] or best
                best = [column for column in best if column in named] or best
                best = [column for column in best if not headers.names_infector(column.name)] or best
                # Among numbers that no header explains, the nodes come first.
                unnamed = best[0].is_numeric and best[0] not in named
                return found.take(
                    "node", best[:1] if unnamed else best, "named" if best[0] in named else "inferred"
                )
    if named or worded or (free and not found.table.header):
        # Matching its names will say which nodes are nearest.
        return found.take("node", (named or worded or free)[:1], "inferred")
    found.ask("node", f"No column holds the network's nodes, among {listed(found.columns)}.")


def _is_index(column: Column, free: list[Column], matcher: Matcher) -> bool:
    if column.is_numeric or matcher.share(column.sample) <= 0.5:
        return False
    return not any(one.name and not one.is_numeric and matcher.share(one.sample) for one in free)


def _best(columns: list[Column], matcher: Matcher, aliases: bool) -> list[Column]:
    shares = [matcher.share(column.sample, aliases) for column in columns]
    return [column for column, share in zip(columns, shares, strict=True) if share == max(shares) > 0]
