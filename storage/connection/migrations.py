"""Which format a file has, and how it is brought up to date.

Format N is the folder ``schema/NNN``, whose scripts are applied in name order to a file of format N − 1.
A file records the scripts that it has had, so the newest format can gain one until it is released.
Views hold no data, so they need no migration: they are made again whenever their text changes.
"""

from __future__ import annotations

import hashlib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from storage.connection.errors import refusal

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

SCHEMA = Path(__file__).parents[1] / "schema"
VIEWS = Path(__file__).parents[1] / "views"


@dataclass(frozen=True)
class _Layout:
    """What a file has had applied. An empty one has format 0."""

    format: int
    scripts: frozenset[str]
    views: str


def current_format() -> int:
    return max(map(_format_of, _scripts(SCHEMA)))


def is_current(connection: DuckDBPyConnection, path: Path) -> bool:
    return _stored_layout(connection, path) == _current_layout()


def migrate(connection: DuckDBPyConnection, path: Path) -> int:
    """Apply all that the file lacks or, however this ends, none of it. Returns the format that it had."""
    from duckdb import DataError, IntegrityError, ProgrammingError, TransactionException

    stored, current = _stored_layout(connection, path), _current_layout()
    if stored == current:
        return stored.format
    missing = [text for name, text in _scripts(SCHEMA).items() if name not in stored.scripts]
    try:
        connection.begin()
        for script in (*missing, *_scripts(VIEWS).values()):
            connection.execute(script)
        connection.execute("DELETE FROM schema_scripts")
        connection.execute("INSERT INTO schema_scripts SELECT unnest(?)", [sorted(current.scripts)])
        connection.execute(
            "UPDATE sourceloc_format SET format = ?, views = ?", [current.format, current.views]
        )
    except (ProgrammingError, IntegrityError, DataError, TransactionException) as error:
        detail = str(error).partition("\n")[0]
        raise refusal(path, f"cannot be brought up to format {current.format} ({detail})") from error
    connection.commit()
    return stored.format


def _current_layout() -> _Layout:
    views = hashlib.sha256("".join(_scripts(VIEWS).values()).encode()).hexdigest()[:16]
    return _Layout(current_format(), frozenset(_scripts(SCHEMA)), views)


def _stored_layout(connection: DuckDBPyConnection, path: Path) -> _Layout:
    """Refuses a file that we must not change."""
    # Listing the views loads DuckDB's own, which would add a quarter to the cost of every connection.
    relations = (
        connection.execute("SELECT table_name FROM duckdb_tables()").fetchall()
        or connection.execute("SELECT view_name FROM duckdb_views() WHERE NOT internal").fetchall()
    )
    if not relations:
        return _Layout(0, frozenset(), "")
    if ("sourceloc_format",) not in relations:
        raise refusal(path, "is a DuckDB database that sourceloc did not make")
    row = connection.execute("SELECT * FROM sourceloc_format").fetchone()
    if row is None:
        raise refusal(path, "is damaged (its schema version is missing)")
    number, views, known = row[0], row[1], _scripts(SCHEMA)
    upgrade = "of this program: upgrade sourceloc to read it"
    if number > current_format():
        raise refusal(path, f"has format {number}, newer than the format {current_format()} {upgrade}")
    if number == 1:  # It kept no record, and never grew.
        return _Layout(1, frozenset(name for name in known if _format_of(name) == 1), views)
    if ("schema_scripts",) not in relations:
        raise refusal(path, "is damaged (its table schema_scripts is missing)")
    scripts = frozenset(name for (name,) in connection.execute("FROM schema_scripts").fetchall())
    if unknown := scripts - known.keys():
        raise refusal(path, f"has the schema script {min(unknown)}, newer than those {upgrade}")
    return _Layout(number, scripts, views)


def _format_of(script: str) -> int:
    return int(script.partition("/")[0])


@cache
def _scripts(folder: Path) -> dict[str, str]:
    """The text of each SQL file below `folder`, in the order of their paths."""
    files = {file.relative_to(folder).as_posix(): file for file in folder.rglob("*.sql")}
    return {name: files[name].read_text(encoding="utf-8") for name in sorted(files)}
