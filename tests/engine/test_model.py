"""The model's settings, and what every law must do."""

import numpy as np
import pytest
from pytest import approx

from engine import LAWS, InputError, Localizer, Model, Network, Observation, spread

STAR = Network.from_edges([("hub", leaf, 3.0) for leaf in range(4000)])


def delays(model):
    epidemic = spread(STAR, model=model, seed=1, source="hub", start=0)
    return epidemic.time_array[1:] / 3


@pytest.mark.parametrize("law", LAWS)
class TestEveryLaw:
    def test_factors_are_positive_with_mean_one_and_keep_their_bounds(self, law):
        factors = LAWS[law](np.random.default_rng(0), 20_000, 0.5)
        assert factors.min() >= 0 and factors.mean() == approx(1, abs=0.02)
        assert (abs(factors - 1) <= 0.5).all() == LAWS[law].bounded

    def test_epidemics_keep_the_models_range(self, law):
        model = Model(law=law, noise=0.5)
        least, most = model.delay_range
        assert least <= delays(model).min() and delays(model).max() <= most

    def test_a_seed_gives_the_source_and_start_that_it_gives_under_any_law(self, law):
        one, other = spread(STAR, seed=3, law=law), spread(STAR, seed=3)
        assert (one.source, one.start) == (other.source, other.start)

    def test_the_scale_stretches_the_delays(self, law):
        assert delays(Model(law=law, scale=4)) == approx(4 * delays(Model(law=law)))


@pytest.mark.parametrize(
    ("model", "variance"), [(Model(law="gamma", shape=8), 1 / 8), (Model(law="exponential"), 1)]
)
def test_unbounded_delays_vary_as_stated(model, variance):
    assert delays(model).var() == approx(variance, rel=0.12)


def test_edges_fail_reports_lag_and_tests_err_as_stated():
    assert np.isfinite(delays(Model(chance=0.7))).mean() == approx(0.7, abs=0.03)
    late = spread(STAR, model=Model(noise=0, lag=(1, 4)), source="hub", start=0)
    shown = [late.observe(leaf, 99).latest for leaf in range(500)]
    assert (min(shown), max(shown)) == approx((4, 7), abs=0.05)
    fallible = spread(STAR, model=Model(false_positive=0.1, false_negative=0.3), source="hub", start=0)
    for now, share in ((1, 0.1), (9, 0.7)):
        assert np.mean([fallible.observe(leaf, now).is_infected for leaf in range(1000)]) == approx(
            share, abs=0.04
        )


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"chance": 0}, "above 0 and at most 1"),
        ({"lag": (4, 1)}, "Give the least first"),
        ({"lag": 3}, "pair"),
        ({"lag": (-1, 1)}, "The lag must be from 0"),
        ({"false_positive": 0.6, "false_negative": 0.4}, "less than 1"),
        ({"weights": "flow", "scale": 2}, "always unknown"),
        ({"scale": 0}, "The scale"),
        ({"shape": float("nan")}, "finite"),
        ({"answers": "yes"}, "time, status"),
    ],
)
def test_bad_settings_are_refused(settings, cause):
    with pytest.raises(InputError, match=cause):
        Model(**settings)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"noise": 0.3, "model": Model()}, "only in the model"),
        ({"confidence": 95}, "0.95"),
        ({"model": {}}, "a Model"),
    ],
)
def test_settings_that_contradict_each_other_are_refused(settings, cause):
    with pytest.raises(InputError, match=cause):
        Localizer(STAR, **settings)


def test_results_may_conflict_only_where_tests_err():
    pair, results = (
        Network.from_edges([("a", "b")]),
        [Observation.infected("a", by=1), Observation.healthy("a", at=2)],
    )
    with pytest.raises(InputError, match="rates of false results"):
        Localizer(pair).tell(*results)
    search = Localizer(pair, model=Model(false_negative=0.2))
    search.tell(*results)
    assert search.observations == (results[0],)
