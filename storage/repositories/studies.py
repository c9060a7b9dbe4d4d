"""Which experiments and networks make up a study. The runs themselves are stored as any experiment's."""

from collections.abc import Sequence
from dataclasses import dataclass

from storage import Database


@dataclass(frozen=True)
class StudyStatus:
    """How far a study has come, in experiments run and networks described."""

    parts: int
    parts_done: int
    left_out: list[str]

    @property
    def finished(self) -> bool:
        return self.parts_done >= self.parts


def save_plan(
    database: Database,
    study: str,
    sample: str,
    arms: Sequence[tuple[int, int]],
    networks: int,
    left_out: Sequence[str],
) -> None:
    """Replace what a study consists of. Each of `arms` is an experiment's number and an arm's.

    Its `networks` are only counted here, and added as they are described.
    """
    key = [study, sample]
    experiment_ids, numbers = [arm[0] for arm in arms], [arm[1] for arm in arms]
    with database.write() as connection:
        for table in ("study_plans", "study_arms", "study_networks"):
            connection.execute(f"DELETE FROM {table} WHERE study = ? AND sample = ?", key)
        parts = len(set(experiment_ids)) + networks
        connection.execute("INSERT INTO study_plans VALUES (?, ?, ?, ?)", [*key, parts, list(left_out)])
        connection.execute(
            "INSERT INTO study_arms SELECT ?, ?, unnest(?::INTEGER[]), unnest(?::INTEGER[])",
            [*key, experiment_ids, numbers],
        )


def reusable_experiments(database: Database, network: str, version: str) -> list[tuple[int, str]]:
    """Number and settings of the experiments that are finished, then of those that a study has begun."""
    return database.rows(
        """SELECT experiment_id, settings FROM requests
        WHERE network = ? AND version = ? AND continued_by IS NULL
            AND (status = 'finished' OR experiment_id IN (SELECT experiment_id FROM study_arms))
        ORDER BY status <> 'finished', experiment_id""",
        [network, version],
    )


def save_described(database: Database, study: str, sample: str, network: str, network_ids: list[str]) -> None:
    """Record the instances of one network or family, whose statistics are stored."""
    key = [study, sample, network]
    with database.write() as connection:
        # The same study may be running in another process too.
        connection.execute("DELETE FROM study_networks WHERE study = ? AND sample = ? AND network = ?", key)
        connection.execute("INSERT INTO study_networks SELECT ?, ?, ?, unnest(?)", [*key, network_ids])


def load_statuses(database: Database) -> dict[tuple[str, str], StudyStatus]:
    """The status of each study and sample that has been started."""
    rows = database.rows("SELECT study, sample, parts, parts_done, left_out FROM studies")
    return {(study, sample): StudyStatus(*status) for study, sample, *status in rows}
