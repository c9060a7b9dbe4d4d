"""What a sensor says: an interval for one node's infection time."""

from collections.abc import Hashable
from dataclasses import dataclass, field

from engine.errors import InputError
from engine.settings import check_number


@dataclass(frozen=True, slots=True)
class Observation:
    """What one test or report says of when a node fell ill.

    Parameters
    ----------
    node
        The node's name.
    earliest, latest
        The bounds of that time; None is unbounded. With no `latest`, the node was still healthy at
        `earliest`, and may never be infected.
    strict
        Whether a case is known to have been still healthy at `earliest`. A search sets this where it joins a
        healthy result to a later one. It plays no part in comparisons.

    Examples
    --------
    >>> print(Observation.infected("a", at=3), Observation.healthy("c", at=3.5), sep="; ")
    a was infected at 3; c was healthy at 3.5
    """

    node: Hashable
    earliest: float | None = None
    latest: float | None = None
    strict: bool = field(default=False, kw_only=True, compare=False, repr=False)

    def __post_init__(self) -> None:
        for side in ("earliest", "latest"):
            time = getattr(self, side)
            # `time - time` is 0 for finite floats, which need no further look.
            if time is not None and (type(time) is not float or time - time != 0):
                object.__setattr__(self, side, check_number(time, f"The time for {self.node!r}"))
        if self.earliest is not None and self.latest is not None and self.earliest > self.latest:
            raise InputError(
                f"The earliest time for {self.node!r} ({self.earliest:.15g}) "
                f"is after its latest ({self.latest:.15g})."
            )

    @classmethod
    def infected(cls, node: Hashable, at: float | None = None, *, by: float | None = None) -> "Observation":
        """Infected exactly `at` a time, or at an unknown time no later than `by`."""
        if (at is None) == (by is None):
            raise InputError(f"Say when {node!r} was infected with either `at` or `by`.")
        return cls(node, at, by if at is None else at)

    @classmethod
    def healthy(cls, node: Hashable, at: float) -> "Observation":
        """Not yet infected `at` a time. This says nothing of later times."""
        if at is None:
            raise InputError(f"Say when {node!r} was healthy.")
        return cls(node, at, None)

    @property
    def is_infected(self) -> bool:
        """Whether it reports a case."""
        return self.latest is not None

    def __str__(self) -> str:
        if self.latest is None:
            if self.earliest is None:
                return f"nothing is known of {self.node}"
            return f"{self.node} was healthy at {self.earliest:.15g}"
        if self.earliest is None:
            return f"{self.node} was infected by {self.latest:.15g}"
        if self.earliest == self.latest:
            return f"{self.node} was infected at {self.latest:.15g}"
        return f"{self.node} was infected between {self.earliest:.15g} and {self.latest:.15g}"
