"""From a log to a ranking: under the stated model if it fits, and otherwise under the rough law."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain
from typing import Protocol

import numpy as np

from engine.evidence import Evidence
from engine.graph.lengths import SCALE_FREE
from engine.graph.network import Network
from engine.graph.paths import arrival_times
from engine.graph.symmetry import alike
from engine.laws import LAWS
from engine.model import Model
from engine.observation import Observation
from engine.possible.covers import Cover
from engine.possible.rules import RULES, Bounds, case_rows, covering
from engine.probable.logged import LoggedBelief, can_sample
from engine.probable.pattern import PatternBelief
from engine.probable.ranking import Introduction, Ranking, Start
from engine.probable.results import Results
from engine.probable.several import Part, SeveralBelief
from engine.probable.simulated import SimulatedBelief
from engine.probable.steady import SteadyBelief
from engine.probable.unweighed import UnweighedBelief
from engine.settings import Progress


class Estimate(Protocol):
    """What one model makes of the evidence. Times are in the evidence's time."""

    evidence: Evidence

    @property
    def probabilities(self) -> np.ndarray: ...

    @property
    def blur(self) -> np.ndarray:
        """The standard error of each probability's logarithm."""

    @property
    def fits(self) -> bool: ...

    def starts(self, sources: np.ndarray) -> np.ndarray:
        """Equally probable starts for each source, as [source, start]."""

    def beginnings(self, sources: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each source: the start that suits each draw of the first batch, and the pace."""


class Belief:
    """What is probable under a `model`. Each part is worked out when it is first asked for.

    `bounds` are those of the search, which may have ruled by another noise or law. The belief in one of
    several sources is part of a `whole`.
    """

    def __init__(
        self,
        network: Network,
        model: Model,
        log: Sequence[Observation],
        bounds: Bounds,
        prior: np.ndarray,
        seed: int,
        progress: Progress | None = None,
        whole: "Belief | None" = None,
    ) -> None:
        self._network, self._model, self.log, self._ruled = network, model, log, bounds
        self._prior, self.seed, self._progress = prior, seed, progress
        self._blank, self._whole = not bounds.evidence.infected.any(), whole

    @cached_property
    def _evidence(self) -> Evidence:
        return self._ruled.evidence.in_order(self._model)

    @cached_property
    def bounds(self) -> Bounds:
        if self._ruled.evidence.model.law == self._model.law:
            return self._ruled
        return self._exact(self._evidence)

    def _exact(self, evidence: Evidence) -> Bounds:
        return RULES["exact"](evidence, Bounds.initial(evidence, self._prior > 0))

    @cached_property
    def _stated(self) -> Estimate | None:
        return self._estimate(self._evidence, self.bounds) if self.bounds.possible.any() else None

    @cached_property
    def fits(self) -> bool:
        """Whether the stated model explains the observations."""
        if self._whole and self._model.is_decisive and self.bounds.possible.any():
            return True  # A part's cases were chosen for suiting it, which no simulation can imitate.
        return self._blank or (self._stated is not None and self.reaches_all and self._stated.fits)

    @cached_property
    def estimate(self) -> Estimate:
        """That of the stated model, or of the first rougher one that fits."""
        estimate = self._stated
        for model in () if self.fits else self._rougher():
            estimate = self._under(model) or estimate
            if estimate is not None and estimate.fits:
                break
        assert estimate is not None  # The roughest model rules nothing out.
        lost = not self.fits and not estimate.fits and isinstance(estimate, SimulatedBelief)
        if lost and estimate.evidence.dated.any():
            # No law explains the times, so scores would rest on the tails of simulations, where few fall.
            return PatternBelief(estimate.evidence, self._network, self._prior)
        return estimate

    def _rougher(self) -> Iterator[Model]:
        model = self._model
        if self._network.contacts is not None:
            # A log has no law to widen: its chance is learnt, and then any result may be false.
            rates = max(model.false_positive, 0.02), max(model.false_negative, 0.05)
            for wider in (
                model,
                replace(model, false_positive=rates[0], false_negative=min(rates[1], 0.99 - rates[0])),
            ):
                if isinstance(estimate := self._under(wider), LoggedBelief):
                    yield wider if estimate.fits else replace(wider, chance=estimate.chance)
                elif estimate is not None:
                    yield wider
            return
        rough = replace(model, law="rough")
        # With no weights and no scale given, nobody said that an edge takes 1.
        if rough != model and rough.scale is not None and (rough.weights, rough.scale) != ("none", 1):
            yield rough
        if replace(rough, scale=None) != model:
            yield replace(rough, scale=None)

    def fitting_model(self, noise: float | None) -> Model | None:
        """The first of a few changes to the model that fits. At that `noise`, some source is possible."""
        model, changes = self._model, []
        if self._network.contacts is None:
            wider = [wide for wide in (0.1, 0.2, 0.3, 0.5, 0.7, 1) if wide > max(model.noise, noise or 1)]
            changes = [replace(model, noise=wide) for wide in wider[: 2 * model.is_bounded]]
            changes += [replace(model, law="gamma"), replace(model, scale=None)]
        for changed in chain(changes, self._rougher()) if self.reaches_all else ():
            if changed != model and (estimate := self._under(changed)) is not None and estimate.fits:
                return changed
        return None

    @cached_property
    def _estimates(self) -> dict[Model, Estimate | None]:
        return {self._model: self._stated}

    def _under(self, model: Model) -> Estimate | None:
        if model not in self._estimates:
            evidence = self._evidence.under(model, model.delays(self._network))
            bounds = self._exact(evidence)
            self._estimates[model] = self._estimate(evidence, bounds) if bounds.possible.any() else None
        return self._estimates[model]

    def _estimate(self, evidence: Evidence, bounds: Bounds) -> Estimate:
        model, prior = evidence.model, self._prior * bounds.possible
        if evidence.network.contacts is not None:
            if not can_sample(evidence):
                return UnweighedBelief(evidence, prior)
            return LoggedBelief(evidence, Results.told(evidence, self.log), prior, self.seed, self._progress)
        if model.sources > 1 and (bounds.cover is not None or not model.is_decisive):
            return SeveralBelief(evidence, bounds, self._prior, self.seed, partial(self._of_one, evidence))
        if model.is_decisive and model.noise < 1e-3 and model.lag[0] == model.lag[1]:
            return SteadyBelief(evidence, bounds, prior)
        # A real spread over distances or flows follows no law that is known, unless one is stated.
        lawless = model.weights in SCALE_FREE and (LAWS[model.law].bounded or model.law == "rough")
        if lawless and evidence.dated.any():
            return PatternBelief(evidence, self._network, prior)
        return SimulatedBelief(evidence, Results.told(evidence, self.log), prior, self.seed, self._progress)

    def _of_one(self, whole: Evidence, seen: list[Observation]) -> "Belief":
        """The belief in the one source of a part of the cases."""
        evidence = Evidence(whole.network, replace(whole.model, sources=1)).extended(seen)
        bounds = self._exact(evidence)
        return Belief(self._network, evidence.model, seen, bounds, self._prior, self.seed, whole=self)

    @cached_property
    def cover(self) -> Cover:
        """The smallest sets of sources, however many. Where the model rules nothing out, paths decide."""
        if not self._model.rules_out:
            return self._cover_by_paths
        return self.bounds.cover or covering(self._evidence, self._prior > 0)

    @cached_property
    def undated(self) -> Evidence:
        """The cases alone, under a model that asks for nothing but a path to each."""
        cases = [Observation(seen.node, None, 0.0) for seen in self._evidence if seen.is_infected]
        return Evidence(self._evidence.network, Model(law="gamma", sources=self._model.sources)).extended(
            cases
        )

    @cached_property
    def _cover_by_paths(self) -> Cover:
        return covering(self.undated, self._prior > 0)

    @cached_property
    def reaches_all(self) -> bool:
        """Whether paths lead to all the cases from as many sources as the model allows."""
        model, network, cases = (
            self._model,
            self._evidence.network,
            self._evidence.nodes[self._evidence.infected],
        )
        if self._blank or model.false_positive or (model.rules_out and self.bounds.possible.any()):
            return True
        if not network.directed and self._prior.all():
            return len(set(network.components()[cases])) <= model.sources
        return (self._cover_by_paths.fewest or np.inf) <= model.sources

    @property
    def parts(self) -> list[Part]:
        """The introductions, where several sources are weighed."""
        alone = self._model.is_decisive and self.bounds.cover is None and self.bounds.possible.any()
        estimate = None if self._blank or self._model.sources == 1 or alone else self.estimate
        return estimate.parts if isinstance(estimate, SeveralBelief) else []

    @cached_property
    def probabilities(self) -> np.ndarray:
        """For each node. Those that only their names tell apart get the same."""
        if self._blank:
            return self._prior
        if self._network.contacts is not None:
            return self.estimate.probabilities
        classes = self._classes
        return (np.bincount(classes, self.estimate.probabilities) / np.bincount(classes))[classes]

    @cached_property
    def _classes(self) -> np.ndarray:
        evidence, network = self._evidence, self._evidence.network
        marks = np.zeros((5, len(network)))
        marks[0], marks[1] = self._prior, self.estimate.probabilities > 0
        marks[2:4, evidence.nodes] = evidence.shown.T + 1
        if self._model.tests_err:
            told = network.indices(seen.node for seen in self.log)
            np.add.at(
                marks[4],
                told,
                [hash((seen.earliest or 0.5, seen.latest or 0.5)) % 2**30 for seen in self.log],
            )
        return alike(network, marks)

    @cached_property
    def ranking(self) -> Ranking:
        if self._blank:
            return Ranking(self._network, self._prior, model=self._model)
        estimate, scores = self.estimate, self.probabilities
        cases = estimate.evidence.nodes[estimate.evidence.infected]
        nearness = -np.minimum(arrival_times(estimate.evidence.network.in_arcs, cases), 1e300) * (scores == 0)
        error = np.minimum(3 * estimate.blur * scores, 1)
        model = self._model if self.fits else estimate.evidence.model
        ranking = Ranking(self._network, scores, True, None, nearness, self.fits, model, error)
        if isinstance(estimate, UnweighedBelief):
            return replace(ranking, is_weighed=False)
        if not isinstance(estimate, SeveralBelief):
            return replace(ranking, start=self._start())
        parts = tuple(self._introduction(part) for part in sorted(estimate.parts, key=self._began))
        return replace(ranking, start=parts[0].ranking.start, sources=estimate.count, introductions=parts)

    def _began(self, part: Part) -> float:
        """When an introduction probably started, or else by when it had."""
        start, evidence = part.belief.ranking.start, self.estimate.evidence
        return start.probable if start else evidence.origin + float(evidence.latest[part.cases].min())

    def _introduction(self, part: Part) -> Introduction:
        evidence, ranking, shared = self.estimate.evidence, part.belief.ranking, []
        if self.bounds.cover is not None and self.bounds.possible.any():
            shared = np.setdiff1d(
                case_rows(evidence)[self.cover.cases_of(ranking.order[0])], part.cases
            ).tolist()
        cases = [
            [self._network.names[node] for node in evidence.nodes[rows]] for rows in (part.cases, shared)
        ]
        return Introduction(tuple(cases[0]), tuple(cases[1]), ranking)

    def _start(self) -> Start | None:
        estimate, evidence = self.estimate, self.estimate.evidence
        bounded_below = (evidence.earliest > -np.inf).any()
        if not bounded_below or (
            evidence.model.scale is None and len(set(evidence.middle[evidence.dated])) < 3
        ):
            return None
        sources = np.searchsorted(np.cumsum(self.probabilities), (np.arange(200) + 0.5) / 200)
        starts, opens, closes = estimate.starts(sources), *self._start_windows(sources)
        # Each source keeps its weight, whatever share of its starts is possible.
        inside = (opens[:, None] <= starts) & (starts <= closes[:, None])
        weights = (inside + 1e-6) / (inside + 1e-6).sum(axis=1, keepdims=True)
        starts = np.clip(starts, opens[:, None], closes[:, None])
        if (log := self._network.contacts) is not None:
            # A log says nothing of how long before it an undated source fell ill.
            begins = log.starts[0] - evidence.model.latent - evidence.origin
            undated = ~np.isin(sources, evidence.nodes[evidence.earliest > -np.inf])
            starts[undated[:, None] & (starts < begins)] = -np.inf
        times = np.quantile(starts.ravel(), [0.05, 0.5, 0.95], weights=weights.ravel(), method="inverted_cdf")
        return Start(*(evidence.origin + times).tolist())

    def beginnings(self, sources: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """As the estimate's, and within what is possible."""
        (starts, paces), (opens, closes) = self.estimate.beginnings(sources), self._start_windows(sources)
        return np.where(np.isfinite(starts), np.clip(starts, opens[:, None], closes[:, None]), np.nan), paces

    def _start_windows(self, sources: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The earliest and the latest start of each source, in the evidence's time; infinite for no bound."""
        evidence, bounds = self.estimate.evidence, self.bounds
        if self.fits and self._model.rules_out:
            closes = bounds.ceiling[sources] - evidence.slack
            return np.minimum(bounds.floor[sources] + evidence.slack, closes), closes
        closes = np.full(len(self._network), np.inf)
        # No source starts after a result that was said to be true: its own, or that of the one named.
        if (self._whole or self)._model.rules_out:
            closes[evidence.nodes] = evidence.latest - evidence.slack
        return np.full(len(sources), -np.inf), np.minimum(
            closes[sources], closes[self.probabilities.argmax()]
        )
