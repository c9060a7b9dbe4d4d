"""The full results that come with the program. They are the page docs/results.md, so each stands once."""

import re
from dataclasses import dataclass
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_PICTURE = re.compile(r"^!\[(.*)\]\((.*)\)$", re.MULTILINE)
_LINK = re.compile(r"\[([^\]]*)\]\([^)]*\)")


@dataclass(frozen=True)
class ShippedResults:
    """One study's section: Markdown `before` and `after` its `pictures`, which are files by their titles."""

    before: str
    pictures: dict[str, Path]
    after: str
    terms: str
    """What the page says of all studies: the sample, and the words used."""


def shipped_results(name: str) -> ShippedResults | None:
    """None for a study that the page lacks."""
    # The wheel holds the page inside the package; a checkout has it one folder up.
    folder = _PACKAGE.parent / "docs" if (_PACKAGE.parent / "pyproject.toml").exists() else _PACKAGE / "docs"
    opening, *sections = (folder / "results.md").read_text(encoding="utf-8").split("\n## ")
    for section in sections:
        heading, _, text = section.partition("\n")
        if heading.endswith(f"`sourceloc study {name}`"):
            pictures = {title: folder / file for title, file in _PICTURE.findall(text)}
            before, *after = (_LINK.sub(r"\1", part).strip() for part in _PICTURE.split(text)[::3])
            paragraphs = opening.rpartition("```")[2].split("\n\n")
            # What explains the commands' flags is left out with them.
            terms = _LINK.sub(r"\1", "\n\n".join(text for text in paragraphs if "`--" not in text)).strip()
            return ShippedResults(before, pictures, "\n\n".join(filter(None, after)), terms)
    return None
