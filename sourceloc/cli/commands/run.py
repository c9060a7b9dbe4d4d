"""``sourceloc run``"""

from dataclasses import replace
from typing import Annotated

from typer import Option

from engine import InputError
from engine.graph.lengths import SCALE_FREE
from engine.settings import DEFAULT_GAIN, DEFAULT_NOISE, DEFAULT_PLACEMENT, DEFAULT_RULE, DEFAULT_STATIC
from sourceloc import glossary
from sourceloc.cli.common_options import (
    DatabaseOption,
    JsonOption,
    NetworkArgument,
    SchedulerOption,
    SeedOption,
    WorkersOption,
)
from sourceloc.cli.experiment_summary import print_summary, resumable, summary_of
from sourceloc.cli.file_options import reads_network
from sourceloc.cli.model_options import PriorOption, choice_help, takes_model
from sourceloc.cli.terminal import open_database, print_json, terminal
from sourceloc.model_fields import FIELDS, ModelChanges
from sourceloc.networks.named_network import NamedNetwork, NetworkOptions, resolve_network
from sourceloc.reporting import Reporter


@reads_network
@takes_model(without=("noise", "weights"))
def command(
    network: NetworkArgument,
    options: NetworkOptions,
    changes: ModelChanges,
    noise: Annotated[
        list[float] | None,
        Option(help=f"{FIELDS['noise'].help}  [default: {DEFAULT_NOISE}]"),
    ] = None,
    gain: Annotated[
        list[str] | None,
        Option(help=choice_help("How to choose tests.", glossary.GAINS, DEFAULT_GAIN)),
    ] = None,
    rule: Annotated[
        list[str] | None,
        Option(help=choice_help("How to rule nodes out.", glossary.RULES, DEFAULT_RULE)),
    ] = None,
    delay: Annotated[
        list[float] | None,
        Option(help="Time between two tests.  [default: 1, or the median weight of a file's network]"),
    ] = None,
    unit: Annotated[
        str | None,
        Option(help="What a dated contact log's times count in: seconds to weeks.  [default: days]"),
    ] = None,
    static: Annotated[str, Option(help="Static sensors: a count (5) or a share (2%).")] = DEFAULT_STATIC,
    placement: Annotated[
        str, Option(help=choice_help("How to place them.", glossary.PLACEMENTS))
    ] = DEFAULT_PLACEMENT,
    budget: Annotated[
        str | None, Option(help="Most dynamic sensors: a count or a share.  [default: no limit]")
    ] = None,
    all_static: Annotated[
        bool, Option("--all-static", help="Add arms that spend the budget on static sensors instead.")
    ] = False,
    tolerance: Annotated[
        float, Option(help="Scale the noise in the rule. Below 1 it saves tests but may lose the source.")
    ] = 1.0,
    naive: Annotated[
        bool,
        Option("--naive", help="Add arms whose search assumes the paper's model, whatever is simulated."),
    ] = False,
    assumed_noise: Annotated[
        float | None, Option(help="The noise that the search assumes.  [default: the true noise]")
    ] = None,
    prior: PriorOption = None,
    runs: Annotated[int, Option(help="Number of epidemics.")] = 100,
    instances: Annotated[
        int, Option(help="Share the epidemics among this many draws of a synthetic network.")
    ] = 1,
    seed: SeedOption = 0,
    name: Annotated[str | None, Option(help="A title for the experiment.")] = None,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    db: DatabaseOption = None,
    as_json: JsonOption = False,
) -> None:
    """Simulate epidemics and search for their sources.

    --noise, --gain, --rule and --delay may repeat. Each combination is an arm, and all arms face the same
    epidemics.

    The model's flags describe the epidemics and the search alike. But unless --confidence is given,
    --law alone leaves the search bounded, and --weights distance takes distances as delays.
    """
    import datasets
    from sourceloc.execution.workers import open_workers
    from sourceloc.experiments import Experiment, combine_arms, create_experiment, run_experiment
    from sourceloc.experiments.arm import MODES

    if changes.confidence is not None and options.weights in SCALE_FREE:
        changes = replace(changes, given={**changes.given, "weights": options.weights})
    arms = combine_arms(
        gain=gain or [],
        rule=rule or [],
        noise=noise or [],
        delay=delay or [],
        static=[static],
        placement=[placement],
        budget=[budget],
        tolerance=[tolerance],
        model=[changes.applied_to()],
        confidence=[changes.confidence],
        naive=[False, True] if naive else [],
        assumed_noise=[assumed_noise],
        mode=MODES if all_static else [],
    )
    experiment = Experiment(network, arms, runs, seed, instances, options, name=name)
    with terminal() as report, open_workers(workers, scheduler) as pool:
        database = open_database(db, report)
        named = _counted_in(unit, resolve_network(database, network, options, report), report)
        stated = {**changes.given, **({"noise": noise} if noise else {})}
        ModelChanges(stated).check_on(named.network)
        if prior is not None:
            weights = datasets.read_prior(
                prior, named.network, encoding=options.encoding, decimal=options.decimal
            )
            report.understood(weights.reading.summary, *weights.notices)
            experiment = replace(experiment, prior=weights)
        number = create_experiment(database, experiment, report, named=named)
        with resumable(report):
            run_experiment(database, number, pool, report)
        summary = summary_of(database, number)
    if as_json:
        print_json(summary)
    else:
        print_summary(summary)


def _counted_in(unit: str | None, named: NamedNetwork, report: Reporter) -> NamedNetwork:
    import datasets

    if named.network.contacts is not None and named.network.delay_unit:
        if unit:
            return replace(named, network=datasets.log_in_unit(named.network, unit))
        report.notice(
            f"Times such as --latent and --delay count in {named.network.delay_unit}; --unit sets another."
        )
    elif unit:
        raise InputError(f"--unit applies only to a contact log with dates, which {named.name} is not.")
    return named
