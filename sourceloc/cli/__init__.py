"""The command line. A command is imported only when it is used."""

import atexit
import gc
import os
import sys
from importlib import import_module
from typing import Annotated, NoReturn

import typer

from sourceloc import __version__

COMMANDS = {
    "ui": "Serve the pages on 127.0.0.1.",
    "locate": "Say where an outbreak started, and whom to test next.",
    "investigate": "Keep a search for a source, and add results as they come.",
    "example": "Write the files of a small simulated outbreak.",
    "network": "Describe a network, and store it for later commands.",
    "roles": "Show which column of a file has which role, and how sure that is.",
    "place": "Choose static sensors: the nodes to watch before any outbreak.",
    "run": "Simulate epidemics and search for their sources.",
    "resume": "Finish interrupted experiments and studies.",
    "study": "Run the paper's experiments, or one of its open questions.",
    "sql": "Ask the database a question in SQL.",
}
_LONG_COMMANDS = {"ui", "run", "resume", "study"}


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"sourceloc {__version__}")
        raise typer.Exit


def _top_level(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Find where an outbreak started on a network, with as few tests as possible."""


def _build_app(arguments: list[str]) -> typer.Typer:
    """Every command is listed, and those that the arguments name can be run."""
    # Without rich's boxes, help is quick and a usage error is one plain line.
    app = typer.Typer(
        callback=_top_level,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    for name, summary in COMMANDS.items():
        command = (
            import_module(f"sourceloc.cli.commands.{name}").command if name in arguments else lambda: None
        )
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name, short_help=summary)
        else:
            app.command(name, short_help=summary)(command)
    return app


def main(arguments: list[str] | None = None) -> None:
    """Run a command and exit: 0 when done, 2 on bad input, 130 on Ctrl-C, and 1 on any other failure."""
    if arguments is None:
        _collect_less(sys.argv[1:])
        _spare_pandas(sys.argv[1:])
    for stream in (sys.stdout, sys.stderr):
        # A node's name must not crash a terminal or pipe whose code page lacks its letters.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        _build_app(sys.argv[1:] if arguments is None else arguments)(arguments, prog_name="sourceloc")
    except KeyboardInterrupt:
        sys.exit(130)
    except Exception as error:
        _fail(error)


def _collect_less(arguments: list[str]) -> None:
    """Searching the libraries for garbage, as they load and at the exit, slows a brief command."""
    atexit.register(gc.freeze)
    if _LONG_COMMANDS.isdisjoint(arguments[:1]):
        gc.set_threshold(100_000)


def _spare_pandas(arguments: list[str]) -> None:
    """Arrow looks for pandas once, which takes a quarter of a brief `locate`. Text files do not need it."""
    texts = [argument.endswith((".csv", ".tsv", ".txt")) for argument in arguments[1:3]] == [True, True]
    others = any(argument.startswith(("--out", "--prior", "--coordinates")) for argument in arguments)
    if arguments[:1] == ["locate"] and texts and not others and "pandas" not in sys.modules:
        import pyarrow as pa

        sys.meta_path.insert(0, _NoPandas)
        try:
            pa.array([])
        finally:
            sys.meta_path.remove(_NoPandas)


class _NoPandas:
    @staticmethod
    def find_spec(name: str, path: object, target: object = None) -> None:
        if name == "pandas":
            raise ModuleNotFoundError(name)


def _fail(error: Exception) -> NoReturn:
    from engine import InputError, SourcelocError
    from sourceloc.cli.terminal import print_error
    from sourceloc.setting_names import with_flags

    if isinstance(error, SourcelocError):
        print_error(with_flags(error))
    elif isinstance(error, MemoryError):
        print_error("There is not enough memory for this.")
    elif isinstance(error, OSError):
        subject = f": {os.fsdecode(error.filename)}" if error.filename else ""
        print_error(f"{error.strerror or error}{subject}")
    else:
        raise error
    sys.exit(2 if isinstance(error, InputError) else 1)
