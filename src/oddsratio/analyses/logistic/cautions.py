"""What a reader of a regression must not miss: each caution's rule, with its words."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import astuple

from oddsratio.analyses.common import english, phrases
from oddsratio.analyses.common.empty_reference import empty_reference
from oddsratio.analyses.logistic.naming import (
    degrees_of_freedom,
    p_for_interaction,
    plain_number,
    step_setting,
    unit,
)
from oddsratio.analyses.logistic.result import FittedExposure, Interaction, LogisticResult
from oddsratio.analyses.logistic.separation import method_notes, separation
from oddsratio.core import rounding
from oddsratio.core.errors import listed
from oddsratio.core.messages import Message, Note, Setting
from oddsratio.reading.model.rows import ModelRows
from oddsratio.stats.explain import implied_standard_error
from oddsratio.stats.kernels.numerics import sample_odds_ratio
from oddsratio.stats.logistic.sample import Factor
from oddsratio.stats.logistic.survey import Survey

# The usual rule of thumb (Peduzzi and others 1996).
_EVENTS_FOR_EACH = 10
_SHIFT_WORTH_SAYING, _SHIFTS_SHOWN = 1.2, 3
_MOST_STEPS = 2000
# With fewer clusters, or fewer degrees of freedom, a sandwich variance is often too small.
_ENOUGH_CLUSTERS, _ENOUGH_DF, _ENOUGH_FOR_A_LEVEL = 30, 8, 5
# The cautions that change the reading of the table itself, besides those with advice.
_ABOUT_THE_TABLE = ("several-peaks", "few-clusters", "level-in-few-clusters")


def cautions_of(
    result: LogisticResult, nearly_collinear: Sequence[str], rows: ModelRows
) -> Iterator[Note]:
    yield from method_notes(result)
    yield from _empty_references(result)
    if rows.survey:
        yield from _design_notes(result, rows, rows.survey)
    yield from _few_events(result)
    yield from _subgroup_notes(result)
    for bend in _bends(result):
        yield Note("not-linear", bend, " Cut it into bands with ", Setting("cut"), ".")
    if names := [_named(each.name, result) for each in result.exposures if _has_gap(each)]:
        yield Note(
            "several-peaks",
            f"For {listed(names)}, an interval includes 1 although its p-value is small: in so "
            "small a sample Firth's likelihood has more than one peak. Go by the interval.",
        )
    if nearly_collinear:
        yield Note(
            "nearly-collinear",
            f"{listed(_named(each, result) for each in nearly_collinear)} are nearly collinear, "
            "so their adjusted odds ratios are hard to tell apart. Consider leaving one out.",
        )
    # Only by maximum likelihood, and unweighted, is the crude figure the odds ratio of its table.
    is_plain = result.kind == "maximum-likelihood" and not result.is_weighted
    if is_plain and (shifts := list(_shifts(result, rows))):
        more = ", among others" if len(shifts) > _SHIFTS_SHOWN else ""
        yield Note(
            "shifted-by-missing",
            "Leaving out the rows with a missing value changes the crude odds ratios: "
            f"{'; '.join(shifts[:_SHIFTS_SHOWN])}{more}. The {unit(result)[1]} in the model may "
            "not be typical of the rest.",
        )
    for exposure in result.exposures:
        yield from _awkward_step(exposure, result)


def table_warning(result: LogisticResult, shown: Interaction | None = None) -> str:
    """What must go with a table where no report does. It gives no advice on options.

    A difference between subgroups that the table itself has `shown` needs no warning.
    """
    differences = [_difference(each, result) for each in result.differences if each is not shown]
    notes = [note for note in result.cautions if note.code in _ABOUT_THE_TABLE]
    return " ".join([*method_notes(result), *differences, *_bends(result), *notes])


def _named(column: str, result: LogisticResult) -> str:
    return english.marked_topic(result.names, column)


def _empty_references(result: LogisticResult) -> Iterator[Note]:
    for each in result.exposures:
        if each.reference is not None and each.reference_counts:
            counts = {level.group: astuple(level.counts) for level in each.estimates}
            counts[each.reference] = astuple(each.reference_counts)
            yield from empty_reference(result.names, each.name, each.reference, counts)


def _design_notes(result: LogisticResult, rows: ModelRows, survey: Survey) -> Iterator[Note]:
    if result.is_clustered and (survey.clusters < _ENOUGH_CLUSTERS or survey.df < _ENOUGH_DF):
        yield Note(
            "few-clusters",
            f"There are only {survey.clusters:,} clusters, with {degrees_of_freedom(survey.df)}. "
            "With so few, the standard errors are themselves uncertain, and the intervals may be "
            "too narrow.",
        )
    if confined := list(_levels_in_few_clusters(rows, survey)):
        yield Note(
            "level-in-few-clusters",
            f"Found in few clusters: {listed(confined, 6)}. So few cannot show how clusters "
            "differ, and the intervals that concern such a level are probably too narrow.",
        )
    if lonely := survey.lonely_strata:
        which = "1 stratum has" if lonely == 1 else f"{lonely:,} strata have"
        yield Note(
            "lonely-strata",
            f"{which} only one {'cluster' if result.is_clustered else 'person'}, whose variance "
            "was taken about the mean of the whole sample. That errs towards wider intervals.",
        )


def _levels_in_few_clusters(rows: ModelRows, survey: Survey) -> Iterator[str]:
    for factor in (term for term in rows.sample.terms if isinstance(term, Factor)):
        counts = survey.clusters_with(factor.codes, len(factor.levels))
        for level, count in zip(factor.levels, () if counts is None else counts, strict=False):
            if count < min(_ENOUGH_FOR_A_LEVEL, survey.clusters):
                yield f"{rows.names.condition(factor.name, level)} (in {count})"


def _subgroup_notes(result: LogisticResult) -> Iterator[Note]:
    for each in result.differences:
        advice = Message(" For its odds ratio in each level, ", Setting("by", each.by, "give"), ".")
        is_shown = each is result.interaction
        yield Note("effect-differs", _difference(each, result), "" if is_shown else advice)
    if (asked := result.interaction) and asked.separation:
        consequence = "Their odds ratios and test are by Firth's penalised likelihood."
        if asked.kind == "conditional":
            consequence = "The odds ratios concerned have no finite estimate."
        said = f"{separation(asked.separation, asked.kind, result.names)} {consequence}"
        yield Note("subgroup-separation", f"In the subgroups of {_named(asked.by, result)}. {said}")


def _difference(interaction: Interaction, result: LogisticResult) -> str:
    first, by = _named(result.exposures[0].name, result), _named(interaction.by, result)
    return (
        f"The effect of {first} differs by {by}"
        f"{p_for_interaction(interaction, result)}, so one odds ratio for all describes it poorly."
    )


def _bends(result: LogisticResult) -> list[str]:
    return [
        f"The effect of {_named(exposure.name, result)} is not a straight line in the log odds "
        f"({phrases.p_for_paper(test)} against a spline), so one "
        "odds ratio for every step describes it poorly."
        for exposure in result.exposures
        if (test := exposure.bend)
    ]


def _few_events(result: LogisticResult) -> Iterator[Note]:
    people = result.matching.informative if result.matching else result.people
    fewer = min(people.events, people.non_events)
    size = sum(len(exposure.estimates) for exposure in result.exposures)
    if fewer >= _EVENTS_FOR_EACH * size:
        return
    nouns = ("case", "control") if result.case_control else ("event", "non-event")
    noun = nouns[0] if fewer == people.events else nouns[1]
    found = f"{rounding.counted(fewer, noun)} for {rounding.counted(size, 'odds ratio')}"
    if result.sampling:
        yield Note(
            "few-events",
            f"Few events for the size of the model: {found}. That would be too few in a simple "
            "random sample, and clusters or unequal weights usually leave less information still.",
        )
        return
    advice = "" if result.kind == "firth" else ", and too far from 1"
    if result.kind == "maximum-likelihood":
        advice += ": consider fewer exposures, or" if result.is_adjusted else ": consider"
        advice = Message(advice, " Firth's method (", Setting("firth", True), ")")
    said = (
        f"Few events for the size of the model: {found}, where {_EVENTS_FOR_EACH} for each is the "
        "usual advice. The estimates may be unstable"
    )
    yield Note("few-events", said, advice, ".")


def _has_gap(exposure: FittedExposure) -> bool:
    """Whether 1 is rejected between two values that are accepted, as Firth's likelihood can do."""
    return any(
        ratio.p_value < rounding.alpha(ratio.level) and not ratio.significant
        for estimate in exposure.estimates
        for ratio in (estimate.crude, estimate.adjusted)
    )


def _shifts(result: LogisticResult, rows: ModelRows) -> Iterator[str]:
    """The crude odds ratios that leaving out incomplete rows has moved."""
    for exposure in result.exposures:
        if exposure.reference is None:
            continue
        counts = rows.own_counts[exposure.name]
        for estimate in exposure.estimates:
            cells = astuple(counts[estimate.group]) + astuple(counts[exposure.reference])
            own, crude = sample_odds_ratio(*map(float, cells)), estimate.crude
            # In a small group a few lost rows move the odds ratio far, and that means nothing.
            error = implied_standard_error(crude.lower, crude.upper, crude.level)
            if abs(math.log(own / crude.estimate)) > max(math.log(_SHIFT_WORTH_SAYING), error / 2):
                group = result.names.condition(exposure.name, estimate.group)
                yield (
                    f"{group} has {rounding.ratio(own)} on all its own "
                    f"rows and {rounding.ratio(crude.estimate)} on the model's"
                )


def _awkward_step(exposure: FittedExposure, result: LogisticResult) -> Iterator[Note]:
    """An odds ratio is hard to read for a step of 1 in an income, or in a share."""
    if exposure.span is None or exposure.per != 1:
        return
    name, (low, high) = exposure.name, exposure.span
    if not 1 <= high - low <= _MOST_STEPS:
        said = (
            f"{_named(name, result)} runs from {plain_number(low)} to {plain_number(high)}, so a "
            f"step of 1 is very {'large' if high - low < 1 else 'small'}. Its odds ratio would be "
        )
        yield Note(
            "awkward-step", said, "easier to read with ", step_setting(name, (high - low) / 10), "."
        )
