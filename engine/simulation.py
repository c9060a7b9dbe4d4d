"""The online loop: a simulated epidemic answers a `Localizer`'s questions, and the search is scored."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field

import numpy as np

from engine.epidemic import Epidemic
from engine.errors import InputError
from engine.gains import GAINS
from engine.graph.network import Network
from engine.localizer import Localizer
from engine.model import Model, settle_model
from engine.observation import Observation
from engine.prior import Prior
from engine.probable.ranking import shortlist_size
from engine.settings import DEFAULT_GAIN, DEFAULT_RULE, check_count, check_delay, check_number, random_stream

_WAITS_A_STRIDE = 64
"""With no node left to test, the wait between readings doubles after this many, so that the search ends."""


@dataclass(frozen=True)
class Step:
    """One moment of a simulated search.

    Attributes
    ----------
    index, time
        Step 0 is detection.
    sensor
        The node tested, if any was.
    candidates, infected
        How many nodes can still be the source, and how many are infected.
    observations
        Every reading of this step, with those of sensors that are still healthy.
    entropy, shortlist
        Of the probabilities, in bits; and how many nodes it takes to hold 90% of them.

    Examples
    --------
    >>> from engine import spread
    >>> path = Network.from_edges([("a", "b"), ("b", "c")])
    >>> step = localize(path, spread(path, source="c"), sensors=["a"]).steps[0]
    >>> step.sensor, step.candidates, step.shortlist
    (None, 3, 3)
    """

    index: int
    time: float
    sensor: Hashable | None
    candidates: int
    infected: int
    observations: tuple[Observation, ...]
    entropy: float = field(default=0.0, compare=False)
    shortlist: int = field(default=0, compare=False)


@dataclass(frozen=True)
class Run:
    """A finished search, with the paper's metrics (section 4.1). `localize` and `all_static` make one.

    The paper's search, with no `confidence`, works out no probabilities: its candidates count by their prior.

    Attributes
    ----------
    source, start, node_count
        Of the epidemic.
    static_sensors, steps
        What was read.
    candidates
        The nodes that were still possible at the end.
    leader, probability
        The node that the search names, and how sure it is. With no candidate, the paper's search names none.
    covered
        Whether the last shortlist holds the source.
    later_sources, later_leaders
        With several sources, the other true ones and the others that the search names. `probability` is then
        that of the whole set, and `right`, `covered` and `found` ask for every source.

    Examples
    --------
    >>> from engine import spread
    >>> path = Network.from_edges([("a", "b"), ("b", "c")])
    >>> run = localize(path, spread(path, source="c"), sensors=["a"])
    >>> run.leader, run.probability, run.right
    ('c', 1.0, True)
    """

    source: Hashable
    start: float
    node_count: int
    static_sensors: tuple[Hashable, ...]
    steps: tuple[Step, ...]
    candidates: set[Hashable]
    leader: Hashable | None = None
    probability: float = 0.0
    covered: bool = False
    later_sources: tuple[Hashable, ...] = ()
    later_leaders: tuple[Hashable, ...] = ()

    @property
    def right(self) -> bool:
        """Whether the leader is the source."""
        return {self.leader, *self.later_leaders} == {self.source, *self.later_sources}

    @property
    def shortlist(self) -> int:
        """The size of the last shortlist."""
        return self.steps[-1].shortlist

    @property
    def dynamic_sensors(self) -> tuple[Hashable, ...]:
        """The nodes tested, in order."""
        return tuple(step.sensor for step in self.steps if step.sensor is not None)

    @property
    def cost(self) -> float:
        """All sensors, as a share of the nodes."""
        return (len(self.static_sensors) + len(self.dynamic_sensors)) / self.node_count

    @property
    def success(self) -> float:
        """The chance of naming a source by picking one of the final candidates."""
        hits = len(self.candidates & {self.source, *self.later_sources})
        return hits / max(len(self.candidates), 1 + len(self.later_sources))

    @property
    def found(self) -> bool:
        """Whether the source is the only candidate."""
        return self.candidates == {self.source, *self.later_sources}

    @property
    def elapsed(self) -> float:
        """The time from the epidemic's start to the search's end."""
        return self.steps[-1].time - self.start

    @property
    def infected_fraction(self) -> float:
        """The share of the nodes that were infected by the search's end."""
        return self.steps[-1].infected / self.node_count


class _Field:
    """The sensors out in an epidemic. Readings are all that passes from the epidemic to the search."""

    def __init__(self, search: Localizer, epidemic: Epidemic, sensors: Iterable[Hashable]) -> None:
        network = search.network
        if epidemic.network is not network and epidemic.network.names != network.names:
            raise InputError("The epidemic was simulated on another network.")
        self.search, self.epidemic, search.as_told = search, epidemic, True
        self.static = tuple(network.names[node] for node in dict.fromkeys(network.indices(sensors)))
        if not self.static:
            raise InputError("At least one static sensor is needed to detect the epidemic.")
        shown = [time for time in map(epidemic.shows, self.static) if time < np.inf]
        # A further source cannot be found before it leaves a trace, so then all the sensors are waited for.
        self.detection = (min if len(epidemic.sources) == 1 else max)(shown, default=np.inf)
        if self.detection == float("inf"):
            raise InputError(f"The epidemic from {epidemic.source!r} never reaches a static sensor.")
        self.waiting = list(self.static)
        self.last_healthy: dict[Hashable, float] = {}
        self.steps: list[Step] = []
        self.record(self.detection, None, self.read(self.detection))

    def read(self, now: float, new: Hashable | None = None, again: bool = True) -> list[Observation]:
        """Tell the search what a `new` sensor says and, if `again`, what the healthy ones say by now."""
        due, resting = (self.waiting, []) if again else ([], self.waiting)
        readings = [self.observe(name, now) for name in (due if new is None else [*due, new])]
        self.waiting = resting + [seen.node for seen in readings if not seen.is_infected]
        self.last_healthy |= {seen.node: now for seen in readings if not seen.is_infected}
        self.search.tell(*readings)
        return readings

    def observe(self, name: Hashable, now: float) -> Observation:
        # The alarm goes off the moment that a sensor shows a case, so that time is known whatever tests tell.
        if now == self.detection == self.epidemic.shows(name):
            return Observation.infected(name, at=now)
        seen, healthy = self.epidemic.observe(name, now), self.last_healthy.get(name, -np.inf)
        # A search that takes every result for true hears of a missed case as one that has fallen ill since.
        missed = seen.latest is not None and seen.latest <= healthy and not self.search.model.tests_err
        return Observation(name, healthy, now) if missed else seen

    def has_news(self, now: float) -> bool:
        return any(self.observe(name, now).is_infected for name in self.waiting)

    def may_change(self) -> bool:
        return any(self.epidemic.shows(name) < np.inf for name in self.waiting)

    def belief(self) -> tuple[np.ndarray, np.ndarray]:
        """The nodes that may be the source, and their probabilities."""
        search = self.search
        if search.confidence is None and search.model.is_papers and search.model.sources == 1:
            chances = search.prior[nodes := search.candidate_indices]
            return nodes, chances / chances.sum()
        chances = search.ranking().scores
        return np.flatnonzero(chances), chances[chances > 0]

    def record(self, now: float, sensor: Hashable | None, readings: list[Observation]) -> None:
        counts, chances = (self.search.candidate_count, self.epidemic.infected_count(now)), self.belief()[1]
        doubt = 0.0, len(chances)
        if len(chances) > 1:
            doubt = abs(float(chances @ np.log2(chances))), shortlist_size(np.sort(chances)[::-1])
        self.steps.append(Step(len(self.steps), now, sensor, *counts, tuple(readings), *doubt))

    def result(self) -> Run:
        epidemic, search, (nodes, chances) = self.epidemic, self.search, self.belief()
        names, count = search.network.names, self.steps[-1].shortlist
        ties = random_stream(search.seed, "leader").random(len(nodes)) if len(nodes) > 1 else chances
        shortlist = [names[node] for node in nodes[np.lexsort((ties, -chances))[:count]]]
        leaders, sure = shortlist[:1], float(chances.max(initial=0))
        if search.model.sources > 1 and (parts := search.ranking().introductions):
            leaders = [part.ranking.top(1)[0][0] for part in parts]
            if search.model.is_decisive and (sets := search.explanations(1)):
                leaders = sorted(sets[0], key=search.network.index)
            sure = float(np.prod([search.ranking().chance(name) for name in leaders]))
        covered = set(epidemic.sources) <= set(shortlist)
        named = next(iter(leaders), None), sure, covered, epidemic.later_sources, tuple(leaders[1:])
        return Run(
            epidemic.source,
            epidemic.start,
            len(names),
            self.static,
            tuple(self.steps),
            search.candidates,
            *named,
        )


def localize(
    network: Network,
    epidemic: Epidemic,
    sensors: Iterable[Hashable],
    noise: float | None = None,
    rule: str = DEFAULT_RULE,
    gain: str = DEFAULT_GAIN,
    delay: float | None = None,
    budget: int | None = None,
    seed: int = 0,
    prior: Prior = None,
    tolerance: float = 1.0,
    read_first: bool | None = None,
    *,
    model: Model | None = None,
    confidence: float | None = None,
) -> Run:
    """Search for the source of a simulated epidemic (Spinelli, Celis and Thiran, 2017, Algorithm 1).

    The search begins when one of the static sensors shows a case, and ends when it is settled. With
    several sources, it begins when the last of them does.

    Parameters
    ----------
    network, model, confidence, rule, gain, seed, prior, tolerance
        As for `Localizer`. The epidemic may follow another model than the search assumes.
    epidemic
        Which answers the tests.
    sensors
        The static sensors' names.
    noise
        Short for `Model(noise=…, weights="delay")`.
    delay
        The time from one test to the next; by default the usual delay of an edge.
    budget
        The most tests to spend. Where tests err, a search need never end, so the default is one a node.
    read_first
        Overrides whether the sensors are read before the gain chooses.

    Returns
    -------
    Run

    Examples
    --------
    >>> from engine import spread
    >>> ring = Network.from_edges([(n, (n + 1) % 12) for n in range(12)])
    >>> localize(ring, spread(ring, source=4), sensors=[0]).candidates
    {4}
    """
    model = settle_model(model, noise=noise, weights=None if model else "delay")
    search = Localizer(network, None, rule, gain, seed, prior, tolerance, model=model, confidence=confidence)
    delay = search.evidence.network.time_unit if delay is None else check_delay(delay)
    tests_left = len(network) if model.tests_err else np.inf
    tests_left = tests_left if budget is None else check_count(budget, "The budget")
    read_first = GAINS[gain].reads_first if read_first is None else read_first
    sensing = _Field(search, epidemic, sensors)
    ticks = waits = 0
    while not search.settled and tests_left > 0:
        ticks += 2 ** (waits // _WAITS_A_STRIDE)
        now = sensing.detection + ticks * delay
        # A log's belief is sampled afresh after each reading, which only a new case is worth.
        early = read_first and (network.contacts is None or sensing.has_news(now))
        readings = sensing.read(now) if early else []
        sensor = search.ask(now, exclude=sensing.waiting, delay=delay)
        readings += sensing.read(now, sensor, again=not early)
        sensing.record(now, sensor, readings)
        if sensor is not None:
            tests_left -= 1
        elif sensing.may_change() or (not early and readings and waits == 0):
            waits += 1
        else:
            break
    return sensing.result()


def all_static(
    network: Network,
    epidemic: Epidemic,
    sensors: Iterable[Hashable],
    noise: float | None = None,
    rule: str = DEFAULT_RULE,
    until: float | None = None,
    tolerance: float = 1.0,
    prior: Prior = None,
    *,
    model: Model | None = None,
    confidence: float | None = None,
    seed: int = 0,
) -> Run:
    """The paper's AllStatic baseline (section 4.1): the static sensors alone, and no tests.

    Parameters
    ----------
    network, epidemic, sensors, noise, rule, tolerance, prior, model, seed
        As for `localize`.
    confidence
        It stops nothing, but with one, a search in the paper's world names its leader by probabilities too.
    until
        The time at which the sensors are read; by default that of detection.

    Returns
    -------
    Run

    Examples
    --------
    >>> from engine import spread
    >>> path = Network.from_edges([("a", "b"), ("b", "c")])
    >>> all_static(path, spread(path, source="b", start=0), sensors=["a", "c"], until=5).candidates
    {'b'}
    """
    model = settle_model(model, noise=noise, weights=None if model else "delay")
    search = Localizer(
        network, rule=rule, seed=seed, prior=prior, tolerance=tolerance, model=model, confidence=confidence
    )
    sensing = _Field(search, epidemic, sensors)
    if until is not None and check_number(until, "The time to wait until") > sensing.detection:
        sensing.record(until, None, sensing.read(until))
    return sensing.result()
