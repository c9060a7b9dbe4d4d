"""What a user may assume about an outbreak. Commands import this early, so it stays light."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Assumptions:
    """Changes to what an investigation assumes. None leaves a thing as it is."""

    noise: float | None = None
    law: str | None = None
    prior: Path | None = None
    untestable: Path | None = None
    exclude: list[str] | None = None
    """Nodes that cannot be tested, besides those in the file `untestable`."""
