"""The Investigate page."""
