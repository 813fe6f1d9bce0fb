"""The table of a paper: a heading for each exposure, with crude beside adjusted odds ratios."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from oddsratio.analyses.common import english
from oddsratio.analyses.common.phrases import p_text
from oddsratio.analyses.logistic.cautions import table_warning
from oddsratio.analyses.logistic.naming import (
    degrees_of_freedom,
    interval_title,
    model_title,
    odds_of,
    sample,
    selection,
    step_title,
    test_title,
    topic,
    unit,
)
from oddsratio.analyses.logistic.result import Estimate, FittedExposure, LogisticResult
from oddsratio.core import rounding
from oddsratio.core.errors import capital
from oddsratio.core.results import Significance
from oddsratio.output.document import Forest, ForestRow, TextTable
from oddsratio.reading.model.counts import Counts
from oddsratio.stats.logistic.inference import FitKind


def paper_table(result: LogisticResult) -> Forest:
    rows = [row for exposure in result.exposures for row in _rows(exposure, result)]
    warning = table_warning(result)
    table = Forest(
        "Exposure", rows, result.level, count_titles(result), ["p"], _caption(result), warning
    )
    if not result.is_adjusted:
        alone = [replace(row, beside=None, beside_details=()) for row in rows]
        return replace(table, rows=alone, title=f"Odds ratios for {odds_of(result)}")
    table = replace(table, title=f"Crude and adjusted odds ratios for {odds_of(result)}")
    return replace(table, name="Adjusted OR", beside_name="Crude OR", beside_detail_titles=["p"])


def _rows(exposure: FittedExposure, result: LogisticResult) -> list[ForestRow]:
    names, column = result.names, exposure.name
    heading = ForestRow(names.column(column), None, kind="heading")
    titled = step_title if exposure.reference is None else partial(english.value, names, column)
    rows = [_row(titled(each.group), each, result) for each in exposure.estimates]
    if len(exposure.estimates) > 1:
        heading = replace(
            heading,
            details=[p_text(exposure.test, result.level)],
            beside_details=[p_text(exposure.crude_test, result.level)],
        )
    if exposure.reference is not None and exposure.reference_counts:
        counts = count_cells(exposure.reference_counts, result)
        title = titled(exposure.reference)
        reference = ForestRow(title, None, counts, kind="reference", indented=True)
        # Bands keep their order, wherever the reference is among them.
        rows.insert(exposure.levels.index(exposure.reference) if len(rows) > 1 else 0, reference)
    return [heading, *rows]


def _row(title: str, estimate: Estimate, result: LogisticResult) -> ForestRow:
    return ForestRow(
        title,
        estimate.adjusted,
        counts=count_cells(estimate.counts, result),
        details=[p_text(estimate.adjusted, result.level)],
        indented=True,
        beside=estimate.crude,
        beside_details=[p_text(estimate.crude, result.level)],
    )


def count_titles(result: LogisticResult) -> list[str]:
    titles = ["Cases n", "Controls n"] if result.case_control else ["Events n/N"]
    return titles if result.is_weighted else [f"{title} (%)" for title in titles]


def count_cells(counts: Counts, result: LogisticResult) -> list[str]:
    if not result.case_control:
        return [fraction(counts.events, counts.total, result)]
    everyone = result.people
    if result.is_weighted or counts == everyone:
        return [f"{counts.events:,}", f"{counts.non_events:,}"]
    return [
        rounding.part_of(counts.events, everyone.events),
        rounding.part_of(counts.non_events, everyone.non_events),
    ]


def fraction(part: int, whole: int, result: LogisticResult) -> str:
    """A survey's unweighted percentage would pass for that of the population."""
    return f"{part:,}/{whole:,}" if result.is_weighted else rounding.share(part, whole)


def _caption(result: LogisticResult) -> str:
    said = describe_model(result)
    if result.is_adjusted:
        said.append(
            "Each adjusted odds ratio (OR) is adjusted for all the other exposures; the crude "
            f"ones are from the same {unit(result)[1]}."
        )
    said.append(describe_intervals(result, result.kind))
    if any(len(exposure.estimates) > 1 for exposure in result.exposures):
        said.append("The p-value beside an exposure's name tests all its levels together.")
    said.append(f"An odds ratio above 1 means higher odds of {odds_of(result)}.")
    return " ".join(said)


def describe_model(result: LogisticResult) -> list[str]:
    """The opening of a caption."""
    who, lost = sample(result), result.coverage.rows_lost
    if result.matching:
        who += f", in {rounding.counted(result.matching.sets, 'matched set')}"
    said = [f"{capital(model_title(result))} of the odds of {odds_of(result)}: {who}."]
    said += selection(result)
    if lost:
        said.append(f"{rounding.counted(lost, 'row')} left out as missing.")
    if result.is_weighted:
        said.append("Counts are unweighted.")
    return said


def describe_intervals(result: LogisticResult, kind: FitKind) -> str:
    method = f"by the {interval_title(result, kind)} method"
    if sampling := result.sampling:
        on_t = f"on t with {degrees_of_freedom(sampling.df)}"
        return f"Confidence intervals (CI) and p-values are {method}, {on_t}."
    return f"Confidence intervals (CI) are {method}, with {test_title(result, kind)} p-values."


def tests_table(result: LogisticResult) -> TextTable:
    def row(name: str, test: Significance) -> Sequence[str]:
        df = str(test.df)
        if result.sampling:
            df += f", {result.sampling.df - (test.df or 1) + 1}"
        return name, rounding.statistic(test.statistic or 0), df, p_text(test, result.level)

    rows = [row(result.names.column(each.name), each.test) for each in result.exposures]
    by_likelihood = result.method == "wald" and not result.sampling
    rows.append(
        row("The whole model" + (" (likelihood ratio)" if by_likelihood else ""), result.test)
    )
    if (interaction := result.interaction) and interaction.test:
        name = f"Interaction of {topic(result)} with {topic(result, interaction.by)}"
        if interaction.kind != result.kind:
            name += " (Firth)"
        rows.append(row(name, interaction.test))
    title, statistic = capital(test_title(result)), "F" if result.sampling else "Chi-square"
    return TextTable((f"{title} test", statistic, "df", "p"), rows)
