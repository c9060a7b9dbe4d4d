"""The account of what was understood from a file."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from datasets.messages import inert


@dataclass(frozen=True)
class Reading:
    """What was understood from a file.

    Attributes:
        name: The file's name.
        format: Its format, in words.
        rows: The rows of data that it holds.
        summary: One sentence with the counts and the columns used.
        columns: The column that filled each role.
        notices: What was merged, dropped or assumed.

    >>> from datasets import read_network
    >>> read_network(b"from,to\\na,b\\n").reading.columns
    {'source': "'from'", 'target': "'to'"}
    """

    name: str
    format: str
    rows: int
    summary: str
    columns: dict[str, str] = field(default_factory=dict)
    notices: tuple[str, ...] = ()

    @classmethod
    def of(
        cls, name: str, format: str, rows: int, found: str, columns: dict[str, str], notices: Iterable[str]
    ) -> "Reading":
        used = "".join(f"; {role}: {column}" for role, column in columns.items())
        summary = f"Read {found} from {inert(name)} ({format}{used})."
        return cls(name, format, rows, summary, columns, tuple(dict.fromkeys(notices)))
