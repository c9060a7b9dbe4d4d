"""A network together with what was understood from its file."""

from datasets.files.reading import Reading
from engine.graph.network import Network

WEIGHT_KINDS = ("delay", "distance", "flow", "none")


class FileNetwork(Network):
    """A `Network` read from a file.

    `weight_kind` says what the weights mean. They are kept as written, so only a `delay` (or `none`, where
    all are 1) is the transmission time that a `Localizer` takes them for.
    """

    reading: Reading

    @property
    def notices(self) -> tuple[str, ...]:
        return self.reading.notices
