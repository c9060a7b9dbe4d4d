"""What a user may assume about an outbreak. Commands import this early, so it stays light."""

from dataclasses import dataclass, field
from pathlib import Path

from sourceloc.model_fields import ModelChanges


@dataclass(frozen=True)
class Assumptions:
    """Changes to what an investigation assumes. None leaves a thing as it is."""

    changes: ModelChanges = field(default_factory=ModelChanges)
    prior: Path | None = None
    untestable: Path | None = None
    exclude: list[str] | None = None
    """Nodes that cannot be tested, besides those in the file `untestable`."""
