import numpy as np

from datasets import load_network
from engine import Localizer, Model, spread
from engine.graph.distances import RowCache
from engine.threads import using_threads


def answer(megabytes):
    network, model = load_network("ba", nodes=5200), Model(law="gamma")
    network.draws, epidemic = RowCache(megabytes), spread(network, model=model, seed=1, start=0)
    search = Localizer(network, model=model)
    search.tell(*(epidemic.observe(node, 6) for node in network.names[:4]))
    return search.ranking().scores, search.ask_many(3)


def test_neither_threads_nor_a_full_cache_change_an_answer():
    scores, tests = answer(640)
    with using_threads(3):
        again, same_tests = answer(1)
    assert np.array_equal(scores, again)
    assert tests == same_tests
