"""Compiling inner loops with numba, without importing it until one of them runs."""

import hashlib
import pickle
from collections.abc import Callable, Iterator
from functools import cache, cached_property, update_wrapper
from types import CodeType, FunctionType, ModuleType
from typing import Any, ClassVar

_waiting: list[Callable[[], None]] = []


def on_compile(callback: Callable[[], None]) -> None:
    """Call `callback` once if this process has to compile a kernel, rather than load it from the cache."""
    _waiting.append(callback)


@cache
def _numba() -> Any:
    import numba
    from numba.core import event
    from numba.extending import typeof_impl

    class Announcer(event.Listener):
        def on_start(self, event: Any) -> None:
            while _waiting:
                _waiting.pop()()

        def on_end(self, event: Any) -> None:
            pass

    event.register("numba:compile", Announcer())
    # This lets one kernel call another.
    typeof_impl.register(kernel)(lambda called, context: numba.typeof(called.compiled))
    return numba


class kernel:
    """Decorate a function that numba compiles at its first call. Kernels may call each other."""

    options: ClassVar[dict[str, Any]] = {"nogil": True, "error_model": "numpy"}

    def __init__(self, function: Callable[..., Any]) -> None:
        self.plain = function
        update_wrapper(self, function)

    @cached_property
    def compiled(self) -> Any:
        plain = self.plain
        # numba names its cache after the function, and notices changes only in that function's own file.
        named = FunctionType(plain.__code__, plain.__globals__, None, plain.__defaults__, plain.__closure__)
        named.__qualname__ = f"{plain.__qualname__}_{_code_hash(self)}"
        try:
            return _numba().njit(cache=True, **self.options)(named)
        except RuntimeError:  # No folder for the cache can be written, so each process compiles.
            return _numba().njit(**self.options)(named)

    def __call__(self, *arguments: Any) -> Any:
        return self.compiled(*arguments)


class inner(kernel):
    """A kernel that is copied into the innermost loops of others, where a call would cost more than it."""

    options: ClassVar[dict[str, Any]] = kernel.options | {"forceinline": True}


class summing(kernel):
    """A kernel that may add numbers up in any order, and so several at a time."""

    options: ClassVar[dict[str, Any]] = kernel.options | {"fastmath": {"reassoc", "nsz", "arcp"}}


def _code_hash(root: kernel) -> str:
    """A hash of all that is compiled into a kernel: its code, the kernels it calls, and their constants."""
    digest, reached = hashlib.sha256(), [root]
    for each in reached:
        # The order of a set changes from one process to the next.
        options = {
            key: sorted(value) if isinstance(value, set) else value for key, value in each.options.items()
        }
        digest.update(repr((options, each.plain.__defaults__)).encode())
        for part in _parts(each.plain.__code__, each.plain.__globals__):
            if not isinstance(part, kernel):
                digest.update(pickle.dumps(part))
            elif part not in reached:
                reached.append(part)
    return digest.hexdigest()[:12]


def _parts(code: CodeType, scope: dict[str, Any]) -> Iterator[object]:
    """The instructions, and each value that they name, whether directly or as ``module.name``."""
    yield code.co_code
    yield from code.co_names
    values = [*code.co_consts, *(scope[name] for name in code.co_names if name in scope)]
    for value in values:
        if isinstance(value, CodeType):
            yield from _parts(value, scope)
        elif not isinstance(value, ModuleType):
            yield value
        elif value.__name__.partition(".")[0] == scope["__name__"].partition(".")[0]:
            yield from (vars(value)[name] for name in code.co_names if name in vars(value))
