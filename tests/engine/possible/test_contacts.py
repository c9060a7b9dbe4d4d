"""Contact logs: exact candidates with a chain for each, probabilities, and tests."""

import json
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import InputError, Localizer, Model, Network, Observation, localize, rank, spread
from engine.graph import contacts
from tests.engine.strategies import SEEDS, observation_lists, told

infected, healthy = Observation.infected, Observation.healthy


@st.composite
def logs(draw):
    lengths, nodes = st.sampled_from([[0], [0, 0.3, 2]]), st.integers(0, 5)
    rows = st.tuples(nodes, nodes, st.integers(0, 40).map(lambda t: t / 10), st.sampled_from(draw(lengths)))
    met = [(u, v, start, start + length) for u, v, start, length in draw(st.lists(rows, max_size=20))]
    return Network.from_contacts([(0, 1, 0.5), *met], draw(st.booleans()), nodes=range(6))


def log_models(errors=(0,)):
    settings = {
        "chance": [1, 0.5],
        "latent": [0, 0.1, 1],
        "lag": [(0, 0), (0, 1)],
        "answers": ["time", "status"],
    }
    settings |= {"false_positive": errors, "false_negative": errors}
    return st.builds(Model, **{name: st.sampled_from(values) for name, values in settings.items()})


@pytest.mark.parametrize("shift", [0, 1.7e9])
def test_every_vector_is_matched_and_each_chain_is_a_real_one(shift):
    for line in (
        (Path(__file__).parents[1] / "vectors/contacts.jsonl").read_text(encoding="utf-8").splitlines()
    ):
        case = json.loads(line)
        met = [(u, v, time + shift) for u, v, time in case["contacts"]]
        seen = [
            Observation(
                one["node"],
                *(None if one[end] is None else one[end] + shift for end in ("earliest", "latest")),
            )
            for one in case["observations"]
        ]
        search = told(Network.from_contacts(met, case["directed"]), seen, model=Model(latent=case["latent"]))
        assert search.candidates == set(case["candidates"]), case
        for source in search.candidates:
            times = {source: -np.inf}
            for giver, taker, time in search.explain(source).chain:
                assert (giver, taker, time) in met or (not case["directed"] and (taker, giver, time) in met)
                assert times[giver] + case["latent"] <= time
                times[taker] = time
            assert all(times[one.node] <= one.latest for one in seen if one.is_infected)


@settings(max_examples=80)
@given(logs(), log_models(), SEEDS, st.lists(st.tuples(st.integers(0, 5), st.integers(0, 60))))
def test_the_source_is_never_ruled_out(log, model, seed, tests):
    epidemic = spread(log, model=model, seed=seed)
    seen = [epidemic.observe(node, now / 10) for node, now in tests]
    assert epidemic.source in told(log, seen, model=model).candidates


@settings(max_examples=15)
@given(logs(), log_models(errors=(0, 0, 0.1)), observation_lists(6))
def test_any_evidence_gets_probabilities_and_tests(log, model, seen):
    search = told(log, seen, model=model, confidence=1)
    ranking = search.ranking()
    assert ranking.scores.sum() == pytest.approx(1)
    if ranking.fits and any(one.is_infected for one in seen):
        assert set(ranking.credible_set(1)) == search.candidates
    assert len(set(tests := search.ask_many(2, now=5))) == len(tests)


def test_probabilities_are_those_of_summing_over_which_contacts_transmit():
    met = [
        ("a", "b", 1),
        ("b", "c", 2),
        ("a", "c", 3),
        ("c", "d", 4),
        ("b", "e", 5),
        ("b", "d", 6),
        ("d", "f", 7),
    ]
    log, exact = Network.from_contacts(met), dict.fromkeys("abcde", 0.0)
    # The start is uniform from one length of the log before it. Here f is a case by 8, and e is healthy then.
    for source, start, transmits in product(exact, range(-5, 8), product([0, 1], repeat=len(met))):
        ill = {source}
        for (u, v, time), does in zip(met, transmits, strict=True):
            ill |= {u, v} if does and time > start and ill & {u, v} else set()
        exact[source] += ("f" in ill and "e" not in ill) * 0.4 ** sum(transmits) * 0.6 ** (7 - sum(transmits))
    seen = [infected("f", by=8), healthy("e", at=8)]
    ranking = rank(log, seen, model=Model(chance=0.4), prior=dict.fromkeys(exact, 1))
    assert [ranking.score(node) * sum(exact.values()) for node in exact] == pytest.approx(
        list(exact.values()), abs=0.04 * sum(exact.values())
    )


def busy_log(seed=0, people=30, count=600):
    rng = np.random.default_rng(seed)
    givers = rng.integers(people, size=count)
    return Network.from_contacts(
        zip(
            givers.tolist(),
            ((givers + rng.integers(1, 4, count)) % people).tolist(),
            range(count),
            strict=True,
        )
    )


@pytest.mark.parametrize("stated", [1, 0.001])
def test_a_wrong_chance_does_not_fit_and_the_right_one_is_named(stated):
    log = busy_log()
    epidemic = spread(log, model=Model(chance=0.3), seed=1)
    search = told(log, [epidemic.observe(node, 600) for node in range(0, 30, 2)], model=Model(chance=stated))
    assert not search.ranking().fits and 0.15 < search.fitting_model().chance < 0.6


def test_a_first_case_alone_does_not_speak_against_a_small_chance():
    log, model = busy_log(people=8, count=1500), Model(chance=0.005)
    firsts = zip(log.contacts.takers[300::300].tolist(), log.contacts.starts[300::300], strict=True)
    assert all(rank(log, [infected(log.names[node], at)], model=model).fits for node, at in firsts)


def test_tests_find_the_source():
    log, model = busy_log(), Model(chance=0.4, latent=10)
    runs = [
        localize(log, spread(log, model=model, seed=seed), [0, 10, 20], model=model, budget=6)
        for seed in range(2)
    ]
    assert (
        all(run.source in run.candidates and run.covered for run in runs)
        and sum(run.right for run in runs) >= 1
    )


def test_a_chain_reads_as_a_sentence_and_time_cannot_run_backward():
    search = told(
        Network.from_contacts([("a", "b", 9), ("b", "c", 11), ("d", "a", 12)]), [infected("c", by=20)]
    )
    assert search.candidates == {"a", "b", "c"}
    assert str(search.explain("a")) == "a can be the source: a met b at 9, b met c at 11."


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Network.from_contacts([("a", "b")]), r"\(u, v, time\)"),
        (lambda: Network.from_contacts([("a", "b", 2, 1)]), "ends before it starts"),
        (lambda: Network.from_contacts([("a", "b", float("nan"))]), "needs a time"),
        (lambda: Network.from_contacts([("a", "a", 1)]), "no contact"),
        (lambda: Localizer(busy_log(), model=Model(law="gamma")), "law"),
        (lambda: Localizer(busy_log(), model=Model(sources=2)), "sources"),
        (lambda: Localizer(busy_log(), gain="size"), "size gain"),
        (lambda: Localizer(Network.from_edges([("a", "b")]), model=Model(latent=1)), "only to a contact log"),
    ],
)
def test_what_is_not_supported_is_refused_by_name(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


def test_a_log_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(contacts, "MOST_CONTACTS", 500)
    with pytest.raises(InputError, match="may have 500 contacts"):
        busy_log()
