"""Beginning an investigation, and changing what it assumes. Each function returns a changed copy."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import datasets
from engine import InputError, Model, Network, place_sensors
from engine.graph.distances import TABLE_LIMIT
from engine.placement import placement_notice
from engine.settings import DEFAULT_PLACEMENT, sensor_count
from sourceloc.investigations.assumptions import Assumptions
from sourceloc.investigations.case_options import CaseOptions
from sourceloc.investigations.entries import check_agreement
from sourceloc.investigations.investigation import Investigation
from sourceloc.model_fields import ModelChanges
from sourceloc.networks.named_network import (
    NamedNetwork,
    check_placeable,
    named_after_file,
    on_its_map,
    size_of,
)
from sourceloc.reporting import SILENT, Reporter

_LONGEST_NAME = 100
_SAMPLED = (
    f"Above {TABLE_LIMIT:,} nodes, tests are chosen and nodes are ranked from samples. Candidates stay exact."
)


def begin(name: str, named: NamedNetwork, report: Reporter = SILENT) -> Investigation:
    """An investigation with no results, and the default assumptions."""
    Model().delays(named.network)  # Refuses weights that are too extreme to compute with.
    reading = getattr(named.network, "reading", None)
    notes = (
        (reading.summary, *reading.notices) if reading else (f"{named.name} has {size_of(named.network)}.",)
    )
    if named.network.is_large:
        notes += (_SAMPLED,)
        report.notice(_SAMPLED)
    stated = named.network.delay_unit or ""
    unit = stated if stated in datasets.UNITS else datasets.Clock.unit
    return Investigation(name.strip(), named.name, on_its_map(named), unit=unit, notes=notes)


def network_of_cases(
    source: Any,
    cases: CaseOptions,
    neighbours: int | None = None,
    report: Reporter = SILENT,
    name: str | None = None,
) -> NamedNetwork:
    """The network of nearest places in a line list: a path, or an upload's bytes with their `name`."""
    options = {field: getattr(cases, field) for field in ("columns", "where", "sheet", "encoding", "decimal")}
    return named_after_file(
        datasets.network_from_cases(source, neighbours=neighbours, name=name, **options), report
    )


def is_built_from_places(network: Network) -> bool:
    reading = getattr(network, "reading", None)
    return bool(network.places and reading and reading.roles and "node" in reading.roles.by_name)


def check_name(name: str) -> None:
    if not name or len(name) > _LONGEST_NAME or not name.isprintable():
        raise InputError(f"Give the investigation a name of 1 to {_LONGEST_NAME} printable characters.")


def assuming(
    investigation: Investigation, given: Assumptions, report: Reporter = SILENT, **reading: str | None
) -> Investigation:
    """Apply what was `given`. `reading` holds the `encoding` and `decimal` of its files."""
    investigation = with_model(investigation, given.changes)
    if given.prior is not None:
        investigation = with_prior(investigation, given.prior, report, **reading)
    names = list(given.exclude or ())
    if given.untestable is not None:
        listed = datasets.read_nodes(
            given.untestable, investigation.network, encoding=reading.get("encoding")
        )
        report.understood(listed.reading.summary, *listed.notices)
        names += listed
    return with_untestable(investigation, [*investigation.untestable, *names], report)


def with_model(investigation: Investigation, changes: ModelChanges) -> Investigation:
    """Change the model and the confidence, unless the network or the results so far forbid it."""
    changes.check_on(investigation.network)
    model = changes.applied_to(investigation.model)
    model.delays(investigation.network)  # Refuses delays that are too extreme to compute with.
    changed = replace(investigation, model=model, confidence=changes.confidence or investigation.confidence)
    if investigation.model.tests_err and not model.tests_err:
        check_agreement(changed)
    return changed


def with_prior(
    investigation: Investigation, source: Any, report: Reporter = SILENT, **reading: str | None
) -> Investigation:
    """Take the prior from a file: a path, or an upload's bytes with their `name` in `reading`."""
    prior = datasets.read_prior(source, investigation.network, **reading)
    report.understood(prior.reading.summary, *prior.notices)
    return replace(investigation, prior=dict(prior))


def with_untestable(
    investigation: Investigation, names: Iterable[Any], report: Reporter = SILENT
) -> Investigation:
    """Never suggest these nodes, and only these."""
    nodes = datasets.match_nodes(investigation.network, names)
    report.understood(*nodes.notices)
    return replace(investigation, untestable=tuple(dict.fromkeys(nodes)))


def with_sensors(investigation: Investigation, count: int | str, report: Reporter = SILENT) -> Investigation:
    """Plan static sensors, as a count or a share of the nodes, among those that can be tested."""
    lengths = investigation.model.delays(investigation.network)
    barred = set(investigation.untestable)
    wanted = placed = sensor_count(count, len(lengths), minimum=0)
    if wanted > len(lengths) - len(barred):
        raise InputError(f"Only {len(lengths) - len(barred):,} nodes can be tested, not {wanted:,}.")
    if wanted and (notice := placement_notice(lengths, DEFAULT_PLACEMENT)):
        report.notice(notice)
    sensors: list[Any] = []
    while len(sensors) < wanted:
        progress = report.progress("Placing static sensors")
        chosen = place_sensors(lengths, check_placeable(lengths, placed), progress=progress)
        # Placement is greedy, so further sensors are the next best, and stand in for those that are barred.
        sensors, placed = [node for node in chosen if node not in barred], min(len(lengths), 2 * placed)
    return replace(investigation, sensors=tuple(sensors[:wanted]))
