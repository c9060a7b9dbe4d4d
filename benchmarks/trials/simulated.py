"""Epidemics from a simulator that shares no code with the engine."""

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from benchmarks.reported_outbreaks import FAMILIES
from benchmarks.trials.scoring import means, score, start_score
from datasets import load_network
from engine import Localizer, Model, Observation, rank

FALLIBLE = {"answers": "status", "false_positive": 0.02, "false_negative": 0.15}
SNAPSHOTS = {  # network, the share of nodes observed, the model
    "gamma": ("er", 0.1, {"law": "gamma"}),
    "gamma, rgg": ("rgg", 0.1, {"law": "gamma"}),
    "exponential, ba": ("ba", 0.1, {"law": "exponential"}),
    "chance": ("er", 0.1, {"law": "exponential", "chance": 0.7}),
    "yes or no": ("er", 0.2, {"law": "gamma", "answers": "status"}),
    "yes or no, rgg": ("rgg", 0.2, {"law": "gamma", "answers": "status"}),
    "everyone": ("er", 1.0, {"law": "exponential", "answers": "status"}),
    "everyone, ba": ("ba", 1.0, {"law": "exponential", "answers": "status"}),
    "fallible": ("er", 0.4, {"law": "gamma", **FALLIBLE}),
    "lag": ("er", 0.1, {"noise": 0.3, "lag": (0, 2)}),
    "unknown scale": ("er", 0.1, {"law": "gamma", "scale": None}),
}
SEARCHES = {
    "gamma": ("er", {"law": "gamma"}),
    "gamma, rgg": ("rgg", {"law": "gamma"}),
    "lag": ("er", {"noise": 0.3, "lag": (0, 1)}),
}


class World:
    """One epidemic that reaches at least a fifth of an unweighted network, and the tests of its nodes."""

    def __init__(self, network, model, rng):
        self.names, self.model, self.rng = list(network.names), model, rng
        ends, n = np.array(network.to_igraph().get_edgelist()).T, len(self.names)
        self.scale = model.get("scale", 1) or 10 ** rng.uniform(-1, 1.5)
        shape, noise = {"gamma": 4, "exponential": 1}.get(model.get("law")), model.get("noise", 0)
        self.times = np.array([np.inf])
        while np.isfinite(self.times).mean() < 0.2:
            count = ends.shape[1]
            delays = rng.gamma(shape, 1 / shape, count) if shape else rng.uniform(1 - noise, 1 + noise, count)
            open_ = rng.random(count) < model.get("chance", 1)
            graph, source = csr_matrix((delays[open_], ends[:, open_]), (n, n)), rng.integers(n)
            self.times = self.scale * dijkstra(graph, directed=False, indices=source)
        self.source, self.start = self.names[source], 100 * rng.random()
        self.times += self.start + rng.uniform(*model.get("lag", (0, 0)), n)

    def test(self, index, now):
        name, positive = self.names[index], self.times[index] <= now
        positive ^= self.rng.random() < self.model.get("false_negative" if positive else "false_positive", 0)
        if not positive:
            return Observation.healthy(name, at=now)
        if self.model.get("answers") == "status":
            return Observation.infected(name, by=now)
        return Observation.infected(name, at=self.times[index])


def snapshots(seed, runs=100):
    """Random nodes are read once, when two fifths of the epidemic's nodes are cases."""
    for title, (name, share, model) in SNAPSHOTS.items():
        network, rng, rows = load_network(name), np.random.default_rng(seed), []
        while len(rows) < runs:
            world = World(network, model, rng)
            now = np.quantile(world.times[world.times < np.inf], 0.4)
            sensors = rng.choice(len(world.names), int(share * len(world.names)), replace=False)
            if (world.times[sensors] <= now).sum() > 1:
                search = Localizer(network, model=Model(**model))
                search.tell(*(world.test(index, now) for index in sensors))
                ranking = search.ranking()
                rows.append(score(ranking, world.names, [world.source]) | start_score(ranking, world.start))
        yield title, means(rows)


def reported(seed, runs=100):
    """Spreads over distances and flows, which start at time 0 and are reported late, coarsely or never."""
    for title, family in FAMILIES.items():
        rng, rows = np.random.default_rng(seed), []
        while len(rows) < runs:
            one = family(rng, len(rows) % 2 == 0)
            if sum(seen.is_infected for seen in one.observations) > 1:
                ranking = rank(one.network, one.observations, weights=one.weights, law="rough")
                rows.append(score(ranking, list(one.network.names), [one.origin]) | start_score(ranking, 0))
        yield title, means(rows)


def searches(seed, runs=60, budget=60):
    """Five random sensors, then one test a time unit until the search is 95% sure. Sensors are read again."""
    for title, (name, model) in SEARCHES.items():
        network, rng, rows = load_network(name), np.random.default_rng(seed), []
        for _ in range(runs):
            world, search = (
                World(network, model, rng),
                Localizer(network, model=Model(**model), confidence=0.95),
            )
            waiting = list(rng.choice(len(world.names), 5, replace=False))
            now, tested = world.times[waiting].min(), [world.names[index] for index in waiting]
            while True:
                now += 1
                search.tell(*(world.test(index, now) for index in waiting))
                waiting = [index for index in waiting if world.times[index] > now]
                if len(tested) == 5 + budget or (node := search.ask(now, exclude=tested)) is None:
                    break
                tested.append(node)
                search.tell(world.test(index := world.names.index(node), now))
                waiting += [index] * bool(world.times[index] > now)
            leader, stated = search.ranking().top(1)[0]
            rows.append({"tests": len(tested) - 5, "right": leader == world.source, "stated": stated})
        yield title, means(rows)
