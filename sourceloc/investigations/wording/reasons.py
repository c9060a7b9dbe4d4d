"""Why a node is in or out, or why it ranks where it does."""

from typing import Any

import numpy as np

import datasets
from datasets.messages import listed
from sourceloc.investigations.answer import Answer
from sourceloc.investigations.entries import told
from sourceloc.investigations.wording.contacts import chain_text
from sourceloc.investigations.wording.phrases import about, joined
from sourceloc.investigations.wording.verdict import probability


def odds(answer: Answer, node: Any) -> str:
    which = "a" if answer.model.sources > 1 else "the"
    return f"Probability of being {which} source: {probability(answer, answer.ranking.score(node))}"


def evidence(answer: Answer, node: Any) -> list[str]:
    """What was entered of a node, its probability, and the reason."""
    own = [answer.clock.describe(seen) for seen in answer.investigation.observations if seen.node == node]
    sentences = [f"Entered: {listed(own)}." if own else "No result has been entered."]
    if answer.cases:
        sentences.append(f"{odds(answer, node)}.")
    return [*sentences, why(answer, node)]


def why(answer: Answer, name: str) -> str:
    """For the node of that typed name."""
    (node,) = datasets.match_nodes(answer.network, [name])
    prior, ranking = answer.investigation.prior, answer.ranking
    if prior is not None and not prior.get(node):
        return f"{node} is ruled out by the prior, which gives it no weight."
    if answer.status == "no case":
        return f"{node} could be the source, as could any node: there is no case yet."
    place = f"ranks {ranking.place(node):,} of {len(answer.network):,}"
    explanation = answer.search.explain(node)
    if explanation.chain and answer.bounded:
        return f"{node} could be the source, and {place}: {chain_text(explanation.chain, answer)}."
    if explanation.beside and answer.bounded:
        others = joined(sorted(explanation.beside, key=str))
        if explanation.candidate:
            return f"{node} could be one of the sources, and {place}: with {others}, it fits all the results."
        return (
            f"{node} is ruled out: it is in none of the smallest sets of sources that fit, such as {others}."
        )
    for number, part in enumerate(answer.introductions, 1):
        if node in dict(answer.suspects(part)):
            return f"{node} {place}: it is a suspect for introduction {number}, of {listed(part.cases)}."
    if answer.introductions:
        return f"{node} {place}: it is on the shortlist of no introduction."
    if explanation.against:
        facts = joined(told(seen, answer.clock) for seen in explanation.against)
        verdict = "is ruled out" if answer.fits else f"{place}, but does not fit"
        return f"{node} {verdict}: under the assumptions, no outbreak from there explains that {facts}."
    if explanation.witness and answer.bounded:
        began = answer.clock.format(round(explanation.witness.start, 6))
        if answer.network.contacts is not None:
            return f"{node} could be the source, and {place}: it is the only case."
        return (
            f"{node} could be the source, and {place}: an outbreak that starts there at {began}, "
            "with every delay within its bounds, fits all the results."
        )
    return f"{node} {place}: {_pattern(answer, node)}."


def _pattern(answer: Answer, node: Any) -> str:
    """How the cases' times go with their distance from `node`."""
    cases = answer.arrivals(node).query("infected")
    if cut_off := cases["node"][cases["distance"] == np.inf].tolist():
        return f"no path leads from there to the {'case' if len(cut_off) == 1 else 'cases'} {listed(cut_off)}"
    times, near = cases["time"], cases["distance"] < cases["distance"].median()
    if not near.any() or not (width := float(times.max() - times.min())):
        return "the cases show no order of arrival from there"
    early, late = float(times[near].median()), float(times[~near].median())
    when = [about(time, width, answer.clock) for time in (early, late)]
    verdict = "as from a source" if early < late else "though a source reaches its neighbours first"
    return f"the cases nearer to it came around {when[0]} and the farther ones around {when[1]}, {verdict}"
