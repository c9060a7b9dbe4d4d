"""The answer to an investigation: the candidates, the ranking, the start, and whom to test next."""

from functools import cached_property
from typing import Any

import numpy as np

from engine import InputError, Localizer
from engine.graph.lengths import affordable_searches
from engine.possible.diagnosis import Diagnosis
from engine.probable.ranking import Ranking, Start
from engine.settings import check_count, check_seed
from sourceloc.investigations.entries import clock_of
from sourceloc.investigations.investigation import Investigation

MOST_TESTS = 1000


def _localizer(investigation: Investigation, seed: int = 0) -> Localizer:
    return Localizer(investigation.network, model=investigation.model, seed=seed, prior=investigation.prior)


def candidate_curve(investigation: Investigation) -> tuple[tuple[int, int], ...]:
    """The number of candidates as the results come in, at as many steps as are quick to work out."""
    if not investigation.model.is_bounded:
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
        self.search = _localizer(investigation, seed)
        self.search.tell(*investigation.observations)
        self.evidence, self.observations = self.search.evidence, list(self.search.observations)
        self.cases = [seen for seen in self.observations if seen.is_infected]
        self.bounded = self.search.model.is_bounded
        """Whether the guarantee applies."""

    @cached_property
    def status(self) -> str:
        """One of `no case`, `no guarantee`, `nothing fits`, `found` and `open`."""
        if not self.cases:
            return "no case"
        if not self.bounded:
            return "no guarantee"
        return {0: "nothing fits", 1: "found"}.get(self.search.candidate_count, "open")

    @cached_property
    def allowed(self) -> set[Any] | None:
        return self.search.candidates if self.bounded else None

    @cached_property
    def candidates(self) -> list[Any] | None:
        """The nodes that the noise allows, the most probable first; None where no guarantee applies."""
        allowed = self.allowed
        return None if allowed is None else [node for node, _ in self.ranking.top() if node in allowed]

    @cached_property
    def ranking(self) -> Ranking:
        return self.search.ranking()

    @cached_property
    def start_window(self) -> tuple[float, float] | None:
        """When it must have started, if delays stay within the noise."""
        return self.search.start_window() if self.bounded else None

    @cached_property
    def start(self) -> Start | None:
        """When it probably started."""
        return self.ranking.start

    @cached_property
    def diagnosis(self) -> Diagnosis | None:
        return self.search.diagnose() if self.bounded and self.cases else None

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
        if self.status in ("nothing fits", "no guarantee"):
            self.search.confidence = 1
        return self.search.ask_many(count, time, given.untestable)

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
