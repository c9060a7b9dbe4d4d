"""An investigation's times, from typed text to numbers and back."""

from dataclasses import dataclass, replace
from datetime import date

from datasets.cases.dates import unix_date
from datasets.cases.time_scale import TimeScale
from datasets.messages import DataError
from engine.graph.network import Network
from engine.settings import check_number


@dataclass(frozen=True)
class Clock(TimeScale):
    """How times are written. A date becomes the number of `unit`s since 1970; a number stays as it is.

    Attributes:
        unit: One of `UNITS`: what the delays count in.
        resolution: The days that a date stands for, and at least one; or the step of plain numbers. A time
            of day is an instant, unless this is below one day.
        date_format: `dmy`, `mdy`, `ymd`, `number` or a `strptime` pattern.
        dates: Whether times are dates. None until a time has been seen.
        offset: The zone of times that name none, in minutes east of UTC.
        now, now_end: The ends of the present, which differ when it was given as a date.

    >>> clock = Clock(unit="hours").at("2 Jan 1970")
    >>> clock.now, clock.now_end, clock.format(30)
    (24.0, 48.0, '1970-01-02 06:00')
    """

    def at(self, now: str | float | date) -> "Clock":
        """This clock with the present set to `now`: text as typed, a Unix time, or a number on its scale.

        >>> Clock().at(4.5).now
        4.5
        """
        if not isinstance(now, str | date):
            number = check_number(now, "The present time")
            if not (self.dates and self.unit != "seconds" and unix_date(number)):
                return replace(self, dates=bool(self.dates), now=number, now_end=number)
        from datasets.cases.times import read_times  # It loads Arrow.

        clock, spans = read_times([(0, str(now).strip())], self, [])
        return replace(clock, now=spans[0][0], now_end=spans[0][1])

    def interval(self, text: str) -> tuple[float, float]:
        """The first and last instant that a typed time stands for.

        >>> Clock().interval("1970-01-03")
        (2.0, 3.0)
        """
        from datasets.cases.times import read_times

        return read_times([(0, text.strip())], self, [])[1][0]


def on_log(network: Network, clock: Clock, unit: str | None = None) -> Clock:
    """The `clock` on the scale of a contact log: dates in the log's unit and zone, or else numbers."""
    own = network.delay_unit
    if own is None:
        return replace(clock, dates=False)
    if unit and Clock(unit).unit != own:
        raise DataError(f"The log's times are counted in {own}, so `unit` cannot be {Clock(unit).unit}.")
    zone = getattr(network, "zone_minutes", None) if clock.offset is None else clock.offset
    return replace(clock, unit=own, dates=True, offset=zone)
