"""The online loop: a simulated epidemic answers a `Localizer`'s questions, and the search is scored."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

from engine.epidemic import Epidemic
from engine.errors import InputError
from engine.gains import GAINS
from engine.graph.network import Network
from engine.localizer import Localizer
from engine.observation import Observation
from engine.prior import Prior
from engine.settings import DEFAULT_GAIN, DEFAULT_NOISE, DEFAULT_RULE, check_count, check_delay, check_number

_WAITS_A_STRIDE = 64
"""With no node left to test, the wait between readings doubles after this many, so that the search ends."""


@dataclass(frozen=True)
class Step:
    """One moment of a search. Step 0 is detection."""

    index: int
    time: float
    sensor: Hashable | None
    """The node tested, if any was."""
    candidates: int
    infected: int
    observations: tuple[Observation, ...]
    """Every reading of this step, with those of sensors that are still healthy."""


@dataclass(frozen=True)
class Run:
    """A finished search, with the paper's metrics."""

    source: Hashable
    start: float
    node_count: int
    static_sensors: tuple[Hashable, ...]
    steps: tuple[Step, ...]
    candidates: set[Hashable]

    @property
    def dynamic_sensors(self) -> tuple[Hashable, ...]:
        return tuple(step.sensor for step in self.steps if step.sensor is not None)

    @property
    def cost(self) -> float:
        """All sensors, as a share of the nodes."""
        return (len(self.static_sensors) + len(self.dynamic_sensors)) / self.node_count

    @property
    def success(self) -> float:
        """The chance of naming the source by picking one of the final candidates."""
        return 1 / len(self.candidates) if self.source in self.candidates else 0.0

    @property
    def found(self) -> bool:
        return self.candidates == {self.source}

    @property
    def elapsed(self) -> float:
        """The time from the epidemic's start to the search's end."""
        return self.steps[-1].time - self.start

    @property
    def infected_fraction(self) -> float:
        return self.steps[-1].infected / self.node_count


class _Field:
    """The sensors out in an epidemic. Readings are all that passes from the epidemic to the search."""

    def __init__(self, search: Localizer, epidemic: Epidemic, sensors: Iterable[Hashable]) -> None:
        network = search.network
        if epidemic.network is not network and epidemic.network.names != network.names:
            raise InputError("The epidemic was simulated on another network.")
        self.search, self.epidemic = search, epidemic
        self.static = tuple(dict.fromkeys(sensors))
        if not self.static:
            raise InputError("At least one static sensor is needed to detect the epidemic.")
        self.detection = float(epidemic.time_array[[network.index(name) for name in self.static]].min())
        if self.detection == float("inf"):
            raise InputError(f"The epidemic from {epidemic.source!r} never reaches a static sensor.")
        self.waiting = list(self.static)
        self.steps: list[Step] = []
        self.record(self.detection, None, self.read(self.detection))

    def read(self, now: float, new: Hashable | None = None, again: bool = True) -> list[Observation]:
        """Tell the search what a `new` sensor says and, if `again`, what the healthy ones say by now."""
        due, resting = (self.waiting, []) if again else ([], self.waiting)
        readings = [self.epidemic.observe(name, now) for name in (due if new is None else [*due, new])]
        self.waiting = resting + [seen.node for seen in readings if not seen.is_infected]
        self.search.tell(*readings)
        return readings

    def may_change(self) -> bool:
        times, network = self.epidemic.time_array, self.search.network
        return any(times[network.index(name)] < float("inf") for name in self.waiting)

    def record(self, now: float, sensor: Hashable | None, readings: list[Observation]) -> None:
        counts = self.search.candidate_count, self.epidemic.infected_count(now)
        self.steps.append(Step(len(self.steps), now, sensor, *counts, tuple(readings)))

    def result(self) -> Run:
        epidemic, search = self.epidemic, self.search
        size = len(search.network)
        return Run(epidemic.source, epidemic.start, size, self.static, tuple(self.steps), search.candidates)


def localize(
    network: Network,
    epidemic: Epidemic,
    sensors: Iterable[Hashable],
    noise: float = DEFAULT_NOISE,
    rule: str = DEFAULT_RULE,
    gain: str = DEFAULT_GAIN,
    delay: float | None = None,
    budget: int | None = None,
    seed: int = 0,
    prior: Prior = None,
    tolerance: float = 1.0,
    read_first: bool | None = None,
) -> Run:
    """Search for the source of `epidemic`, from the moment that one of the static `sensors` is infected.

    One node is tested every `delay` (by default one time unit), until one candidate is left or `budget`
    tests are spent. `read_first` overrides whether the sensors are read before the gain chooses.

    >>> from engine import spread
    >>> ring = Network.from_edges([(n, (n + 1) % 12) for n in range(12)])
    >>> localize(ring, spread(ring, source=4), sensors=[0]).candidates
    {4}
    """
    search = Localizer(network, noise, rule, gain, seed, prior, tolerance)
    delay = network.time_unit if delay is None else check_delay(delay)
    tests_left = float("inf") if budget is None else check_count(budget, "The budget")
    read_first = GAINS[gain].reads_first if read_first is None else read_first
    field = _Field(search, epidemic, sensors)
    ticks = waits = 0
    while search.candidate_count > 1 and tests_left > 0:
        ticks += 2 ** (waits // _WAITS_A_STRIDE)
        now = field.detection + ticks * delay
        readings = field.read(now) if read_first else []
        sensor = search.ask(now, exclude=field.waiting, delay=delay)
        readings += field.read(now, sensor, again=not read_first)
        field.record(now, sensor, readings)
        if sensor is not None:
            tests_left -= 1
        elif field.may_change() or (not read_first and readings and waits == 0):
            waits += 1
        else:
            break
    return field.result()


def all_static(
    network: Network,
    epidemic: Epidemic,
    sensors: Iterable[Hashable],
    noise: float = DEFAULT_NOISE,
    rule: str = DEFAULT_RULE,
    until: float | None = None,
    tolerance: float = 1.0,
    prior: Prior = None,
) -> Run:
    """The paper's AllStatic baseline: no tests, and the sensors read at detection or `until` a later time."""
    field = _Field(Localizer(network, noise, rule, prior=prior, tolerance=tolerance), epidemic, sensors)
    if until is not None and check_number(until, "The time to wait until") > field.detection:
        field.record(until, None, field.read(until))
    return field.result()
