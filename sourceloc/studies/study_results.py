"""A study's stored results, with the words that explain them."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from datasets import NETWORKS
from sourceloc import glossary
from sourceloc.experiments import Arm
from sourceloc.studies.definitions import STUDIES
from sourceloc.studies.study import POOLED, Figure, Sample, Scope
from storage import Database
from storage.repositories.studies import StudyStatus, load_statuses

_METHODS = (
    "A method is named by its gain and its rule: “size, pairwise” is the paper's, and “lookahead, exact” is "
    "the default. Bars and bands are 95% intervals."
)
_SHARES = {"cost": ".2%"} | dict.fromkeys(
    ("success", "infected", "lost", "unnoticed", "dmd_share", "right", "probability"), ".1%"
)
_COLUMNS = {
    "tests": "dynamic sensors",
    "cost": "all sensors, as a share of the nodes",
    "success": "1 over the candidates left, or 0 if the source is lost",
    "elapsed": "time from the outbreak's start to the search's end, in units of edge weight",
    "infected": "nodes infected by then",
    "right": "the node named is the source",
    "probability": "how sure the search was of that node",
    "departure": "the setting in which the epidemics differ from the paper's",
    "lost": "the source was ruled out",
    "unnoticed": "lost, and another node was named",
    "dmd_share": "the DMD as a share of the nodes",
    "delay": "time between two tests",
    "paper_cost": "the cost that the paper states",
    "paper_success": "the success that the paper states",
    "mean_distance": "the weight of the shortest path between two nodes",
    "clustering": "the share of a node's neighbours that are joined to each other",
    "law": "distribution of transmission times",
}


@dataclass(frozen=True)
class Results:
    """What is stored of one study. Figures that have no rows yet are left out."""

    status: StudyStatus
    figures: list[tuple[Figure, pd.DataFrame]]
    summary: pd.DataFrame
    summary_sql: str
    notices: list[str]
    subtitle: str | None
    key: list[str]
    """Sentences that explain the names in the figures."""

    @property
    def columns_key(self) -> str:
        meanings = [(name, _COLUMNS[name]) for name in self.summary if name in _COLUMNS]
        return " ".join(f"{heading(name)}: {meaning}." for name, meaning in meanings)


def load_results(database: Database, name: str, sample: Sample, network: str = POOLED) -> Results | None:
    """None if the study has not been started on this sample."""
    study, scope = STUDIES[name], Scope(name, sample.name, network)
    with database.read():
        status = load_statuses(database).get((name, sample.name))
        if status is None:
            return None
        figures = [(figure, database.query(figure.sql)) for figure in study.figures(scope)]
        summary = database.query(study.summary(scope))
    notices = []
    if status.left_out:
        notices.append(f"Left out, because their data could not be had: {', '.join(status.left_out)}.")
    if not status.finished:
        notices.append(f"Partial results: {status.parts_done} of {status.parts} parts are finished.")
    included = [known for known in study.networks if known not in status.left_out]
    key = _explain_methods(study.arms) if study.arms else []
    if included:
        key.append(f"Networks: {'; '.join(f'{known} = {NETWORKS[known].title}' for known in included)}.")
    remarks = []
    if study.pools:
        remarks.append(f"Mean over {', '.join(included)}." if network == POOLED else f"On {network}.")
    if sample.smaller:
        remarks.append("Smaller sample.")
    drawable = [(figure, data) for figure, data in figures if len(data)]
    return Results(status, drawable, summary, study.summary(scope), notices, " ".join(remarks) or None, key)


def _explain_methods(arms: Sequence[Arm]) -> list[str]:
    key = [_METHODS, f"Gains: {glossary.explain(glossary.GAINS, (arm.gain for arm in arms))}"]
    key.append(f"Rules: {glossary.explain(glossary.RULES, (arm.rule for arm in arms))}")
    if len(placements := {arm.placement for arm in arms}) > 1:
        key.append(f"Placements: {glossary.explain(glossary.PLACEMENTS, placements)}")
    return key


def readable(summary: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {heading(column): [cell(column, value) for value in summary[column]] for column in summary}
    )


def heading(column: str) -> str:
    return column.replace("_", " ").capitalize().replace("Dmd", "DMD").replace("dmd", "DMD")


def cell(column: str, value: object) -> str:
    """A value of a summary as text, with shares in per cent and two decimals elsewhere."""
    if pd.isna(value):
        return ""
    if isinstance(value, float):
        share = _SHARES.get(column.removeprefix("paper_"))
        return format(value, share) if share else f"{value:,.2f}".rstrip("0").rstrip(".")
    return str(value)
