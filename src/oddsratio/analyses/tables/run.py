"""The report on a sheet with one table in each row."""

from dataclasses import replace

import polars as pl

from oddsratio import rounding
from oddsratio.analyses.strata import pooled_report, stratum_method
from oddsratio.analyses.tables import Tables
from oddsratio.analyses.tables.computing import FIGURES
from oddsratio.analyses.tables.row_results import adjusted_column
from oddsratio.analyses.tables.sheet_run import SheetRun, one_table, open_tables
from oddsratio.document import Forest, Headline, Lazy, Section, Text, notes
from oddsratio.errors import choose
from oddsratio.labels import Labels
from oddsratio.options import Names
from oddsratio.output.report import Report, doubted
from oddsratio.reading.formats.grid import PROBLEM, ROW
from oddsratio.reading.formats.source import Source
from oddsratio.reading.tables.cells import cells_of
from oddsratio.reading.tables.columns import asked_columns
from oddsratio.stats.methods import ADJUSTMENTS, METHODS, POOLED_METHODS
from oddsratio.stats.multiplicity import adjusted_p_values
from oddsratio.wording import common


def analyse(source: Source, options: Tables) -> Report:
    asked = asked_columns(options.columns, options.events, options.totals)
    labels, pool = options.labels, options.pool
    adjustments = _adjustments(options.adjust)
    choices = POOLED_METHODS if pool else METHODS
    method = choose(options.method or next(iter(choices)), choices, "method")
    with open_tables(source, asked) as content:
        if not pool and (one := one_table(content, options, asked, method)):
            return one
        run = SheetRun(content, options, asked, stratum_method(method), adjustments)
        rows = pl.concat(run.batches(pooled=pool))
    p = rows[FIGURES["p_value"]].to_numpy()
    rows = rows.with_columns(
        pl.Series(adjusted_column(name), adjusted_p_values(p, name)) for name in adjustments
    )
    made = _pooled(run, rows, labels, method) if pool else _each_row(run, rows, labels)
    return doubted(replace(made, warnings=run.warnings, invalid_rows=run.invalid), content.doubts)


def _adjustments(asked: Names) -> list[str]:
    texts = [asked] if isinstance(asked, str) else asked or ()
    names = (name for text in texts for name in str(text).split(","))
    return list(dict.fromkeys(choose(name, ADJUSTMENTS, "adjust") for name in names))


def _each_row(run: SheetRun, rows: pl.DataFrame, labels: Labels) -> Report:
    view, title = run.view, METHODS[run.view.method].title
    figure = Forest(
        ", ".join(view.label_columns) or "Row",
        Lazy(rows.height, lambda start, stop: view.forest_rows(rows[start:stop])),
        view.level,
        labels.count_titles,
        ["p", *(f"p ({ADJUSTMENTS[name]})" for name in view.adjustments)],
        f"{title} method. {labels.direction} {run.columns}",
    )
    invalid = f", {run.invalid:,} of them invalid" if run.invalid else ""
    headline = Headline(
        "Odds ratios",
        rounding.counted(rows.height, "table") + invalid,
        detail=f"{rounding.level(view.level)} confidence intervals, {title} method",
    )
    sections = [Section("", [*notes(run.sheet.notes), figure, Text(figure.caption, "aside")])]
    objects = Lazy(rows.height, lambda start, stop: view.objects(rows[start:stop]))
    return Report(headline, sections, figure, {"rows": objects, **run.summary}, view.exported(rows))


def _pooled(run: SheetRun, rows: pl.DataFrame, labels: Labels, method: str) -> Report:
    view, valid = run.view, rows.filter(pl.col(PROBLEM).is_null())
    names = list(map(view.label, valid.select(*set(view.label_columns), ROW).iter_rows(named=True)))
    left_out = [f"{rounding.counted(run.invalid, 'invalid row')} left out."] if run.invalid else []
    made = pooled_report(
        cells_of(valid),
        names,
        labels,
        method,
        view.level,
        remarks=[*run.warnings, *left_out],
        origin=" ".join(("", str(run.columns), *left_out)),
    )
    assert made.odds_ratio is not None
    summary = replace(made.odds_ratio, notes=("Pooled over the rows above.", *made.values["notes"]))
    ending = pl.DataFrame([common.result_columns(summary)])
    exported = pl.concat([view.exported(rows), ending], how="diagonal")
    objects = Lazy(rows.height, lambda start, stop: view.objects(rows[start:stop]))
    return replace(made, values={**made.values, "rows": objects, **run.summary}, rows=exported)
