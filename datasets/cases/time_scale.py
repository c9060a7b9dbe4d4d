"""The scale on which an investigation's times lie."""

import json
import math
from dataclasses import asdict, dataclass
from datetime import datetime, timedelta
from typing import Self, TypeVar

from datasets.cases.dates import check_format
from datasets.messages import DataError
from datasets.time_units import DEFAULT_UNIT, UNITS
from engine.observation import Observation
from engine.settings import check_number, choose

EPOCH = datetime(1970, 1, 1)


@dataclass(frozen=True)
class TimeScale:
    """The fields of a `Clock`, and its way from numbers to text. Reading times needs no more of it."""

    unit: str = DEFAULT_UNIT
    resolution: float | None = None
    date_format: str | None = None
    dates: bool | None = None
    offset: float | None = None
    now: float | None = None
    now_end: float | None = None

    def __post_init__(self) -> None:
        unit = str(self.unit).lower()
        unit = next((name for name in UNITS if unit in (name[0], name[:-1])), unit)
        choose(UNITS, unit, "unit")
        object.__setattr__(self, "unit", unit)
        if self.resolution is not None and not 0 < check_number(self.resolution, "The resolution") <= 1e9:
            raise DataError(f"The resolution must be above 0 and at most 1e9, not {self.resolution:g}.")
        if self.date_format is not None:
            object.__setattr__(self, "date_format", check_format(str(self.date_format)))

    @property
    def date_days(self) -> float:
        """The days that a date stands for."""
        return max(self.resolution or 1, 1)

    @property
    def instant_days(self) -> float:
        """The days that a date with a time of day stands for."""
        return self.resolution if self.resolution and self.resolution < 1 else 0

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def from_json(cls, text: str) -> Self:
        return cls(**json.loads(text))

    def format(self, time: float) -> str:
        """A time as the user would write it. Seconds are shown only where the unit is finer than hours."""
        if not self.dates or not math.isfinite(time):
            return f"{time:.{12 if abs(time) < 1e6 else 15}g}"
        step = 1 if UNITS[self.unit] < UNITS["hours"] else 60
        try:
            when = EPOCH + timedelta(seconds=round(time * UNITS[self.unit] / step) * step)
        except OverflowError:
            return "before the year 1" if time < 0 else "after the year 9999"
        return when.isoformat(" ").removesuffix(":00").removesuffix(" 00:00")

    def describe(self, seen: Observation) -> str:
        """An observation without its node, such as `infected on 2020-01-19`."""
        if seen.latest is None:
            return "not observed" if seen.earliest is None else f"healthy {self._when(seen.earliest)}"
        last = self.format(seen.latest)
        if self._is_day(seen.latest) and seen.latest != seen.earliest:
            last = self.format(
                seen.latest - UNITS["days"] / UNITS[self.unit]
            )  # Midnight ends the day before.
        if seen.earliest is None:
            return f"infected by {last}"
        if self.format(seen.earliest) == last:
            return f"infected {self._when(seen.earliest)}"
        return f"infected between {self.format(seen.earliest)} and {last}"

    def _is_day(self, time: float) -> bool:
        return bool(self.dates) and " " not in self.format(time)

    def _when(self, time: float) -> str:
        return f"{'on' if self._is_day(time) else 'at'} {self.format(time)}"


Scale = TypeVar("Scale", bound=TimeScale)
