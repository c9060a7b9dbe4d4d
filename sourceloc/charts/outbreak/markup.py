"""HTML and SVG in which users' text cannot become markup."""

import html

import numpy as np


class Markup(str):
    """Text that is markup already. Any other is escaped."""


def element(tag: str, /, *children: object, **attributes: object) -> Markup:
    """An attribute's underscores become hyphens, and a last one is dropped. What is None is left out.

    >>> element("p", "a<b", element("i", "c"), class_="x", data_name='"')
    '<p class="x" data-name="&quot;">a&lt;b<i>c</i></p>'
    """
    pairs = "".join(
        f' {name.rstrip("_").replace("_", "-")}="{html.escape(str(value))}"'
        for name, value in attributes.items()
        if value is not None
    )
    inner = "".join(
        child if isinstance(child, Markup) else html.escape(str(child))
        for child in children
        if child is not None
    )
    return Markup(f"<{tag}{pairs}>{inner}</{tag}>")


def polyline(points: np.ndarray) -> str:
    """The part of a path that joins these points."""
    return "M" + " ".join(f"{x:.6g},{y:.6g}" for x, y in points.tolist())
