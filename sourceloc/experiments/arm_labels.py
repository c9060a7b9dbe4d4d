"""What the arms of one experiment are called."""

from collections.abc import Sequence
from typing import Any

from sourceloc.experiments.arm import Arm, setting_text

_WHEN_NONE = {
    "assumed_noise": "noise known",
    "delay": "default delay",
    "budget": "no budget",
    "confidence": "no confidence set",
    "weights": "weights delay",
}


def arm_labels(arms: Sequence[Arm]) -> list[str]:
    """For each arm, its gain and whatever else sets it apart from the others."""
    settings = [arm.settings() for arm in arms]
    # AllStatic always has a budget, which is no reason to say of every other arm that it has none.
    online = [each for each in settings if each["mode"] == "online"]
    differing = [
        name
        for name in settings[0]
        if name != "gain" and len({each[name] for each in (name == "budget" and online) or settings}) > 1
    ]

    # Where many settings differ, as in a study, naming those at their defaults would bury the rest.
    unsaid = {name: value for name, value in Arm().settings().items() if name not in ("rule", "noise")}

    def is_said(name: str, value: Any) -> bool:
        brief = len(differing) > 2 or name in ("naive", "confidence")
        return not brief or name not in unsaid or value != unsaid[name]

    def describe(name: str, value: Any) -> str:
        if name == "mode":
            return value if value == "online" else f"AllStatic {value}"
        if name in ("rule", "law", "placement", "naive"):
            return name if value is True else value
        return _WHEN_NONE[name] if value is None and name in _WHEN_NONE else setting_text(name, value)

    return [
        ", ".join(
            [each["gain"], *(describe(name, each[name]) for name in differing if is_said(name, each[name]))]
        )
        for each in settings
    ]
