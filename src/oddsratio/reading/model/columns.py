"""Whether each exposure is a number or has levels, and its value in every pattern."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from oddsratio.core.doubts import Answer, Doubt
from oddsratio.core.errors import InputError, quoted
from oddsratio.core.messages import Message, Setting
from oddsratio.core.options import several
from oddsratio.reading.coding import Coding
from oddsratio.reading.records.instructions import Instructions, read_steps, require_among
from oddsratio.reading.records.line_list import PEOPLE, ROWS
from oddsratio.reading.records.numbers import Numbers
from oddsratio.reading.records.roles import Roles
from oddsratio.reading.records.tally import MOST_VALUES, too_many_outcomes
from oddsratio.reading.records.values import coding_of, exposure_coding
from oddsratio.reading.row_doubts import doubt_between
from oddsratio.reading.sheet import Sheet
from oddsratio.stats.logistic.sample import Flags, Floats, Indices

_GLANCE, _FEW_TO_COMPARE = 2000, 6
# A column of numbers with more values than this is a measurement.
MOST_LEVELS_OF_NUMBERS = 10
_FEWEST_NUMBERED_ROWS = 20
_WITH_UNIT = re.compile(r"([$€£]?) ?-?\d[\d.,]* ?(\D*)")


@dataclass(frozen=True, eq=False)
class Levels:
    """Each pattern's place among the coding's levels, or -1."""

    coding: Coding
    codes: Indices

    @property
    def column(self) -> str:
        return self.coding.column

    @property
    def missing(self) -> Flags:
        return self.codes < 0


@dataclass(frozen=True, eq=False)
class Measurement:
    """Each pattern's number, or NaN."""

    column: str
    values: Floats
    per: float
    notes: Sequence[str]
    doubts: Sequence[Doubt]

    @property
    def missing(self) -> Flags:
        return np.isnan(self.values)


@dataclass(frozen=True)
class ColumnReader:
    """Reads a model's columns. The user chose the kind of those in `steps` and `categorical`."""

    sheet: Sheet
    told: Instructions
    steps: Mapping[str, float]
    categorical: Collection[str]
    _readers: dict[str, Numbers] = field(default_factory=dict)

    def has_many_values(self, column: str) -> bool:
        """Whether the first rows show a measurement. Identifiers are refused before reading on."""
        distinct = self.sheet.head[column].unique(maintain_order=True)
        if column in self.told.cuts or len(distinct) <= MOST_VALUES:
            return False
        if not self._is_number(distinct):
            raise self._too_many(column)
        return True

    def exposure(self, patterns: pl.DataFrame, column: str) -> Levels | Measurement:
        distinct, places = _distinct(patterns[column])
        if self._is_number(distinct):
            return self._measurement(patterns, column)
        if places is None:
            raise self._too_many(column)
        cells = distinct.cast(pl.String).to_list()
        people = dict(zip(cells, np.bincount(places, patterns[PEOPLE].to_numpy()), strict=True))
        return _levels(exposure_coding(self.sheet, column, people, self.told), places)

    def outcome(self, patterns: pl.DataFrame, column: str) -> Levels:
        distinct, places = _distinct(patterns[column])
        if places is None:
            raise too_many_outcomes(column)
        cells, real = distinct.cast(pl.String).to_list(), [*self.told.events, *self.told.non_events]
        return _levels(coding_of(self.sheet, column, cells, self.told, real=real), places)

    def _is_number(self, distinct: pl.Series) -> bool:
        """Whether a column is a measurement, even with text in it, which reading then refuses."""
        column = distinct.name
        if column in self.steps:
            return True
        if column in self.categorical or column in self.told.cuts or column in self.sheet.orders:
            return False
        texts = distinct.head(MOST_VALUES).cast(pl.String).drop_nulls()
        if len(texts) <= MOST_LEVELS_OF_NUMBERS:
            return False
        numbers, values = self._numbers(column), set[float]()
        for text in texts:
            with suppress(InputError):
                if not numbers.is_missing(text):
                    values.add(numbers.number(text, ""))
            if len(values - numbers.labels.keys()) > MOST_LEVELS_OF_NUMBERS:
                return True
        return False

    def _numbers(self, column: str) -> Numbers:
        if column not in self._readers:
            self._readers[column] = Numbers(self.sheet, column, self.told)
        return self._readers[column]

    def _measurement(self, patterns: pl.DataFrame, column: str) -> Measurement:
        numbers, stated = self._numbers(column), column in self.steps
        try:
            values = numbers.read(patterns, patterns[PEOPLE]).to_numpy()
        except InputError as error:
            if stated or error.field != "missing":
                raise
            advice = " If the column holds codes, and not measurements, "
            message = Message(error.message, advice, Setting("categorical", verb="give"), ".")
            raise InputError(message, error.field) from None
        doubts = numbers.doubts()
        if not stated and not doubts:
            doubts = numbers.label_doubts()
            if not self.told.counts_events:
                doubts += numbering_doubts(column, values, int(patterns[ROWS].sum()))
        return Measurement(column, values, self.steps.get(column, 1.0), numbers.notes(), doubts)

    def _too_many(self, column: str) -> InputError:
        many = f"{quoted(column)} has over {MOST_VALUES} different values, too many to be levels. "
        return InputError(Message(many, identifier_advice(), "."), "exposure")


def _levels(coding: Coding, places: Indices) -> Levels:
    """`places` are among the distinct cells that the coding was made from."""
    code_of: dict[str | None, int] = {level: index for index, level in enumerate(coding.levels)}
    codes = np.array([code_of.get(level, -1) for level in coding.level_of.values()])
    return Levels(coding, codes[places])


def identifier_advice() -> Message:
    advice = "If it is an identifier, leave it out; if it names matched sets, give it as "
    return Message(advice, Setting("pair"))


def _distinct(cells: pl.Series) -> tuple[pl.Series, Indices | None]:
    """The values in order of appearance, and each cell's place among them unless they are many."""
    first = cells.head(_GLANCE).unique(maintain_order=True)
    if len(first) > MOST_VALUES:
        return first, None
    if len(first) <= _FEW_TO_COMPARE:
        # Comparing with a few values is quicker than hashing.
        places = np.full(len(cells), -1, np.int8)
        for place in range(len(first)):
            places += cells.eq_missing(first[place : place + 1]).to_numpy() * np.int8(place + 1)
        if places.min() >= 0:
            return first, places.astype(np.intp)
    distinct = cells.unique(maintain_order=True)
    if len(distinct) > MOST_VALUES:
        return distinct, None
    return distinct, cells.replace_strict(distinct, pl.Series(range(len(distinct)))).to_numpy()


def column_reader(sheet: Sheet, roles: Roles, per: object, categorical: object) -> ColumnReader:
    told, exposures, steps = roles.told, roles.exposures, read_steps(per, sheet)
    levels = [sheet.column(str(name), "categorical") for name in several(categorical)]
    require_among("per", steps, "exposure", exposures)
    require_among("categorical", levels, "exposure", exposures)
    for column in steps:
        if column in levels or column in told.cuts:
            other = Setting("categorical" if column in levels else "cut")
            both = Message(f"{quoted(column)} has both ", Setting("per"), " and ", other)
            raise InputError(Message(both, ". Choose one."), "per")
    return ColumnReader(sheet, told, steps, levels)


def numbering_doubts(column: str, values: Floats, rows: int) -> list[Doubt]:
    """About whole numbers that never repeat and leave few gaps, as an identifier's do."""
    few_gaps = rows - 1 <= np.ptp(values) < 1.2 * rows
    if len(values) < max(rows, _FEWEST_NUMBERED_ROWS) or not few_gaps:
        return []
    if (values % 1).any() or len(np.unique(values)) < rows:
        return []
    said = (
        f"{quoted(column)} was taken as a measurement, but it looks like an identifier: it numbers "
        "the rows. If so, leave it out."
    )
    confirm = ("If not, ", Answer("It is a measurement", {"per": [f"{column.strip()}=1"]}))
    return [doubt_between("row-numbers", said, f"Is {quoted(column)} a measurement?", confirm)]


def unit_doubts(coding: Coding) -> list[Doubt]:
    """About numbers such as "70 kg", which are text and so became levels."""
    matches = [match for level in coding.levels if (match := _WITH_UNIT.fullmatch(level))]
    units = Counter(match.groups() for match in matches if any(match.groups()))
    if max(units.values(), default=0) <= MOST_LEVELS_OF_NUMBERS:
        return []
    column = quoted(coding.column)
    said = (
        f"{column} was taken as {len(coding.levels)} levels, but it looks like a measurement with "
        f"text in it, such as {quoted(matches[-1][0])}. For one odds ratio per unit, keep only the "
        "numbers in the file."
    )
    confirm = ("For levels, ", Answer("They are levels", {"categorical": [coding.column]}))
    return [doubt_between("units-in-cells", said, f"Are the values of {column} levels?", confirm)]
