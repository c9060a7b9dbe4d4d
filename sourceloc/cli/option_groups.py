"""Options that travel together as one value."""

import inspect
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any

Command = Callable[..., None]


def option_group(parameter: str, defaults: Any, options: Mapping[str, Any]) -> Callable[[Command], Command]:
    """A decorator that offers the annotated `options` in place of a command's `parameter`.

    They are fields of the dataclass `defaults`, and the command receives them as one of those.
    """
    return gathered(parameter, options, type(defaults), {name: getattr(defaults, name) for name in options})


def gathered(
    parameter: str, options: Mapping[str, Any], gather: Callable[..., Any], defaults: Mapping[str, Any]
) -> Callable[[Command], Command]:
    """As `option_group`, where `gather` makes the parameter's value from the options as keywords."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def with_options(**arguments: Any) -> None:
            group = gather(**{name: arguments.pop(f"{parameter}_{name}") for name in options})
            command(**{parameter: group}, **arguments)

        keyword = inspect.Parameter.KEYWORD_ONLY
        signature = inspect.signature(command, eval_str=True)
        parameters = [
            given.replace(kind=keyword) for name, given in signature.parameters.items() if name != parameter
        ]
        # The prefix lets two groups have a field of the same name, so each option has to spell out its flag.
        parameters += [
            inspect.Parameter(f"{parameter}_{name}", keyword, default=defaults.get(name), annotation=kind)
            for name, kind in options.items()
        ]
        with_options.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
        with_options.__annotations__ = {each.name: each.annotation for each in parameters}
        return with_options

    return decorate
