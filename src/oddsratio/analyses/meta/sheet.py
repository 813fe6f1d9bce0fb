"""A sheet's studies, whether it gives their counts, their printed results or some of each."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import polars as pl

from oddsratio.analyses.meta import Meta
from oddsratio.analyses.tables.studies import Studies, asked_of, header_test, row_names, studies_in
from oddsratio.doubts import Doubt
from oddsratio.errors import InputError
from oddsratio.labels import Labels
from oddsratio.reading import estimates
from oddsratio.reading.estimates import EstimateColumns
from oddsratio.reading.formats.grid import PROBLEM, ROW, folded
from oddsratio.reading.formats.source import Source
from oddsratio.reading.sheet import Sheet, open_sheet
from oddsratio.reading.tables.cells import CELLS, HAND_CORRECTED
from oddsratio.reading.tables.columns import evident_columns, has_names, label_columns
from oddsratio.stats.meta.study import Study
from oddsratio.table import Table
from oddsratio.wording.meta import reading as wording

_Row = Mapping[str, Any]


@dataclass(frozen=True)
class SheetStudies:
    studies: list[Study]
    labels: Labels
    # Which columns were used; what was assumed or passed over; and what is in doubt.
    how_read: list[str]
    notes: list[str]
    doubts: list[Doubt]


def read_studies(source: Source, options: Meta) -> SheetStudies:
    asked, names_counts = estimates.asked_estimates(options.estimates), header_test(options)

    def is_header(cells: Sequence[str]) -> bool:
        if asked:
            return has_names(cells, asked) or has_names(cells, [str(options.estimates)])
        return names_counts(cells) or (not asked_of(options) and estimates.names_estimates(cells))

    with open_sheet(source, is_header) as sheet:
        return _Reader(sheet, options).read()


class _Reader:
    def __init__(self, sheet: Sheet, options: Meta) -> None:
        self.sheet, self.options = sheet, options
        told_counts = bool(asked_of(options)) or options.arm is not None
        self.printed_first = bool(options.estimates) and not told_counts
        self.subgroup = options.subgroup and sheet.column(options.subgroup, "subgroup")
        self.estimates = self._find_estimates(told_counts or bool(evident_columns(sheet)))
        self.counted: Studies | None = studies_in(sheet, options)
        if not (self.counted or self.estimates):
            raise wording.no_columns(sheet.columns)
        if self.counted is None and options.reference is not None:
            raise InputError(
                "--reference names an arm, and printed results have none.", "reference"
            )
        self.inputs = self.counted.inputs if self.counted else sheet.columns
        if self.subgroup and self.subgroup not in self.inputs:
            raise wording.subgroup_within_study(self.subgroup)

    def _find_estimates(self, beside_counts: bool) -> EstimateColumns | None:
        options = self.options
        if options.arm is not None:
            if options.estimates:
                raise InputError("Give either --arm or --estimates.", "estimates")
            return None
        found = estimates.find_estimates(
            self.sheet, options.estimates, options.decimal, beside_counts=beside_counts
        )
        if found and (options.estimates or not beside_counts):
            self.sheet.check_cells(found.names)
        return found

    def read(self) -> SheetStudies:
        sheet, counted = self.sheet, self.counted
        if counted:
            rows = counted.rows
        else:
            rows = sheet.labelled(pl.concat(sheet.batches()), self._others())
        naming = self._label_columns()
        sheet.taken.roles |= dict.fromkeys(naming, "names")
        names = row_names(rows, naming)
        is_summary = [self._is_summary(row, naming) for row in rows.iter_rows(named=True)]
        if any(is_summary):
            summaries = rows.filter(pl.Series(is_summary))
            sheet.taken.set_aside(summaries, "summary")
            sheet.notes.append(wording.summaries(summaries[ROW].to_list()))
        studies, both = [], 0
        for row, name, skipped in zip(rows.iter_rows(named=True), names, is_summary, strict=True):
            if not skipped:
                studies.append(self._study(row, name))
                both += self._has_counts(row) and self._has_printed(row)
        if both:
            sheet.notes.append(wording.given_both_ways(both, self.printed_first))
        return self._finished(studies)

    def _finished(self, studies: list[Study]) -> SheetStudies:
        sheet, how_read = self.sheet, []
        if self.counted and any(study.table for study in studies):
            how_read.append(str(self.counted.columns))
        if self.estimates and any(study.printed for study in studies):
            how_read.append(str(self.estimates))
            roles = ("odds ratio", "lower limit", "upper limit")
            if len(self.estimates.names) < 3:
                roles = ("odds ratio", "limits", "")
            sheet.taken.roles |= dict(zip(self.estimates.names, roles, strict=False))
        if self.subgroup:
            sheet.taken.roles[self.subgroup] = "subgroups"
        wording.refuse_logarithms(studies)
        kept = {study.row for study in studies if sheet.is_kept(study.row)}
        doubts = [*sheet.doubts, *wording.misprints(studies, kept)]
        studies = wording.without_unusable(studies)
        # Rows that belong to several analyses repeat their names, and have a doubt of their own.
        by_name = not any("where" in each.options for d in sheet.doubts for each in d.answers)
        keys = [
            (_name_key(study.name), study.subgroup) if by_name and not study.error else None
            for study in studies
        ]
        doubts += wording.repeats(studies, keys, kept)
        labels = self.counted.labels if self.counted else self.options.labels
        notes = [note for note in sheet.notes if note not in how_read]
        return SheetStudies(studies, labels, how_read, notes, doubts)

    def _others(self) -> list[str]:
        figures = self.estimates.names if self.estimates else ()
        return [name for name in self.sheet.columns if name not in figures]

    def _label_columns(self) -> Sequence[str]:
        if self.counted and self.options.arm is not None:
            return self.counted.label_columns
        taken = [
            *(self.counted.columns.names if self.counted else ()),
            *(self.estimates.names if self.estimates else ()),
            *([self.subgroup] if self.subgroup else ()),
        ]
        return label_columns(self.sheet, taken, self.options.label)

    def _has_counts(self, row: _Row) -> bool:
        """Whether any were attempted: a faulty count is not to be replaced in silence."""
        if self.counted is None:
            return False
        if not row[PROBLEM] or self.options.arm is not None:
            return True
        return any(re.search(r"\d", str(row[name])) for name in self.counted.columns.names)

    def _has_printed(self, row: _Row) -> bool:
        return self.estimates is not None and self.estimates.filled(row)

    def _uses_counts(self, row: _Row) -> bool:
        if self.counted is None or (self.printed_first and self._has_printed(row)):
            return False
        return self._has_counts(row) or not self._has_printed(row)

    def _is_summary(self, row: _Row, naming: Sequence[str]) -> bool:
        """Rows of counts have been judged already, by their sums."""
        if self._has_counts(row) or self.sheet.is_kept(row[ROW]):
            return False
        return any(estimates.is_summary(str(row[name] or "")) for name in naming[:1])

    def _study(self, row: _Row, name: str) -> Study:
        subgroup = None
        if self.subgroup:
            cell = row[self.subgroup]
            subgroup = " ".join(("" if cell is None else str(cell)).split()) or wording.NO_SUBGROUP
        study = Study(name, row[ROW], subgroup=subgroup, input={n: row[n] for n in self.inputs})
        if self._uses_counts(row):
            if row[PROBLEM]:
                return replace(study, error=row[PROBLEM])
            return replace(study, table=Table.of([row[n] for n in CELLS], row[HAND_CORRECTED]))
        assert self.estimates is not None
        if self.counted is None and row[PROBLEM]:
            return replace(study, error=row[PROBLEM])
        if not self.estimates.filled(row):
            return replace(study, error="It has no odds ratio.")
        try:
            return replace(study, printed=self.estimates.read(row))
        except InputError as error:
            return replace(study, error=str(error))


def _name_key(name: str) -> str:
    """ "Smith et al., 2001" and "smith 2001" are one name."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"\bet al\b", "", folded(name))))
