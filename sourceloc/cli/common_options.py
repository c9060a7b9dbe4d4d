"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from datasets import NETWORKS

NetworkArgument = Annotated[
    str,
    Argument(
        metavar="NETWORK",
        help=f"A built-in name ({', '.join(NETWORKS)}), a file, or a stored network.",
    ),
]
DatabaseOption = Annotated[
    Path | None, Option("--db", help="The database.  [default: $SOURCELOC_DB, or sourceloc.duckdb]")
]
JsonOption = Annotated[bool, Option("--json", help="Print the result as JSON.")]
SeedOption = Annotated[int, Option("--seed", help="The same seed gives the same result.")]
WorkersOption = Annotated[
    int | None, Option("--workers", help="Processes to compute with.  [default: all cores, on long work]")
]
SchedulerOption = Annotated[
    str | None, Option("--scheduler", metavar="ADDRESS", help="Compute on this Dask scheduler's workers.")
]
