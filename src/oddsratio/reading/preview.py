"""A first look at a file, from which a person can choose its columns."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import cast

import polars as pl

from oddsratio.core import rounding
from oddsratio.core.dtypes import is_plain
from oddsratio.core.messages import Note
from oddsratio.core.numerals import Numeral
from oddsratio.reading import words
from oddsratio.reading.coding import number_in, read_coding
from oddsratio.reading.formats.faults import ERROR
from oddsratio.reading.formats.source import Source
from oddsratio.reading.records.names import usable_labels
from oddsratio.reading.sheet import Sheet, open_sheet
from oddsratio.reading.tables.exports import study_column
from oddsratio.reading.tables.headers import recognised_columns

_MOST_LEVELS, _SHOWN_LEVELS, _SHOWN_CHARACTERS = 50, 6, 24
_MOST_OUTCOMES = 6
_WIDEST_SHEET_OF_COUNTS, _CELLS_AT_ONCE = 200, 4_000_000
# Not 1,234, which may be a thousand.
_DECIMAL_COMMA = r"^(-?\d+),(\d{1,2}|\d{4,})$"


@dataclass(frozen=True)
class ColumnPreview:
    name: str
    # Its values in a few words.
    values: str
    missing: int
    is_number: bool = False
    # None where there are too many to list.
    levels: list[str] | None = None
    yes: str | None = None
    # What reports call it, where the file has a label that they use.
    label: str = ""


@dataclass(frozen=True)
class Preview:
    columns: list[ColumnPreview]
    row_count: int
    names_counts: bool
    sheet_names: list[str]
    notes: list[Note]

    @property
    def likely_outcome(self) -> str | None:
        """A column that is named like one, and whose few values come up again and again."""
        most_levels = min(_MOST_OUTCOMES, self.row_count // 2)
        few = [each.name for each in self.columns if 2 <= len(each.levels or ()) <= most_levels]
        outcomes = (name for name in few if words.is_word(name, "outcome"))
        events = (name for name in few if words.is_word(name, "event"))
        return next(chain(outcomes, events), None)

    @property
    def is_review_export(self) -> bool:
        return study_column([column.name for column in self.columns]) is not None

    @property
    def names_studies(self) -> bool:
        return any(words.is_word(column.name, "study") for column in self.columns)


def preview(source: Source) -> Preview:
    with open_sheet(source, _names_counts) as sheet:
        seen = {name: _Seen() for name in sheet.columns}
        row_count = 0
        for batch in _gathered(sheet.batches()):
            row_count += batch.height
            for cells in batch.iter_columns():
                if cells.name in seen:
                    seen[cells.name].add(cells)
    columns, labels = (
        (seen[name].column(name, sheet) for name in sheet.columns),
        usable_labels(sheet),
    )
    return Preview(
        columns=[replace(each, label=labels.get(each.name, "")) for each in columns],
        row_count=row_count,
        names_counts=_names_counts(sheet.columns),
        sheet_names=sheet.sheet_names,
        notes=sheet.notes,
    )


def _names_counts(names: Sequence[str]) -> bool:
    return len(names) <= _WIDEST_SHEET_OF_COUNTS and recognised_columns(names) is not None


def _gathered(batches: Iterator[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    """A wide file comes in short batches, and each costs as much for each column as a long one."""
    held: list[pl.DataFrame] = []
    for batch in batches:
        held.append(batch)
        if sum(each.height for each in held) * batch.width >= _CELLS_AT_ONCE:
            yield pl.concat(held, rechunk=True)
            held = []
    if held:
        yield pl.concat(held, rechunk=True)


@dataclass
class _Seen:
    """One column so far: each cell's count while they are few, and then only a summary."""

    counts: Counter[str | None] = field(default_factory=Counter)
    is_many: bool = False
    is_plain: bool = True
    missing: int = 0
    numbers: int = 0
    texts: int = 0
    lowest: float = math.inf
    highest: float = -math.inf

    def add(self, cells: pl.Series) -> None:
        if not is_plain(cells.dtype):
            self.is_plain = False
            self.missing += cells.null_count()
            return
        if not self.is_many:
            distinct = cells.unique(maintain_order=True)
            if len(distinct) <= _MOST_LEVELS:
                texts = distinct.cast(pl.String).to_list()
                self.counts.update(dict(zip(texts, cells.unique_counts().to_list(), strict=True)))
                if len(self.counts) > _MOST_LEVELS:
                    self._stop_counting()
                return
            self._stop_counting()
            self.counts.update(distinct.head(_SHOWN_LEVELS).cast(pl.String).to_list())
        self._summarise(cells)

    def _stop_counting(self) -> None:
        """The cells stay, as examples."""
        self.is_many = True
        for cell, count in self.counts.items():
            if cell is None or words.is_missing(cell):
                self.missing += count
            elif (number := number_in(cell.strip())) is None:
                self.texts += count
            else:
                self._add_numbers(count, number, number)

    def _summarise(self, cells: pl.Series) -> None:
        if not cells.dtype.is_numeric():
            cells = cells.cast(pl.String)
        numbers = cells.cast(pl.Float64, strict=False).fill_nan(None)
        self._add_series(numbers)
        self.missing += cells.null_count()
        if numbers.null_count() == cells.null_count():
            return
        rest = cells.filter(numbers.is_null()).drop_nulls().cast(pl.String).str.strip_chars()
        numbers = rest.str.replace(_DECIMAL_COMMA, "$1.$2").cast(pl.Float64, strict=False)
        self._add_series(numbers := numbers.fill_nan(None))
        blanks = ["", *words.words_of("missing", "not_known")]
        missing = int((rest.str.to_lowercase().is_in(blanks) | rest.str.contains(ERROR)).sum())
        self.missing += missing
        self.texts += numbers.null_count() - missing

    def _add_series(self, numbers: pl.Series) -> None:
        if count := numbers.count():
            self._add_numbers(count, cast(float, numbers.min()), cast(float, numbers.max()))

    def _add_numbers(self, count: int, lowest: float, highest: float) -> None:
        self.numbers += count
        self.lowest, self.highest = min(self.lowest, lowest), max(self.highest, highest)

    def column(self, name: str, sheet: Sheet) -> ColumnPreview:
        if not self.is_plain:
            return ColumnPreview(name, "neither text nor numbers", self.missing)
        if self.is_many and self.numbers > self.texts:
            span = _span(self.lowest, self.highest)
            if self.texts:
                span += f", and {rounding.counted(self.texts, 'other cell')}"
            return ColumnPreview(name, span, self.missing, is_number=True)
        if self.is_many:
            examples = [cell for cell in self.counts if cell and not words.is_missing(cell)]
            return ColumnPreview(name, f"many values: {_shown(examples[:3])}, …", self.missing)
        coding = read_coding(
            name,
            list(self.counts),
            labels=sheet.value_labels.get(name),
            order=sheet.orders.get(name, ()),
        )
        levels = coding.levels
        missing = sum(count for cell, count in self.counts.items() if coding.level_of[cell] is None)
        numbers = [number for level in levels if (number := number_in(level)) is not None]
        is_number = 0 < len(numbers) == len(levels)
        if len(levels) <= _SHOWN_LEVELS:
            values = _shown(levels) or "empty"
        elif is_number:
            values = f"{len(levels)} {_span(min(numbers), max(numbers))}"
        else:
            values = f"{len(levels)} values: {_shown(levels[:3])}, …"
        return ColumnPreview(name, values, missing, is_number, levels, coding.yes)


def _span(lowest: float, highest: float) -> str:
    low, high = (Numeral(f"{value:.7g}").typeset() for value in (lowest, highest))
    return f"numbers from {low} to {high}"


def _shown(values: list[str]) -> str:
    most = _SHOWN_CHARACTERS
    return ", ".join(value if len(value) <= most else f"{value[:most]}…" for value in values)
