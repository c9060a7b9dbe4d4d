"""A real outbreak as plain SVG, which a page brings to life and a report embeds as it is."""

from pathlib import Path

STYLE = (Path(__file__).parent / "outbreak.css").read_text(encoding="utf-8")
