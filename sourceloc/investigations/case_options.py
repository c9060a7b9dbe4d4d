"""How to read a file of results. Commands import this early, so it stays light."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class CaseOptions:
    """The fields are those of `datasets.read_observations`."""

    now: str | None = None
    unit: str | None = None
    resolution: float | None = None
    date_format: str | None = None
    skip_unknown: bool = False
    columns: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    where: Sequence[str] | None = None
    infected_values: str | None = None
    healthy_values: str | None = None
    threshold: float | None = None
    keep_first: bool = False


DEFAULT_CASE_OPTIONS = CaseOptions()
