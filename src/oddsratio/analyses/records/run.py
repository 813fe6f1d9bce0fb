"""The report on a line list: one row for each person."""

from collections.abc import Iterable
from dataclasses import replace

import polars as pl

from oddsratio import rounding
from oddsratio.analyses.records import Records
from oddsratio.analyses.records.comparisons import Analysis, Comparison, compare, trend_over
from oddsratio.document import Forest, Grid, Headline, Section, Text, notes, paragraphs
from oddsratio.errors import InputError, choose, listed, quoted
from oddsratio.labels import DESIGNS, Labels
from oddsratio.output.report import Report, doubted
from oddsratio.parsing import read_list
from oddsratio.reading.coding import CASES
from oddsratio.reading.formats.grid import folded
from oddsratio.reading.formats.source import Source
from oddsratio.reading.records import crosstab
from oddsratio.reading.records.crosstab import Exposure, Outcome
from oddsratio.reading.records.tally import Tally, tally
from oddsratio.reading.sheet import Sheet, open_sheet
from oddsratio.reading.tables.columns import has_names

FEW_LEVELS = 10


def analyse(source: Source, options: Records) -> Report:
    outcome, event, non_event = options.outcome, options.event, options.non_event
    asked, strata = list(map(str, _several(options.exposure))), list(map(str, _several(options.by)))
    order, scores = (
        read_list(v) if isinstance(v, str) else v for v in (options.order, options.scores)
    )
    trend = options.trend or order is not None or scores is not None
    if bool(strata) + (options.pair is not None) + trend > 1:
        raise InputError("Use only one of --by, --pair and --trend.")
    if trend and len(asked) != 1:
        raise InputError("A trend needs exactly one --exposure.", "exposure")
    with open_sheet(source, lambda cells: has_names(cells, [outcome, *asked, *strata])) as content:
        outcome = content.column(outcome, "outcome")
        asked = list(dict.fromkeys(content.column(name, "exposure") for name in asked))
        strata = [content.column(name, "by") for name in strata]
        sets = [content.column(name, "pair") for name in map(str, _several(options.pair))]
        weights = [content.column(name, "weight") for name in map(str, _several(options.weight))]
        roles = [outcome, *strata, *sets, *weights]
        for name in roles:
            if [*roles, *asked].count(name) > 1:
                raise InputError(f"The column {quoted(name)} is given two roles.", "exposure")
        candidates = asked or [name for name in content.columns if name not in roles]
        counted = tally(
            content, outcome, candidates, strata + sets, next(iter(weights), None), options.decimal
        )

    blanks, references = _several(options.missing), _several(options.reference)
    passed_over = counted.passed_over
    _require_exposures(passed_over, bool(counted.counts))
    first = next(iter(counted.counts.values()))
    coding = crosstab.coding_of(
        content, first, outcome, blanks, _several(event) + _several(non_event)
    )
    defined = crosstab.read_outcome(coding, event, _several(non_event))
    codings = [crosstab.coding_of(content, first, name, blanks, ()) for name in strata]
    stratum = crosstab.pair_of(sets[0], blanks) if sets else crosstab.stratum_of(codings)
    kept = references + _several(order)
    exposures = _exposures(
        content, counted, defined, stratum, blanks, kept, bool(asked), passed_over
    )
    _require_exposures(passed_over, bool(exposures))
    chosen = _references(exposures, references, content.columns)

    case_control = bool(sets) or folded(defined.event) in CASES
    design = choose(
        options.design or ("case-control" if case_control else "cohort"), DESIGNS, "design"
    )
    analysis = Analysis(
        outcome=defined,
        method=options.method,
        level=options.level,
        design=design,
        strata=strata,
        paired=bool(sets),
        weighted=bool(weights),
    )
    remarks = [*content.notes, *counted.notes.values()]
    remarks += [note for each in (coding, *codings) for note in each.notes]
    if trend:
        made, comparisons = trend_over(exposures[0], analysis, chosen[0], order, scores)
    else:
        found = [compare(each, analysis, at) for each, at in zip(exposures, chosen, strict=True)]
        if not asked:
            found.sort(key=lambda group: min(each.result.log10_p for each in group))
        comparisons = [comparison for group in found for comparison in group]
        made = (
            comparisons[0].report() if len(comparisons) == 1 else _overview(comparisons, analysis)
        )
    made = _with_provenance(made, comparisons, analysis, counted.rows, remarks, passed_over)
    return doubted(made, content.doubts)


def _several(values: object) -> list[object]:
    if isinstance(values, Iterable) and not isinstance(values, str):
        return list(values)
    return [] if values is None else [values]


def _references(
    exposures: list[Exposure], asked: list[object], columns: list[str]
) -> list[str | None]:
    """Each exposure's level among those asked for. Every one of those must be found somewhere."""
    chosen: list[str | None] = [None] * len(exposures)
    for value in asked:
        meant = [
            (index, each.coding, text)
            for index, each in enumerate(exposures)
            for text in crosstab.meant_for(each.coding.column, [value], columns)
        ]
        found = {index: level for index, coding, text in meant if (level := coding.find(text))}
        if not found:
            _, coding, text = meant[0] if meant else (0, exposures[0].coding, value)
            coding.require(text, "reference")
        for index, level in found.items():
            chosen[index] = level
    return chosen


def _exposures(
    sheet: Sheet,
    counted: Tally,
    outcome: Outcome,
    stratum: pl.Expr,
    blanks: list[object],
    kept: list[object],
    asked: bool,
    passed_over: dict[str, str],
) -> list[Exposure]:
    """Those that can be compared. The others are added to `passed_over`, with the reason."""
    exposures = []
    for name, counts in counted.counts.items():
        coding = crosstab.coding_of(sheet, counts, name, blanks, kept)
        size = len(coding.levels)
        if size < 2:
            passed_over[name] = (
                f"only the value {quoted(coding.levels[0])}" if size else "no values"
            )
        elif not asked and size > FEW_LEVELS:
            passed_over[name] = f"{size} different values, more than {FEW_LEVELS}"
        elif not asked and size == counted.rows > 2:
            passed_over[name] = "a different value in every row"
        elif (exposure := crosstab.read_exposure(counts, outcome, coding, stratum)).varies or asked:
            exposures.append(exposure)
        else:
            passed_over[name] = "values only for people with the same outcome"
    return exposures


def _require_exposures(passed_over: dict[str, str], any_left: bool) -> None:
    reasons = listed(f"{quoted(name)} has {reason}" for name, reason in passed_over.items())
    if not any_left:
        raise InputError(
            f"There is nothing to compare: {reasons or 'no other column'}.", "exposure"
        )


def _overview(comparisons: list[Comparison], analysis: Analysis) -> Report:
    titles = listed(dict.fromkeys(each.method_title for each in comparisons))
    labels = Labels("Group", "Reference", str(analysis.outcome))
    figure = Forest(
        "Exposure",
        [each.forest_row for each in comparisons],
        analysis.level,
        labels.count_titles,
        ["p", "Missing"],
        f"{titles} method. An odds ratio above 1 means higher odds of the event in the group "
        "named first.",
    )
    headline = Headline(
        "Adjusted odds ratios" if analysis.strata else "Odds ratios",
        rounding.counted(len(comparisons), "comparison"),
        detail=f"{rounding.level(analysis.level)} confidence intervals, {titles} method",
    )
    caution = "Among many comparisons, some will be significant by chance alone."
    section = Section("", [figure, Text(f"{figure.caption} {caution}", "aside")])
    return Report(headline, [section], figure, {}, [])


def _with_provenance(
    made: Report,
    comparisons: list[Comparison],
    analysis: Analysis,
    rows: int,
    remarks: list[str],
    passed_over: dict[str, str],
) -> Report:
    """Every output says what the event was, who was compared, and what was left out."""
    outcome, exposures = analysis.outcome, {each.column: each for each in comparisons}
    statement = [f"{rounding.counted(rows, 'row')} read. {analysis.statement}"]
    if len(exposures) == 1:
        only = comparisons[0]
        groups = listed(each.group for each in comparisons)
        statement.append(f"{only.column}: {groups} against {only.reference}. {only.left_out}")
        remarks = [*remarks, *only.remarks]
    reasons = [f"Passed over {quoted(name)}: {reason}." for name, reason in passed_over.items()]
    sections = [Section("", [*paragraphs([" ".join(statement)]), *notes(remarks)]), *made.sections]
    if passed_over:
        grid = Grid(("Column", "What it has"), list(passed_over.items()))
        sections.append(Section("Columns passed over", [grid]))
    values = {
        **made.values,
        "outcome": {
            "column": outcome.coding.column,
            "event": outcome.event,
            "non_events": outcome.non_events,
        },
        "rows_read": rows,
        "rows": [each.values for each in comparisons],
        "passed_over": [{"column": name, "reason": why} for name, why in passed_over.items()],
        "warnings": remarks,
    }
    figure = made.figure
    if isinstance(figure, Forest):
        figure = replace(figure, caption=" ".join((*statement, figure.caption)))
    return replace(
        made,
        sections=sections,
        figure=figure,
        values=values,
        rows=[each.exported for each in comparisons],
        warnings=[*remarks, *made.warnings, *reasons],
    )
