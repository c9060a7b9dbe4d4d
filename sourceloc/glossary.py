"""What the names of the methods mean, for help texts and for the keys of charts."""

from collections.abc import Iterable, Mapping

import engine

GAINS, RULES, PLACEMENTS, LAWS = (
    {name: method.meaning for name, method in table.items()}
    for table in (engine.GAINS, engine.RULES, engine.PLACEMENTS, engine.LAWS)
)


def explain(meanings: Mapping[str, str], names: Iterable[str]) -> str:
    """A sentence on those of the names that have a meaning, such as: “rc” tests a random candidate."""
    wanted = set(names)
    return "; ".join(f"“{name}” {meaning}" for name, meaning in meanings.items() if name in wanted) + "."
