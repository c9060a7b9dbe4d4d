"""Compiling inner loops with numba, without importing it until one of them runs."""

from collections.abc import Callable
from functools import cache, cached_property, update_wrapper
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

    options: ClassVar[dict[str, Any]] = {}

    def __init__(self, function: Callable[..., Any]) -> None:
        self.plain = function
        update_wrapper(self, function)

    @cached_property
    def compiled(self) -> Any:
        return _numba().njit(cache=True, nogil=True, error_model="numpy", **self.options)(self.plain)

    def __call__(self, *arguments: Any) -> Any:
        return self.compiled(*arguments)


class inner(kernel):
    """A kernel that is copied into the innermost loops of others, where a call would cost more than it."""

    options: ClassVar[dict[str, Any]] = {"forceinline": True}


class summing(kernel):
    """A kernel that may add numbers up in any order, and so several at a time."""

    options: ClassVar[dict[str, Any]] = {"fastmath": {"reassoc", "nsz", "arcp"}}
