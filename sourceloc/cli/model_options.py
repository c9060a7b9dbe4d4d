"""The options that say what is assumed about the spread and the nodes."""

from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from engine import Model
from sourceloc import glossary
from sourceloc.cli.option_groups import Command, gathered, option_group
from sourceloc.investigations.assumptions import Assumptions
from sourceloc.model_fields import CONFIDENCE_HELP, FIELDS, ModelChanges, field_text, read_field

PriorOption = Annotated[
    Path | None, Option("--prior", help="A table of nodes and how likely each is to be the source.")
]


def choice_help(lead: str, meanings: Mapping[str, str], default: str | None = None) -> str:
    """The help of an option: the `lead`, then what each name that it takes means."""
    text = f"{lead} {glossary.explain(meanings, meanings)}" if meanings else lead
    return text if default is None else f"{text}  [default: {default}]"


def takes_model(*, without: Collection[str] = ()) -> Callable[[Command], Command]:
    """Offers a flag for each field of a `Model`, and --confidence, as ``changes: ModelChanges``.

    A command goes `without` the fields that it declares otherwise: `reads_network` has --weights.
    """
    options: dict[str, Any] = {name: _field_option(name) for name in FIELDS if name not in without}
    options["confidence"] = Annotated[float | None, Option("--confidence", help=CONFIDENCE_HELP)]
    return gathered("changes", options, _changes, {})


def _field_option(name: str) -> Any:
    field, default = FIELDS[name], getattr(Model(), name)
    help = choice_help(field.help, field.choices, None if default is None else field_text(default))
    return Annotated[str | None, Option(f"--{name.replace('_', '-')}", metavar=field.metavar, help=help)]


def _changes(confidence: float | None, **typed: str | None) -> ModelChanges:
    return ModelChanges(
        {name: read_field(name, text) for name, text in typed.items() if text is not None}, confidence
    )


assumes = option_group(
    "assumptions",
    Assumptions(),
    {
        "prior": PriorOption,
        "untestable": Annotated[
            Path | None, Option("--untestable", help="A list of nodes that cannot be tested.")
        ],
        "exclude": Annotated[
            list[str] | None, Option("--exclude", metavar="NODE", help="One node that cannot be tested.")
        ],
    },
)
