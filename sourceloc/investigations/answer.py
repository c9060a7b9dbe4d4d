"""The answer to an investigation: the candidates, the ranking, the start, and whom to test next."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from itertools import takewhile
from typing import TYPE_CHECKING, Any

import numpy as np

from engine import Diagnosis, InputError, Localizer, Model, Observation, Ranking, diagnose
from engine.gains.crowd import OneByOne
from engine.graph.lengths import affordable_searches
from engine.graph.paths import arrival_times
from engine.possible.chains import Link
from engine.probable.ranking import Introduction, Start
from engine.settings import Progress, check_count
from sourceloc.investigations.entries import clock_of
from sourceloc.investigations.first_use import working_on
from sourceloc.investigations.investigation import Investigation

if TYPE_CHECKING:
    import pandas as pd

MOST_TESTS = 1000
SIMULATING = "Simulating outbreaks"
_UNTIMED = Model(law="gamma", weights="none")
_TELLING_CASES = 100
_EARLY_CASES, _ODD = 10, 0.1
"""The first wait between cases is odd if, by so many after it, it is longer than in all but this share."""

_NEAR_TIE = 0.9
"""A node with this share of the leader's probability is named beside it."""


def search_of(investigation: Investigation, seed: int = 0, progress: Progress | None = None) -> Localizer:
    """A search under the investigation's assumptions, which has been told nothing yet."""
    return Localizer(
        investigation.network,
        model=investigation.assumed,
        confidence=investigation.confidence,
        prior=investigation.prior,
        seed=seed,
        progress=progress,
    )


def candidate_curve(investigation: Investigation) -> tuple[tuple[int, int], ...]:
    """The number of candidates as the results come in, at as many steps as are quick to work out."""
    if not investigation.assumed.has_guarantee:
        return ()
    search, observations = search_of(investigation), investigation.observations
    points = affordable_searches(investigation.network, 1e7, 6, 60)
    steps = np.arange(1, len(observations) + 1)
    if len(steps) > points:
        # The first results rule out the most.
        steps = np.unique(np.geomspace(1, len(steps), points).round().astype(int))
    curve = [(0, search.candidate_count)]
    with working_on(investigation):
        for step in steps.tolist():
            search.tell(*observations[curve[-1][0] : step])
            curve.append((step, search.candidate_count))
    return tuple(curve)


def start_of(ranking: Ranking) -> Start | None:
    """Its probable start, unless its range is unbounded."""
    return ranking.start if ranking.start and np.isfinite(ranking.start.earliest) else None


class Answer:
    """What follows from an investigation. Each part is worked out when it is first asked for."""

    def __init__(self, investigation: Investigation, seed: int = 0, progress: Progress | None = None) -> None:
        self.investigation, self.network = investigation, investigation.network
        self.clock = clock_of(investigation)
        self.search = search_of(investigation, seed, progress)
        self.search.tell(*investigation.observations)
        self.model, self.observations = self.search.model, self.search.observations
        self.cases = [seen for seen in self.observations if seen.is_infected]
        self.bounded = self.model.has_guarantee
        """Whether there are candidates, and with them the guarantee."""

    @cached_property
    def status(self) -> str:
        """One of `no case`, `no guarantee`, `nothing fits`, `found` and `open`."""
        if not self.cases:
            return "no case"
        if not self.bounded:
            return "no guarantee"
        if not (count := self.search.candidate_count):
            return "nothing fits"
        if self.model.sources > 1 and not (self.model.is_decisive and self.search.complete):
            return "open"  # Where edges may fail, probabilities weigh more sources than the fewest.
        return "found" if count == self.search.fewest else "open"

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

    @property
    def fits(self) -> bool:
        return self.ranking.fits or self.learnt_chance is not None

    @cached_property
    def learnt_chance(self) -> float | None:
        """Of a log with no chance stated: the one that the results suggest, if nothing else is amiss."""
        used = self.ranking.model
        if self.network.contacts is None or self.model.chance < 1 or used is None:
            return None
        return used.chance if list(used.differences(self.model)) == ["chance"] else None

    def chain(self, node: Any) -> tuple[Link, ...]:
        """In a log: contacts by which a candidate could have infected every case."""
        is_witnessed = self.network.contacts is not None and node in (self.allowed or ())
        return self.search.explain(node).chain if is_witnessed else ()

    @property
    def introductions(self) -> tuple[Introduction, ...]:
        """The groups of cases, if there is more than one."""
        parts = self.ranking.introductions
        return parts if len(parts) > 1 else ()

    def suspects(self, part: Introduction) -> list[tuple[Any, float]]:
        """One introduction's shortlist, each with its probability of being one of the sources."""
        nodes = part.ranking.credible_set()
        if (
            self.allowed
        ):  # Its own ranking knows nothing of the other groups, which may rule its suspects out.
            able = (self.search.sources_of(case) for case in part.cases[:_TELLING_CASES])
            nodes = (
                [node for node in nodes if node in self.allowed]
                or sorted(set.intersection(*able), key=str)
                or nodes
            )
        return sorted(((node, self.ranking.chance(node)) for node in nodes), key=lambda pair: -pair[1])

    @cached_property
    def sources_needed(self) -> int | None:
        """Where the model does not fit: the number of sources to allow, if it takes more than it does."""
        if self.fits or self.model.tests_err or self.network.contacts is not None:
            return None
        count = self.search.fewest or self._fewest_by_paths
        return count if count and count > self.model.sources else None

    @cached_property
    def _fewest_by_paths(self) -> int | None:
        search = Localizer(self.network, model=_UNTIMED)
        search.tell(*self._undated)
        return search.fewest

    @property
    def _undated(self) -> list[Observation]:
        return [Observation.infected(seen.node, by=0) for seen in self.cases]

    @cached_property
    def shortlist(self) -> list[Any]:
        return self.ranking.credible_set()

    @cached_property
    def leaders(self) -> list[Any]:
        """The nodes that share first place, and those that nearly do."""
        ranking = self.ranking
        least = _NEAR_TIE * ranking.scores.max()
        close = takewhile(
            lambda node: ranking.places[node] == 1 or ranking.scores[node] >= least, ranking.order
        )
        return [self.network.names[node] for node in close]

    @cached_property
    def start_window(self) -> tuple[float, float] | None:
        """When it must have started, if delays stay within their bounds."""
        return self.search.start_window() if self.bounded else None

    @property
    def start(self) -> Start | None:
        """When it probably started."""
        return start_of(self.ranking)

    @cached_property
    def diagnosis(self) -> Diagnosis | None:
        return self.search.diagnose() if self.cases else None

    @cached_property
    def fitting_model(self) -> Model | None:
        """Where the model does not fit: a change to it that does, if one is found."""
        return None if self.fits else self.search.fitting_model()

    def varied(self, **changes: Any) -> Answer:
        """The answer if these fields of the investigation were otherwise."""
        return Answer(replace(self.investigation, **changes), self.search.seed, self.search.progress)

    def without(self, node: Any) -> Answer:
        """The answer if nothing were known of this node."""
        entries = (
            replace(entry, observations=tuple(seen for seen in entry.observations if seen.node != node))
            for entry in self.investigation.entries
        )
        return self.varied(entries=tuple(entries))

    @cached_property
    def stray(self) -> tuple[Observation, Answer] | None:
        """A first case that came oddly long before the others, and the answer without it.

        Only with no known pace, or before a log begins: elsewhere the model does not fit such a date.
        """
        evidence, log, ranked_by = (
            self.search.evidence,
            self.network.contacts,
            self.ranking.model or self.model,
        )
        rows = np.flatnonzero(evidence.dated)
        rows = rows[np.argsort(evidence.middle[rows], kind="stable")[: _EARLY_CASES + 2]]
        if len(rows) < 3 or (log is None and ranked_by.scale is not None):
            return None
        if log is not None and evidence.origin + evidence.latest[rows[0]] >= log.starts[0]:
            return None
        # While an outbreak grows freely, each wait times the cases so far follows one exponential law.
        waits = np.maximum(np.diff(evidence.middle[rows]), evidence.vagueness / 4) * np.arange(1, len(rows))
        if not 0 < waits[1:].sum() < _ODD ** (1 / (len(waits) - 1)) * waits.sum():
            return None
        return self.observations[rows[0]], self.without(self.observations[rows[0]].node)

    @cached_property
    def unreachable(self) -> Diagnosis | None:
        """Where the model does not fit because no node has a path to every case: which cases lie apart."""
        if self.fits or self.model.false_positive or self.network.contacts is not None:
            return None
        if self.model.sources > 1 and (self._fewest_by_paths or 0) <= self.model.sources:
            return None
        return diagnose(self.network, self._undated, model=_UNTIMED)

    @cached_property
    def finest(self) -> float:
        """The shortest time to which a case is dated."""
        dated = (
            seen.latest - seen.earliest
            for seen in self.cases
            if seen.latest is not None and seen.earliest is not None
        )
        return min(dated, default=0.0)

    @cached_property
    def timings(self) -> pd.DataFrame:
        """Each observation's `node`, whether it is `infected`, and its middle or only bound as `time`."""
        import pandas as pd

        bounds = pd.DataFrame(
            [(seen.earliest, seen.latest) for seen in self.observations],
            columns=["earliest", "latest"],
            dtype=float,
        )
        nodes = pd.Series([seen.node for seen in self.observations], dtype=object)
        return pd.DataFrame(
            {"node": nodes, "infected": bounds["latest"].notna(), "time": bounds.mean(axis=1)}
        )

    def arrivals(self, source: Any) -> pd.DataFrame:
        """The `timings`, with each node's `distance` from the source in the model's mean delays."""
        lengths, nodes = self.search.evidence.network, self.search.evidence.nodes
        return self.timings.assign(distance=arrival_times(lengths.out_arcs, [lengths.index(source)])[nodes])

    @cached_property
    def one_by_one(self) -> OneByOne | None:
        is_open = self.fits and not self.search.settled
        return self.search.one_by_one(self.investigation.untestable) if is_open else None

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
        if self.search.confidence is None and self.search.settled and not self.fits:
            # No count of candidates settles a search whose model does not fit.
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
