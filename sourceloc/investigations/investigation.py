"""An investigation: a user's network, settings and results."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any

from engine import LAWS, Model, Network, Observation
from engine.graph.lengths import SCALE_FREE


@dataclass(frozen=True)
class Entry:
    """One typed result or one file of them. The schema's comments explain the fields."""

    number: int
    notes: tuple[str, ...]
    dates: bool | None
    zone_minutes: float | None
    now: float | None
    now_end: float | None
    recorded: datetime
    observations: tuple[Observation, ...]


@dataclass(frozen=True)
class Investigation:
    """All that a user has said about one outbreak. The `revision` is empty until it is stored."""

    name: str
    network_name: str
    network: Network
    model: Model = field(default_factory=Model)
    """As the user stated it. Where it names no kind of weight, it is given the network's."""
    confidence: float | None = None
    unit: str = "days"
    resolution: float | None = None
    date_format: str | None = None
    notes: tuple[str, ...] = ()
    entries: tuple[Entry, ...] = ()
    prior: Mapping[Any, float] | None = None
    untestable: tuple[Any, ...] = ()
    sensors: tuple[Any, ...] = ()
    curve: tuple[tuple[int, int], ...] = ()
    """Pairs of a number of results and the number of candidates that they leave."""
    revision: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "model", self.model.on(self.network))

    @property
    def assumed(self) -> Model:
        """The model that answers come from."""
        # Real spreads jump and are reported late, so no bounded law holds over distances or flows.
        lawless = self.model.weights in SCALE_FREE and LAWS[self.model.law].bounded
        return replace(self.model, law="rough") if lawless else self.model

    @property
    def observations(self) -> list[Observation]:
        return [seen for entry in self.entries for seen in entry.observations]
