from collections.abc import Callable
from time import process_time


def timed(work: Callable[[], object]) -> float:
    """The processor seconds that it takes."""
    began = process_time()
    work()
    return process_time() - began
