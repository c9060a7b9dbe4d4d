"""The picture and the epidemic curve of an answer, the same on the page and in the report."""

from collections.abc import Sequence
from typing import Any

from datasets.messages import listed
from sourceloc.charts.outbreak.markup import Markup, element
from sourceloc.charts.outbreak.picture import Ground, Mark, ground, picture
from sourceloc.charts.outbreak.timeline import Periods, timeline
from sourceloc.investigations import wording
from sourceloc.investigations.answer import Answer

_NAMED = 4


def ground_of(answer: Answer, tests: Sequence[Any]) -> Ground:
    """Of a large network: the part with the leading suspects, the next tests and the results."""
    shortlist = _shortlist(answer)
    results = sorted(answer.observations, key=lambda seen: (not seen.is_infected, seen.latest or 0))
    observed = [seen.node for seen in results]
    return ground(answer.network, [*shortlist[:_NAMED], *tests, *observed[:100], *shortlist[:500], *observed])


def figures(answer: Answer, tests: Sequence[Any], on: Ground) -> Markup:
    """The picture with its legend, and the curve once there is a case."""
    cases, curve, timing = answer.timings.query("infected"), None, {}
    if len(cases):
        first = min(cases["time"].min(), answer.start.earliest if answer.start else cases["time"].min())
        # Whole numbers, such as years, would leave gaps between shorter bars.
        least = max(answer.finest, float(not answer.clock.dates and (cases["time"] % 1 == 0).all()))
        periods = Periods.covering(first, cases["time"].max(), least, answer.clock)
        bars, before = periods.of(cases["time"]), (cases["time"].rank(method="min") - 1) / len(cases)
        timing = dict(zip(cases["node"], zip(bars.tolist(), before.tolist(), strict=True), strict=True))
        curve = timeline(periods, bars, answer.start, answer.clock)
    known, shortlist, marks = {seen.node: seen for seen in answer.observations}, _shortlist(answer), {}
    suspects = set(shortlist)
    for node in on.places:
        seen, score = known.get(node), answer.ranking.score(node)
        lines = [
            str(node),
            answer.clock.describe(seen).capitalize() if seen else "No result",
            wording.odds(answer, node) if answer.cases else None,
            "Test next" if node in tests else None,
        ]
        period, lateness = timing.get(node, (None, 0.0))
        marks[node] = Mark(
            "\n".join(filter(None, lines)),
            "node" if seen is None else "case" if seen.is_infected else "healthy",
            period,
            lateness,
            probability=score if node in suspects else 0.0,
            test=node in tests,
        )
    named = [*shortlist[:1], *tests[:_NAMED], *shortlist[: max(_NAMED, len(answer.introductions))]]
    drawn = picture(on, marks, named, wording.headline(answer, tests))
    return element("div", drawn, curve, class_="outbreak")


def caption(answer: Answer, tests: Sequence[Any], on: Ground) -> str:
    """What the picture leaves out, and the credit for a map."""
    wanted = dict.fromkeys([*tests, *_shortlist(answer), *(seen.node for seen in answer.observations)])
    missing = [node for node in wanted if node not in on.places]
    return f"{on.caption} Not drawn: {listed(missing)}." if missing else on.caption


def _shortlist(answer: Answer) -> list[Any]:
    return answer.shortlist if answer.cases else []
