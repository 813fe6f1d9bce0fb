"""One pass over a sheet of tables, shared by its report and its streamed output."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace

import polars as pl

from oddsratio import rounding
from oddsratio.analyses.one_table import report
from oddsratio.analyses.tables.computing import with_results
from oddsratio.analyses.tables.options import SheetAnalysis
from oddsratio.analyses.tables.row_results import RowResults, invalid_row
from oddsratio.document import Section, notes
from oddsratio.errors import quoted
from oddsratio.output.report import Report
from oddsratio.reading.counts import find_marks
from oddsratio.reading.formats.grid import PROBLEM, ROW
from oddsratio.reading.formats.source import Source
from oddsratio.reading.sheet import Sheet, open_sheet
from oddsratio.reading.tables.cells import with_counts
from oddsratio.reading.tables.columns import (
    CountColumns,
    find_columns,
    has_names,
    label_columns,
    recognised_columns,
)
from oddsratio.reading.tables.totals import TotalsFilter
from oddsratio.reading.tables.two_by_two import read_two_by_two

_INVALID_LISTED = 20


def open_tables(source: Source, asked: CountColumns | None) -> AbstractContextManager[Sheet]:
    def is_header(cells: Sequence[str]) -> bool:
        return has_names(cells, asked.names) if asked else recognised_columns(cells) is not None

    return open_sheet(source, is_header)


class SheetRun:
    """Computes a sheet's rows batch by batch, and keeps what there is to tell afterwards."""

    def __init__(
        self,
        sheet: Sheet,
        options: SheetAnalysis,
        asked: CountColumns | None,
        method: str,
        adjustments: Sequence[str] = (),
    ) -> None:
        self.sheet, self.columns = sheet, find_columns(sheet, asked)
        self.marks = find_marks(sheet, self.columns.names, options.decimal)
        labels = label_columns(sheet, self.columns, options.label)
        self.view = RowResults(sheet.columns, labels, method, options.level, adjustments)
        self.invalid, self.first_invalid = 0, list[str]()
        sheet.notes += [
            f"The input column {quoted(old)} is written as {quoted(new)}, beside the result's."
            for old, new in self.view.renamed.items()
        ]

    def batches(self, pooled: bool = False) -> Iterator[pl.DataFrame]:
        counted = (
            with_counts(batch, self.columns, self.marks, empty_groups=pooled)
            for batch in self.sheet.batches()
        )
        others = [name for name in self.sheet.columns if name not in self.columns.names]
        for batch in TotalsFilter(self.sheet, self.columns, pooled)(counted):
            problems = batch.select(ROW, PROBLEM).drop_nulls()
            listed = problems.head(max(0, _INVALID_LISTED - self.invalid))
            self.first_invalid += [invalid_row(*row) for row in listed.iter_rows()]
            self.invalid += problems.height
            yield with_results(
                self.sheet.labelled(batch, others), self.view.method, self.view.level
            )

    @property
    def warnings(self) -> list[str]:
        more = self.invalid - len(self.first_invalid)
        rest = (
            [f"{rounding.counted(more, 'more row is', 'more rows are')} invalid."] if more else []
        )
        return [*self.sheet.notes, *self.first_invalid, *rest]

    @property
    def summary(self) -> dict[str, object]:
        columns = {"names": self.columns.names, "totals": self.columns.totals}
        return {"columns": columns, "invalid_rows": self.invalid, "warnings": self.warnings}


def one_table(
    sheet: Sheet, options: SheetAnalysis, asked: CountColumns | None, method: str
) -> Report | None:
    """The report on a sheet that is simply one 2x2 table; None for any other."""
    if asked or recognised_columns(sheet.columns):
        return None
    if not (found := read_two_by_two(sheet, options.decimal)):
        return None
    labels = options.labels
    made = report(
        found.table,
        method=method,
        level=options.level,
        design="case-control" if found.case_control else labels.design,
        group1=labels.group1 or found.groups[0],
        group2=labels.group2 or found.groups[1],
        outcome=labels.outcome or found.outcome,
    )
    sections = [Section("", notes(sheet.notes)), *made.sections]
    values = {**made.values, "warnings": sheet.notes}
    return replace(made, sections=sections, values=values, warnings=sheet.notes)
