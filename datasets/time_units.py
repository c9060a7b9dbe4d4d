"""The units in which dates can be counted, each with its length in seconds."""

UNITS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86_400, "weeks": 604_800}
DEFAULT_UNIT = "days"
