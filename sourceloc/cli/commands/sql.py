"""`sourceloc sql`: a read-only query."""

import codecs
import io
import sys
from contextlib import redirect_stdout
from pathlib import Path
from textwrap import shorten
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from engine import InputError
from sourceloc import exports
from sourceloc.cli.common_options import DatabaseOption
from sourceloc.cli.terminal import open_database, print_table, print_text, terminal

if TYPE_CHECKING:
    import pyarrow as pa

    from storage import Database

_TABLE_ROWS, _FILE_ROWS = 1_000, 1_000_000
_PREVIEW = 70
_FORMATS = ("table", *exports.FORMATS)


def command(
    query: Annotated[
        str | None,
        Argument(
            help="SQL, the name of a saved question, or - to read SQL from standard input. "
            "Leave it out to list the saved questions."
        ),
    ] = None,
    form: Annotated[
        str | None,
        Option("--format", metavar="|".join(_FORMATS), help="[default: table, or what --out ends in]"),
    ] = None,
    out: Annotated[Path | None, Option(metavar="FILE", help="Write the result to this file.")] = None,
    rows: Annotated[
        int | None,
        Option(help=f"Most rows to give.  [default: {_TABLE_ROWS:,} in a table, otherwise {_FILE_ROWS:,}]"),
    ] = None,
    seconds: Annotated[float | None, Option(help="Stop the query after this long.  [default: 10]")] = None,
    save: Annotated[
        str | None, Option(metavar="NAME", help="If the query runs, keep it in the database under this name.")
    ] = None,
    delete: Annotated[str | None, Option(metavar="NAME", help="Delete a query that you saved.")] = None,
    schema: Annotated[bool, Option("--schema", help="Describe every table and view, as Markdown.")] = False,
    db: DatabaseOption = None,
) -> None:
    """Ask the database a question in SQL. A query cannot change it."""
    from sourceloc.quotas import total_memory
    from storage.console.catalog import schema_reference
    from storage.console.user_query import DEFAULT_SECONDS, run_query
    from storage.questions import QUESTIONS
    from storage.repositories.saved_queries import delete_query, save_query, saved_queries

    form = _format(form, out)
    if delete is not None and (query is not None or schema):
        raise InputError("Give --delete by itself.")
    if save is not None and query is None:
        raise InputError("Give the query that --save is to keep.")
    with terminal() as report:
        database = open_database(db, report)
        _protect(database, out)
        if delete is not None:
            delete_query(database, delete)
            print_text(f"Deleted {delete}.")
            return
        if schema:
            if query is not None:
                raise InputError("Give a query or --schema, not both.")
            _deliver(schema_reference(database).encode(), out)
            return
        own = saved_queries(database)
        if query is None:
            listed = [(name, saved.title) for name, saved in QUESTIONS.items()]
            listed += [
                (name, f"Yours: {shorten(sql, _PREVIEW, placeholder=' …')}") for name, sql in own.items()
            ]
            print_table(["name", "question"], listed)
            return
        if query == "-":
            query = sys.stdin.buffer.read().decode("utf-8-sig", "replace")
        if rows is None:
            rows = _TABLE_ROWS if form == "table" else _FILE_ROWS
        sql = QUESTIONS[query].sql if query in QUESTIONS else own.get(query, query)
        result = run_query(
            database, sql, rows, DEFAULT_SECONDS if seconds is None else seconds, total_memory()
        )
        if save is not None:
            report.notice(f"Saved as {save_query(database, save, sql)}.")
        if not database.path.exists():
            report.notice(f"There is no database at {database.path} yet, so every table is empty.")
        _deliver(_as_table(result.table) if form == "table" else exports.FORMATS[form](result.table), out)
        if result.cut_off_notice:
            report.notice(f"{result.cut_off_notice} Ask for more with --rows.")


def _format(form: str | None, out: Path | None) -> str:
    suffix = out.suffix.lower().lstrip(".") if out else ""
    form = form or (suffix if suffix in _FORMATS else "table")
    if form not in _FORMATS:
        raise InputError(f"Unknown format {form!r}. Choose from: {', '.join(_FORMATS)}.")
    if form == "parquet" and out is None:
        raise InputError("Parquet is not text: name a file for it with --out.")
    return form


def _protect(database: "Database", out: Path | None) -> None:
    if out and out.resolve() in (database.path, Path(f"{database.path}.wal")):
        raise InputError(f"--out {out} would overwrite the database. Name another file.")


def _as_table(table: "pa.Table") -> bytes:
    def text(value: Any) -> str:
        # Large floats keep their digits: they are usually times, which differ only in the last ones.
        if isinstance(value, float) and abs(value) < 1e15:
            return f"{value:.6g}" if abs(value) < 100 else f"{value:.3f}".rstrip("0").rstrip(".")
        return exports.cell_text(value)

    with redirect_stdout(io.StringIO()) as printed:
        if table.column_names == ["explain_key", "explain_value"]:
            print_text("\n".join(table["explain_value"].to_pylist()))
        else:
            print_table(table.column_names, ([text(value) for value in row] for row in exports.rows(table)))
    return printed.getvalue().encode()


def _deliver(data: bytes, out: Path | None) -> None:
    if out:
        return exports.write_file(out, data)
    data = data.removeprefix(codecs.BOM_UTF8)  # It is for spreadsheets, and would trouble a pipe.
    if sys.stdout.isatty():
        print_text(data.decode().replace("\r\n", "\n").removesuffix("\n"))
    else:
        # Bytes, so that a pipe gets UTF-8 whatever the system's code page.
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
