"""``sourceloc investigate``"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option, Typer

from engine import InputError
from sourceloc.cli.answer_output import (
    Display,
    TestsOption,
    check_display,
    displays,
    print_answer,
    print_lines,
)
from sourceloc.cli.common_options import DatabaseOption, JsonOption, NetworkArgument
from sourceloc.cli.file_options import reads_cases, reads_network
from sourceloc.cli.file_reading import read_investigation
from sourceloc.cli.model_options import assumes, takes_model
from sourceloc.cli.terminal import open_database, print_json, print_table, print_text, terminal
from sourceloc.investigations.assumptions import Assumptions
from sourceloc.investigations.case_options import CaseOptions
from sourceloc.model_fields import ModelChanges
from sourceloc.networks.named_network import NetworkOptions
from sourceloc.reporting import Reporter

if TYPE_CHECKING:
    from sourceloc.investigations.answer import Answer
    from sourceloc.investigations.investigation import Investigation

command = Typer(help="Keep a search for a source, and add results as they come.", no_args_is_help=True)

Name = Annotated[str, Argument(metavar="NAME", help="The investigation's name.")]
StaticOption = Annotated[
    str | None, Option("--static", help="Plan this many nodes to watch: a count (5) or a share (2%).")
]


@command.command()
@reads_cases(with_network=True)
@reads_network
@assumes
@takes_model(without=["weights"])
def new(
    name: Name,
    network: NetworkArgument,
    options: NetworkOptions,
    cases: CaseOptions,
    assumptions: Assumptions,
    changes: ModelChanges,
    observations: Annotated[Path | None, Argument(metavar="[OBSERVATIONS]", help="Results so far.")] = None,
    static: StaticOption = None,
    db: DatabaseOption = None,
    as_json: JsonOption = False,
) -> None:
    """Begin an investigation on a network."""
    from sourceloc.investigations import investigation_setup, investigation_store

    with terminal() as report:
        database = open_database(db, report)
        investigation = read_investigation(
            database,
            name,
            network,
            observations,
            options,
            cases,
            replace(assumptions, changes=changes),
            report,
        )
        if static is not None:
            investigation = investigation_setup.with_sensors(investigation, static, report)
        investigation = investigation_store.create(database, investigation)
        _print_change(f"Began {investigation.name}.", investigation, as_json, report)


# A time may be negative, and would otherwise be taken for an option.
@command.command(context_settings={"ignore_unknown_options": True})
@reads_cases(with_network=False)
def tell(
    name: Name,
    cases: CaseOptions,
    node: Annotated[str | None, Argument(metavar="[NODE]", help="The node that was tested.")] = None,
    status: Annotated[str | None, Argument(metavar="[STATUS]", help="infected or healthy.")] = None,
    time: Annotated[
        str | None, Argument(metavar="[TIME]", help="When it fell ill, or was found healthy.")
    ] = None,
    earliest: Annotated[str | None, Option(help="It was not infected before this.")] = None,
    latest: Annotated[str | None, Option(help="It was infected by this time.")] = None,
    file: Annotated[Path | None, Option(help="A table of results, in place of one node.")] = None,
    db: DatabaseOption = None,
    as_json: JsonOption = False,
) -> None:
    """Enter one result, or a file of them."""
    from sourceloc.investigations import entries, investigation_store

    if stray := [word for word in (status, time) if word and word.startswith("--")]:
        raise InputError(f"No such option: {stray[0]}. `sourceloc investigate tell --help` lists them.")
    no_status = status and status not in ("0", "1") and any(map(str.isdigit, status))
    if (file is None) == (node is None) or (file and (earliest or latest)) or no_status:
        raise InputError("Give either one result, as NODE STATUS TIME, or a table of them with --file.")

    def change(before: Investigation) -> Investigation:
        if node is None:
            return entries.with_file(before, file, cases)
        return entries.with_result(
            before, node, status, time, earliest=earliest, latest=latest, options=cases
        )

    with terminal() as report:
        investigation = investigation_store.update(open_database(db, report), name, change)
        entry = investigation.entries[-1]
        report.understood(*entry.notes[1:])
        _print_change(f"Entry {entry.number}: {entry.notes[0]}", investigation, as_json, report)


@command.command()
def ask(
    name: Name,
    tests: TestsOption = 1,
    now: Annotated[
        str | None, Option(help="When the test is made.  [default: the latest time given]")
    ] = None,
    exclude: Annotated[
        list[str] | None, Option(metavar="NODE", help="A node that cannot be tested this time.")
    ] = None,
    db: DatabaseOption = None,
    as_json: JsonOption = False,
) -> None:
    """Say whom to test next."""
    from sourceloc.investigations import investigation_setup, wording
    from sourceloc.investigations.investigation_store import reopen

    with terminal() as report:
        investigation = reopen(open_database(db, report), name, report)
        investigation = investigation_setup.assuming(investigation, Assumptions(exclude=exclude), report)
        with _answering(investigation, report) as answer:
            chosen = answer.next_tests(tests, now)
            if as_json:
                print_json({"name": name, "status": answer.status, "next": chosen})
            else:
                print_text(wording.advice(answer, chosen))


@command.command()
@displays
def show(name: Name, display: Display, db: DatabaseOption = None, as_json: JsonOption = False) -> None:
    """Give the answer so far, and what was entered."""
    from sourceloc.investigations import wording
    from sourceloc.investigations.investigation_store import reopen

    check_display(display)
    with terminal() as report:
        investigation = reopen(open_database(db, report), name, report)
        with _answering(investigation, report) as answer:
            print_answer(answer, display, as_json, report, _state(investigation))
    if not as_json:
        print_lines(wording.plans(investigation))
        for entry in investigation.entries:
            print_text(f"Entry {entry.number}: {entry.notes[0]}")


@command.command()
def undo(
    name: Name,
    entry: Annotated[int | None, Option(help="The entry's number.  [default: the last]")] = None,
    db: DatabaseOption = None,
    as_json: JsonOption = False,
) -> None:
    """Take back one entry: a typed result, or a whole file."""
    from sourceloc.investigations import entries, investigation_store

    gone = []

    def change(before: Investigation) -> Investigation:
        gone.append(entries.find_entry(before, entry))
        return entries.without_entry(before, entry)

    with terminal() as report:
        investigation = investigation_store.update(open_database(db, report), name, change)
        _print_change(
            f"Took back entry {gone[-1].number}: {gone[-1].notes[0]}", investigation, as_json, report
        )


@command.command("set")
@assumes
@takes_model()
def change_settings(
    name: Name,
    assumptions: Assumptions,
    changes: ModelChanges,
    static: StaticOption = None,
    no_prior: Annotated[bool, Option("--no-prior", help="Drop the prior.")] = False,
    all_testable: Annotated[bool, Option("--all-testable", help="Let every node be tested again.")] = False,
    db: DatabaseOption = None,
    as_json: JsonOption = False,
) -> None:
    """Change what is assumed, the prior, the nodes that cannot be tested, or those to watch."""
    from sourceloc.investigations import investigation_setup, investigation_store

    assumptions = replace(assumptions, changes=changes)
    if assumptions == Assumptions() and static is None and not no_prior and not all_testable:
        raise InputError("Say what to change, such as --noise 0.3. --help lists the rest.")

    def change(before: Investigation) -> Investigation:
        prior, untestable = None if no_prior else before.prior, () if all_testable else before.untestable
        after = investigation_setup.assuming(
            replace(before, prior=prior, untestable=untestable), assumptions, report
        )
        return after if static is None else investigation_setup.with_sensors(after, static, report)

    with terminal() as report:
        _print_change(
            f"Changed {name}.",
            investigation_store.update(open_database(db, report), name, change),
            as_json,
            report,
        )


@command.command("list")
def list_all(db: DatabaseOption = None, as_json: JsonOption = False) -> None:
    """List the investigations, the last changed first."""
    from storage.repositories.investigations import list_investigations

    with terminal() as report:
        rows = list_investigations(open_database(db, report))
    rows = [row | {"changed": f"{row['changed']:%Y-%m-%d %H:%M} UTC"} for row in rows]
    if as_json:
        print_json(rows)
    elif rows:
        print_table(list(rows[0]), [list(row.values()) for row in rows])
    else:
        print_text("There is no investigation yet. `sourceloc investigate new` begins one.")


@command.command()
def delete(name: Name, db: DatabaseOption = None) -> None:
    """Delete an investigation, with all its results."""
    from storage.repositories.investigations import delete_investigation

    with terminal() as report:
        delete_investigation(open_database(db, report), name)
    print_text(f"Deleted {name}.")


def _state(investigation: Investigation) -> dict[str, Any]:
    return {
        "name": investigation.name,
        "entries": [{"entry": entry.number, "summary": entry.notes[0]} for entry in investigation.entries],
        "results": len(investigation.observations),
        "sensors": investigation.sensors,
        "untestable": investigation.untestable,
        "curve": [{"step": step, "candidates": count} for step, count in investigation.curve],
    }


@contextmanager
def _answering(investigation: Investigation, report: Reporter) -> Iterator[Answer]:
    from sourceloc.investigations.answer import SIMULATING, Answer
    from sourceloc.investigations.first_use import working_on

    with working_on(investigation):
        yield Answer(investigation, progress=report.progress(SIMULATING))


def _print_change(done: str, investigation: Investigation, as_json: bool, report: Reporter) -> None:
    from sourceloc.investigations import answer_json, wording

    with _answering(investigation, report) as answer:
        tests = answer.next_tests()
        if as_json:
            print_json({**_state(investigation), **answer_json.as_json(answer, tests)})
        else:
            summary = wording.summary(answer, tests, flags=True)
            print_lines([done, *summary, *wording.plans(investigation), wording.advice(answer, tests)])
