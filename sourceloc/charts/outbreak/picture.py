"""The nodes on a map or a layout, with the cases, the healthy, the shortlist and the next tests marked."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from engine import Network
from sourceloc.charts.network_layout import lay_out
from sourceloc.charts.outbreak.frame import CREDIT, HEIGHT, WIDTH, Projection
from sourceloc.charts.outbreak.markup import Markup, element, polyline

MOST_NODES = 3500
"""Of a larger network, the part that matters is drawn."""
_FEWEST_NODES = 500

# Each has a shape of its own, so that colour is never the only cue. The shapes have a radius of 1.
_SHAPES = {
    "node": "M-1,0a1,1 0 1,0 2,0a1,1 0 1,0 -2,0",
    "case": "M-1,-1h2v2h-2z",
    "healthy": "M0,-1.4L1.4,0L0,1.4L-1.4,0z",
    **dict.fromkeys(("test", "rim"), "M0,-1.3L1.15,.7H-1.15z"),  # The rim sets it off from a crowd.
}
_LEGEND = {
    "suspect": ("Shortlist, sized by probability", 7),
    "case": ("Infected: the fainter, the later", 4.5),
    "healthy": ("Healthy", 4.5),
    "test": ("Test next", 7),
    "node": ("No result", 2.5),
}
_LONGEST_LABEL, _LETTER, _LINE, _MARK = 28, 8, 17, 16.0
_REACHES = (19, 34, 54, 80)
_DIRECTIONS = ((0, -1), (1, 0), (-1, 0), (0, 1), (0.7, -0.7), (-0.7, -0.7), (0.7, 0.7), (-0.7, 0.7))


@dataclass(frozen=True)
class Ground:
    """What does not change with the results: where each node lies, the edges, and any countries."""

    places: dict[Any, tuple[float, float]]
    backdrop: Markup
    caption: str


@dataclass(frozen=True)
class Mark:
    """What is known of one node."""

    tip: str
    state: str = "node"
    """One of `case`, `healthy` and, with no result, `node`."""
    period: int | None = None
    """Of a case: its bar in the timeline."""
    lateness: float = 0.0
    """Of a case: the share of the cases that came before it."""
    probability: float = 0.0
    """Of a node on the shortlist."""
    test: bool = False


def ground(network: Network, focus: Iterable[Any]) -> Ground:
    """On the network's places if most nodes have one. `focus` is what matters, the most important first."""
    known, countries, positions = network.places or {}, [], None
    if 2 * len(known) >= len(network):
        projection = Projection.fitting(points := np.array([*known.values()]), geographic=network.geographic)
        positions, countries = (
            dict(zip(known, projection(points).tolist(), strict=True)),
            projection.countries(),
        )
    focus, limit = list(dict.fromkeys(focus)), MOST_NODES
    if positions is None and len(network) > limit:
        # This part is laid out afresh after each result, so it has little more than what matters.
        limit = min(max(3 * len(focus), _FEWEST_NODES), limit)
    layout = lay_out(network, focus, limit, positions, quick=True)
    points, ends = layout.nodes[["x", "y"]].to_numpy(), layout.edges.to_numpy().reshape(-1, 2)
    if positions is None:
        projection = Projection.fitting(points, stretch=True)
        points, ends = projection(points), projection(ends)
    land = "".join(f"{polyline(outline)}z" for outline in countries)
    edges = "".join(map(polyline, ends.round(2).reshape(-1, 2, 2)))
    backdrop = element("path", class_="land", d=land) + element("path", class_="edges", d=edges)
    names = (network.names[node] for node in layout.nodes["index"])
    caption = " ".join(filter(None, [layout.caption, CREDIT if countries else None]))
    return Ground(dict(zip(names, points.tolist(), strict=True)), Markup(backdrop), caption)


def picture(on: Ground, marks: Mapping[Any, Mark], named: Iterable[Any], title: str) -> Markup:
    """Every node of the ground has a mark. Those `named` get a label where there is room, in that order."""
    results = sum(mark.state != "node" for mark in marks.values())
    dot, radius = np.clip(70 / np.sqrt([len(marks), results + 1]), 2, 5).tolist()
    most = max(mark.probability for mark in marks.values()) or 1
    halos, nodes = [], []
    for name in sorted(on.places, key=lambda name: _depth(marks[name])):
        mark, shapes = marks[name], []
        if mark.probability:
            halo = _shape("suspect", radius + 2 + 11 * (mark.probability / most) ** 0.5)
            halos.append(_at(on.places[name], halo))
        shade = f"fill-opacity:{1 - 0.75 * mark.lateness:.2f}" if mark.state == "case" else None
        size = {"node": 0.6 * dot, "case": radius, "healthy": 0.8 * radius}[mark.state]
        shapes.append(_shape(mark.state, size, style=shade, data_period=mark.period))
        if mark.test:
            shapes += [_shape("rim", radius + 8), _shape("test", radius + 8)]
        nodes.append(_at(on.places[name], element("title", mark.tip), *shapes, data_name=name))
    svg = element(
        "svg",
        on.backdrop,
        *halos,  # Under all the nodes, or a crowded shortlist would hide the cases.
        *nodes,
        *_labels([(str(name), on.places[name]) for name in dict.fromkeys(named) if name in on.places]),
        class_="picture",
        viewBox=f"0 0 {WIDTH} {HEIGHT}",
        role="img",
        aria_label=title,
    )
    return Markup(svg + _legend())


def _depth(mark: Mark) -> tuple[bool, bool, bool, float]:
    return mark.test, mark.state == "case", mark.state == "healthy", -mark.lateness


def _shape(kind: str, radius: float, **attributes: object) -> Markup:
    outline = _SHAPES.get(kind, _SHAPES["node"])
    return element("path", class_=kind, d=outline, transform=f"scale({radius:.2g})", **attributes)


def _at(place: tuple[float, float], *children: Markup, **attributes: object) -> Markup:
    """The style sheet moves it there, and keeps its size under a zoom."""
    return element("g", *children, style=f"--x:{place[0]:.6g}px;--y:{place[1]:.6g}px", **attributes)


def _labels(named: list[tuple[str, tuple[float, float]]]) -> list[Markup]:
    """Each takes the nearest spot that hides no other, nor a named node, and has a line to its node."""
    labels = []
    taken = [(x, y, _MARK, _MARK) for _, (x, y) in named]  # centres, with half the width and height
    for name, (x, y) in named:
        text = name if len(name) <= _LONGEST_LABEL else name[: _LONGEST_LABEL - 1] + "…"
        wide, high = _LETTER * len(text) / 2, _LINE / 2
        for reach, (across, down) in product(_REACHES, _DIRECTIONS):
            left, top = across * (reach + wide), down * (reach + high)
            inside = wide < x + left < WIDTH - wide and high < y + top < HEIGHT - high
            if inside and all(
                abs(x + left - at) >= wide + width or abs(y + top - row) >= high + height
                for at, row, width, height in taken
            ):
                taken.append((x + left, y + top, wide, high))
                line = element("line", x2=f"{across * reach:.0f}", y2=f"{down * reach:.0f}")
                anchor = "middle" if not across else "start" if across > 0 else "end"
                words = element(
                    "text", text, x=f"{across * (reach + 3):.0f}", y=f"{top:.0f}", text_anchor=anchor
                )
                labels.append(_at((x, y), line, words))
                break
    return labels


def _legend() -> Markup:
    keys = (
        element("span", element("svg", _shape(kind, size), viewBox="-10 -10 20 20"), text)
        for kind, (text, size) in _LEGEND.items()
    )
    return element("div", *keys, class_="legend")
