"""Where it started, how sure that is, since when, and what to do next."""

import math
from collections.abc import Sequence
from typing import Any

from engine.probable.ranking import SHORTLIST_LEVEL
from sourceloc.investigations.answer import Answer
from sourceloc.investigations.wording.assumed import assumed, guarantee, sharpening
from sourceloc.investigations.wording.contacts import leaders_chain, learnt_chance, too_long
from sourceloc.investigations.wording.introductions import introductions, leading_sources
from sourceloc.investigations.wording.misfit import misfit, remedies, stray_case
from sourceloc.investigations.wording.phrases import about, around, percent, share, some


def summary(answer: Answer, tests: Sequence[Any], flags: bool = False) -> list[str]:
    """All that is to be said before the ranking. A model that does not fit comes before any name."""
    sentences = [
        misfit(answer, flags),
        headline(answer, tests),
        stray_case(answer),
        extent(answer),
        start(answer),
        *account(answer),
        assumed(answer),
        guarantee(answer),
        *remedies(answer),
        sharpening(answer, flags),
    ]
    return [sentence for sentence in sentences if sentence]


def account(answer: Answer) -> list[str]:
    """How it spread: the introductions, or in a log a chain of contacts and the chance that was learnt."""
    return [
        *introductions(answer),
        *filter(None, [too_long(answer), leaders_chain(answer), learnt_chance(answer)]),
    ]


def headline(answer: Answer, tests: Sequence[Any]) -> str:
    if not answer.cases:
        return "No case yet: a source can be traced once some node is infected."
    if tests:
        step = f"test {some(tests)} next"
    else:
        step = "no further test is needed" if answer.search.settled else "no test can help now"
    return f"{_where(answer)}, and {_since(answer)}; {step}."


def _where(answer: Answer) -> str:
    ranking, leaders = answer.ranking, answer.leaders
    if answer.introductions:
        return leading_sources(answer)
    if answer.status == "found" and answer.fits:
        return f"The source is {leaders[0]}, the only node that fits"
    least, most = (percent(ranking.chance(node)) for node in (leaders[-1], leaders[0]))
    if len(leaders) == 1:
        who = f"{leaders[0]} ({most})"
    else:
        tie = "a tie" if ranking.place(leaders[-1]) == 1 else "a near tie"
        chances = f"about {most} each" if least == most else f"{least} to {most}"
        who = f"{tie} between {some(leaders)} ({chances})"
    if answer.fits:
        return f"The most probable source is {who}"
    condition = "For the cases that it can reach" if answer.unreachable else "On looser assumptions"
    return f"{condition}, the most probable source is {who}"


def _since(answer: Answer) -> str:
    if probable := answer.start:
        width = max(answer.finest, probable.latest - probable.earliest)
        which = "the first" if answer.introductions else "it"
        return f"{which} started {around(probable.probable, width, answer.clock)}"
    first = min(seen.latest for seen in answer.cases if seen.latest is not None)
    day = about(first, math.inf, answer.clock) if answer.clock.dates else answer.clock.format(first)
    return f"it had started by {day}"


def extent(answer: Answer) -> str | None:
    """How many nodes are still in question."""
    if not answer.cases or (answer.status == "found" and answer.fits):
        return None
    allowed, total = answer.allowed or (), len(answer.network)
    shortlist = f"A shortlist of {len(answer.shortlist):,}"
    holds = f"holds {share(SHORTLIST_LEVEL)} of the probability."
    if answer.status == "open" and answer.fits:
        which = "a" if answer.introductions else "the"
        left = f"{len(allowed):,} of {total:,} nodes could be {which} source."
        return f"{left} {shortlist} {holds}{_crowd(answer)}"
    only = f"The one node that the assumptions leave is {some(allowed)}. " if len(allowed) == 1 else ""
    return f"{only}{shortlist} of the {total:,} nodes {holds}"


def _crowd(answer: Answer) -> str:
    if (crowd := answer.one_by_one) is None:
        return ""
    return (
        f" {crowd.neighbours:,} of the candidates are neighbours of {crowd.hub} and look alike from afar, "
        f"so a test rules out only one or a few: expect about {crowd.tests:,} more tests."
    )


def start(answer: Answer) -> str | None:
    """The probable range of the start, and the range that the bounds allow."""
    sentences, window = [], answer.start_window if answer.fits else None
    if probable := answer.start:
        width = probable.latest - probable.earliest
        low, high = _range(answer, probable.earliest, probable.latest)
        if window and window[0] == -math.inf and high == _range(answer, *window, width)[1]:
            high = _range(answer, *window)[1]  # It was rounded up past the latest possible start.
        if width > 0 and low != high:
            sentences.append(f"It probably started between {low} and {high} (90% range).")
    elif answer.network.contacts is not None and (found := answer.ranking.start):
        if found.latest == -math.inf:
            sentences.append("It probably started before the log begins.")
        elif math.isfinite(found.latest):
            high = _range(answer, -math.inf, found.latest, answer.network.time_unit)[1]
            sentences.append(f"It probably started by {high}, perhaps before the log begins.")
    if window:
        low, high = _range(answer, *window)
        if window[0] == -math.inf:
            sentences.append(f"It must have started by {high}.")
        elif low != high:
            sentences.append(f"It must have started between {low} and {high}.")
    return " ".join(sentences) or None


def _range(answer: Answer, first: float, last: float, width: float = 0.0) -> tuple[str, str]:
    width = max(answer.finest, last - first if first > -math.inf else width)
    return about(first, width, answer.clock, math.floor), about(last, width, answer.clock, math.ceil)


def advice(answer: Answer, tests: Sequence[Any]) -> str:
    if tests:
        return f"Test {'next' if len(tests) == 1 else 'these together'}: {', '.join(map(str, tests))}."
    if answer.status == "found" and answer.fits:
        return "No further test is needed."
    if answer.search.settled and (confidence := answer.search.confidence):
        return f"No further test is needed: the search has reached its confidence of {share(confidence)}."
    if len(answer.cases) == len(answer.network) and not answer.model.tests_err:
        return "No node is left to test."
    return "No test can help now. Ask again for a later time, or let more nodes be tested."


def probability(answer: Answer, score: float) -> str:
    """From a node's score, its probability of being a source. Only a source that was found is certain."""
    score = min(score * answer.ranking.sources, 1.0)
    return "100%" if score and answer.status == "found" and answer.fits else percent(score)
