"""The report: one HTML file that prints on two pages, runs no script and fetches nothing."""

import base64
from collections.abc import Sequence
from typing import Any

from sourceloc import __version__
from sourceloc.charts import outbreak
from sourceloc.charts.outbreak.markup import Markup, element
from sourceloc.charts.outbreak.picture import Ground
from sourceloc.investigations import answer_charts, answer_picture, answer_tables, wording
from sourceloc.investigations.answer import Answer
from sourceloc.setting_names import with_labels

_PRINTED_NODES, _PRINTED_FILES, _LISTED_NODES, _LISTED_RESULTS = 10, 3, 50, 2000
_HEAD = """<!doctype html><html lang="en"><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">"""
_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; max-width: 50rem; margin: 2rem auto; padding: 0 1rem;
  overflow-wrap: anywhere; color: #1c2127; background: white; }
h1 { font-size: 1.5em; margin: 0 0 0.5em; }
h2 { font-size: 1.1em; margin: 1em 0 0.3em; break-after: avoid; }
p { margin: 0.35em 0; }
.lead, .misfit { font-size: 1.15em; font-weight: 600; padding: 0.3em 0.7em; border-left: 4px solid #1F7FCC; }
.misfit { border-color: #D55E00; }
.small { font-size: 0.85em; color: #555c65; }
img { display: block; max-width: 100%; margin-top: 1em; }
table { margin-bottom: 0.4em; border-collapse: collapse; font-size: 0.9em; }
td, th { padding: 0.1em 1.2em 0.1em 0; text-align: left; border-bottom: 1px solid #ddd;
  white-space: pre-wrap; }
details { margin-top: 1em; }
@page { margin: 14mm; }
@media print {
  body { font-size: 12.5px; margin: 0; padding: 0; max-width: none; }
  section { display: flex; flex-direction: column; min-height: 99vh; }
  section > :is(p, h2) { margin-top: 0; }
  section > h2 { padding-top: 0.7em; }
  .outbreak { display: contents; }
  /* Where there is much to say, the drawings give way. */
  .picture { flex: 1 1 0; height: 0; min-height: 55mm; max-height: 112mm; }
  section > img { flex: 1 1 0; height: 0; min-height: 45mm; max-height: 70mm; object-fit: contain; }
  .second { break-before: page; }
  details:not([open]) { display: none; }
}
"""


def as_html(answer: Answer, tests: Sequence[Any], on: Ground | None = None) -> bytes:
    """`on` is the picture's ground, if that has been worked out already."""
    given, on = answer.investigation, on or answer_picture.ground_of(answer, tests)
    title = f"Where it started: {given.name}"
    first = [
        element("h1", title),
        *_paragraphs(wording.misfit(answer), kind="misfit"),
        *_paragraphs(wording.headline(answer, tests), kind="lead"),
        *_paragraphs(wording.stray_case(answer), kind="misfit"),
        *_paragraphs(wording.extent(answer), wording.start(answer), *wording.account(answer)),
        answer_picture.figures(answer, tests, on),
        *_paragraphs(answer_picture.caption(answer, tests, on), kind="small"),
        element("h2", "Next tests"),
        *_paragraphs(wording.advice(answer, tests), wording.sharpening(answer), *wording.plans(given)),
    ]
    second = [
        *(_shortlist(answer) if answer.cases else ()),
        element("h2", "Assumptions"),
        *_paragraphs(wording.assumed(answer), wording.guarantee(answer), *wording.remedies(answer)),
        element("h2", "The data used"),
        *_paragraphs(*wording.data_used(answer, _PRINTED_FILES)),
        *_paragraphs(f"Made by sourceloc {__version__}.", kind="small"),
        _appendix(answer),
    ]
    head = element("title", title) + element("style", Markup(_STYLE + outbreak.STYLE))
    body = element("body", element("section", *first), element("section", *second, class_="second"))
    return f"{_HEAD}\n{head}\n{body}</html>\n".encode()


def _shortlist(answer: Answer) -> list[Markup]:
    count, leader = len(answer.shortlist), answer.leaders[0]
    return [
        element("h2", "Shortlist"),
        _table(answer_tables.ranking_table(answer, min(count, _PRINTED_NODES)), count),
        *_paragraphs(None if answer.chain(leader) else wording.why(answer, leader)),  # A chain is told above.
        _chart(answer_charts.arrival_chart(answer)),
    ]


def _appendix(answer: Answer) -> Markup:
    """It is printed only if the reader opens it."""
    headings, results = answer_tables.result_table(answer)
    parts = [element("summary", "The longer ranking, every result, and how the files were read")]
    if answer.cases:
        parts.append(_table(answer_tables.ranking_table(answer, _LISTED_NODES), len(answer.network)))
    if (curve := answer_charts.curve(answer)) is not None:
        parts.append(_chart(curve))
    parts += [element("h2", "Results"), _table((headings, results[:_LISTED_RESULTS]), len(results))]
    parts.append(element("h2", "What was understood"))
    return element("details", *parts, *_paragraphs(*wording.understood(answer.investigation, with_labels)))


def _paragraphs(*texts: str | None, kind: str | None = None) -> list[Markup]:
    return [element("p", text, class_=kind) for text in texts if text]


def _table(table: answer_tables.Table, total: int) -> Markup:
    headings, rows = table
    lines = (
        element("tr", *(element(tag, cell) for cell in cells))
        for tag, cells in [("th", headings), *(("td", row) for row in rows)]
    )
    rest = f"The first {len(rows):,} of {total:,}." if total > len(rows) else None
    return element("div", element("table", *lines), *_paragraphs(rest, kind="small"))


def _chart(chart: Any) -> Markup:
    import vl_convert

    specification = chart.properties(width=580, height=170, background="white").to_dict(validate=False)
    # As an image, a drawing can neither run nor fetch anything, whatever its labels say.
    drawing = base64.b64encode(vl_convert.vegalite_to_svg(specification).encode()).decode()
    image = element("img", alt=chart.title.text, src=f"data:image/svg+xml;base64,{drawing}")
    return Markup(image.removesuffix("</img>"))
