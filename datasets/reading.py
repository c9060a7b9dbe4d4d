"""The account of what was understood from a file."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from datasets.messages import inert


@dataclass(frozen=True)
class Role:
    """Which column fills one role, and how sure that is.

    Attributes:
        column: Its place, from 0; or None.
        certainty: `given` by the user; `named` by its header; `inferred` from its values, with no rival;
            `unsure`, so that the file is refused until the user says; or `absent`.

    >>> from datasets import read_network
    >>> read_network(b"to,from\\na,b\\n").reading.roles.by_name["source"]
    Role(column=1, certainty='named')
    """

    column: int | None
    certainty: str


@dataclass(frozen=True)
class Roles:
    """The roles of a table's columns, with enough of the table to show beside them.

    Attributes:
        header: The columns' names, which are empty where it has none.
        rows: The first rows.
        by_name: Each `Role` that such a table can have.
        values: The different values of each column that has few, by its place.
        meanings: What each value of the status means: `infected`, `healthy`, `no case` or `unknown`.
        doubted: The places of unused columns that could change the answer.

    >>> from datasets import DataError, read_network
    >>> try:
    ...     read_network(b"from,to,delay,flow\\na,b,1,2\\n")
    ... except DataError as error:
    ...     error.roles.rows, error.roles.by_name["weight"].certainty
    ((('a', 'b', '1', '2'),), 'unsure')
    """

    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    by_name: dict[str, Role]
    values: dict[int, tuple[str, ...]]
    meanings: dict[str, str]
    doubted: tuple[int, ...]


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
        roles: For a table, its first rows and how sure each role is.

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
    roles: Roles | None = None

    @classmethod
    def of(
        cls,
        name: str,
        format: str,
        rows: int,
        found: str,
        columns: dict[str, str],
        notices: Iterable[str],
        roles: Roles | None = None,
    ) -> "Reading":
        used = "".join(f"; {role}: {column}" for role, column in columns.items())
        summary = f"Read {found} from {inert(name)} ({format}{used})."
        return cls(name, format, rows, summary, columns, tuple(dict.fromkeys(notices)), roles)
