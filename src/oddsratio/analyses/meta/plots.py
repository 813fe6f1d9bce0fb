"""The forest and the funnel of a meta-analysis."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from oddsratio.analyses.common import phrases
from oddsratio.analyses.meta import cautions, checks, summary
from oddsratio.analyses.meta.notes import studies_counted
from oddsratio.analyses.meta.result import MetaResult, StudyResult
from oddsratio.core import rounding
from oddsratio.core.labels import Labels
from oddsratio.output.document import Forest, ForestRow, Funnel
from oddsratio.stats.meta.heterogeneity import Heterogeneity
from oddsratio.stats.meta.methods import FEWEST_FOR_TAU2
from oddsratio.stats.meta.pooling import PooledFit, PoolingModel
from oddsratio.stats.meta.subgroups import Subgroup

_NOT_ESTIMABLE = "not estimable"


def small_print(result: MetaResult) -> str:
    """What goes under the studies, as a table or as a plot."""
    text = f"{summary.described(result)}. {result.labels.direction}"
    if result.model.method == "exact":
        text += " Weights are Mantel-Haenszel's."
    if unused := len(result.studies) - result.used:
        text += f" {rounding.counted(unused, 'row')} left out."
    return text


def forest(result: MetaResult) -> Forest:
    labels = result.labels
    first, second = (
        f"Favours {name if labels.group1 or labels.group2 else name.lower()}"
        for name in labels.rows
    )
    wanted = "wanted" if result.wanted else "unwanted"
    caption = f'{small_print(result)} The plot\'s "Favours" labels take the event to be {wanted}.'
    return Forest(
        "Study or subgroup" if result.subgroups else "Study",
        list(_rows(result)),
        result.model.level,
        count_titles=labels.count_titles if any(study.table for study in result.studies) else (),
        detail_titles=["Weight"],
        caption=caption,
        warning=" ".join(cautions.for_plot(result)),
        sides=(second, first) if result.wanted else (first, second),
        title=f"Meta-analysis of odds ratios for {labels.contrast}",
    )


def _rows(result: MetaResult) -> Iterator[ForestRow]:
    if result.subgroups:
        for group in result.subgroups.groups:
            # A bare "low" or "2" would mean nothing in a plot on its own.
            title = result.subgroup_title
            heading = group.name if title.casefold() == "subgroup" else f"{title}: {group.name}"
            yield ForestRow(heading, None, kind="heading")
            yield from (replace(row, indented=True) for row in _subgroup_rows(result, group))
    else:
        yield from (_study_row(study, result.labels) for study in result.studies)
    yield from _pooled_rows(result, "Total", result.fit, range(len(result.studies)))
    if prediction := result.fit.prediction:
        span = replace(result.odds_ratio, lower=prediction.lower, upper=prediction.upper)
        yield ForestRow("Prediction interval", span, kind="prediction")
    yield _heterogeneity_row(result.heterogeneity, result.model)
    yield _remark(f"Test for overall effect: {_test(result.fit)}")
    if result.subgroups and result.subgroups.test:
        yield _remark(f"Test for subgroup differences: {checks.between(result.subgroups.test)}")


def _subgroup_rows(result: MetaResult, group: Subgroup) -> Iterator[ForestRow]:
    yield from (_study_row(result.studies[at], result.labels) for at in group.members)
    if group.fit is None:
        yield ForestRow("Subtotal", None, instead=_NOT_ESTIMABLE)
        return
    yield from _pooled_rows(result, "Subtotal", group.fit, group.members)
    if group.heterogeneity:
        yield _heterogeneity_row(group.heterogeneity, result.model)
    yield _remark(f"Test for effect: {_test(group.fit)}")


def _study_row(study: StudyResult, labels: Labels) -> ForestRow:
    counts = labels.fractions(*study.table.counts) if study.table else ()
    if study.odds_ratio is None or not study.odds_ratio.defined:
        instead = _NOT_ESTIMABLE if study.table else ""
        return ForestRow(study.name, None, counts, note=study.note, instead=instead)
    size = None if math.isnan(study.weight) else study.weight
    return ForestRow(study.name, study.odds_ratio, counts, [_share(study.weight)], study.note, size)


def _pooled_rows(
    result: MetaResult, name: str, fit: PooledFit, members: Sequence[int]
) -> Iterator[ForestRow]:
    studies, counts = [result.studies[at] for at in members], tuple[str, ...]()
    if not any(study.lacks_counts for study in studies):
        tables = (study.table.counts for study in studies if study.table)
        counts = result.labels.fractions(*map(sum, zip(*tables, strict=True)))
    share, note = _share(round(result.fit.share_of(members), 12)), " ".join(fit.odds_ratio.notes)
    yield ForestRow(name, fit.odds_ratio, counts, [share], note, kind="pooled")
    if fit.df and fit.df + 1 < FEWEST_FOR_TAU2:
        yield ForestRow(f"{name}, Wald interval", fit.wald, kind="pooled")


def _heterogeneity_row(spread: Heterogeneity, model: PoolingModel) -> ForestRow:
    tau2 = f"tau² = {summary.tau2_text(spread.tau2)}; " if model.random else ""
    q = f"Q = {spread.q:.2f}, df = {spread.df} ({phrases.p_for_paper(spread)})"
    return _remark(f"Heterogeneity: {tau2}{q}; I² = {summary.i2_text(spread.i2)}")


def _test(fit: PooledFit) -> str:
    p = phrases.p_for_paper(fit.odds_ratio, fit.odds_ratio.level)
    if math.isnan(fit.statistic):
        return p
    if fit.df:
        return f"t = {abs(fit.statistic):.2f}, df = {fit.df} ({p})"
    return f"z = {abs(fit.statistic):.2f} ({p})"


def _remark(text: str) -> ForestRow:
    return ForestRow(text, None, kind="remark")


def _share(weight: float) -> str:
    """A weight as a percentage. Mantel-Haenszel's do not exist where every one is zero."""
    return "" if math.isnan(weight) else rounding.percent(weight)


def funnel(result: MetaResult) -> Funnel | None:
    figures, test = result.funnel, result.small_studies
    if figures is None or test is None:
        return None
    line = "pooled" if figures.centre == result.odds_ratio.estimate else "inverse-variance"
    caption = (
        f"{studies_counted(result.used)} about the {line} odds ratio, "
        f"{rounding.ratio(figures.centre)}. If they all shared it, "
        f"{rounding.level(result.model.level)} would lie inside the funnel. "
        f"{checks.small_study_text(test)}. Asymmetry would show small-study effects, and would not "
        "prove publication bias."
    )
    points = [(result.studies[at].name, ratio, error) for at, ratio, error in figures.points]
    return Funnel(points, figures.centre, figures.z, caption)
