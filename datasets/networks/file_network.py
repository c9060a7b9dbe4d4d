"""A network together with what was understood from its file."""

from datasets.reading import Reading
from engine import Network

WEIGHT_KINDS = ("delay", "distance", "flow", "none")


class FileNetwork(Network):
    """A `Network` read from a file.

    Attributes:
        weight_kind: One of `WEIGHT_KINDS`: what the weights mean. They are kept as written.
        aliases: Its nodes by the other names that the file has for them, such as the ids behind labels.
        zone_minutes: Of a contact log whose dates name a zone: that zone, east of UTC.
        reading, notices: What was understood from the file.

    >>> from datasets import read_network
    >>> read_network(b"from,to,passengers\\na,b,300\\n").weight_kind
    'flow'
    """

    reading: Reading
    aliases: dict[str, str]
    zone_minutes: float | None = None

    @property
    def notices(self) -> tuple[str, ...]:
        return self.reading.notices
