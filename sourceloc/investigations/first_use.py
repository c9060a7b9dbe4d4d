"""Short waits: no compiler for a small investigation, all cores for a large one, and compiling meanwhile."""

import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path

import engine
from engine import Localizer, Model, Network, spread
from engine.compiled import interpreting
from engine.threads import using_threads
from sourceloc.investigations.investigation import Investigation

_MOST_EDGES, _MOST_PAIRS = 400, 1500
"""A small investigation has at most so many edges, and so many pairs of a node and a result."""

_PATIENCE, _LOADING = 5.0, 0.7
"""Python works for so many seconds before the kernels are compiled after all, or loaded from the cache."""

_MOST_THREADS, _BYTES_A_NODE = 8, 600
"""More threads would wait for memory. Each needs so much of it free, which is twice what it holds."""

_compilers: list[subprocess.Popen[bytes]] = []


def working_on(investigation: Investigation) -> AbstractContextManager[None]:
    """Work on this investigation alone within it, since what suits one size is very slow for another."""
    network, results = investigation.network, max(len(investigation.observations), 1)
    small = (
        network.contacts is None
        and network.edge_count <= _MOST_EDGES
        and len(network) * results <= _MOST_PAIRS
    )
    if network.is_large:
        from sourceloc import quotas

        room = quotas.free_memory() // (_BYTES_A_NODE * len(network))
        return using_threads(max(min(quotas.cores(), _MOST_THREADS, room), 1))
    if not small or any(compiler.poll() == 0 for compiler in _compilers):
        return interpreting(0)
    return interpreting(_LOADING if _seem_compiled() and not _compilers else _PATIENCE)


def _seem_compiled() -> bool:
    """Whether a ranking's kernels are in one of numba's usual places. Asking it would take too long."""
    folder, pattern = os.environ.get("NUMBA_CACHE_DIR"), "likelihood.*.nbi"
    cache = (
        Path(folder).glob(f"probable_*/{pattern}")
        if folder
        else Path(engine.__file__).parent.glob(f"probable/__pycache__/{pattern}")
    )
    return any(cache)


@contextmanager
def compiling_meanwhile() -> Iterator[None]:
    """Fill numba's cache from another process, which gives way to all other work."""
    import psutil

    command = [sys.executable, "-P", "-m", __name__]
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet) as compiler:
        with suppress(psutil.Error):
            psutil.Process(compiler.pid).nice(getattr(psutil, "IDLE_PRIORITY_CLASS", 19))
        _compilers.append(compiler)
        try:
            yield
        finally:
            _compilers.remove(compiler)
            compiler.kill()


def _use_the_kernels() -> None:
    ring = Network.from_edges([(node, (node + 1) % 12) for node in range(12)])
    for model in (Model(noise=0.5), Model(law="gamma")):
        search, epidemic = Localizer(ring, model=model), spread(ring, model=model, source=3, start=0)
        search.tell(epidemic.observe(0, 9), epidemic.observe(11, 9))
        search.ranking()
        search.ask_many(2)


def _end_with_the_server() -> None:
    """Its end closes the pipe, even if it was killed."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


if __name__ == "__main__":
    threading.Thread(target=_end_with_the_server, daemon=True).start()
    _use_the_kernels()
