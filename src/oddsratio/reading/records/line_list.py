"""A line list's rows, checked, weighted and cut into bands, batch by batch."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import polars as pl

from oddsratio.core import rounding
from oddsratio.core.doubts import Answer, Doubt
from oddsratio.core.dtypes import is_plain
from oddsratio.core.errors import InputError, listed, quoted
from oddsratio.core.messages import Message, Note, Setting
from oddsratio.reading import words
from oddsratio.reading.counts import find_marks, whole_counts
from oddsratio.reading.formats.grid import HEAD_ROWS, PROBLEM, ROW
from oddsratio.reading.records.columns import grouping, texts_of
from oddsratio.reading.records.dependence import Dependence
from oddsratio.reading.records.frequencies import find_frequencies
from oddsratio.reading.records.instructions import Instructions
from oddsratio.reading.records.margins import ColumnValue, find_margins
from oddsratio.reading.records.numbers import Numbers, in_bands
from oddsratio.reading.row_doubts import row_doubt
from oddsratio.reading.sheet import Sheet
from oddsratio.reading.summary_labels import is_summary, mention_pattern
from oddsratio.text.parsing import Marks, read_count

# How many people a row stands for, and how many rows a combination of cells does.
PEOPLE, ROWS = "\ue000people", "\ue000rows"
# A larger table's totals are known by their names alone.
_SUMMED_CELLS = 500_000


class LineList:
    """A sheet's rows as people, in batches that can be read once.

    The first rows decide what a row stands for. The batches have a PEOPLE column where there is a
    `weight`. `used` names the exposures and strata that were asked for.
    """

    def __init__(
        self,
        sheet: Sheet,
        told: Instructions,
        *,
        outcome: str,
        used: Sequence[str] = (),
        pair: str | None = None,
    ) -> None:
        self._sheet, self._told = sheet, told
        self._used = [outcome, *used, *([] if pair is None else [pair])]
        self._rest = sheet.batches()
        self._first = [_checked(batch) for batch in itertools.islice(self._rest, 2)]
        plain = [name for name in sheet.columns if is_plain(sheet.head[name].dtype)]
        first = self._first[0].select(plain)
        found = find_frequencies(sheet, first.head(HEAD_ROWS), told, self._used, paired=bool(pair))
        self.weight, self.rows = found.column, 0
        self._notes = [found.note] if found.note else []
        self._doubts = [found.doubt] if found.doubt else []
        self._cut = {column: Numbers(sheet, column, told) for column in told.cuts}
        self._marks = find_marks(sheet, [self.weight], told.decimal) if self.weight else Marks()
        # The numbers of the rows that may be totals.
        self._suspects: dict[ColumnValue, list[int]] = {}
        self._by_label = bool(self.weight) or told.counts_events
        self._dependence: Dependence | None = None
        sheet.taken.roles[outcome] = "outcome"
        sheet.check_cells([*self._used, *([self.weight] if self.weight else [])])
        if self.weight:
            sheet.taken.roles[self.weight] = "frequencies"
            if len(self._first) == 1 and first.height * first.width <= _SUMMED_CELLS:
                self._first = [self._without_sums(self._weighted(self._first[0]))]
                self._by_label = False
        elif not (pair or told.settles_rows):
            self._dependence = Dependence(first, self._used, told, sheet.declared_weight)

    @property
    def notes(self) -> list[Note]:
        return [*self._notes, *(note for cut in self._cut.values() for note in cut.notes())]

    @property
    def doubts(self) -> list[Doubt]:
        doubts = [*self._doubts, *(self._dependence.doubts if self._dependence else ())]
        doubts += [doubt for cut in self._cut.values() for doubt in cut.doubts()]
        return [*doubts, _totals_doubt(self._suspects)] if self._suspects else doubts

    def batches(self) -> Iterator[pl.DataFrame]:
        # Popped, so that the first batches are freed like the rest.
        first = (self._first.pop(0) for _ in range(len(self._first)))
        for batch in itertools.chain(first, map(_checked, _read_ahead(self._rest))):
            if self._dependence:
                self._dependence.watch(batch)
            if self._by_label:
                self._suspect_totals(batch)
            batch = self._weighted(batch)
            if self._cut:
                people = batch.get_column(PEOPLE, default=None)
                batch = batch.with_columns(
                    in_bands(cut.read(batch, people), self._told.cuts[name])
                    for name, cut in self._cut.items()
                )
            self.rows += batch.height
            yield batch

    def _weighted(self, batch: pl.DataFrame) -> pl.DataFrame:
        if (column := self.weight) is None or PEOPLE in batch:
            return batch
        weights = whole_counts(batch[column], self._marks)
        if (invalid := np.flatnonzero(np.isnan(weights))).size:
            index = int(invalid[0])
            name = f"Row {batch[ROW][index]}: the weight {quoted(column)}"
            try:
                read_count(batch[column][index], name, "weight", self._marks)
            except InputError as error:
                reason = " Weights are frequencies: whole numbers of people. For a survey's, "
                survey = self._told.model_advice(Setting("survey_weight", column, verb="give"))
                said = Message(error.message, reason, survey, " instead.")
                raise InputError(said, "weight") from None
        # Floats, which are exact far beyond the largest count and cannot wrap around.
        return batch.with_columns(pl.Series(PEOPLE, weights))

    def _is_kept(self, label: ColumnValue) -> bool:
        column, value = label
        return words.folded(value) in map(words.folded, self._told.kept.of(column))

    def _suspect(self, label: ColumnValue, rows: Iterable[int]) -> None:
        column, value = label
        missing = map(words.folded, self._told.missing.of(column))
        is_left_out = column in self._used and words.folded(value) in missing
        unsettled = [row for row in rows if not self._sheet.is_kept(row)]
        if unsettled and not is_left_out and not self._is_kept(label):
            self._suspects.setdefault(label, []).extend(unsettled)

    def _without_sums(self, batch: pl.DataFrame) -> pl.DataFrame:
        columns = texts_of(batch, [name for name in self._sheet.columns if name != self.weight])
        groups, rows = grouping(columns, self._used), batch[ROW]
        sure, doubtful = find_margins(groups, batch[PEOPLE].to_list(), self._is_kept)
        for label, indices in doubtful.items():
            self._suspect(label, rows[indices])
        if dropped := [rows[at] for at in sorted(sure) if not self._sheet.is_kept(rows[at])]:
            which = f"{rounding.counted(len(dropped), 'row')} ({listed(dropped)})"
            said = f"Not counted, being sums of other rows: {which}."
            self._notes.append(Note("summary-dropped", said))
            self._sheet.taken.set_aside(batch.filter(rows.is_in(dropped)), "summary")
        return batch.filter(~rows.is_in(dropped))

    def _suspect_totals(self, batch: pl.DataFrame) -> None:
        for column in (batch[name] for name in self._sheet.columns if name != self.weight):
            if column.dtype != pl.String:
                continue
            values = column.unique()
            for value in filter(is_summary, values.filter(values.str.contains(mention_pattern()))):
                self._suspect((column.name, value.strip()), batch[ROW].filter(column == value))


def _totals_doubt(suspects: dict[ColumnValue, list[int]]) -> Doubt:
    named = listed(f"{quoted(value)} in {quoted(column)}" for column, value in suspects)
    rows = sorted(set(itertools.chain(*suspects.values())))
    values = [f"{column.strip()}={value}" for column, value in suspects]
    return row_doubt(
        "summary-rows",
        f"The rows with {named} were counted like any other, but they may be sums of other rows.",
        rows,
        question=f"Are the rows with {named} totals?",
        skip="They are totals",
        keep=Answer("They are a group", {"keep": values}),
        if_skipped="If so, ",
        if_kept="If not, ",
    )


def _checked(batch: pl.DataFrame) -> pl.DataFrame:
    if batch[PROBLEM].null_count() < batch.height:
        index = batch[PROBLEM].is_not_null().arg_true()[0]
        raise InputError(f"Row {batch[ROW][index]} cannot be read. {batch[PROBLEM][index]}", "file")
    return batch


def _read_ahead(batches: Iterator[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    """Neither reading nor counting keeps two cores busy, so they run side by side."""
    with ThreadPoolExecutor(1) as reader:
        coming = reader.submit(next, batches, None)
        while (batch := coming.result()) is not None:
            coming = reader.submit(next, batches, None)
            yield batch
