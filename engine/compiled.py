"""Inner loops, which numba compiles when they are first needed and Python can run as they stand.

Compiling takes many seconds once, and loading the result half a second in each process. A small problem is
solved sooner than that without it: see `interpreting`.
"""

import hashlib
import pickle
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, cached_property, update_wrapper
from types import CodeType, FunctionType, ModuleType
from typing import Any, ClassVar

import numpy as np

_waiting: list[Callable[[], None]] = []
_patience = ContextVar("patience", default=0.0)


def on_compile(callback: Callable[[], None]) -> None:
    """Call `callback` once if this process has to compile a kernel, rather than load it from the cache."""
    _waiting.append(callback)


@contextmanager
def interpreting(seconds: float) -> Iterator[None]:
    """Let Python run this thread's kernels until they have taken so long. The results are the same."""
    before = _patience.set(seconds)
    try:
        yield
    finally:
        _patience.reset(before)


@cache
def _numba() -> Any:
    import numba.extending
    from numba.core import event

    class Announcer(event.Listener):
        def on_start(self, event: Any) -> None:
            while _waiting:
                _waiting.pop()()

        def on_end(self, event: Any) -> None:
            pass

    event.register("numba:compile", Announcer())
    return numba


class kernel:
    """Decorate a function that numba compiles at its first call. Kernels may call each other."""

    options: ClassVar[dict[str, Any]] = {"nogil": True, "error_model": "numpy"}

    def __init__(self, function: Callable[..., Any]) -> None:
        self.plain = self._in_python = function
        update_wrapper(self, function)

    def in_python(self, function: Callable[..., Any]) -> Callable[..., Any]:
        """Decorate what Python runs in this kernel's place: the same, for whole arrays at once."""
        self._in_python = function
        return function

    @cached_property
    def interpreted(self) -> Callable[..., Any]:
        function = self._in_python
        return _calling(function, "interpreted") if isinstance(function, FunctionType) else function

    @cached_property
    def compiled(self) -> Any:
        named = _calling(self.plain, "compiled")
        # numba names its cache after the function, and notices changes only in that function's own file.
        named.__qualname__ = f"{self.plain.__qualname__}_{_code_hash(self)}"
        try:
            return _numba().njit(cache=True, **self.options)(named)
        except RuntimeError:  # No folder for the cache can be written, so each process compiles.
            return _numba().njit(**self.options)(named)

    def __call__(self, *arguments: Any) -> Any:
        if _patience.get() <= 0:
            return self.compiled(*arguments)
        began = time.thread_time()
        with np.errstate(all="ignore"):
            # Beside single precision, numpy would round Python's own floats to that. numba does not.
            result = self.interpreted(*(np.float64(one) if type(one) is float else one for one in arguments))
        _patience.set(_patience.get() - (time.thread_time() - began))
        return result


class inner(kernel):
    """A kernel that is copied into the innermost loops of others, where a call would cost more than it."""

    options: ClassVar[dict[str, Any]] = kernel.options | {"forceinline": True}


class summing(kernel):
    """A kernel that may add numbers up in any order, and so several at a time."""

    options: ClassVar[dict[str, Any]] = kernel.options | {"fastmath": {"reassoc", "nsz"}}


class instructions(kernel):
    """A step of other kernels, given as a function that writes its LLVM instructions: a numba intrinsic."""

    @cached_property
    def compiled(self) -> Any:
        return _numba().extending.intrinsic(self.plain)


def _calling(function: Any, form: str) -> FunctionType:
    """A copy of the function that calls that `form` of each kernel that it names."""
    scope, code = function.__globals__, function.__code__
    called = {
        name: getattr(scope[name], form) for name in code.co_names if isinstance(scope.get(name), kernel)
    }
    return FunctionType(code, scope | called, None, function.__defaults__, function.__closure__)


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
