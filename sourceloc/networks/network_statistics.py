"""The paper's Table 1 for any network."""

from dataclasses import replace

import numpy as np

from engine import Network, approximate_dmd
from engine.settings import random_stream
from sourceloc.code_version import CODE_VERSION
from sourceloc.networks.named_network import NamedNetwork, require_delays, store_network
from sourceloc.networks.stored_distances import attach_distances
from sourceloc.reporting import SILENT, Reporter
from storage import Database
from storage.repositories.statistics import Statistics, load_statistics, save_statistics

SAMPLED_SOURCES = 32
SAMPLED_WEDGES = 200_000


def describe_network(
    database: Database, named: NamedNetwork, dmd: bool = False, report: Reporter = SILENT
) -> Statistics:
    """The stored statistics, or those computed now and stored along with the network."""
    network = named.network
    if dmd:
        require_delays(named)
        if network.is_large or network.components(strong=True).any():
            approximate_dmd(network)  # Refuses, with its reason, before anything is stored.
    identity = store_network(database, named)
    statistics = stored = load_statistics(database, identity, CODE_VERSION)
    lacks_dmd = dmd and (statistics is None or statistics.dmd is None)
    if (statistics is None or lacks_dmd) and not network.is_large:
        attach_distances(database, network, report)
    statistics = statistics or _measure(network, report)
    if lacks_dmd:
        sensors = approximate_dmd(network, report.progress("Approximating the DMD"))
        statistics = replace(statistics, dmd=len(sensors))
    if statistics != stored:
        save_statistics(database, identity, statistics, CODE_VERSION)
    if statistics.sampled:
        report.notice(
            f"This network is large, so two figures are estimates: the mean distance from {SAMPLED_SOURCES} "
            f"random nodes, and the clustering from {SAMPLED_WEDGES:,} random pairs of neighbours."
        )
    if named.network.weight_kind == "flow":
        # A sum of flows along a path means nothing.
        statistics = replace(statistics, mean_distance=None, dmd=None)
    return statistics


def _measure(network: Network, report: Reporter) -> Statistics:
    random = random_stream(0, "statistics")
    sources = np.arange(len(network))
    if network.is_large:
        sources = random.choice(sources, min(SAMPLED_SOURCES, len(network)), replace=False)
    return Statistics(
        nodes=len(network),
        edges=network.edge_count,
        components=int(network.components().max()) + 1,
        mean_degree=2 * network.edge_count / len(network),
        mean_distance=_mean_distance(network, sources, report),
        clustering=_sampled_clustering(network, random) if network.is_large else _clustering(network),
        sampled=network.is_large,
    )


def _mean_distance(network: Network, sources: np.ndarray, report: Reporter) -> float | None:
    progress = report.progress("Measuring distances")
    total, pairs = 0.0, 0
    for done, source in enumerate(sources, 1):
        row = network.distances.rows([source])
        reached = row[np.isfinite(row)]
        total += float(reached.sum())
        pairs += len(reached) - 1
        progress(done, len(sources))
    return total / pairs if pairs else None


def _clustering(network: Network) -> float:
    return float(network.to_igraph().as_undirected().transitivity_avglocal_undirected(mode="zero"))


def _sampled_clustering(network: Network, random: np.random.Generator) -> float:
    """How often two random neighbours of a random node are joined, which is the mean local clustering."""
    from scipy.sparse import csr_array

    joined = csr_array(
        (np.ones(network.edge_count, bool), (network.sources, network.targets)), (len(network),) * 2
    )
    joined = joined + joined.T
    degrees = np.diff(joined.indptr)
    nodes = random.integers(len(network), size=SAMPLED_WEDGES)
    nodes = nodes[degrees[nodes] > 1]
    if not len(nodes):
        return 0.0
    first = random.integers(degrees[nodes])
    second = (first + random.integers(1, degrees[nodes])) % degrees[nodes]
    ends = joined.indices[joined.indptr[nodes] + first], joined.indices[joined.indptr[nodes] + second]
    return float(joined[ends].sum()) / SAMPLED_WEDGES
