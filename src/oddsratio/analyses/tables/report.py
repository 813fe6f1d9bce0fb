"""The report on a file of tables: its rows, alone or pooled, or the one table that it is."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from oddsratio.analyses.common import report_parts
from oddsratio.analyses.common.reading_notes import with_reading_notes
from oddsratio.analyses.matched.report import report_of as pairs_report
from oddsratio.analyses.one_table.report import report_of as table_report
from oddsratio.analyses.strata.report import report_of as strata_report
from oddsratio.analyses.tables.export import closing_values, exported, row_values
from oddsratio.analyses.tables.groups import groups_report, p_details, p_titles
from oddsratio.analyses.tables.result import RowResults, TablesResult
from oddsratio.core import rounding
from oddsratio.core.doubts import warnings_of
from oddsratio.core.labels import Labels
from oddsratio.core.lazy import Lazy
from oddsratio.output.document import Forest, ForestRow, Headline, Section, Text
from oddsratio.output.report import Report
from oddsratio.reading.studies.counts import invalid_row, invalid_rows_left_out
from oddsratio.stats.methods import METHODS


def report_of(result: TablesResult) -> Report:
    said, rows = [*result.notes, *result.invalid_notes], result.rows
    warnings = warnings_of(result.doubts, said)
    if rows is None or result.columns is None:
        shown = _one_table(result)
        frame, values = shown.rows, {**shown.values, "warnings": warnings}
    else:
        shown, frame, values = _each_row(result, rows), exported(rows), {}
        if pooled := result.pooled:
            origin = ["", str(result.columns), *invalid_rows_left_out(result.invalid_rows)]
            shown = strata_report(pooled, origin=" ".join(origin))
            own = pooled.odds_ratio.notes
            remarks = (*own, *said, *(note for note in pooled.notes if note not in own))
            noted = replace(pooled.odds_ratio, notes=("Pooled over the rows above.", *remarks))
            frame = pl.concat(
                [frame, pl.DataFrame([report_parts.result_columns(noted)])], how="diagonal"
            )
            values = {**shown.values, "notes": remarks}
        values["rows"] = Lazy(len(rows), lambda *span: map(row_values, rows.part(*span)))
        values |= closing_values(result.columns, result.invalid_rows, warnings)
    part = result.pooled or result.table or result.pairs
    return Report(
        shown.headline,
        # A table that lists invalid rows has their reasons as its footnotes.
        with_reading_notes(shown.sections, said if result.pooled else result.notes),
        shown.figure,
        values,
        frame,
        part.odds_ratio if part else None,
        warnings=warnings,
        invalid_rows=result.invalid_rows,
        appended=shown.appended,
    )


def _one_table(result: TablesResult) -> Report:
    if result.groups:
        return groups_report(result.groups, result.labels)
    if result.pairs:
        return pairs_report(result.pairs)
    assert result.table is not None
    return table_report(result.table)


def _each_row(result: TablesResult, rows: RowResults) -> Report:
    labels, title = result.labels, METHODS[rows.method].title
    figure = Forest(
        ", ".join(name.strip() for name in rows.label_columns) or "Row",
        Lazy(len(rows), lambda start, stop: _forest_rows(rows.part(start, stop), labels)),
        rows.level,
        labels.count_titles,
        p_titles(rows.adjustments),
        f"{title} method. {labels.direction} {result.columns}",
        title=f"Odds ratios for {labels.contrast}",
    )
    invalid = f", {result.invalid_rows:,} of them invalid" if result.invalid_rows else ""
    detail = f"{rounding.level(rows.level)} confidence intervals, {title} method"
    headline = Headline(
        "Odds ratios", rounding.counted(len(rows), "table") + invalid, detail=detail
    )
    sections = [Section("", [figure, Text(figure.caption, "aside")])]
    return Report(headline, sections, figure, values={}, rows=())


def _forest_rows(rows: RowResults, labels: Labels) -> Iterator[ForestRow]:
    for row, name in zip(rows, rows.names, strict=True):
        if row.counts and (ratio := row.odds_ratio):
            counts, details = labels.fractions(*row.counts), p_details(ratio, row.adjusted)
            yield ForestRow(name, ratio, counts, details, " ".join(ratio.notes))
        else:
            yield ForestRow(name, None, note=invalid_row(row.row, str(row.error)))
