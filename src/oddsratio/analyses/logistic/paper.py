"""Sentences for a paper's methods and results."""

from oddsratio.analyses.common import english, phrases
from oddsratio.analyses.logistic import subgroups
from oddsratio.analyses.logistic.naming import (
    degrees_of_freedom,
    interval_title,
    model_title,
    odds_of,
    others,
    people_with,
    plain_number,
    sample,
    selection,
    step_title,
    test_title,
    topic,
    unit,
)
from oddsratio.analyses.logistic.result import (
    Estimate,
    FittedExposure,
    Interaction,
    LogisticResult,
    Sampling,
)
from oddsratio.core import rounding
from oddsratio.core.errors import listed
from oddsratio.reading.records.names import Names


def methods(result: LogisticResult) -> str:
    terms = listed((_term(each, result.names) for each in result.exposures), len(result.exposures))
    sets = ""
    if matching := result.matching:
        sets = f" in {rounding.counted(matching.sets, 'matched set')}, with the exact likelihood"
    said = [
        f"Odds ratios for {odds_of(result)} were estimated by {model_title(result)}{sets}.",
        f"The model included {terms}.",
        *selection(result),
    ]
    if result.kind == "firth" and not result.firth_asked:
        said.append("Firth's method was used because the data showed separation.")
    if result.is_adjusted:
        same = unit(result)[1]
        said.append(f"Crude odds ratios came from models of one exposure each, in the same {same}.")
    level = rounding.level(result.level)
    if sampling := result.sampling:
        said.append(
            f"{_standard_errors(sampling, result.names)} {level} confidence intervals and p-values "
            f"were found by Wald's method, on t with {degrees_of_freedom(sampling.df)}."
        )
    else:
        said.append(
            f"{level} confidence intervals were found by the {interval_title(result)} method, and "
            f"p-values by {test_title(result)} tests."
        )
    if result.interaction:
        said.append(subgroups.method(result.interaction, result))
    if result.coverage.people_lost or (result.event is None and result.coverage.rows_lost):
        said.append(_exclusions(result))
    return " ".join(said)


def _standard_errors(sampling: Sampling, names: Names) -> str:
    design = []
    if sampling.weight:
        design.append(f"sampling weights ({names.column(sampling.weight)})")
    if sampling.stratum:
        strata = rounding.counted(sampling.strata, "stratum", "strata")
        design.append(f"{strata} ({names.column(sampling.stratum)})")
    kind = "design-based (Taylor linearisation)" if design else "cluster-robust (sandwich)"
    if sampling.cluster:
        design.append(f"{sampling.clusters:,} clusters ({names.column(sampling.cluster)})")
    counts = " Counts are unweighted." if sampling.weight else ""
    return f"Standard errors were {kind}, allowing for {listed(design)}.{counts}"


def _exclusions(result: LogisticResult) -> str:
    lost = result.coverage.people_lost
    everyone = f"{lost + result.people.total:,} {unit(result)[1]}"
    # Where a count is missing, so is the number of people.
    if result.event is None:
        lost, everyone = result.coverage.rows_lost, f"{result.coverage.rows_read:,} rows of counts"
    return (
        f"Of {everyone}, {lost:,} with a missing value {'was' if lost == 1 else 'were'} excluded "
        "(complete-case analysis)."
    )


def _term(exposure: FittedExposure, names: Names) -> str:
    name = english.topic(names, exposure.name)
    if exposure.reference is not None:
        return f"{name} (reference: {english.value(names, exposure.name, exposure.reference)})"
    return f"{name} (linear, {step_title(exposure.estimates[0].group)})"


def results(result: LogisticResult) -> str:
    first = result.exposures[0]
    said = [f"The analysis included {sample(result)}."]
    opening = f"The odds ratio for {odds_of(result)} was"
    if result.is_adjusted:
        adjusted = listed(others(result), limit=len(result.exposures))
        opening = f"After adjustment for {adjusted}, the odds ratio for {odds_of(result)} was"
    figures = [f"{phrases.cited(each.adjusted)} {_group(each, result)}" for each in first.estimates]
    against = f" compared with {people_with(result, first.reference)}" if first.reference else ""
    if len(figures) > 1:
        against = f", each{against} ({phrases.p_for_paper(first.test, result.level)} overall)"
    said.append(f"{opening} {listed(figures, limit=len(figures))}{against}.")
    if result.is_adjusted and len(figures) == 1:
        said.append(f"The crude odds ratio was {phrases.cited(first.estimates[0].crude)}.")
    if result.interaction:
        said += _subgroups(result.interaction, result)
    for modifier in result.modifiers:
        said += _subgroups(modifier, result, ", in a screen of the model's factors")
    if bend := first.bend:
        said.append(
            f"The association with {topic(result)} was not linear in the log odds "
            f"({phrases.p_for_paper(bend, result.level)} against a spline), so this is only an "
            "average slope."
        )
    if any(each.rests_on_penalty for each in first.estimates):
        said.append(
            f"The data showed separation by {topic(result)}, so the size of its odds "
            f"{'ratio' if len(figures) == 1 else 'ratios'} depends on Firth's penalty."
        )
    return " ".join(said)


def _subgroups(interaction: Interaction, result: LogisticResult, found: str = "") -> list[str]:
    name, by, said = topic(result), topic(result, interaction.by), []
    if interaction.test:
        p = f"{phrases.p_for_paper(interaction.test, result.level)} for interaction{found}"
        if interaction.differs:
            average = "so an odds ratio for all together is only an average"
            said.append(f"The association with {name} differed by {by} ({p}), {average}.")
        else:
            said.append(f"The association with {name} did not differ significantly by {by} ({p}).")
    if figures := subgroups.in_each_level(interaction, result, phrases.cited):
        said.append(f"The odds ratio was {figures}.")
    return said


def _group(estimate: Estimate, result: LogisticResult) -> str:
    if (step := result.exposures[0].per) is None:
        return f"in {people_with(result, estimate.group)}"
    return f"for each increase of {plain_number(step)} in {topic(result)}"
