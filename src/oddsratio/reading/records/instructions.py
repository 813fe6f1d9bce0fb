"""What the user has said about a line list's values, sorted by column."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from oddsratio.core.doubts import Answer, Doubt
from oddsratio.core.errors import InputError, listed, quoted
from oddsratio.core.messages import Command, Message, Part, Setting
from oddsratio.core.options import read_list, several
from oddsratio.reading.row_doubts import adding, doubt_between
from oddsratio.reading.words import folded
from oddsratio.text.parsing import read_real

if TYPE_CHECKING:
    from oddsratio.reading.sheet import Sheet

# The weight that says that each row is one person.
NO_WEIGHT = "none"
EACH_ROW_ONE = Answer("Each row is one person", {"weight": [NO_WEIGHT]})
MODEL_OPTIONS = ("cluster", "survey_weight", "survey_stratum", "totals", "non_events")


def if_so(options: Mapping[str, Sequence[str]]) -> tuple[str, Answer]:
    return "If so, ", Answer("Yes", options)


@dataclass(frozen=True)
class ByColumn:
    """Values in the order given, each with its column, or None for every column."""

    given: Sequence[tuple[str | None, str]] = ()

    def of(self, column: str) -> list[str]:
        return [value for meant, value in self.given if meant in (None, column)]

    def only_of(self, column: str) -> list[str]:
        return [value for meant, value in self.given if meant == column]


def by_column(values: object, sheet: "Sheet") -> ByColumn:
    """An option's values by column. Each is for every column, unless written as COLUMN=VALUE."""
    return ByColumn([sheet.split(text) or (None, text) for text in map(str, several(values))])


def read_blanks(values: object, sheet: "Sheet") -> ByColumn:
    blanks = by_column(values, sheet)
    for column, value in blanks.given:
        if column is None and re.match(r"[^<>=]+=", value):
            sheet.column(value.partition("=")[0], "blank")
    return blanks


def _with_columns(
    values: object, sheet: "Sheet", option: str, usage: str
) -> Iterator[tuple[str, str]]:
    """The columns and values of an option that must be written as COLUMN=VALUE."""
    for text in map(str, several(values)):
        name, value = sheet.split(text) or text.rpartition("=")[::2]
        if not name or not value.strip():
            raise InputError(Message(Setting(option), f" takes a column and {usage}."), option)
        yield sheet.column(name, option), value


def read_steps(values: object, sheet: "Sheet") -> dict[str, float]:
    """The units of each column that an odds ratio is for."""
    steps = {}
    for column, text in _with_columns(values, sheet, "per", "its step, such as age=10"):
        steps[column] = read_real(text, f"The step for {quoted(column)}", "per")
        if steps[column] <= 0:
            raise InputError(f"The step for {quoted(column)} must be above 0.", "per")
    return steps


def require_among(option: str, columns: Iterable[str], other: str, named: Sequence[str]) -> None:
    """An option may be only about the columns that the `other` has `named`."""
    if strangers := listed(quoted(column) for column in columns if column not in named):
        said = Message(Setting(option), f" names {strangers}, but ", Setting(other), " does not.")
        raise InputError(said, option)


def read_cuts(values: object, sheet: "Sheet") -> dict[str, list[float]]:
    """The bounds for each column, lowest first."""
    cuts: dict[str, list[float]] = {}
    for column, text in _with_columns(values, sheet, "cut", "its bounds, such as age=18,50"):
        cuts.setdefault(column, []).extend(map(_bound, read_list(text) or ()))
        if cuts[column] != sorted(set(cuts[column])):
            raise InputError(f"Give each bound for {quoted(column)} once, lowest first.", "cut")
    return cuts


def read_weight(name: object, sheet: "Sheet") -> str | None:
    """The column of frequencies, unless the user names none or says "none"."""
    is_none = folded(str(name)) == NO_WEIGHT and NO_WEIGHT not in map(folded, sheet.columns)
    return None if name is None or is_none else sheet.column(str(name), "weight")


def _bound(text: str) -> float:
    # Commas set bounds apart, so the point of 1.125 marks no thousands.
    if re.fullmatch(r"-?\d{1,15}\.\d+", text):
        return float(text)
    return read_real(text, Message("A bound of ", Setting("cut")), "cut")


@dataclass(frozen=True, kw_only=True)
class Instructions:
    """The options that say what a line list's rows and values mean."""

    events: Sequence[object] = ()
    non_events: Sequence[object] = ()
    references: ByColumn = field(default_factory=ByColumn)
    missing: ByColumn = field(default_factory=ByColumn)
    # Values that are real, though they look like missing ones or totals.
    kept: ByColumn = field(default_factory=ByColumn)
    blank: ByColumn = field(default_factory=ByColumn)
    cuts: Mapping[str, Sequence[float]] = field(default_factory=dict)
    weight: str | None = None
    # Whether the user has said what a row stands for, if only that it is one person.
    settles_rows: bool = False
    decimal: str | None = None
    # As typed, since only a column's values show where one of them ends.
    names: Sequence[str] = ()
    # A regression's columns for clusters, surveys and totals, by option. Empty for other analyses.
    model_options: Mapping[str, object] = field(default_factory=dict)

    @property
    def counts_events(self) -> bool:
        """Whether the outcome is each row's number of events."""
        return any(self.model_options.get(name) for name in ("totals", "non_events"))

    def model_advice(self, *advice: Part) -> Message:
        """Advice about options that only a regression has."""
        elsewhere = () if self.model_options else ("use ", Command("logistic"), " and ")
        return Message(*elsewhere, *advice)

    def doubt(self, code: str, finding: str, question: str, *ways: tuple[str, Answer]) -> Doubt:
        """As `doubt_between`. Outside a regression, an answer that needs one becomes advice."""
        usable = []
        for start, answer in ways:
            if self.model_options or answer.options.keys().isdisjoint(MODEL_OPTIONS):
                usable.append((start, answer))
            else:
                finding = Message(
                    finding, " ", start, self.model_advice(adding(answer.options)), "."
                )
        return doubt_between(code, finding, question, *usable)
