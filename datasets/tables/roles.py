"""The step that gives a table's columns their roles. What the user says stands; what is unsure is asked."""

import csv
import re
from collections.abc import Iterable, Sequence

import pyarrow as pa
import pyarrow.compute as pc

from datasets.messages import DataError, counted, listed, quoted
from datasets.reading import Role, Roles
from datasets.tables import header_words, headers
from datasets.tables.cell_kinds import ANSWERS, is_gap
from datasets.tables.table import Column, Table

Names = str | Sequence[str | int]

NONE, REST = "none", "rest"
_SYNONYMS = {"from": "source", "to": "target", "lat": "latitude", "lon": "longitude"}
_PREVIEW_ROWS, _PREVIEW_COLUMNS, _PREVIEW_VALUES = 6, 500, 30
_FLAG = (
    frozenset({"flag", "flagged", "marked", "for", "as", "row", "entry", "soft", "est", "ist"})
    | header_words.TIME
)
_MARKS = frozenset({"x", "✓", "✔", "*", "-1"})


def name_list(names: Names | None) -> list[str]:
    """Names from a sequence, or from text with commas, in which double quotes may protect a name."""
    if isinstance(names, str):
        names = next(csv.reader([re.sub(r"[\r\n]", " ", names[:100_000])], skipinitialspace=True), [])
    found = [str(name).strip() for name in names or ()]
    return found if any(found) else []


def given_roles(columns: Names | None, roles: Sequence[str], in_order: int) -> list[tuple[str, str]]:
    """The user's (role, column) pairs, from `id,onset` or `node=id,ignore=sex`."""
    given = []
    for place, column in enumerate(name_list(columns)):
        role, _, name = (part.strip() for part in column.partition("="))
        role = _SYNONYMS.get(role.lower(), role.lower())
        if name and role in (*roles, "ignore"):
            given.append((role, name))
        elif place >= in_order:
            raise DataError(
                f"{quoted(column)} has no role. Give the {', '.join(roles[:in_order])} in that order, "
                f"or write ROLE=COLUMN for any of {', '.join(roles)}, ignore."
            )
        elif column:
            given.append((roles[place], column))
    return given


def named_columns(given: list[tuple[str, str]]) -> list[str]:
    return [name for _, name in given if name.lower() not in (NONE, REST)]


class RoleFinder:
    """Holds the roles of one table while they are worked out.

    A role is `take`n when one column fits it. Where several do, or an unused column could change the
    answer, a question is noted and the work goes on, so that a page can show all that is known. `finish`
    then raises the first question.
    """

    def __init__(
        self, table: Table, offered: Sequence[str], given: list[tuple[str, str]], settable: bool = True
    ) -> None:
        self.settable = settable  # Whether its reader takes `columns`.
        self.table, self.offered, self.columns = table, offered, table.columns()
        self.roles: dict[str, Role] = {}
        self.meanings: dict[str, str] = {}
        self.questions: list[str] = []
        self.doubted: list[int] = []
        self.settled: set[int] = set()  # Columns without a role, of which nothing need be asked.
        self.asks_of_rest = ("ignore", REST) not in [(role, name.lower()) for role, name in given]
        self._first_rows = table.cells.head(_PREVIEW_ROWS)
        self._unfiltered = self.columns[:_PREVIEW_COLUMNS]
        table.file.roles = self.result
        for role, name in given:
            if role != "ignore":
                self.roles[role] = Role(None if name.lower() == NONE else table.index(name), "given")
            elif name.lower() != REST:
                self.settled.add(table.index(name))
        used = [role.column for role in self.roles.values() if role.column is not None]
        if len(set(used)) < len(used) and "direction" not in self.roles:
            raise DataError(f"A column is named twice in {table.file.setting('columns')}.")

    def __getitem__(self, role: str) -> Column:
        index = self.roles[role].column
        assert index is not None
        return self.columns[index]

    def __contains__(self, role: str) -> bool:
        return role in self.roles and self.roles[role].column is not None

    def is_open(self, *roles: str) -> bool:
        """Whether nothing has been said, found or asked of these roles."""
        return self.roles.keys().isdisjoint(roles)

    def is_given(self, role: str) -> bool:
        return role in self.roles and self.roles[role].certainty == "given"

    @property
    def free(self) -> list[Column]:
        """The columns that have no role yet."""
        used = self.settled | {role.column for role in self.roles.values()}
        return [column for column in self.columns if column.index not in used]

    @property
    def telling(self) -> list[Column]:
        """The free columns that hold anything. Under a header, one without a name holds row numbers."""
        return [one for one in self.free if (one.name or not self.table.header) and one.values]

    def take(self, role: str, fitting: Sequence[Column], certainty: str = "named") -> None:
        """Give the role to the one column that fits. Copies of a column count as one."""
        if not self.is_open(role) or not fitting:
            return
        if all(column.cells.equals(fitting[0].cells) for column in fitting[1:]):
            self.roles[role] = Role(fitting[0].index, certainty)
        else:
            self.doubted += [column.index for column in fitting]
            self.ask(role, f"The {role.replace('_', ' ')} could be in {listed(fitting)}.")

    def ask(self, role: str, doubt: str, advice: str = "") -> None:
        self.roles[role] = Role(None, "unsure")
        usual = (
            f"Give {self.setting(role)}, by name or by number."
            if self.settable
            else f"Give its column the header `{role}`."
        )
        self.questions.append(f"{doubt} {advice or usual}")

    def doubt(self, columns: Sequence[Column], doubt: str, advice: str) -> None:
        """Ask about unused columns that could change the answer."""
        if columns and self.asks_of_rest:
            self.doubted += [column.index for column in columns]
            ignore = self.setting("ignore", columns[0] if len(columns) == 1 else REST)
            self.questions.append(
                f"It is unclear whether {listed(columns)} {doubt}. If so, {advice}. If not, give {ignore}."
            )

    def setting(self, role: str, column: Column | str = "COLUMN") -> str:
        """How the user gives a column a role."""
        if isinstance(column, Column):
            column = _reference(column)
        return self.table.file.setting("columns", f"{role}={column}")

    def keep_where(self, conditions: str | Sequence[str] | None) -> None:
        """Apply the user's filters, each `COLUMN=A,B` or `COLUMN!=A,B`."""
        for condition in [conditions] if isinstance(conditions, str) else conditions or ():
            name, equals, values = condition.partition("=")
            if not equals:
                raise DataError(
                    f"{self.table.file.setting('where')} is COLUMN=A,B or COLUMN!=A,B, "
                    f"not {quoted(condition)}."
                )
            column = self.columns[self.table.index(name.strip().removesuffix("!").strip())]
            wanted = {value.casefold() for value in name_list(values) or [""]}
            found = pc.unique(self.table.column(column.index)).to_pylist()
            chosen = {value for value in found if value.casefold() in wanted}
            if not chosen:
                raise DataError(f"No row has {listed(map(quoted, sorted(wanted)))} under {column}.")
            self.leave_out(column, chosen if name.strip().endswith("!") else set(found) - chosen)
            self.settled.add(column.index)

    def leave_out_flagged(self, kept: frozenset[str] = header_words.KEPT) -> None:
        """Leave out the rows that a column such as `deleted` or `valid` marks."""
        for index in [column.index for column in self.free if column.values]:
            column = self.columns[index]
            negated = column.mentions({"not", "non"})
            if column.means(header_words.LEFT_OUT, _FLAG | {"not", "non"}):
                marking = not negated
            elif column.means(kept, _FLAG) and len(column.answers) == 2:
                marking = False
            else:
                continue
            values = [value for value in pc.unique(self.table.column(index)).to_pylist() if not is_gap(value)]
            if column.answers:
                self.leave_out(
                    column, [value for value in values if ANSWERS.get(value.casefold()) is marking]
                )
            elif column.mentions({"removed"}) and column.kind != "text":
                continue  # When a case stopped being infectious.
            elif marking and not column.filled.all() and (column.kind == "date" or _is_tick(values)):
                self.leave_out(column, values)
            else:
                self.doubt([column] * column.varies, "marks rows to leave out", self.filter_advice(column))
            self.settled.add(index)

    def filter_advice(self, column: Column) -> str:
        return f"leave rows out with {self.table.file.setting('where', f'{_reference(column)}!=VALUE')}"

    def leave_out(self, column: Column, values: Iterable[str]) -> None:
        values = sorted(values)
        out = pc.is_in(self.table.cells.column(column.index), pa.array(values, pa.string())).to_numpy()
        if out.any():
            self.table.file.notices.append(
                f"Left out {counted(out.sum(), 'row')} with {listed(map(quoted, values))} under "
                f"{column.label}: "
                f"row {listed(self.table.cells.rows[out], out.sum())}."
            )
            self.table.cells = self.table.cells.where(~out)
            self.columns = [Column(one.index, one.name, self.table.cells) for one in self.columns]

    def finish(self) -> dict[str, str]:
        """Raise the first question; or say what was inferred and unused, and give each role's column."""
        if self.questions:
            raise DataError(self.questions[0])
        file = self.table.file
        advice = f" {file.setting('columns')} gives columns their roles." * self.settable
        used = [role for role in self.offered if role in self]
        inferred = [
            f"the {role} ({self[role].label})" for role in used if self.roles[role].certainty == "inferred"
        ]
        if inferred and self.table.header:
            file.notices.append(f"Told {' and '.join(inferred)} by the values alone.{advice}")
        if unused := [column.label for column in self.free[:100] if column.sample]:
            file.notices.append(f"Did not use {listed(unused)}.{advice}")
        result = self.result()
        file.roles = lambda: result  # The cells can now be freed.
        return {role: self[role].label for role in used}

    def result(self) -> Roles:
        shown = self._unfiltered
        return Roles(
            tuple(column.name for column in shown),
            tuple(tuple([*row, *[""] * len(shown)][: len(shown)]) for row in self._first_rows),
            {role: self.roles.get(role, Role(None, "absent")) for role in self.offered},
            {
                column.index: tuple(column.distinct.to_pylist())
                for column in shown
                if len(column.distinct) <= _PREVIEW_VALUES
            },
            dict(self.meanings),
            tuple(self.doubted),
        )


def _reference(column: Column) -> str:
    return column.name if re.fullmatch(r"[^\W\d][\w .-]{0,40}", column.name) else str(column.index + 1)


def _is_tick(values: list[str]) -> bool:
    return all(value.lower() in _MARKS or headers.means(value, header_words.LEFT_OUT) for value in values)


def is_trait(column: Column) -> bool:
    """Whether a header is well known to describe a row, with no say in whether it counts."""
    if column.mentions(header_words.IDENTIFIER) and not column.words and column.is_unique:
        return True
    if column.mentions(header_words.LEFT_OUT - {"removed"} | {"cases", "confirmed", "positive", "value"}):
        return False
    about_time = column.words <= header_words.TIME or headers.unit_of(column.name) not in (None, "seconds")
    return column.mentions(header_words.TRAITS) or bool(column.words and about_time)
