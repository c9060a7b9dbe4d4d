"""How to read a file of results. Commands import this early, so it stays light."""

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


DEFAULT_CASE_OPTIONS = CaseOptions()
