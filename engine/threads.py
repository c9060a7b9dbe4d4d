"""Independent pieces of one answer, on several cores. The results do not depend on their number."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_threads = ContextVar("threads", default=1)


@contextmanager
def using_threads(count: int) -> Iterator[None]:
    """Let this thread's searches use so many. Each holds 0.3 GB while it simulates on a million nodes."""
    before = _threads.set(count)
    try:
        yield
    finally:
        _threads.reset(before)


def side_by_side(work: Callable[[_Item], _Result], items: Iterable[_Item]) -> Iterator[_Result]:
    """As `map`. It is faster as far as the time goes to kernels and numpy, which let other threads run."""
    if _threads.get() == 1:
        yield from map(work, items)
        return
    pool = ThreadPoolExecutor(_threads.get())
    try:
        yield from pool.map(work, items)
    finally:
        pool.shutdown(cancel_futures=True)
