"""Simulated epidemics: one source, an unknown start, and a random delay on every edge."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from engine.evidence import rounding_slack
from engine.graph.network import Network
from engine.graph.paths import arrival_times
from engine.laws import DEFAULT_LAW, LAWS
from engine.observation import Observation
from engine.prior import Prior, prior_array
from engine.settings import DEFAULT_NOISE, check_noise, check_number, choose, random_stream


@dataclass(frozen=True, eq=False)
class Epidemic:
    """When each node is infected. `time_array` is in the network's order, and infinite for never."""

    network: Network = field(repr=False)
    source: Hashable
    start: float
    time_array: np.ndarray = field(repr=False)

    @cached_property
    def times(self) -> dict[Hashable, float]:
        """The infection time of every node, by name."""
        return dict(zip(self.network.names, self.time_array.tolist(), strict=True))

    @cached_property
    def _margin(self) -> float:
        # A time within rounding of now counts as now, so that "healthy" is never an accident of rounding.
        end = float(self.time_array[self.time_array < np.inf].max())
        return 8 * rounding_slack(self.network, max(abs(self.start), abs(end)), end - self.start)

    def observe(self, node: Hashable, now: float) -> Observation:
        """What a sensor on `node` says at time `now`."""
        time = float(self.time_array[self.network.index(node)])
        return Observation(node, time, time) if time <= now + self._margin else Observation(node, now, None)

    def infected_count(self, now: float) -> int:
        return int(np.count_nonzero(self.time_array <= now + self._margin))


def spread(
    network: Network,
    noise: float = DEFAULT_NOISE,
    seed: int = 0,
    source: Hashable | None = None,
    start: float | None = None,
    law: str = DEFAULT_LAW,
    prior: Prior = None,
) -> Epidemic:
    """Simulate an epidemic. Unless given, the source is drawn from the prior and the start at random.

    One seed gives the same source and start at every noise and under every law.

    >>> network = Network.from_edges([("a", "b", 1), ("b", "c", 1), ("a", "c", 10)])
    >>> spread(network, noise=0, source="a", start=0).times
    {'a': 0.0, 'b': 1.0, 'c': 2.0}
    """
    draw, noise = choose(LAWS, law, "delay law"), check_noise(noise)
    chances, rng = prior_array(network, prior), random_stream(seed, "epidemic")
    drawn = int(rng.choice(len(network), p=chances))
    # A binary fraction adds to whole weights without rounding.
    moment = float(rng.integers(100 * 2**20)) / 2**20 * network.time_unit
    origin = drawn if source is None else network.index(source)
    start = moment if start is None else check_number(start, "The start time")
    arcs = network.out_arcs
    delays = network.weights * draw(rng, network.edge_count, noise)
    times = start + arrival_times(arcs._replace(weight=delays[arcs.edge]), [origin])
    return Epidemic(network, network.names[origin], start, times)
