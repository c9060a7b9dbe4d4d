"""What the readers return: plain collections that also say how they were read."""

from collections.abc import Iterable
from typing import Any

from datasets.cases.clock import Clock
from datasets.reading import Reading
from engine.observation import Observation


class _Accounted:
    reading: Reading

    @property
    def notices(self) -> tuple[str, ...]:
        return self.reading.notices


class Observations(_Accounted, list[Observation]):
    """A list of observations, to pass to `Localizer.tell`.

    Attributes:
        clock: The scale that their times are on.
        now: The present, on that scale.
        reading, notices: What was understood from the file.

    >>> from datasets import read_observations
    >>> from engine import Network
    >>> cases = read_observations(b"a,2\\nb,3.5\\n", Network.from_edges([("a", "b")]))
    >>> len(cases), cases.now
    (2, 3.5)
    """

    def __init__(self, observations: Iterable[Observation], clock: Clock, reading: Reading) -> None:
        super().__init__(observations)
        self.clock, self.reading = clock, reading

    @property
    def now(self) -> float | None:
        return self.clock.now


class Nodes(_Accounted, list[Any]):
    """A list of node names, spelled as the network spells them.

    Attributes:
        reading, notices: What was understood from the file or the typed names.

    >>> from datasets import match_nodes
    >>> from engine import Network
    >>> match_nodes(Network.from_edges([("a", "b")]), ["A"]).notices
    ("Matched 'A' to 'a'.",)
    """

    def __init__(self, nodes: Iterable[Any], reading: Reading) -> None:
        super().__init__(nodes)
        self.reading = reading


class Prior(_Accounted, dict[Any, float]):
    """A dictionary of weights by node, to pass as a search's `prior`.

    Attributes:
        reading, notices: What was understood from the file.

    >>> from datasets import read_prior
    >>> from engine import Network
    >>> read_prior(b"a,3\\n", Network.from_edges([("a", "b")])).notices
    ('The prior leaves out 1 node, which cannot be the source.',)
    """

    def __init__(self, weights: dict[Any, float], reading: Reading) -> None:
        super().__init__(weights)
        self.reading = reading
