"""The options that say what is assumed about the spread and the nodes."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from engine.settings import DEFAULT_NOISE
from sourceloc.cli.option_groups import option_group
from sourceloc.investigations.assumptions import Assumptions

if TYPE_CHECKING:
    pass

PriorOption = Annotated[
    Path | None, Option("--prior", help="A table of nodes and how likely each is to be the source.")
]


assumes = option_group(
    "assumptions",
    Assumptions(),
    {
        "noise": Annotated[
            float | None,
            Option(
                "--noise",
                help=f"How far a delay may be from its weight, 0 to 1.  [at first: {DEFAULT_NOISE}]",
            ),
        ],
        "law": Annotated[
            str | None,
            Option(
                "--law", help="Delays are uniform, gaussian, or (with no guarantee) gamma or exponential."
            ),
        ],
        "prior": PriorOption,
        "untestable": Annotated[
            Path | None, Option("--untestable", help="A list of nodes that cannot be tested.")
        ],
        "exclude": Annotated[
            list[str] | None, Option("--exclude", metavar="NODE", help="One node that cannot be tested.")
        ],
    },
)
