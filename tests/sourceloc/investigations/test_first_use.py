import threading
from types import SimpleNamespace

import pytest

from engine import Network
from engine.threads import side_by_side
from sourceloc import quotas
from sourceloc.investigations.first_use import working_on


@pytest.mark.parametrize(("free", "alone"), [(10**9, False), (10**6, True)])
def test_a_large_investigation_takes_threads_only_as_far_as_memory_allows(free, alone, monkeypatch):
    monkeypatch.setattr(quotas, "cores", lambda: 4)
    monkeypatch.setattr(quotas, "free_memory", lambda: free)
    with working_on(SimpleNamespace(network=Network(range(6000), [0], [1]), observations=())):
        [worker] = side_by_side(lambda _: threading.current_thread(), [0])
    assert (worker is threading.current_thread()) == alone
