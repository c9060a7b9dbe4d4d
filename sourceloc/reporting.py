"""How long work tells its caller what it is doing, whether that is a terminal, a page or a job's file."""

from engine.settings import Progress
from sourceloc.setting_names import with_flags

COMPILING = "First use: compiling the inner loops. This takes up to half a minute, and is done only once."


class Reporter:
    """Says nothing; subclasses show what they are told."""

    def notice(self, text: str) -> None:
        """Something that the user should know, as plain text."""

    def understood(self, *notes: str) -> None:
        """What a reader of files says, with its settings named as this reporter's user knows them."""
        for note in notes:
            self.notice(with_flags(note))

    def progress(self, label: str) -> Progress:
        """Begin a piece of work. The result is called with how much is done, and the total."""
        return lambda done, total: None


SILENT = Reporter()
