"""The parts of an answer that are tables."""

from collections.abc import Sequence
from typing import Any

from sourceloc.investigations import wording
from sourceloc.investigations.answer import Answer
from sourceloc.investigations.entries import told
from sourceloc.investigations.stability import Check, Stability

Table = tuple[list[str], list[list[str]]]
"""Headings and rows, as people read them."""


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
            **({"chance": ranking.chance(node)} if answer.model.sources > 1 else {}),
            "candidate": None if allowed is None else node in allowed,
            "observed": answer.clock.describe(known[node]) if node in known else None,
        }
        for place, (node, score) in zip(places, ranking.top(top), strict=True)
    ]


def ranking_table(answer: Answer, top: int) -> Table:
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


def result_table(answer: Answer) -> Table:
    """The headings and rows of everything entered."""
    return ["Entry", "Node", "Result"], [
        [str(entry.number), str(seen.node), answer.clock.describe(seen)]
        for entry in answer.investigation.entries
        for seen in entry.observations
    ]


def stability_tables(answer: Answer, found: Stability) -> list[tuple[str, Table]]:
    """The checks under other models and those without a result, each after its sentence."""

    def change(check: Check) -> str:
        if check.without:
            return told(check.without, answer.clock)
        return wording.supposing(check.model or answer.model, answer)

    def table(heading: str, checks: Sequence[Check]) -> Table:
        return [heading, "Its rank", "Its probability", "First", "Fits"], [
            [
                change(check),
                str(check.place),
                wording.percent(check.probability),
                str(check.leader),
                "yes" if check.fits else "no",
            ]
            for check in checks
        ]

    return [
        (wording.under_other_models(answer, found), table("If", found.models)),
        (wording.without_each_result(answer, found), table("Without the result that", found.results)),
    ]
