"""One simulated epidemic, in double precision, which can answer tests."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from engine.errors import InputError
from engine.evidence import rounding_slack
from engine.graph.contacts import Contacts, Windows
from engine.graph.network import Network
from engine.graph.paths import arrival_times
from engine.model import Model, reported, settle_model
from engine.observation import Observation
from engine.prior import Prior, prior_array
from engine.settings import check_number, random_stream


@dataclass(frozen=True, eq=False)
class Epidemic:
    """When each node is infected, and what a test of it says. `spread` makes one.

    Attributes
    ----------
    source, start
        Where and when it began: the first place, if there are several `sources`.
    time_array
        Each node's infection time, in the network's order; infinite for never.
    model, seed
        How its tests answer, and what fixes those that err.
    shown_array
        When each infection shows, if that is not at once.

    Examples
    --------
    >>> epidemic = spread(Network.from_edges([("a", "b")]), noise=0, source="a", start=0)
    >>> print(epidemic.observe("b", now=0.5), epidemic.observe("b", now=2), sep="; ")
    b was healthy at 0.5; b was infected at 1
    """

    network: Network = field(repr=False)
    source: Hashable
    start: float
    time_array: np.ndarray = field(repr=False)
    model: Model = field(default=Model(), repr=False)
    seed: int = field(default=0, repr=False)
    shown_array: np.ndarray | None = field(default=None, repr=False)
    later_sources: tuple[Hashable, ...] = field(default=(), repr=False)

    @property
    def sources(self) -> tuple[Hashable, ...]:
        """Every node at which it began."""
        return (self.source, *self.later_sources)

    @cached_property
    def times(self) -> dict[Hashable, float]:
        """The infection time of every node, by name."""
        return dict(zip(self.network.names, self.time_array.tolist(), strict=True))

    @cached_property
    def _margin(self) -> float:
        # A time within rounding of now counts as now, so that "healthy" is never an accident of rounding.
        end = float(self.time_array[self.time_array < np.inf].max())
        delays = self.model.delays(self.network)
        return 8 * rounding_slack(delays, max(abs(self.start), abs(end)), end - self.start)

    def shows(self, node: Hashable) -> float:
        """The time from which a sound test of `node` is positive; infinite for never."""
        times = self.time_array if self.shown_array is None else self.shown_array
        return float(times[self.network.index(node)])

    def observe(self, node: Hashable, now: float) -> Observation:
        """What a test of `node` says at time `now`. Tests at different times err independently."""
        time, model = self.shows(node), self.model
        positive = time <= now + self._margin
        if model.tests_err:
            moment = int(np.float64(now).view(np.uint64))
            rng = random_stream(self.seed, "test", self.network.index(node), moment)
            if rng.random() < (model.false_negative if positive else model.false_positive):
                positive, time = not positive, now - rng.random() * max(now - self.start, 0)
        if not positive:
            return Observation(node, now, None)
        return (
            Observation(node, time, time)
            if model.answers == "time"
            else Observation(node, None, max(now, time))
        )

    def infected_count(self, now: float) -> int:
        """How many nodes are infected by `now`, whether that shows or not."""
        return int(np.count_nonzero(self.time_array <= now + self._margin))


def spread(
    network: Network,
    noise: float | None = None,
    seed: int = 0,
    source: Hashable | None = None,
    start: float | None = None,
    law: str | None = None,
    prior: Prior = None,
    *,
    model: Model | None = None,
) -> Epidemic:
    """Simulate an epidemic (Spinelli, Celis and Thiran, "Back to the Source", 2017, section 2.1).

    Parameters
    ----------
    network
        Where it spreads.
    model
        How it spreads and shows. If the model leaves the scale unknown, one is drawn from 0.1 to 10.
    noise, law
        Short for `Model(noise=…, law=…, weights="delay")`.
    seed
        One seed gives the same source and start under every model.
    source, start
        Where and when it begins. Unless given, the source is drawn from the `prior` and the start at random.
        Further sources are drawn likewise, and start within one time unit. A contact log's source is
        infectious from the log's first contact.
    prior
        Weights by node name; a node that is left out has none. By default all nodes are alike.

    Returns
    -------
    Epidemic

    Examples
    --------
    >>> network = Network.from_edges([("a", "b", 1), ("b", "c", 1), ("a", "c", 10)])
    >>> spread(network, model=Model(noise=0, scale=2), source="a", start=0).times
    {'a': 0.0, 'b': 2.0, 'c': 4.0}
    """
    model = settle_model(model, noise=noise, law=law, weights=None if model else "delay").on(network)
    delays, chances, rng = model.delays(network), prior_array(network, prior), random_stream(seed, "epidemic")
    drawn = int(rng.choice(len(network), p=chances))
    # A binary fraction adds to whole weights without rounding.
    moment = float(rng.integers(100 * 2**20)) / 2**20 * network.time_unit
    origin = drawn if source is None else network.index(source)
    stated, start = start is not None, moment if start is None else check_number(start, "The start time")
    pace = 1.0 if model.scale else 10 ** rng.uniform(-1, 1)
    origins, waits = [origin], np.zeros(model.sources)
    if model.sources > 1:
        chances[origin] = 0
        if np.count_nonzero(chances) < model.sources - 1:
            raise InputError(f"There are fewer nodes that can be a source than the {model.sources} sources.")
        origins += rng.choice(len(network), model.sources - 1, False, chances / chances.sum()).tolist()
        waits[1:] = pace * delays.time_unit * rng.random(model.sources - 1)
    if network.contacts is None:
        factors, pauses = model.draw(rng, delays.edge_count)
        taken = pace * (delays.weights * factors + (pauses * delays.time_unit if len(pauses) else 0))
        elapsed = arrival_times(delays.out_arcs._replace(weight=taken[delays.out_arcs.edge]), origins, waits)
        times = start + elapsed
    else:
        start = start if stated else float(network.contacts.starts[0]) - model.latent
        times = _along_contacts(network.contacts, model, origin, start, rng)
        elapsed = times - start
    shown = None
    if any(model.lag) or model.law == "rough":
        shown = start + reported(elapsed, *model.draw_reports(rng, elapsed.shape), pace * delays.time_unit)
    first, *later = (network.names[node] for node in origins)
    return Epidemic(network, first, start, times, model, seed, shown, tuple(later))


def _along_contacts(
    contacts: Contacts, model: Model, source: int, start: float, rng: np.random.Generator
) -> np.ndarray:
    """A contact transmits at a moment drawn from its duration, if its giver is infectious then."""
    log = contacts.one_way()
    moments, rows = rng.uniform(log.starts, log.ends), np.flatnonzero(rng.random(len(log)) < model.chance)
    always = Windows(
        np.full(log.size, -np.inf),
        np.full(log.size, np.inf),
        model.latent,
        4 * math.ulp(abs(start) + model.latent),
    )
    return log.at(moments, rows[np.argsort(moments[rows])]).earliest([source], start, always)[0]
