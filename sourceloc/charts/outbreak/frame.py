"""The picture's frame, how coordinates are fitted into it, and the countries that it shows."""

import gzip
import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

WIDTH, HEIGHT = 800, 480
CREDIT = "Outlines: Natural Earth."
_SIZE, _MARGIN = np.array([WIDTH, HEIGHT]), 36


@dataclass(frozen=True)
class Projection:
    """From coordinates, east before north, to the frame. Degrees are projected equirectangularly."""

    centre: np.ndarray
    scale: np.ndarray
    geographic: bool

    @classmethod
    def fitting(cls, points: np.ndarray, *, geographic: bool = False, stretch: bool = False) -> "Projection":
        """That which fills the frame with the `points`. It keeps their shape, unless it may `stretch` it."""
        low, high, shape = points.min(axis=0), points.max(axis=0), np.ones(2)
        if geographic:
            # The map is cut where the widest gap is, unless that is hardly wider than the date line's.
            easts = np.sort((points[:, 0] + 180) % 360 - 180)
            gaps = np.diff(easts, append=easts[0] + 360)
            cut = int(gaps.argmax()) if gaps.max() > gaps[-1] + 30 else len(easts) - 1
            low[0] = easts[(cut + 1) % len(easts)]
            high[0] = low[0] + 360 - gaps[cut]
            shape[0] = max(np.cos(np.radians((low[1] + high[1]) / 2)), 0.2)
        spans = (high - low) * shape
        room = (_SIZE - 2 * _MARGIN) / np.maximum(spans, spans.max() / 100 or 1)
        return cls((low + high) / 2, (room if stretch else room.min()) * shape * [1, -1], geographic)

    def __call__(self, points: np.ndarray) -> np.ndarray:
        offsets = points - self.centre
        if self.geographic:
            offsets[:, 0] = (offsets[:, 0] + 180) % 360 - 180
        return offsets * self.scale + _SIZE / 2

    def countries(self) -> list[np.ndarray]:
        """The outlines in and around the frame, with no more points than can be told apart."""
        low, high, outlines = -_SIZE / 2, 1.5 * _SIZE, []
        for ring in _rings() if self.geographic else ():
            turns = np.round((self.centre[0] - ring[:, 0].mean()) / 360)
            points = (ring + np.array([360 * turns, 0]) - self.centre) * self.scale + _SIZE / 2
            if (points.max(axis=0) > low).all() and (points.min(axis=0) < high).all():
                # What lies far outside is pressed against a border that is never in view.
                points = points.clip(-20 * _SIZE, 21 * _SIZE)
                outside = ((points < low) | (points > high)).any(axis=1, keepdims=True)
                cells = np.where(outside, points // 40, points // 1)
                points = points[np.append(True, np.diff(cells, axis=0).any(axis=1))]
                if len(points) > 2:
                    outlines.append(points.round(1))
        return outlines


@cache
def _rings() -> list[np.ndarray]:
    """Each country's outlines in degrees, from TopoJSON. Longitudes run on across the date line."""
    atlas = json.loads(gzip.decompress((Path(__file__).parent / "countries-50m.json.gz").read_bytes()))
    scale, shift = atlas["transform"]["scale"], atlas["transform"]["translate"]
    arcs = [np.cumsum(steps, axis=0) * scale + shift for steps in atlas["arcs"]]
    rings = []
    for country in atlas["objects"]["countries"]["geometries"]:
        polygons = country["arcs"] if country["type"] == "MultiPolygon" else [country["arcs"]]
        # A hole is another country, and Antarctica's outline closes only on a globe.
        for outer, *_ in polygons if country["properties"]["name"] != "Antarctica" else ():
            ring = np.concatenate([arcs[arc] if arc >= 0 else arcs[~arc][::-1] for arc in outer])
            ring[:, 0] = np.unwrap(ring[:, 0], period=360)
            rings.append(ring)
    return rings
