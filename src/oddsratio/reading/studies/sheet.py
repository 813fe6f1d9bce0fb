"""A sheet's studies, whether it gives their counts, printed results, logarithms or some of each."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import polars as pl

from oddsratio.core import rounding
from oddsratio.core.column_names import as_written
from oddsratio.core.doubts import Doubt
from oddsratio.core.errors import InputError, listed, quoted
from oddsratio.core.labels import Labels
from oddsratio.core.messages import Setting
from oddsratio.core.table import Table
from oddsratio.reading import words
from oddsratio.reading.formats.grid import PROBLEM, ROW, folded
from oddsratio.reading.formats.replay import replayed
from oddsratio.reading.formats.source import Source
from oddsratio.reading.sheet import Sheet, open_sheet
from oddsratio.reading.studies import subgroups
from oddsratio.reading.studies.columns import NoResultsError, StudyColumns, is_header_of_studies
from oddsratio.reading.studies.counts import row_names
from oddsratio.reading.studies.estimates import names_summary
from oddsratio.reading.studies.figures import FigureColumns, NamedCells, cell_text
from oddsratio.reading.studies.logarithms import recognised_logs
from oddsratio.reading.studies.moderator import moderator_values
from oddsratio.reading.studies.request import StudiesRequest
from oddsratio.reading.tables.cells import CELLS, HAND_CORRECTED
from oddsratio.reading.tables.exports import only_estimates, study_column
from oddsratio.stats.meta.study import LogEstimate, Study

_YEAR = re.compile(r"(?:19|20)\d\d")


@dataclass(frozen=True)
class StudyRow:
    """A study, with what else its row shows."""

    study: Study
    # Whether the user has said that it is right.
    is_kept: bool
    has_name: bool
    # These are alike for "Smith et al., 2001" and "smith 2001". The author's lacks the year.
    name_key: str
    author_key: str
    # Even where a result was preferred to them.
    counts: Table | None
    # By each set of columns that has one, with how far rounding may have moved it.
    odds_ratios: Mapping[FigureColumns, tuple[float, float]]
    says_odds_ratio: bool


@dataclass(frozen=True)
class SheetStudies:
    """The studies, with which columns were used, what was assumed and what is in doubt."""

    rows: Sequence[StudyRow]
    columns: StudyColumns
    labels: Labels
    subgroup_title: str
    columns_read: tuple[str, ...]
    notes: tuple[str, ...]
    doubts: tuple[Doubt, ...]


def read_studies(source: Source, request: StudiesRequest) -> SheetStudies:
    """A table of counts or printed results is looked for first, and then one of logarithms."""
    with replayed(source) as replay:
        try:
            with open_sheet(replay.source, partial(is_header_of_studies, request=request)) as sheet:
                return _StudiesReader(sheet, request).read()
        except NoResultsError:
            if replay.is_spent:
                raise
        again = replace(replay.again(source.reading), taken=source.taken)
        with open_sheet(again, lambda cells: recognised_logs(cells) is not None) as sheet:
            return _StudiesReader(sheet, request).read()


class _StudiesReader:
    """Makes a study of each row."""

    def __init__(self, sheet: Sheet, request: StudiesRequest) -> None:
        self.sheet, self.request, self.columns = sheet, request, StudyColumns(sheet, request)
        self.counts, self.naming = self.columns.counts, self.columns.naming

    def read(self) -> SheetStudies:
        sheet, columns = self.sheet, self.columns
        frame = self._without_headings(self._without_summaries(self._rows()))
        rows = frame.to_dicts()
        studies = list(map(self._study, rows, row_names(frame, self.naming)))
        arms = self.counts.arms if self.counts else {}
        if columns.subgroup:
            groups = subgroups.subgroup_names(sheet, columns.subgroup, rows)
            studies = [replace(s, subgroup=name) for s, name in zip(studies, groups, strict=True)]
            sheet.doubts[:] = [
                d for d in sheet.doubts if not subgroups.settles(columns.subgroup, d)
            ]
            sheet.doubts += subgroups.arms_apart(sheet, columns.subgroup, studies, arms)
        if columns.moderator:
            values = moderator_values(sheet, columns.moderator, rows, arms)
            studies = [replace(s, moderator=x) for s, x in zip(studies, values, strict=True)]
        for preferred in columns.preferred:
            if both := sum(self._has_counts(row) and preferred.filled(row) for row in rows):
                have = rounding.counted(both, "row has", "rows have")
                text = f"{have} counts too, but {preferred.title} was used, as asked."
                sheet.note("printed-preferred", text)
        columns_read = tuple(columns.described(studies))
        return SheetStudies(
            list(self._study_rows(rows, studies)),
            columns,
            self.counts.labels if self.counts else self.request.labels,
            subgroups.title_of_column(sheet, columns.subgroup),
            columns_read,
            tuple(note for note in sheet.notes if note not in columns_read),
            tuple(sheet.doubts),
        )

    def _rows(self) -> pl.DataFrame:
        if self.counts:
            return self.counts.whole()
        sheet, rows = self.sheet, pl.concat(self.sheet.batches())
        if self.columns.logs and study_column(sheet.columns):
            rows = only_estimates(sheet, rows)
        return sheet.labelled(rows, [n for n in sheet.columns if n not in self.columns.of_results])

    def _without_summaries(self, rows: pl.DataFrame) -> pl.DataFrame:
        """Drops the rows named as summaries. Rows of counts have been judged by their sums."""

        def is_summary(row: NamedCells) -> bool:
            if self._has_counts(row) or self.sheet.is_kept(row[ROW]):
                return False
            return any(names_summary(cell_text(row[name])) for name in self.naming[:1])

        marked = pl.Series(map(is_summary, rows.iter_rows(named=True)), dtype=pl.Boolean)
        if numbers := rows[ROW].filter(marked).to_list():
            self.sheet.taken.set_aside(rows.filter(marked), "summary")
            text = f"Rows {listed(numbers)} are named as summaries, and were not counted."
            if len(numbers) == 1:
                text = f"Row {numbers[0]} is named as a summary, and was not counted."
            self.sheet.note("summary-dropped", text)
        return rows.filter(~marked)

    def _without_headings(self, rows: pl.DataFrame) -> pl.DataFrame:
        """Drops the rows with a name and nothing else, where the sheet starts with one."""

        def is_heading(row: NamedCells) -> bool:
            filled = [name for name in self.columns.inputs if cell_text(row[name])]
            if len(filled) != 1 or filled[0] not in self.naming or self.sheet.is_kept(row[ROW]):
                return False
            # A year marks a study whose result is missing.
            return not _YEAR.search(str(row[filled[0]]))

        if rows.is_empty() or not is_heading(rows.row(0, named=True)):
            return rows
        marked = pl.Series(map(is_heading, rows.iter_rows(named=True)), dtype=pl.Boolean)
        headings = rows.filter(marked)
        self.sheet.taken.set_aside(headings, "note")
        named = zip(row_names(headings, self.naming), headings[ROW], strict=True)
        which = listed(f"{quoted(name)} (row {number})" for name, number in named)
        text = (
            f"Passed over as headings, having no result: {which}. To compare such groups, give "
            "them a column and name it with "
        )
        self.sheet.note("headings-dropped", text, Setting("subgroup"), ".")
        return rows.filter(~marked)

    def _has_counts(self, row: NamedCells) -> bool:
        """Whether a row has counts, even faulty ones: a printed result must not cover up a slip."""
        if self.counts is None:
            return False
        if self.columns.logs and self.columns.logs.shown and self.columns.logs.filled(row):
            # An export fills in zeros where it has no counts.
            return any(row[cell] for cell in CELLS)
        if not row[PROBLEM] or self.request.arm is not None:
            return True
        return all(re.search(r"\d", str(row.get(name))) for name in self.counts.columns.names)

    def _study(self, row: NamedCells, name: str) -> Study:
        cells = {as_written(column): row[column] for column in self.columns.inputs}
        study = Study(name, row[ROW], input=cells)
        if self.counts is None and row[PROBLEM]:
            return replace(study, error=row[PROBLEM])
        usable = self.columns.preferred if self._has_counts(row) else self.columns.results
        if source := next((columns for columns in usable if columns.filled(row)), None):
            try:
                found = source.read(row)
            except InputError as error:
                return replace(study, error=str(error))
            if isinstance(found, LogEstimate):
                return replace(study, log_estimate=found)
            return replace(study, printed=found)
        if table := self._table(row):
            return replace(study, table=table)
        return replace(study, error=row[PROBLEM] or "It has no odds ratio.")

    def _table(self, row: NamedCells) -> Table | None:
        if self.counts is None or row[PROBLEM]:
            return None
        return Table.of([row[cell] for cell in CELLS], hand_corrected=row[HAND_CORRECTED])

    def _study_rows(
        self, rows: Sequence[NamedCells], studies: Sequence[Study]
    ) -> Iterator[StudyRow]:
        keys, logs = self.naming, self.columns.logs
        if any(doubt.code == "several-analyses" for doubt in self.sheet.doubts):
            # Several analyses repeat their studies' names, and have a doubt of their own.
            keys = []
        elif not self.request.label:
            # An outcome or an arm may label a row, but makes no other study of it.
            keys = [name for name in keys if not words.has_word(name, "analysis", "arm")]
        for row, study in zip(rows, studies, strict=True):
            odds_ratios: dict[FigureColumns, tuple[float, float]] = {}
            for columns in self.columns.results:
                with suppress(InputError):
                    odds_ratios[columns] = columns.odds_ratio(row)
            yield StudyRow(
                study,
                is_kept=self.sheet.is_kept(study.row),
                has_name=any(cell_text(row[name]) for name in self.naming),
                name_key=_name_key(row, keys),
                author_key=_name_key(row, keys[:1]),
                counts=self._table(row),
                odds_ratios=odds_ratios,
                says_odds_ratio=logs is not None and logs.says_odds_ratio(row),
            )


def _name_key(row: NamedCells, columns: Sequence[str]) -> str:
    name = folded(" ".join(cell_text(row[column]) for column in columns))
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"\bet al\b", "", name)))
