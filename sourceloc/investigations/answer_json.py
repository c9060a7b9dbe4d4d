"""An answer as JSON."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from engine import Observation
from engine.probable.ranking import Start
from sourceloc.investigations import wording
from sourceloc.investigations.answer import Answer, start_of
from sourceloc.investigations.answer_tables import ranking_rows
from sourceloc.investigations.stability import Check, Stability


def as_json(answer: Answer, tests: Sequence[Any], top: int | None = None) -> dict[str, Any]:
    """The whole answer. A time is a number, or text where the results are dated."""
    given, clock, found = answer.investigation, answer.clock, answer.diagnosis

    def time(value: float | None) -> float | str | None:
        if value is None or not math.isfinite(value):
            return None
        return clock.format(value) if clock.dates else value

    def start(found: Start | None) -> dict[str, Any] | None:
        return None if found is None else {name: time(value) for name, value in asdict(found).items()}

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
        "tests_to_expect": answer.one_by_one and answer.one_by_one.tests,
        "start": start(answer.start),
        "start_window": answer.start_window and list(map(time, answer.start_window)),
        "diagnosis": found
        and {
            "smallest_noise": found.smallest_noise,
            "removals": [list(map(result, removal)) for removal in found.removals],
            "complete": found.complete,
        },
        "candidates": answer.candidates,
        "shortlist": answer.shortlist,
        "fewest": answer.search.fewest,
        "complete": answer.search.complete,
        "explanations": [sorted(nodes, key=str) for nodes in answer.search.explanations()],
        "introductions": [
            {
                "cases": list(part.cases),
                "shared": list(part.shared),
                "start": start(start_of(part.ranking)),
                "suspects": [{"node": node, "chance": chance} for node, chance in answer.suspects(part)],
            }
            for part in answer.introductions
        ],
        "chain": [
            {"source": giver, "target": taker, "time": time(moment)}
            for giver, taker, moment in (answer.chain(answer.leaders[0]) if answer.cases else ())
        ],
        "score": "probability",
        "ranking": ranking_rows(answer, top),
    }


def stability_json(found: Stability) -> dict[str, Any]:
    def checked(check: Check) -> dict[str, Any]:
        change = (
            {"without": check.without.node}
            if check.without
            else {"model": check.model and asdict(check.model)}
        )
        return change | {
            "rank": check.place,
            "score": check.probability,
            "leader": check.leader,
            "fits": check.fits,
        }

    return {"models": list(map(checked, found.models)), "results": list(map(checked, found.results))}
