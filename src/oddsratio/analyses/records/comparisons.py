"""Each group of a line list against its reference, under the study's design."""

from collections.abc import Sequence
from dataclasses import replace

from oddsratio.analyses.common import english
from oddsratio.analyses.common.empty_reference import empty_reference
from oddsratio.analyses.matched.result import MatchedResult
from oddsratio.analyses.records import RecordsOptions
from oddsratio.analyses.records.matched_sets import analyse_sets, pair_design_doubt
from oddsratio.analyses.records.result import Comparison, RecordsResult
from oddsratio.analyses.strata.result import StrataResult
from oddsratio.analyses.strata.run import analyse_strata
from oddsratio.analyses.trend.result import TrendResult
from oddsratio.analyses.trend.run import analyse_trend
from oddsratio.core.column_names import as_written
from oddsratio.core.doubts import Doubt
from oddsratio.core.labels import UNSTATED, Labels
from oddsratio.core.messages import Note
from oddsratio.reading.coding import number_in
from oddsratio.reading.records.crosstab import Exposure
from oddsratio.reading.records.exposures import (
    Exposures,
    measurement_doubt,
    read_exposures,
    trend_levels,
)
from oddsratio.reading.records.names import Names
from oddsratio.reading.records.references import asked_references, choose_references, coding_remarks
from oddsratio.reading.records.tally import Tally
from oddsratio.stats.one_table import table_odds_ratio


def compare_exposures(tally: Tally, options: RecordsOptions) -> RecordsResult:
    """The result, with no `detail` but that of a trend."""
    order, _ = options.order_and_scores
    exposures = read_exposures(tally, order or ())
    outcome, roles = exposures.outcome, tally.roles
    case_control = roles.pair is not None or outcome.case_control
    design = options.design or ("case-control" if case_control else UNSTATED)
    names = exposures.names
    event = english.event(names, roles.outcome, outcome.events)
    labels = Labels(outcome=event, design=design, shown=exposures.stratum_names)
    trend, doubts = None, list[Doubt]()
    if options.wants_trend:
        trend, comparisons = _trend(exposures.comparable[0], tally, labels, names, options)
    else:
        comparisons, doubts = _against_references(exposures, tally, labels, options)
    return RecordsResult(
        comparisons=tuple(comparisons),
        detail=trend,
        outcome=as_written(roles.outcome),
        events=tuple(outcome.events),
        non_events=tuple(outcome.non_events),
        strata=tuple(map(as_written, roles.strata)),
        pair=roles.pair and as_written(roles.pair),
        weight=tally.people.weight and as_written(tally.people.weight),
        labels=labels,
        names=names,
        rows_read=tally.people.rows,
        passed_over={as_written(name): why for name, why in exposures.passed_over.items()},
        assumed_missing=tuple(exposures.assumed_missing),
        notes=(*tally.sheet.notes, *tally.people.notes, *exposures.notes),
        doubts=(*tally.sheet.doubts, *tally.people.doubts, *exposures.doubts, *doubts),
    )


def labels_for(
    study: Labels, names: Names, exposure: str, levels: tuple[str, str], *, paired: bool = False
) -> Labels:
    """The study's labels, with the titles and the words for a group and its reference."""
    first, second = (english.row_title(names, exposure, level) for level in levels)
    in_words = english.comparison(study, names, exposure, levels, paired=paired)
    # The column of cases needs no "being a case" in its title.
    outcome = "" if study.case_control and study.outcome == english.A_CASE else study.outcome
    return replace(study, group1=first, group2=second, outcome=outcome, in_words=in_words)


def _against_references(
    exposures: Exposures, tally: Tally, labels: Labels, options: RecordsOptions
) -> tuple[list[Comparison], list[Doubt]]:
    told, paired = tally.roles.told, options.pair is not None
    codings = [each.coding for each in exposures.comparable]
    asked, cohort_pairs = asked_references(codings, told), paired and not labels.case_control
    references = choose_references(codings, exposures.outcome, told, paired=cohort_pairs)
    compared, doubts = list[tuple[Exposure, list[Comparison]]](), list(references.doubts)
    for exposure in exposures.comparable:
        column = exposure.coding.column
        reference = references.levels[column]
        counts = {level: exposure.group(level) for level in exposure.coding.levels}
        remarks = [
            *references.remarks[column],
            *empty_reference(exposures.names, exposure.name, reference, counts),
        ]
        groups = [level for level in counts if level != reference]
        own = [
            _compare(exposure, group, reference, remarks, labels, exposures.names, options)
            for group in groups
        ]
        compared.append((exposure, own))
        if column not in asked and (doubt := measurement_doubt(exposure, reference)):
            doubts.append(doubt)
    if not tally.roles.exposures:
        compared.sort(key=lambda pair: min(each.odds_ratio.log10_p for each in pair[1]))
    if paired and options.design is None:
        exposure, [top, *_] = compared[0]
        _, sets = exposure.strata(top.group, top.reference)
        if doubt := pair_design_doubt(sets):
            doubts.append(doubt)
    return [each for _, own in compared for each in own], doubts


def _trend(
    exposure: Exposure, tally: Tally, labels: Labels, names: Names, options: RecordsOptions
) -> tuple[TrendResult, list[Comparison]]:
    coding, (order, scores) = exposure.coding, options.order_and_scores
    asked = asked_references([coding], tally.roles.told)
    levels = trend_levels(exposure, order, asked.get(coding.column))
    numbers = [number for level in levels if (number := number_in(level)) is not None]
    if scores is None and len(numbers) == len(levels) and numbers == sorted(numbers):
        scores = numbers
    groups = [exposure.group(level) for level in levels]
    labels = replace(labels, shown=names.values.get(exposure.name, {}))
    trend = analyse_trend(groups, scores, levels, labels, options.method or "woolf", options.level)
    remarks = coding_remarks(coding, coding.missing_codes)
    return trend, [
        _compare(exposure, at, levels[0], remarks, labels, names, options) for at in levels[1:]
    ]


def _compare(
    exposure: Exposure,
    group: str,
    reference: str,
    remarks: Sequence[str],
    labels: Labels,
    names: Names,
    options: RecordsOptions,
) -> Comparison:
    method, level, table = options.method, options.level, exposure.table(group, reference)
    adjusted: StrataResult | MatchedResult | None = None
    incomplete, set_notes = list[str](), list[Note]()
    if exposure.stratified is not None:
        (titles, strata), paired = exposure.strata(group, reference), options.pair is not None
        labels = labels_for(labels, names, exposure.name, (group, reference), paired=paired)
        if not paired:
            adjusted = analyse_strata(strata, titles, labels, method or "mantel-haenszel", level)
        else:
            adjusted, table, incomplete, set_notes = analyse_sets(
                strata, titles, labels, method, level
            )
    result = adjusted.odds_ratio if adjusted else table_odds_ratio(table, method or "woolf", level)
    return Comparison(
        exposure=exposure.name,
        group=group,
        reference=reference,
        table=table,
        odds_ratio=result,
        adjusted=adjusted,
        missing=exposure.missing_people,
        missing_rows=exposure.missing_rows,
        incomplete=tuple(incomplete),
        remarks=tuple(remarks),
        set_notes=tuple(set_notes),
        cautions=(adjusted or result).notes,
    )
