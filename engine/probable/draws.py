"""Simulated times between possible sources and observed nodes, as many as the network's size affords."""

import numpy as np

from engine.graph.network import Network
from engine.lanes import LANES
from engine.laws import LAWS
from engine.model import Model, reported
from engine.settings import Progress, random_stream
from engine.simulator import affordable_passes, transmission, travel_times
from engine.threads import side_by_side

_STEADY = 32
"""The number of draws is the same for up to this many observed nodes, so that a search can reuse them."""


class Draws:
    """One pass gives `LANES` draws: backward from an observed node to every source, or the reverse."""

    def __init__(self, network: Network, model: Model, seed: int, progress: Progress | None = None) -> None:
        self._network, self._model, self._seed, self._progress = network, model, seed, progress
        self._law = transmission(model)
        self.passes = affordable_passes(network, self._law)

    def batches(self, searches: int) -> int:
        """How many passes each of so many `searches` gets: a power of two."""
        share = self.passes / max(searches, min(_STEADY, len(self._network)))
        return 2 ** int(np.clip(np.log2(share), 1, 8))

    def are_kept(self, searches: int, batches: int) -> bool:
        """Whether the network's cache holds so many draws."""
        return searches * batches * len(self._network) * LANES * 4 <= self._network.draws.capacity

    def elapsed(
        self,
        sources: np.ndarray,
        nodes: np.ndarray,
        forward: bool,
        batches: int,
        count: int | None = None,
        skipped: int = 0,
    ) -> np.ndarray:
        """The time from each source to each node in the first `count` draws, as [source, node, draw]."""
        network, count, cache = self._network, count or batches * LANES, self._network.draws
        times = np.empty((len(sources), len(nodes), count), np.float32)
        roots, ends, rows = (sources, nodes, times) if forward else (nodes, sources, times.swapaxes(0, 1))

        def fill(at: int) -> None:
            found = travel_times(
                network, self._law, int(roots[at]), cache, forward, batches, self._seed, skipped
            )
            rows[at] = found[ends, :count]

        for done, _ in enumerate(side_by_side(fill, range(len(roots))), 1):
            if self._progress:
                self._progress(done, len(roots))
        return times

    def shown(self, elapsed: np.ndarray, pace: float) -> np.ndarray:
        """When those infections would show, if a time of 1 in the draws is `pace` in the evidence."""
        model = self._model
        if not any(model.lag) and not LAWS[model.law].misses:
            return elapsed
        lags, misses = model.draw_reports(random_stream(self._seed, "reports"), elapsed.shape[1:])
        lags = np.minimum(lags / pace, 1e30).astype(np.float32)
        return reported(elapsed, lags, misses.astype(np.float32), self._network.time_unit)
