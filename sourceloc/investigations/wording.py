"""An answer in sentences of plain text, the same in the terminal, on the page and in the report."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

import datasets
from datasets import UNITS, Clock
from datasets.messages import counted, listed
from engine import Observation, candidates
from engine.graph.paths import arrival_times
from sourceloc.investigations.answer import Answer
from sourceloc.investigations.entries import told
from sourceloc.investigations.investigation import Investigation
from sourceloc.setting_names import with_flags


def headline(answer: Answer) -> str:
    if answer.status == "no case":
        return "No case yet: a source can be traced once some node is infected."
    ranking = answer.ranking
    first = ranking.places == 1
    if ranking.is_probability and (best := ranking.scores.max()) >= 0.001:
        # A lead that is too small to print is sampling error.
        first = first | (np.round(ranking.scores, 3) == np.round(best, 3))
    leaders = [answer.network.names[node] for node in ranking.order[first[ranking.order]]]
    lead = f"{leaders[0]} ranks first" if len(leaders) == 1 else f"{listed(leaders)} tie for first place"
    if ranking.is_probability and answer.status != "nothing fits":
        lead += f", with a probability of {percent(ranking.score(leaders[0]))}{' each' * (len(leaders) > 1)}"
    if answer.status == "found":
        return f"The source is {leaders[0]}: no other node fits the results."
    if answer.status == "open":
        return f"{len(answer.allowed or ()):,} of {len(answer.network):,} nodes could be the source. {lead}."
    if answer.status == "nothing fits":
        return f"No node fits all the results at noise {answer.investigation.noise:g}. {lead}."
    return f"Of {counted(len(answer.network), 'node')}, {lead}."


def percent(probability: float) -> str:
    """Only what is ruled out reads as 0%."""
    if 0 < probability < 0.001:
        return "<0.1%"
    return ">99.9%" if probability > 0.999 else f"{probability:.1%}".replace(".0%", "%")


def guarantee(answer: Answer) -> str:
    """What is promised, and on what condition."""
    given = answer.investigation
    if given.weights in ("flow", "distance"):
        return (
            f"No guarantee: the weights are {given.weights}s, not delays, so no node can be ruled out. "
            "Scores only order the nodes, and are not probabilities."
        )
    if not answer.bounded:
        return f"No guarantee: {given.law} delays have no bounds, so no node can be ruled out."
    unit = f"1 {given.unit.removesuffix('s')}" if answer.clock.dates else "1"
    if answer.status == "nothing fits" and given.weights == "none":
        return (
            f"No guarantee: the network has no weights, so each edge was taken as a delay of {unit}. "
            "The ranking does without that: its scores only order the nodes, and are not probabilities."
        )
    if answer.status == "nothing fits":
        return "No guarantee: the ranking allows for more noise than was stated, and rules out no node."
    weight = f"its edge's weight, in {given.unit}" if answer.clock.dates else "its edge's weight"
    expected = f"{unit} (the network has no weights)" if given.weights == "none" else weight
    return (
        f"The true source is never ruled out while every delay is within {100 * given.noise:g}% of {expected}"
        f"{', and its prior is above 0' if given.prior else ''}."
    )


def start(answer: Answer) -> str | None:
    if not answer.cases:
        return None
    sentences, clock = [], answer.clock
    # An estimate is given no more finely than the cases are dated.
    spans = (
        seen.latest - seen.earliest for seen in answer.cases if seen.latest and seen.earliest is not None
    )
    finest = min(spans, default=0.0)
    if probable := answer.start:
        width = max(finest, probable.latest - probable.earliest)
        low = _about(probable.earliest, width, clock, math.floor)
        middle, high = (
            _about(probable.probable, width, clock),
            _about(probable.latest, width, clock, math.ceil),
        )
        kind = "90% range" if answer.ranking.is_probability else "roughly"
        spread = f" ({kind} {low} to {high})" if probable.earliest < probable.latest and low != high else ""
        sentences.append(f"It probably started around {middle}{spread}.")
    if window := answer.start_window:
        first, last = window
        width = max(finest, last - first if first > -math.inf else 0.0)
        low, high = _about(first, width, clock, math.floor), _about(last, width, clock, math.ceil)
        if first == -math.inf:
            sentences.append(f"Within the noise, it started no later than {high}.")
        elif low != high or not sentences:
            sentences.append(f"Within the noise, it started between {low} and {high}.")
    if not sentences:
        case = min(answer.cases, key=lambda seen: seen.latest or 0)
        return f"It started no later than the first case: {told(case, clock)}."
    return " ".join(sentences)


def _about(time: float, width: float, clock: Clock, whole: Callable[[float], int] = round) -> str:
    """An estimate, with no more digits than a range of that `width` warrants. `whole` rounds it."""
    if not math.isfinite(time) or width <= (0 if clock.dates else 1e-9 * abs(time)):
        return clock.format(round(time, 6))
    if clock.dates:
        day = UNITS["days"] / UNITS[clock.unit]
        # Midnight begins a day where it begins a range, and otherwise ends the day before.
        nudge = 1e-6 if whole is math.floor else -1e-6
        return clock.format(math.floor(time / day + nudge) * day if width >= day / 2 else time)
    step = 10.0 ** max(-6, math.floor(math.log10(width)) - 1)
    return clock.format(whole(round(time / step, 3)) * step)


def diagnosis(answer: Answer) -> list[str]:
    """Why nothing fits, and what would mend it."""
    found = answer.diagnosis
    if found is None:
        return []
    sentences = []
    if found.separated:
        groups = [listed(seen.node for seen in group) for group in found.separated[:3]]
        sentences.append(
            f"The cases lie in {len(found.separated):,} separate components of the network "
            f"({'; '.join(groups)}), and one source cannot reach more than one."
        )
    given = answer.investigation
    if given.prior and (barred := candidates(answer.network, answer.observations, given.noise)):
        sentences.append(f"The prior gives no weight to {listed(sorted(barred, key=str))}, which would fit.")
    if found.smallest_noise is None:
        sentences.append("No noise would fit, not even the largest, 1.")
    else:
        sentences.append(
            f"The smallest noise that would fit is {found.smallest_noise:g}: "
            f"some delay would be {100 * found.smallest_noise:g}% off its edge's weight."
        )
    if len(found.removals) > 1:
        options = _clauses([seen for (seen,) in found.removals], answer.clock)
        sentences.append(f"Removing any one of these results would mend it: {options}.")
    elif found.removals:
        these = "this result" if len(found.removals[0]) == 1 else f"these {len(found.removals[0]):,} results"
        sentences.append(f"Removing {these} would mend it: {_clauses(found.removals[0], answer.clock)}.")
    if not found.complete:
        sentences.append("The search for them was cut short, so fewer may be enough.")
    return sentences


def _clauses(observations: Sequence[Observation], clock: Clock) -> str:
    return listed((told(seen, clock) for seen in observations), len(observations))


def summary(answer: Answer) -> list[str]:
    """All that is to be said before the ranking."""
    sentences = [headline(answer), *diagnosis(answer), guarantee(answer), start(answer)]
    return [sentence for sentence in sentences if sentence]


def advice(answer: Answer, tests: Sequence[Any]) -> str:
    if tests:
        return f"Test {'next' if len(tests) == 1 else 'these together'}: {', '.join(map(str, tests))}."
    if answer.status == "found":
        return "No further test is needed."
    if len(answer.cases) == len(answer.network):
        return "No node is left to test."
    return "No test can help now. Ask again for a later time, or let more nodes be tested."


def plans(investigation: Investigation) -> list[str]:
    sensors, untestable = investigation.sensors, investigation.untestable
    return [
        *([f"Nodes to watch: {', '.join(map(str, sensors))}."] if sensors else []),
        *([f"Cannot be tested: {listed(untestable)}."] if untestable else []),
    ]


def understood(investigation: Investigation, worded: Callable[[str], str] = with_flags) -> list[str]:
    """What was read from the network's file, and from each entry."""
    entries = (
        " ".join([f"Entry {entry.number}: {entry.notes[0]}", *map(worded, entry.notes[1:])])
        for entry in investigation.entries
    )
    return [*investigation.notes[:1], *map(worded, investigation.notes[1:]), *entries]


def why(answer: Answer, name: str) -> str:
    """Why the node of that typed name is in or out, or why it ranks where it does."""
    (node,) = datasets.match_nodes(answer.network, [name])
    prior, ranking = answer.investigation.prior, answer.ranking
    if prior is not None and not prior.get(node):
        return f"{node} is ruled out by the prior, which gives it no weight."
    if answer.status == "no case":
        return f"{node} could be the source, as could any node: there is no case yet."
    place = f"ranks {ranking.place(node):,} of {len(answer.network):,}"
    if not answer.bounded:
        return f"{node} {place}: {_pattern(answer, node)}."
    explanation = answer.search.explain(node)
    if explanation.witness:
        began = answer.clock.format(round(explanation.witness.start, 6))
        return (
            f"{node} could be the source, and {place}: an outbreak that starts there at {began}, "
            "with every delay within the noise, fits all the results."
        )
    facts = _joined(told(seen, answer.clock) for seen in explanation.against)
    verdict = f"{place}, but does not fit" if answer.status == "nothing fits" else "is ruled out"
    return f"{node} {verdict}: no outbreak from there, with delays within the noise, explains that {facts}."


def _joined(clauses: Iterable[str]) -> str:
    *others, last = clauses
    return f"{', '.join(others)} and {last}" if others else last


def _pattern(answer: Answer, node: Any) -> str:
    """How the cases' times go with their distance from `node`, which is what the ranking rests on."""
    evidence = answer.evidence
    lengths = evidence.network
    distance = arrival_times(lengths.out_arcs, [lengths.index(node)])[evidence.nodes[evidence.infected]]
    if cut_off := [seen.node for seen, far in zip(answer.cases, distance, strict=True) if far == np.inf]:
        return f"no path leads from there to the {'case' if len(cut_off) == 1 else 'cases'} {listed(cut_off)}"
    times = evidence.middle[evidence.infected] + evidence.origin
    near = distance < np.median(distance)
    if not near.any() or np.ptp(times) == 0:
        return "the cases show no order of arrival from there, so only its nearness to them counts"
    early, late = float(np.median(times[near])), float(np.median(times[~near]))
    when = [_about(time, float(np.ptp(times)), answer.clock) for time in (early, late)]
    verdict = "as from a source" if early < late else "though a source reaches its neighbours first"
    return f"the cases nearer to it came around {when[0]} and the farther ones around {when[1]}, {verdict}"


def score_title(answer: Answer) -> str:
    return "Probability" if answer.ranking.is_probability else "Score"


def score_text(answer: Answer, score: float) -> str:
    if not answer.ranking.is_probability:
        return f"{score:.3f}"
    return "100%" if score and answer.status == "found" else percent(score)
