"""The rule for contact logs: a source is possible if a chain of contacts reaches every case in time."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from engine.evidence import Evidence
from engine.graph.contacts import Contacts, Windows


class Link(NamedTuple):
    """A contact that passes the infection on."""

    giver: Hashable
    taker: Hashable
    time: float


def contacts_of(evidence: Evidence) -> Contacts:
    assert evidence.network.contacts is not None
    return evidence.network.contacts


def windows(evidence: Evidence) -> Windows:
    low, high = np.full(len(evidence.network), -np.inf), np.full(len(evidence.network), np.inf)
    low[evidence.nodes], high[evidence.nodes] = evidence.low, evidence.high
    return Windows(low, high, evidence.model.latent, evidence.slack / 4)


def start_bounds(evidence: Evidence, allowed: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Which of the `allowed` nodes can be the source, and the earliest and latest start of each."""
    log, limits, cases = contacts_of(evidence), windows(evidence), evidence.nodes[evidence.infected]
    # A case that another can reach, however late that one fell ill, needs no search of its own.
    firsts = cases[log.earliest(cases, limits.high[cases], limits, evidence.origin)[1][cases] < 0]
    possible, ceiling = allowed.copy(), np.full(len(allowed), np.inf)
    for case in firsts[np.argsort(limits.high[firsts])]:
        np.minimum(ceiling, log.latest(case, limits, evidence.origin), out=ceiling)
        possible &= ceiling > -np.inf
        if not possible.any():
            break
    return possible, limits.low, ceiling


def transmissions(evidence: Evidence, source: int, start: float) -> tuple[np.ndarray, np.ndarray]:
    """Times and contacts, as `Contacts.earliest` gives them, of only those chains that lead to the cases."""
    log = contacts_of(evidence)
    times, via = log.earliest([source], start, windows(evidence), evidence.origin)
    givers, needed = log.one_way().givers, np.arange(len(times)) == source
    for node in evidence.nodes[evidence.infected].tolist():
        while not needed[node] and via[node] >= 0:
            needed[node], node = True, givers[via[node]]
    return np.where(needed, times, np.inf), np.where(needed, via, -1)


def chain(evidence: Evidence, times: np.ndarray, via: np.ndarray) -> tuple[Link, ...]:
    """Those transmissions by name, each after the one that it follows from."""
    log, names, links = contacts_of(evidence).one_way(), evidence.network.names, dict[int, Link]()
    for last in np.flatnonzero(via >= 0)[np.argsort(times[via >= 0], kind="stable")].tolist():
        path = [last]
        while via[giver := int(log.givers[via[path[-1]]])] >= 0 and giver not in links:
            path.append(giver)
        for node in path[::-1]:
            time = np.clip(times[node] + evidence.origin, log.starts[via[node]], log.ends[via[node]])
            links.setdefault(node, Link(names[log.givers[via[node]]], names[node], float(time)))
    return tuple(links.values())
