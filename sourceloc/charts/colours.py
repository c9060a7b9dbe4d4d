"""One colour for each gain, in every chart.

The hues follow Okabe and Ito's colour-blind-safe palette, at a lightness that shows on white and on
near-black. Colour is never the only cue: a gain also has a shape, and its variants differ by dash.
"""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import cycle

import altair as alt

BLUE = "#1F7FCC"
VERMILION = "#D55E00"
GREEN = "#009E73"
PURPLE = "#C4679B"
INDIGO = "#5A54C9"
GOLD = "#B58A00"
GREY = "#808891"

GAIN_COLOURS = {
    "lookahead": BLUE,
    "information": INDIGO,
    "size": VERMILION,
    "drs": GREEN,
    "rc": PURPLE,
    "random": GREY,
    "informed": "#4FB3E8",
}

# Series that are not gains (noise levels, placements) take colours that no gain has.
# Gold comes last, since it also marks the paper's figures.
_OTHER_COLOURS = ("#8B6BD9", "#1A9FB0", "#A9744F", "#7A9A2E", "#5F7FA0", "#D9455F", GOLD)
_SHAPES = ("circle", "square", "triangle-up", "cross", "triangle-down", "triangle-right", "triangle-left")
_DASHES = ([1, 0], [7, 4], [2, 3], [9, 3, 2, 3], [12, 6], [4, 7])


def series_scale(labels: Iterable[object]) -> alt.Scale:
    """Colours for series. A label that starts with a gain's name gets that gain's colour."""
    colours = _colours(labels)
    return alt.Scale(domain=list(colours), range=list(colours.values()))


def dash_scale(labels: Iterable[object]) -> alt.Scale:
    """Solid lines, except that series of one colour differ by dash."""
    colours = _colours(labels)
    seen: Counter[str] = Counter()
    dashes = []
    for colour in colours.values():
        dashes.append(_DASHES[seen[colour] % len(_DASHES)])
        seen[colour] += 1
    return alt.Scale(domain=list(colours), range=dashes)


def shape_scale(labels: Iterable[object]) -> alt.Scale:
    """A marker for each colour, shifted for each further series of that colour."""
    colours = _colours(labels)
    palette = [*GAIN_COLOURS.values(), *_OTHER_COLOURS]
    seen: Counter[str] = Counter()
    shapes = []
    for colour in colours.values():
        shapes.append(_SHAPES[(palette.index(colour) + 3 * seen[colour]) % len(_SHAPES)])
        seen[colour] += 1
    return alt.Scale(domain=list(colours), range=shapes)


def share_a_colour(labels: Iterable[object]) -> bool:
    colours = _colours(labels)
    return len(set(colours.values())) < len(colours)


def series_legend(labels: Iterable[object]) -> alt.Legend:
    """A legend under the chart, in as many columns as its width has room for."""
    widths = [42 + 6 * len(label) for label in set(map(str, labels))] or [1]
    return alt.Legend(
        title=None,
        orient="bottom",
        labelLimit=320,
        symbolLimit=60,
        columns=alt.ExprRef(f"width > {sum(widths)} ? {len(widths)} : max(1, floor(width / {max(widths)}))"),
    )


def _colours(labels: Iterable[object]) -> dict[str, str]:
    others = cycle(_OTHER_COLOURS)
    return {
        label: GAIN_COLOURS.get(re.split(r"\W", label)[0]) or next(others)
        for label in dict.fromkeys(map(str, labels))
    }
