"""A finished search, unfolded step by step."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from engine import Epidemic, Localizer, Network, Step

_FOCUS_CANDIDATES = 200


@dataclass(frozen=True)
class Frame:
    time: float  # since the outbreak started
    sensor: Any  # the node tested at this step, if any
    candidates: frozenset[Any]  # in a search by probability, the shortlist
    leader: tuple[Any, float] | None = None  # in such a search, the most probable node and its probability
    positive: bool | None = None  # what the test said, if that may differ from the truth


@dataclass(frozen=True, eq=False)
class Replay:
    network: Network
    source: Any
    static_sensors: tuple[Any, ...]
    infection_times: np.ndarray  # by node index, since the outbreak started
    frames: tuple[Frame, ...]
    later_sources: tuple[Any, ...] = ()

    @property
    def sources(self) -> tuple[Any, ...]:
        return (self.source, *self.later_sources)

    def infected(self, step: int) -> np.ndarray:
        """Whether each node is infected at this step."""
        return self.infection_times <= self.frames[step].time

    def dynamic_sensors(self, step: int) -> list[Any]:
        return [frame.sensor for frame in self.frames[: step + 1] if frame.sensor is not None]

    def focus(self) -> list[Any]:
        """The nodes that a drawing should hold, the most telling first."""
        index = self.network.index
        alarm = min(self.static_sensors, key=lambda name: self.infection_times[index(name)])
        survivors: dict[Any, None] = {}
        for frame in reversed(self.frames):
            if len(survivors) < _FOCUS_CANDIDATES:
                survivors.update(dict.fromkeys(sorted(frame.candidates, key=index)))
        tested = self.dynamic_sensors(len(self.frames) - 1)
        return [*self.sources, alarm, *tested, *islice(survivors, _FOCUS_CANDIDATES)]

    def narrate(self, step: int) -> str:
        """What happened at a step, in a sentence or two."""
        frame = self.frames[step]
        left = len(frame.candidates)
        if step == 0:
            event = "The static sensors raise the alarm."
        elif frame.sensor is None:
            event = "Time passes, and the sensors in place are read again."
        elif frame.positive is not None:
            truly = self.infected(step)[self.network.index(frame.sensor)]
            event = f"Node {frame.sensor} tests {'infected' if frame.positive else 'healthy'}"
            event += "." if frame.positive == truly else f", though it is {'' if truly else 'not '}infected."
        else:
            state = "infected" if self.infected(step)[self.network.index(frame.sensor)] else "still healthy"
            event = f"Node {frame.sensor} is tested: it is {state}."
        if self.later_sources:
            held = len(frame.candidates.intersection(self.sources))
            which = "on the shortlist" if frame.leader else "in the smallest sets of sources that fit"
            return f"{event} Nodes {which}: {left:,}, with {held} of the {len(self.sources)} true sources."
        if frame.leader:
            name, probability = frame.leader
            truth = "on" if self.source in frame.candidates else "not on"
            verdict = "it is the source" if name == self.source else f"the source is {truth} the shortlist"
            return f"{event} Node {name} leads with {probability:.0%}, and {verdict}."
        if self.source not in frame.candidates:
            return (
                f"{event} The true source has been ruled out: the epidemic did not keep to what was assumed."
            )
        if left == 1:
            return f"{event} Only node {self.source} fits all the readings, and it is the source."
        if step == 0:
            return f"{event} {left:,} of the {len(self.network):,} nodes could be the source."
        dropped = len(self.frames[step - 1].candidates) - left
        how_many = f"{dropped:,}" if dropped else "none"
        return f"{event} This step rules out {how_many} of the candidates, leaving {left:,}."


def replay_search(
    network: Network,
    epidemic: Epidemic,
    static_sensors: Sequence[Any],
    steps: Sequence[Step],
    search: Localizer,
) -> Replay:
    """Tell a fresh `search` each step's readings, to recover the nodes that a step only counts."""
    frames = []
    for step in steps:
        search.tell(*step.observations)
        nodes, leader, positive = frozenset(search.candidates), None, None
        if search.confidence is not None:
            ranking = search.ranking()
            nodes, leader = frozenset(ranking.credible_set()), ranking.top(1)[0]
        if epidemic.model.tests_err or epidemic.shown_array is not None:
            positive = any(seen.is_infected for seen in step.observations if seen.node == step.sensor)
        frames.append(Frame(step.time - epidemic.start, step.sensor, nodes, leader, positive))
    times = epidemic.time_array - epidemic.start
    return Replay(
        network, epidemic.source, tuple(static_sensors), times, tuple(frames), epidemic.later_sources
    )
