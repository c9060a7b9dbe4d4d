"""Users' own queries. They are kept as text, and only ever run by the console."""

from engine import InputError
from storage.connection.database import Database
from storage.questions import QUESTIONS

LONGEST_NAME = 80


def saved_queries(database: Database) -> dict[str, str]:
    """The text of each query, by name."""
    return dict(database.rows("SELECT name, sql FROM saved_queries ORDER BY name"))


def save_query(database: Database, name: str, sql: str, replace: bool = False) -> str:
    """Keep `sql` under `name`, and return that as it is stored. A name in use is refused unless `replace`."""
    name = " ".join(name.split())
    if not 1 <= len(name) <= LONGEST_NAME or not name.isprintable() or name.startswith("-"):
        raise InputError(
            f"A query's name has 1 to {LONGEST_NAME} characters, and does not start with a dash."
        )
    if name in QUESTIONS:
        raise InputError(f"{name!r} is the name of a question that comes with sourceloc. Choose another.")
    if not sql.strip():
        raise InputError("There is no query to save.")
    with database.write() as connection:
        if not replace and saved_queries(database).get(name, sql) != sql:
            raise InputError(f"Another query is saved as {name!r}. Choose another name, or delete that one.")
        connection.execute(
            "INSERT OR REPLACE INTO saved_queries VALUES (?, ?, make_timestamp(epoch_us(now())))", [name, sql]
        )
    return name


def delete_query(database: Database, name: str) -> None:
    if name not in saved_queries(database):
        raise InputError(f"No query of yours is saved as {name!r}.")
    with database.write() as connection:
        connection.execute("DELETE FROM saved_queries WHERE name = ?", [name])
