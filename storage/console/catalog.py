"""The schema as its own COMMENT ON text describes it."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import groupby

from storage import Database


@dataclass(frozen=True)
class Column:
    name: str
    type: str
    comment: str


@dataclass(frozen=True)
class Relation:
    """A table or a view."""

    name: str
    kind: str
    comment: str
    columns: tuple[Column, ...]


_COLUMNS = """
WITH relations AS (
    SELECT table_oid, table_name, 'table' AS kind, comment FROM duckdb_tables()
    UNION ALL
    SELECT view_oid, view_name, 'view', comment FROM duckdb_views() WHERE NOT internal
)
SELECT r.table_name, r.kind, coalesce(r.comment, ''), c.column_name, c.data_type, coalesce(c.comment, '')
FROM relations r JOIN duckdb_columns() c USING (table_oid)
ORDER BY r.table_name, c.column_index
"""


def read_catalog(database: Database) -> tuple[Relation, ...]:
    """Every table and view, in order of name."""
    return tuple(
        Relation(name, kind, comment, tuple(Column(*row[3:]) for row in rows))
        for (name, kind, comment), rows in groupby(database.rows(_COLUMNS), key=lambda row: row[:3])
    )


def schema_reference(database: Database) -> str:
    """The catalog as Markdown: the text of docs/schema.md."""
    catalog = read_catalog(database)
    lines = [
        "# Schema",
        "",
        "Every table and view of the database, from its own comments. [SQL](sql.md) shows how to query them.",
        "To change this page, edit the comments under `storage/` and run `make docs`.",
        "",
        "| Name | Holds |",
        "|---|---|",
        *(f"| [`{relation.name}`](#{relation.name}) | {_cell(relation.comment)} |" for relation in catalog),
    ]
    for relation in catalog:
        lines += ["", f"## {relation.name}", "", f"{relation.kind.capitalize()}. {relation.comment}", ""]
        lines += ["| Column | Type | Meaning |", "|---|---|---|"]
        lines += [
            f"| `{column.name}` | {column.type} | {_cell(column.comment)} |" for column in relation.columns
        ]
    return "\n".join(lines) + "\n"


def _cell(text: str) -> str:
    return text.replace("|", r"\|")
