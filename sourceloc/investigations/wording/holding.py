"""How the leader holds up."""

from sourceloc.investigations.answer import Answer
from sourceloc.investigations.entries import told
from sourceloc.investigations.stability import Stability
from sourceloc.investigations.wording.phrases import percent

_NOTICEABLE = 0.8
"""The leader rests on a result if without it less than this share of its probability is left."""


def under_other_models(answer: Answer, found: Stability) -> str:
    """A model that does not fit is no check, since its ranking comes from a looser one."""
    places = [check.place for check in found.models if check.fits]
    if not places:
        return f"No other of the {len(found.models)} assumptions tried fits the results."
    leader, first = answer.leaders[0], places.count(1)
    if len(places) == 1:
        verdict = "stays in first place" if first else "loses first place"
        return f"{leader} {verdict} under the one other assumption that the results fit."
    some = {0: "none", len(places): "all"}.get(first, first)
    others = f"{some} of the {len(places)} other assumptions"
    return f"{leader} stays in first place under {others} that the results fit."


def without_each_result(answer: Answer, found: Stability) -> str:
    leader, worst = answer.leaders[0], found.results[0]
    now, count = answer.ranking.chance(leader), len(found.results)
    tried = "results" if count == len(answer.observations) else f"{count} earliest and nearest results"
    if worst.without is None or worst.probability > _NOTICEABLE * now:
        least = percent(worst.probability)
        return f"It rests on no single one of the {tried}: without any one, it keeps at least {least}."
    return (
        f"Of the {tried}, it rests most on this: {told(worst.without, answer.clock)}. "
        f"Without that, it falls from {percent(now)} to {percent(worst.probability)}."
    )
