"""One search for a source: tell it what was observed, and ask it whom to test next."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from engine.errors import InputError
from engine.evidence import Evidence, checked, consensus
from engine.gains import GAINS
from engine.gains.choice import next_tests
from engine.gains.crowd import OneByOne, one_by_one
from engine.gains.situation import Situation
from engine.graph.network import Network
from engine.model import Model, settle_model
from engine.observation import Observation
from engine.possible.diagnosis import Diagnosis, diagnosis
from engine.possible.explanation import Explanation, explain
from engine.possible.rules import RULES, Bounds, case_rows
from engine.prior import Prior, prior_array
from engine.probable.belief import Belief
from engine.probable.correlation import arrival_pattern
from engine.probable.ranking import Ranking
from engine.settings import (
    DEFAULT_CONFIDENCE,
    DEFAULT_GAIN,
    DEFAULT_RULE,
    Progress,
    check_confidence,
    check_count,
    check_delay,
    check_number,
    check_seed,
    check_tolerance,
    choose,
    random_stream,
)


class Localizer:
    """Narrows down the source of one epidemic (Spinelli, Celis and Thiran, 2017, Algorithm 1).

    While the epidemic keeps within the model's bounds and `tolerance` is 1, the source stays a candidate.

    Parameters
    ----------
    network
        Where it spreads.
    model
        What is assumed about the spread and the tests.
    noise
        Short for `Model(noise=…)`.
    confidence
        `ask` stops once the leader is this probable; 1 never stops early. By default a search under a bounded
        model, with sure tests and no failing edges, goes on to one candidate, and any other stops at 0.95.
    rule, gain
        How nodes are ruled out and how tests are chosen: keys of `RULES` and `GAINS`.
    seed
        Fixes the simulations, and how ties are broken.
    prior
        Weights by node name. A node that is left out is never a candidate. By default all nodes are alike.
    tolerance
        Below 1, this scales the noise down for the rule, which voids the guarantee.
    progress
        Called with the steps done and their number, during long simulations.

    Examples
    --------
    >>> search = Localizer(Network.from_edges([("a", "b"), ("b", "c"), ("c", "d")]), model=Model(noise=0.2))
    >>> search.tell(Observation.infected("a", at=3), Observation.healthy("c", at=3.2))
    >>> sorted(search.candidates), search.ask(now=3.2)
    (['a', 'b'], 'b')
    >>> search.tell(Observation.infected("b", at=3.9))
    >>> search.candidates, search.ask(now=5)
    ({'a'}, None)
    """

    as_told = False
    """Whether ties between tests go by the order of telling. Simulations set it: the order is their own."""

    def __init__(
        self,
        network: Network,
        noise: float | None = None,
        rule: str = DEFAULT_RULE,
        gain: str = DEFAULT_GAIN,
        seed: int = 0,
        prior: Prior = None,
        tolerance: float = 1.0,
        *,
        model: Model | None = None,
        confidence: float | None = None,
        progress: Progress | None = None,
    ) -> None:
        self._rule, self._gain = choose(RULES, rule, "rule"), choose(GAINS, gain, "gain")
        self.model = model = settle_model(model, noise=noise).on(network)
        if model.sources > 1 and rule != "exact":
            raise InputError(f"Several sources are supported only with the exact rule, not the {rule} one.")
        if network.contacts is not None and self._gain.needs_distances and not self._gain.beyond_bounds:
            raise InputError(f"The {gain} gain needs delays, and so does not support a contact log.")
        self.network, self.rule, self.gain, self.seed = network, rule, gain, check_seed(seed)
        self.noise, self.tolerance, self.progress = model.noise, check_tolerance(tolerance), progress
        self.confidence = None if model.is_decisive else DEFAULT_CONFIDENCE
        if confidence is not None:
            self.confidence = check_confidence(confidence)
        self.prior = prior_array(network, prior)
        ruling = model if tolerance == 1 else replace(model, noise=model.noise * tolerance)
        self._log: tuple[Observation, ...] = ()
        self._bounds = Bounds.initial(Evidence(model.delays(network), ruling), self.prior > 0)
        self._belief = self._believe(model)
        self._diagnosis: Diagnosis | None = None
        self._fruitless = 0
        self._detector: Hashable = None
        self._memory: dict[Any, Any] = {}

    def _believe(self, model: Model) -> Belief:
        return Belief(self.network, model, self._log, self._bounds, self.prior, self.seed, self.progress)

    @property
    def log(self) -> tuple[Observation, ...]:
        """Every observation, as it was told."""
        return self._log

    @property
    def observations(self) -> tuple[Observation, ...]:
        """The log as one observation a node. Where tests err, what most of a node's results agree on."""
        return tuple(self.evidence)

    @property
    def evidence(self) -> Evidence:
        """Those observations as arrays."""
        return self._bounds.evidence

    @property
    def candidates(self) -> set[Hashable]:
        """The nodes that can be the source. It is empty when nothing fits.

        With one source it never grows. With several, it has the nodes of all the `explanations`.
        """
        return {self.network.names[node] for node in self.candidate_indices.tolist()}

    @property
    def candidate_indices(self) -> np.ndarray:
        """Their positions in the network's names."""
        return self._bounds.possible.nonzero()[0]

    @property
    def candidate_count(self) -> int:
        """How many candidates there are."""
        return int(np.count_nonzero(self._bounds.possible))

    @property
    def settled(self) -> bool:
        """Whether the search has reached its `confidence`, or with none, at most one explanation is left."""
        cover = self._bounds.cover
        unique = self.candidate_count <= (cover.fewest or 0 if cover and cover.complete else 1)
        if self.confidence is None or (self.confidence == 1 and not unique):
            return unique
        chances, count = self._belief.probabilities, 1
        if self._belief.parts:
            chances, count = np.minimum(chances * self.ranking().sources, 1), len(self._belief.parts)
        if self.confidence == 1:
            return bool(np.count_nonzero(chances) <= count)
        return bool(np.partition(chances, -count)[-count:].prod() >= self.confidence)

    @property
    def fewest(self) -> int | None:
        """The fewest sources that explain the log, even if the model allows fewer; None if no number does.

        It is 0 with no case. Unless the search for them is `complete`, it is only a number that will do.
        """
        if not self.evidence.infected.any():
            return 0
        if self._bounds.cover is None and self.candidate_count and self._one_will_do:
            return 1
        return None if self.network.contacts is not None else self._belief.cover.fewest

    @property
    def _one_will_do(self) -> bool:
        return self.model.rules_out or self.model.tests_err

    @property
    def complete(self) -> bool:
        """False if the search for the fewest sources met its limit. Candidates are then a safe superset."""
        return self._bounds.cover is None or self._bounds.cover.complete

    def explanations(self, limit: int = 10) -> list[frozenset[Hashable]]:
        """Up to `limit` smallest sets of sources that explain the log, the most probable first.

        There are none with no case, or if it takes more sources than the model allows. A source that left no
        trace is in none of them.
        """
        limit, fewest = check_count(limit, "The number of explanations", 1), self.fewest
        if not fewest or (fewest > self.model.sources and (self.complete or not self.candidate_count)):
            return []
        scores = self._belief.probabilities
        if fewest == 1 and self._one_will_do:
            best = self.candidate_indices[np.argsort(-scores[self.candidate_indices], kind="stable")]
            return [frozenset([self.network.names[node]]) for node in best[:limit]]
        sets = self._belief.cover.explanations(scores, limit)
        return [frozenset(self.network.names[node] for node in nodes) for nodes in sets]

    def sources_of(self, case: Hashable) -> set[Hashable]:
        """The candidates that can be the source of this `case`."""
        cases = self.evidence.nodes[case_rows(self.evidence)].tolist()
        if self.network.index(case) not in cases:
            raise InputError(f"{case!r} is not a case.")
        if (cover := self._bounds.cover) is None:
            return self.candidates
        able = cover.sources_of(cases.index(self.network.index(case))) & self._bounds.possible
        return {self.network.names[node] for node in np.flatnonzero(able)}

    def tell(self, *observations: Observation) -> None:
        """Add `observations` to the log. If one is refused, none is added.

        One is refused if it names an unknown node, or conflicts with its node's others while tests are sure.
        """
        if not (observations := checked(self.network, observations)):
            return
        before, count, log = self.evidence, self.candidate_count, self._log + observations
        if self.model.tests_err:
            evidence = before.subset(()).extended(consensus(log, self.model))
        else:
            evidence = before.extended(observations)
        if self._detector is None and self.as_told and evidence.infected.any():
            self._detector = self.network.names[evidence.nodes[evidence.latest.argmin()]]
        self._log, self._bounds = log, self._rule(evidence, self._bounds)
        self._belief, self._diagnosis = self._believe(self.model), None
        self._fruitless = (
            0 if self.candidate_count < count else self._fruitless + (len(evidence) > len(before))
        )

    def ask(
        self, now: float | None = None, exclude: Iterable[Hashable] = (), delay: float | None = None
    ) -> Hashable | None:
        """The node to test next, or None when the search is `settled` or no test can help.

        Parameters
        ----------
        now
            The time of the test; by default the latest told. A node last seen healthy before then may be
            tested again, and so may any node whose result may be false.
        exclude
            Nodes that cannot be tested. A string is one name.
        delay
            Give this if the healthy sensors, the new one among them, will be read again that much later. The
            choice then counts on what they will say.
        """
        return next(iter(self.ask_many(1, now, exclude, delay)), None)

    def ask_many(
        self,
        count: int,
        now: float | None = None,
        exclude: Iterable[Hashable] = (),
        delay: float | None = None,
    ) -> list[Hashable]:
        """Up to `count` nodes to test together, the most useful first. See `ask` for the other arguments."""
        count, situation = check_count(count, "The number of tests", 1), self._situation(now, exclude, delay)
        if self.settled or not len(situation.choices):
            return []
        chosen = next_tests(situation, self._gain, count, self.confidence, self._fruitless)
        return [self.network.names[node] for node in chosen]

    def one_by_one(self, exclude: Iterable[Hashable] = ()) -> OneByOne | None:
        """If the candidates crowd round a hub, and can only be ruled out a few at a time: how many tests.

        It is None too if tests may never tell them apart. `exclude` is as for `ask`.
        """
        if not self.model.is_decisive or self.model.sources > 1 or self.model.answers != "time":
            return None
        return one_by_one(self._situation(None, exclude, None)) if self.evidence.infected.any() else None

    def _situation(self, now: float | None, exclude: Iterable[Hashable], delay: float | None) -> Situation:
        bounds, evidence = self._bounds, self.evidence
        now = evidence.span if now is None else check_number(now, "The time now") - evidence.origin
        testable = ~self._known(now)
        testable[self.network.indices(exclude)] = False
        return Situation(
            bounds if self.as_told else replace(bounds, evidence=evidence.in_order()),
            self._belief,
            self.rule == "exact",
            self.prior,
            np.flatnonzero(testable),
            self._detector,
            now,
            0.0 if delay is None else check_delay(delay),
            # The seed and the log fix the answer, however often one asks.
            random_stream(self.seed, "ask", len(self._log if self.model.tests_err else evidence)),
            self._memory,
        )

    def _known(self, now: float) -> np.ndarray:
        """The nodes for which a test at `now` would only repeat a result that cannot be false."""
        evidence, model = self.evidence, self.model
        cases = evidence.infected & (not model.false_positive)
        healthy = ~evidence.infected & (evidence.shown[:, 0] >= now) & (not model.false_negative)
        known = np.zeros(len(self.network), bool)
        known[evidence.nodes[cases | healthy]] = True
        return known

    def ranking(self, law: str | None = None) -> Ranking:
        """Each node's probability of being the source, and when it probably started.

        It is under the search's model, or under that model with another `law`. Where the model does not fit,
        the ranking says so and comes from the rough law.
        """
        if law in (None, self.model.law):
            return self._belief.ranking
        return self._believe(replace(self.model, law=str(law))).ranking

    def fitting_model(self) -> Model | None:
        """Where the model does not fit: the first of a few changes to it that does. Otherwise None."""
        if self._belief.fits:
            return None
        found = self.diagnose()
        return self._belief.fitting_model(found.smallest_noise if found else self.noise)

    def explain(self, node: Hashable) -> Explanation:
        """An epidemic from `node` that fits every observation, or a few observations that rule it out."""
        return explain(self._bounds, self._rule, self.network.index(node))

    def diagnose(self) -> Diagnosis | None:
        """With no candidate, or cases that no paths join: what would mend that. Else None."""
        apart = self.candidate_count and self.network.contacts is None and not self._belief.reaches_all
        if self._diagnosis is None and (apart or not self.candidate_count):
            told = self.evidence.in_order()
            suspect = np.where(self.prior > 0, arrival_pattern(told, work=1e8)[0], -1).argmax()
            evidence, rule = (self._belief.undated, RULES["exact"]) if apart else (told, self._rule)
            self._diagnosis = diagnosis(evidence, rule, self.prior > 0, int(suspect), told)
        return self._diagnosis

    def start_window(self) -> tuple[float, float] | None:
        """The earliest and latest start of any candidate; None with no such bound, or several sources."""
        bounds, evidence = self._bounds, self.evidence
        if not self.candidate_count or not evidence.infected.any() or not self.model.rules_out:
            return None
        if bounds.cover is not None:
            return None
        latest = float(bounds.ceiling[bounds.possible].max()) - evidence.slack
        earliest = min(float(bounds.floor[bounds.possible].min()) + evidence.slack, latest)
        return earliest + evidence.origin, latest + evidence.origin
