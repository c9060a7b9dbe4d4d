"""``sourceloc example``"""

from pathlib import Path
from typing import Annotated

from typer import Argument

from sourceloc.cli.terminal import print_text


def command(
    folder: Annotated[Path, Argument(metavar="FOLDER", help="Where to put its files.")] = Path("example"),
) -> None:
    """Write the files of a small simulated outbreak, to try `locate` on."""
    from sourceloc.investigations import example

    example.write_files(folder)
    print_text(f"{example.STORY}\nWrote {', '.join(example.FILES)} in {folder}. Now try:\n")
    print_text(f"  sourceloc locate {folder / 'network.csv'} {folder / 'cases.csv'} --noise {example.NOISE}")
