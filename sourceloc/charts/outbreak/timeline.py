"""The epidemic curve: new cases in each period, with the probable start."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from datasets import UNITS, Clock
from engine.probable.ranking import Start
from sourceloc.charts.outbreak.markup import Markup, element

_MOST_BARS, _TICKS = 60, 4
_TOP, _BASE, _HEIGHT = 18, 84, 104
_PERIODS = {
    **{"second": 1, "minute": 60, "10 minutes": 600, "hour": 3600, "6 hours": 6 * 3600},
    **{"day": UNITS["days"], "week": UNITS["weeks"]},
    **{f"{weeks} weeks": weeks * UNITS["weeks"] for weeks in (2, 4, 13, 52)},
}


@dataclass(frozen=True)
class Periods:
    """Equal stretches of time. Each begins at one of the `edges`, and the last edge ends them."""

    edges: np.ndarray
    name: str

    @classmethod
    def covering(cls, first: float, last: float, least: float, clock: Clock) -> "Periods":
        """Of a round length, which is at least `least`."""
        wanted = max((last - first) / _MOST_BARS, least * (1 - 1e-6)) or 1.0
        lengths = {name: seconds / UNITS[clock.unit] for name, seconds in _PERIODS.items() if clock.dates}
        unit = UNITS["days"] / UNITS[clock.unit] if clock.dates else 1
        power = 10.0 ** math.floor(math.log10(wanted / unit))
        for step in (power, 2 * power, 5 * power, 10 * power):
            lengths[f"{step:g}{' days' if clock.dates else ''}"] = step * unit
        name = next(name for name, length in lengths.items() if length >= wanted)
        steps = np.arange(math.floor(first / lengths[name]), math.floor(last / lengths[name]) + 2)
        return cls(steps * lengths[name], name if clock.dates else f"interval of {name}")

    def __len__(self) -> int:
        return len(self.edges) - 1

    def of(self, times: Sequence[float] | np.ndarray) -> np.ndarray:
        return (np.searchsorted(self.edges, times, "right") - 1).clip(0, len(self) - 1)


def timeline(periods: Periods, cases: np.ndarray, start: Start | None, clock: Clock) -> Markup:
    """`cases` holds the period of each."""
    edges, counts = periods.edges, np.bincount(cases, minlength=len(periods))

    def share(time: float) -> float:
        return float(np.clip(100 * (time - edges[0]) / ((edges[-1] - edges[0]) or 1), 0, 100))

    def text(words: object, across: float, down: float, anchor: str, **attributes: object) -> Markup:
        return element("text", words, x=f"{across:.2f}%", y=down, text_anchor=anchor, **attributes)

    def box(left: float, right: float, top: float, *children: Markup, **attributes: object) -> Markup:
        sides = {"x": f"{left:.2f}%", "width": f"{right - left:.2f}%", "y": f"{top:.1f}"}
        return element("rect", *children, **sides, height=f"{_BASE - top:.1f}", **attributes)

    parts = []
    if start:
        at = share(start.probable)
        parts += [
            box(share(start.earliest), share(start.latest), _TOP, class_="range"),
            element("line", x1=f"{at:.2f}%", x2=f"{at:.2f}%", y1=_TOP - 4, y2=_BASE, class_="start"),
            text("Probable start, in its 90% range", at, 10, "start" if at < 50 else "end", class_="start"),
        ]
    for period, count in enumerate(counts.tolist()):
        left, right, began = share(edges[period]), share(edges[period + 1]), clock.format(edges[period])
        tip = element("title", f"{count:,} in the {periods.name} from {began}")
        top = _BASE - (_BASE - _TOP) * count / counts.max()
        parts.append(
            box(
                left, right - (right - left) / 8, top, tip, class_="case", data_period=period, data_from=began
            )
        )
    for period in sorted(set(np.linspace(0, len(periods), _TICKS).round().astype(int).tolist())):
        anchor, at = {0: "start", len(periods): "end"}.get(period, "middle"), share(edges[period])
        parts.append(element("line", x1=f"{at:.2f}%", x2=f"{at:.2f}%", y1=_BASE, y2=_BASE + 4))
        parts.append(text(clock.format(edges[period]), at, _HEIGHT - 4, anchor))
    parts.append(element("line", x1=0, x2="100%", y1=_BASE, y2=_BASE))
    parts += [text(counts.max(), 0, _TOP + 8, "end", dx=-5), text(0, 0, _BASE, "end", dx=-5)]
    title = f"Epidemic curve: newly infected nodes per {periods.name}"
    svg = element("svg", *parts, height=_HEIGHT, role="img", aria_label=title)
    return element("div", element("b", title), svg, class_="timeline")
