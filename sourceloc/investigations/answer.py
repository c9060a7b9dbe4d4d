"""The answer to an investigation: the candidates, the ranking, the start, and whom to test next."""

from functools import cached_property
from typing import Any

import numpy as np

from engine import InputError, Localizer
from engine.evidence import Evidence
from engine.graph.lengths import affordable_searches
from engine.possible.diagnosis import Diagnosis
from engine.ranking import DELAY_KINDS, UNBOUNDED_LAWS, Ranking, Start, rank, suggest
from engine.settings import check_count, check_seed
from sourceloc.investigations.entries import clock_of
from sourceloc.investigations.investigation import Investigation

MOST_TESTS = 1000


def has_guarantee(investigation: Investigation) -> bool:
    """Whether weights are delays that stay within bounds. With no weights, every edge is a delay of 1."""
    return investigation.weights in DELAY_KINDS and investigation.law not in UNBOUNDED_LAWS


def _localizer(investigation: Investigation, seed: int = 0) -> Localizer:
    return Localizer(investigation.network, investigation.noise, seed=seed, prior=investigation.prior)


def candidate_curve(investigation: Investigation) -> tuple[tuple[int, int], ...]:
    """The number of candidates as the results come in, at as many steps as are quick to work out."""
    if not has_guarantee(investigation):
        return ()
    search, observations = _localizer(investigation), investigation.observations
    points = affordable_searches(investigation.network, 1e7, 6, 60)
    steps = np.arange(1, len(observations) + 1)
    if len(steps) > points:
        # The first results rule out the most.
        steps = np.unique(np.geomspace(1, len(steps), points).round().astype(int))
    curve = [(0, search.candidate_count)]
    for step in steps.tolist():
        search.tell(*observations[curve[-1][0] : step])
        curve.append((step, search.candidate_count))
    return tuple(curve)


class Answer:
    """What follows from an investigation. Each part is worked out when it is first asked for."""

    def __init__(self, investigation: Investigation, seed: int = 0) -> None:
        self.investigation, self.network, self.seed = investigation, investigation.network, check_seed(seed)
        self.clock = clock_of(investigation)
        self.evidence = Evidence(self.network).extended(investigation.observations)
        self.observations = list(self.evidence)
        self.cases = [seen for seen in self.observations if seen.is_infected]
        self.search = _localizer(investigation, seed) if has_guarantee(investigation) else None
        """None where no guarantee applies."""
        if self.search:
            self.search.tell(*self.observations)

    @cached_property
    def status(self) -> str:
        """One of `no case`, `no guarantee`, `nothing fits`, `found` and `open`."""
        if not self.cases:
            return "no case"
        if self.search is None:
            return "no guarantee"
        return {0: "nothing fits", 1: "found"}.get(self.search.candidate_count, "open")

    @cached_property
    def allowed(self) -> set[Any] | None:
        return self.search.candidates if self.search else None

    @cached_property
    def candidates(self) -> list[Any] | None:
        """The nodes that the noise allows, the most probable first; None where no guarantee applies."""
        allowed = self.allowed
        return None if allowed is None else [node for node, _ in self.ranking.top() if node in allowed]

    @cached_property
    def ranking(self) -> Ranking:
        given = self.investigation
        return rank(
            self.network,
            self.observations,
            weights=given.weights,
            noise=given.noise,
            law=given.law,
            prior=given.prior,
            seed=self.seed,
            allowed=self.allowed,
        )

    @cached_property
    def start_window(self) -> tuple[float, float] | None:
        """When it must have started, if delays stay within the noise."""
        return self.search.start_window() if self.search else None

    @cached_property
    def start(self) -> Start | None:
        """When it probably started."""
        start, window = self.ranking.start, self.start_window
        if start is None or window is None:
            return start
        return Start(*np.clip([start.earliest, start.probable, start.latest], *window).tolist())

    @cached_property
    def diagnosis(self) -> Diagnosis | None:
        return self.search.diagnose() if self.search and self.cases else None

    def next_tests(self, count: int = 1, now: str | None = None) -> list[Any]:
        """Up to `count` nodes to test together at the typed time `now`, by default the latest entered."""
        if check_count(count, "The number of tests", 1) > MOST_TESTS:
            raise InputError(f"At most {MOST_TESTS:,} tests are suggested at once, not {count:,}.")
        time, given = self._present(now), self.investigation
        if self.status == "no case" and given.sensors:
            known = (seen.node for seen in self.observations if time is None or (seen.earliest or 0) >= time)
            barred = {*given.untestable, *known}
            if due := [node for node in given.sensors if node not in barred]:
                return due[:count]
        if self.search and self.status in ("open", "found"):
            return self.search.ask_many(count, time, given.untestable)
        return suggest(
            self.ranking, self.observations, count, weights=given.weights, now=time, exclude=given.untestable
        )

    def _present(self, now: str | None) -> float | None:
        latest = self.clock.now
        if now is None:
            return latest
        first, last = self.clock.interval(now)
        if latest is None or first >= latest:
            return first
        if last <= latest:
            raise InputError(
                f"A test at {now} would be before the latest result, of {self.clock.format(latest)}."
            )
        return latest
