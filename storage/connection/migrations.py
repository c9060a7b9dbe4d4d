"""Which format a file has, and how it is brought up to date.

Format N is the folder ``schema/NNN``, whose files are applied in name order to a file of format N − 1.
Views hold no data, so they need no migration: they are made again whenever their text changes.
"""

import hashlib
from functools import cache
from pathlib import Path

from duckdb import DataError, DuckDBPyConnection, IntegrityError, ProgrammingError

from storage.connection.errors import refusal

SCHEMA = Path(__file__).parents[1] / "schema"
VIEWS = Path(__file__).parents[1] / "views"


def current_format() -> int:
    return max(int(folder.name) for folder in SCHEMA.iterdir() if folder.name.isdigit())


def is_current(connection: DuckDBPyConnection, path: Path) -> bool:
    return _stored_format(connection, path) == (current_format(), _views_hash())


def migrate(connection: DuckDBPyConnection, path: Path) -> None:
    """Apply what the file lacks. Call it in a transaction, so that a failure leaves the old format."""
    stored, views = _stored_format(connection, path)
    current = current_format()
    if (stored, views) == (current, _views_hash()):
        return
    folders = [SCHEMA / f"{number:03d}" for number in range(stored + 1, current + 1)]
    try:
        for folder in (*folders, VIEWS):
            for script in _scripts(folder):
                connection.execute(script)
    except (ProgrammingError, IntegrityError, DataError) as error:
        detail = str(error).partition("\n")[0]
        raise refusal(path, f"cannot be brought up to format {current} ({detail})") from error
    connection.execute("UPDATE sourceloc_format SET format = ?, views = ?", [current, _views_hash()])


def _stored_format(connection: DuckDBPyConnection, path: Path) -> tuple[int, str]:
    """The file's format (0 if it is empty) and the hash of its views. Refuses what we must not change."""
    relations = connection.execute(
        "SELECT table_name FROM duckdb_tables() "
        "UNION ALL SELECT view_name FROM duckdb_views() WHERE NOT internal"
    ).fetchall()
    if not relations:
        return 0, ""
    if ("sourceloc_format",) not in relations:
        raise refusal(path, "is a DuckDB database that sourceloc did not make")
    row = connection.execute("SELECT * FROM sourceloc_format").fetchone()
    if row is None:
        raise refusal(path, "is damaged (its schema version is missing)")
    if row[0] > current_format():
        raise refusal(
            path,
            f"has format {row[0]}, newer than the format {current_format()} of this program: "
            "upgrade sourceloc to read it",
        )
    return row[0], row[1]


@cache
def _scripts(folder: Path) -> tuple[str, ...]:
    files = sorted(folder.glob("*.sql"), key=lambda file: file.name)
    return tuple(file.read_text(encoding="utf-8") for file in files)


def _views_hash() -> str:
    return hashlib.sha256("".join(_scripts(VIEWS)).encode()).hexdigest()[:16]
