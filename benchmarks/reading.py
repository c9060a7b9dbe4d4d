"""Time each reader on a file and on one with ten times its rows: python -m benchmarks.reading [ROWS]"""

import io
import sys
from collections.abc import Callable, Iterable, Iterator
from datetime import date, timedelta
from functools import partial

import numpy as np
import pandas as pd

from benchmarks.timing import timed
from datasets import network_from_cases, read_network, read_observations
from engine import Network


def text(*parts: str | Iterable[str]) -> bytes:
    return "\n".join(part if isinstance(part, str) else "\n".join(part) for part in parts).encode()


def readings(rows: int) -> Iterator[tuple[str, Callable[[], object]]]:
    """Each format's name, and the call that reads that many rows of it."""
    random = np.random.default_rng(0)
    names = [f"n{at}" for at in range(rows)]
    edges = [(names[at], names[random.integers(at)], 1 + at % 7) for at in range(1, rows)]
    days = [date(2024, 1, 1) + timedelta(at % 300) for at in range(rows)]
    network, parquet = Network(names, [0], [1]), io.BytesIO()
    pd.DataFrame(edges, columns=["from", "to", "delay"]).to_parquet(parquet)
    networks = {
        "edge list": text("from,to,delay", (f"{u},{v},{w}" for u, v, w in edges)),
        "Parquet": parquet.getvalue(),
        "infectors": text("case_id,infector", (f"{u},{v if w > 1 else 'NA'}" for u, v, w in edges)),
        "Zeek": text("#fields\tts\tid.orig_h\tid.resp_h", (f"{w}\t{u}\t{v}" for u, v, w in edges)),
        "SIF": text(f"{u} pp {v}" for u, v, _ in edges),
        "EPANET": text("[JUNCTIONS]", names, "[PIPES]", (f"p{u} {u} {v} {w}" for u, v, w in edges)),
        "GraphML": text(
            "<graphml><graph>",
            (f'<node id="{name}"/>' for name in names),
            (f'<edge source="{u}" target="{v}"/>' for u, v, _ in edges),
            "</graph></graphml>",
        ),
    }
    for name, data in networks.items():
        yield name, partial(read_network, data, name=f"network.{name}")
    listed = list(zip(names, days, random.choice(["confirmed", "discarded"], rows), strict=True))
    cases = {
        "line list": text(
            "id,onset,status", (f"{node},{day:%d/%m/%Y},{status}" for node, day, status in listed)
        ),
        "counts": text("district,date,cases", (f"n{at % 50},{day},{at % 3}" for at, day in enumerate(days))),
        "sensors": text(
            ",".join(["time", *names[:10]]), (f"{at}" + f",{at // 9}" * 10 for at in range(rows // 10))
        ),
    }
    for name, data in cases.items():
        yield name, partial(read_observations, data, network)
    points = random.uniform(0, 60, (rows // 10, 2)).repeat(10, axis=0) + random.normal(0, 0.001, (rows, 2))
    yield (
        "places",
        partial(
            network_from_cases, text("id,lat,lon", (f"n{at},{y},{x}" for at, (y, x) in enumerate(points)))
        ),
    )


def seconds(rows: int) -> dict[str, float]:
    """The best of three, in processor time."""

    return {name: min(timed(read) for _ in range(3)) for name, read in readings(rows)}


if __name__ == "__main__":
    rows = int(sys.argv[1]) if len(sys.argv) > 1 else 20_000
    small, large = seconds(rows), seconds(10 * rows)
    print(f"| File | {rows:,} rows | {10 * rows:,} rows | Ratio |\n|---|--:|--:|--:|")
    for name in small:
        print(f"| {name} | {small[name]:.2f} s | {large[name]:.2f} s | {large[name] / small[name]:.1f} |")
