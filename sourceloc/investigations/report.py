"""An answer as a table, as JSON, and as files to hand on."""

import base64
import codecs
import html
import math
import os
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pyarrow as pa

from engine import InputError, Observation
from sourceloc import __version__
from sourceloc.exports import to_csv, write_file
from sourceloc.investigations import wording
from sourceloc.investigations.answer import Answer
from sourceloc.setting_names import with_labels

_REPORTED_NODES = 50
_REPORTED_RESULTS = 2000
_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 48rem; margin: 2rem auto; padding: 0 1rem;
  overflow-wrap: anywhere; }
img { max-width: 100%; }
table { border-collapse: collapse; font-size: 14px; }
td, th { padding: 0.2rem 0.8rem 0.2rem 0; text-align: left; border-bottom: 1px solid #ddd;
  white-space: pre-wrap; }
"""


def ranking_rows(answer: Answer, top: int | None = None) -> list[dict[str, Any]]:
    """The best `top` nodes, or all. `candidate` is None where no guarantee applies."""
    ranking, allowed = answer.ranking, answer.allowed
    known = {seen.node: seen for seen in answer.observations}
    places = ranking.places[ranking.order[:top]].tolist()
    return [
        {
            "rank": place,
            "node": node,
            "score": score,
            "candidate": None if allowed is None else node in allowed,
            "observed": answer.clock.describe(known[node]) if node in known else None,
        }
        for place, (node, score) in zip(places, ranking.top(top), strict=True)
    ]


def ranking_table(answer: Answer, top: int) -> tuple[list[str], list[list[str]]]:
    """The headings and rows of the ranking, as people read it."""
    headings = ["Rank", "Node", "Probability", "Candidate", "Observed"]
    table = [
        [
            str(row["rank"]),
            str(row["node"]),
            wording.probability(answer, row["score"]),
            "yes" if row["candidate"] else "no",
            row["observed"] or "",
        ]
        for row in ranking_rows(answer, top)
    ]
    if answer.allowed is None:
        for line in (headings, *table):
            del line[3]
    return headings, table


def result_table(answer: Answer) -> tuple[list[str], list[list[str]]]:
    """The headings and rows of everything entered."""
    return ["Entry", "Node", "Result"], [
        [str(entry.number), str(seen.node), answer.clock.describe(seen)]
        for entry in answer.investigation.entries
        for seen in entry.observations
    ]


def as_json(answer: Answer, tests: Sequence[Any], top: int | None = None) -> dict[str, Any]:
    """The whole answer. A time is a number, or text where the results are dated."""
    given, clock, found = answer.investigation, answer.clock, answer.diagnosis

    def time(value: float | None) -> float | str | None:
        if value is None or not math.isfinite(value):
            return None
        return clock.format(value) if clock.dates else value

    def result(seen: Observation) -> dict[str, Any]:
        return {"node": seen.node, "earliest": time(seen.earliest), "latest": time(seen.latest)}

    return {
        "network": given.network_name,
        "nodes": len(answer.network),
        "weights": given.model.weights,
        "noise": given.model.noise,
        "law": given.model.law,
        "model": asdict(answer.model),
        "confidence": given.confidence,
        "now": time(clock.now),
        "status": answer.status,
        "guarantee": bool(answer.allowed),
        "fits": answer.fits,
        "fitting_model": answer.fitting_model and asdict(answer.fitting_model),
        "ranking_model": asdict(answer.ranking.model or answer.model),
        "summary": wording.summary(answer, tests, flags=True),
        "next": list(tests),
        "start": answer.start and {name: time(value) for name, value in asdict(answer.start).items()},
        "start_window": answer.start_window and list(map(time, answer.start_window)),
        "diagnosis": found
        and {
            "smallest_noise": found.smallest_noise,
            "removals": [list(map(result, removal)) for removal in found.removals],
            "complete": found.complete,
        },
        "candidates": answer.candidates,
        "shortlist": answer.shortlist,
        "score": "probability",
        "ranking": ranking_rows(answer, top),
    }


def as_csv(answer: Answer, tests: Sequence[Any]) -> bytes:
    """Every node, the best first."""
    order = {node: place for place, node in enumerate(tests, 1)}
    rows = [row | {"test_next": order.get(row["node"])} for row in ranking_rows(answer)]
    return to_csv(pa.Table.from_pylist(rows).rename_columns({"score": "probability"}))


def as_html(answer: Answer, tests: Sequence[Any]) -> bytes:
    """One page that runs no script and fetches nothing."""
    from sourceloc.investigations import answer_charts

    given = answer.investigation
    title = html.escape(f"Where it started: {given.name}")
    parts = [
        '<!doctype html><html lang="en"><meta charset="utf-8">',
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">",
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{title}</title><style>{_STYLE}</style><h1>{title}</h1>",
        *_paragraphs(*wording.summary(answer, tests), wording.advice(answer, tests)),
    ]
    layout = answer_charts.layout_of(answer, tests)
    parts += [_picture(answer_charts.drawing(answer, layout, tests)), *_paragraphs(layout.caption)]
    if (curve := answer_charts.curve(answer)) is not None:
        parts.append(_picture(curve))
    if answer.cases:
        parts += ["<h2>Ranking</h2>", *_paragraphs(wording.why(answer, answer.ranking.top(1)[0][0]))]
        parts.append(_table(*ranking_table(answer, _REPORTED_NODES), len(answer.network)))
    headings, results = result_table(answer)
    parts += ["<h2>Results</h2>", _table(headings, results[:_REPORTED_RESULTS], len(results))]
    parts.append("<h2>What was understood</h2>")
    parts += _paragraphs(*wording.understood(given, with_labels), *wording.plans(given))
    parts += _paragraphs(f"Made by sourceloc {__version__}, on the network {given.network_name}.")
    return "\n".join([*parts, "</html>"]).encode()


EXPORTS = {".csv": as_csv, ".html": as_html}


def check_export(path: Path) -> None:
    if path.suffix.lower() not in EXPORTS:
        raise InputError(f"--out takes a file that ends in {' or '.join(EXPORTS)}, not {path}.")
    if path.suffix.lower() == ".csv" and os.access(path, os.R_OK) and path.is_file():
        # An investigation outlives the command that read its files, which are CSV files too.
        with path.open("rb") as file:
            if file.read(13).removeprefix(codecs.BOM_UTF8)[:10] not in (b"", b"rank,node,"):
                raise InputError(
                    f"--out would overwrite {path}, which is not a ranking. Choose another name."
                )


def export(answer: Answer, tests: Sequence[Any], path: Path) -> None:
    check_export(path)
    write_file(path, EXPORTS[path.suffix.lower()](answer, tests))


def _paragraphs(*texts: str | None) -> list[str]:
    return [f"<p>{html.escape(text)}</p>" for text in texts if text]


def _table(headings: list[str], rows: list[list[str]], total: int) -> str:
    lines = [
        "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"
        for tag, cells in [("th", headings), *(("td", row) for row in rows)]
    ]
    rest = f"<p>The first {len(rows):,} of {total:,}.</p>" if total > len(rows) else ""
    return "\n".join(["<table>", *lines, "</table>", rest])


def _picture(chart: Any) -> str:
    import vl_convert

    specification = chart.properties(width=680, background="white").to_dict(validate=False)
    # As an image, a drawing can neither run nor fetch anything, whatever its labels say.
    drawing = base64.b64encode(vl_convert.vegalite_to_svg(specification).encode()).decode()
    return f'<p><img alt="{html.escape(chart.title.text)}" src="data:image/svg+xml;base64,{drawing}"></p>'
