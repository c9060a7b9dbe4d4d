"""`sourceloc ui`"""

import os
from typing import Annotated

import typer

from sourceloc.cli.common_options import DatabaseOption


def command(
    port: Annotated[int, typer.Option(help="The port to listen on.")] = 8501,
    browser: Annotated[
        bool, typer.Option(help="Open the pages in a browser, where there is a screen.")
    ] = True,
    db: DatabaseOption = None,
) -> None:
    """Serve the pages on 127.0.0.1."""
    from sourceloc.pages.server import serve
    from storage import Database

    # The pages run in this process, and find their database as every command does.
    os.environ["SOURCELOC_DB"] = str(Database(db).path.resolve())
    serve(port, browser)
