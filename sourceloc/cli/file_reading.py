"""Reading the network and the results that a command names."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from engine import InputError
from sourceloc.cli.terminal import confirm
from sourceloc.investigations.assumptions import Assumptions
from sourceloc.investigations.case_options import CaseOptions
from sourceloc.networks.named_network import (
    NamedNetwork,
    NetworkOptions,
    named_after_file,
    place_options,
    resolve_network,
)
from sourceloc.reporting import SILENT, Reporter
from sourceloc.setting_names import with_flags

if TYPE_CHECKING:
    from sourceloc.investigations.investigation import Investigation
    from storage import Database


def read_case_network(
    database: Database,
    network: str | Path,
    options: NetworkOptions,
    cases: CaseOptions,
    report: Reporter = SILENT,
) -> tuple[NamedNetwork, CaseOptions]:
    """The network, and how to read the results on it. --encoding and --decimal hold for both files.

    A `Path` is a line list that comes alone, whose network is built from its own or the given coordinates.
    """
    import datasets
    from sourceloc.investigations.investigation_setup import network_of_cases

    cases = replace(
        cases, encoding=cases.encoding or options.encoding, decimal=cases.decimal or options.decimal
    )
    if isinstance(network, str):
        if not Path(network).is_file():
            options = replace(options, encoding=None, decimal=None)
        return resolve_network(database, network, options, report), cases
    if stray := options.given(("nodes", "instance", "theta", "weights", "directed", "contacts")):
        raise InputError(f"--{next(iter(stray))} does not apply to a network that is built from coordinates.")
    cases = replace(
        cases,
        **{
            name: value
            for name, value in options.given(("columns", "sheet", "where")).items()
            if not getattr(cases, name)
        },
    )
    if options.coordinates is None:
        # Only a row without coordinates can be missing from this network, and a notice has named it.
        return network_of_cases(network, cases, options.neighbours, report), replace(cases, skip_unknown=True)
    places = datasets.read_places(options.coordinates, **place_options(options))
    return named_after_file(datasets.network_from_places(places, options.neighbours), report), cases


def read_investigation(
    database: Database,
    name: str | None,
    network: str | Path,
    observations: Path | None,
    options: NetworkOptions,
    cases: CaseOptions,
    assumptions: Assumptions,
    report: Reporter,
) -> Investigation:
    """A new investigation from a command's arguments."""
    from sourceloc.investigations import entries, investigation_setup

    named, cases = read_case_network(database, network, options, cases, report)
    investigation = investigation_setup.begin(named.name if name is None else name, named, report)
    investigation = entries.with_scale(investigation, cases)
    investigation = investigation_setup.assuming(
        investigation, assumptions, report, encoding=options.encoding, decimal=options.decimal
    )
    if observations is not None:
        investigation = _with_file(investigation, observations, cases)
    elif investigation_setup.is_built_from_places(named.network):
        try:  # It may be a line list, or only a table of places.
            investigation = _with_file(investigation, Path(network), replace(cases, skip_unknown=True))
        except InputError as error:
            report.notice(f"Entered no results from {with_flags(error)}")
    if investigation.entries:
        report.understood(*investigation.entries[-1].notes)
    return investigation


def _with_file(investigation: Investigation, path: Path, cases: CaseOptions) -> Investigation:
    """Where one setting would let a refused file be read, a user at a terminal is asked whether to go on."""
    from datasets import DataError
    from sourceloc.investigations import entries

    try:
        return entries.with_file(investigation, path, cases)
    except DataError as error:
        if not (error.offer and path.is_file() and confirm(f"{with_flags(error)}\nGo on so?")):
            raise
        accepted: dict[str, Any] = {error.offer: True}
        return _with_file(investigation, path, replace(cases, **accepted))
