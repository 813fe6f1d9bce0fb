"""The headline, and the first exposure in plain words."""

import math
from dataclasses import replace

from oddsratio.analyses.common import phrases
from oddsratio.analyses.logistic import subgroups
from oddsratio.analyses.logistic.naming import (
    contrast,
    interval_title,
    odds_of,
    others,
    people_with,
    plain_number,
    topic,
    unit,
    value_of,
)
from oddsratio.analyses.logistic.result import Estimate, FittedExposure, LogisticResult
from oddsratio.core import rounding
from oddsratio.core.errors import capital, listed
from oddsratio.core.messages import Message
from oddsratio.output.document import Headline

_LEVELS_IN_WORDS = 5
_CHANGES = {
    None: ".",
    "reversed": ": adjustment reverses the association.",
    "weakened": ". The other exposures may account for much or all of that association.",
    "unclear": ". The adjusted interval holds both that and 1, so these data cannot show how much "
    "of the association is due to the other exposures.",
}


def headline(result: LogisticResult) -> Headline:
    first = result.exposures[0]
    name = "Adjusted odds ratio" if result.is_adjusted else "Odds ratio"
    method = interval_title(result)
    if result.kind != "maximum-likelihood":
        method = f"{'Firth' if result.kind == 'firth' else 'conditional'} {method}"
    if len(first.estimates) == 1:
        [estimate] = first.estimates
        title = f"{name} for {result.names.column(first.name)}, {contrast(result, estimate.group)}"
        made = phrases.headline(estimate.adjusted, method, title)
    else:
        made = Headline(
            f"{name}s for {result.names.column(first.name)}",
            f"{len(first.estimates)} levels against {value_of(result, first.reference)}",
            detail=Message(
                f"{rounding.level(result.level)} confidence intervals, {method} method, ",
                phrases.p_equals(first.test, result.level),
                " for all levels together",
            ),
        )
    if result.differences:
        return replace(made, verdict=f"Differs by {topic(result, result.differences[0].by)}")
    return replace(made, verdict="Not a straight line") if first.bend else made


def plain_words(result: LogisticResult) -> list[str]:
    first = result.exposures[0]
    if result.differences:
        paragraphs = [subgroups.difference(each, result) for each in result.differences]
        paragraphs.append(_only_an_average(result))
    else:
        paragraphs = [_directions(result), *_judgement(result)]
    if result.interaction and not result.interaction.differs:
        paragraphs.append(subgroups.no_difference(result.interaction, result))
    if len(first.estimates) == 1 and result.is_adjusted and not result.differences:
        paragraphs.append(_change(first.estimates[0]))
    paragraphs.append(
        "This is an association. The model allows only for the columns in it, and cannot show "
        "what causes what."
    )
    return paragraphs


def _only_an_average(result: LogisticResult) -> str:
    first = result.exposures[0]
    said = f"The table's odds ratios for {topic(result)} are only averages."
    if len(first.estimates) == 1:
        overall = phrases.interval(first.estimates[0].adjusted)
        said = f"The odds ratio for all together, {overall}, is only an average."
    return (
        f"{said} Neither an average nor its p-value shows how strong the association is within "
        "one level, or in which direction."
    )


def _directions(result: LogisticResult) -> str:
    first = result.exposures[0]
    opening = "In these data, as weighted, " if result.is_weighted else "In these data, "
    alike = []
    if result.matching:
        alike.append("in the same matched set")
    if result.is_adjusted:
        alike.append(f"alike in {listed(others(result))}")
    if alike:
        opening += f"among {unit(result)[1]} {' and '.join(alike)}, "
    shown = first.estimates[:_LEVELS_IN_WORDS]
    said = [opening + _direction(first, shown[0], result)]
    said += [capital(_direction(first, estimate, result)) for estimate in shown[1:]]
    if more := len(first.estimates) - len(shown):
        said.append(f"The table has {rounding.counted(more, 'more level')}.")
    return " ".join(said)


def _judgement(result: LogisticResult) -> list[str]:
    first = result.exposures[0]
    if first.bend:
        return [
            f"But the log odds do not follow a straight line in {topic(result)}, so that is only "
            "an average slope. Over part of the range the association may be stronger, absent or "
            "reversed, and neither this odds ratio nor its p-value shows that."
        ]
    if len(first.estimates) > 1 or first.per is not None:
        # How near 1 a number's interval lies, and how wide it is, depend on its step.
        return [_verdict(first, result)]
    ratio = first.estimates[0].adjusted
    return [f"{phrases.verdict(ratio)} {phrases.precision(ratio)}"] if ratio.defined else []


def _direction(exposure: FittedExposure, estimate: Estimate, result: LogisticResult) -> str:
    ratio = estimate.adjusted
    odds, compared = f"the odds of {odds_of(result)}", contrast(result, estimate.group)
    if not ratio.defined:
        return f"the data cannot show how {odds} go with {topic(result)} ({compared})."
    if estimate.rests_on_penalty and not ratio.significant:
        # The penalty can put the estimate on the other side of 1 from the counts.
        return (
            f"the direction for {topic(result)} ({compared}) is "
            f"unclear, and separation leaves only Firth's estimate: {phrases.interval(ratio)}."
        )
    equal = ratio.estimate == 1
    side = "the same" if equal else "higher" if ratio.estimate > 1 else "lower"
    if exposure.per is None:
        said = (
            f"{odds} are {side} in {people_with(result, estimate.group)} "
            f"{'as' if equal else 'than'} in {people_with(result, exposure.reference)}"
        )
        step = ""
    else:
        said = f"{odds} are {side} where {topic(result)} is higher"
        step = f" for each step of {plain_number(exposure.per)}"
    if equal:
        average = "on average; opposite effects in different groups could cancel"
        return f"{said}, {average}." if result.is_adjusted else f"{said}."
    if ratio.estimate in (0, math.inf):
        return f"{said}, but there is no finite estimate of how much {side}."
    if estimate.rests_on_penalty:
        firth = phrases.interval(ratio)
        return f"{said}, but separation leaves only Firth's estimate{step}: {firth}."
    times, lower, upper = phrases.limits(ratio)
    # Several levels get no verdict of their own, so each needs its interval.
    limits = f" ({lower} to {upper})" if len(exposure.estimates) > 1 else ""
    return f"{said}: {times} times the odds{step}{limits}."


def _verdict(exposure: FittedExposure, result: LogisticResult) -> str:
    test = exposure.test
    at_level = phrases.significant_at(result.level)
    together = ", with all its levels taken together," if exposure.per is None else ""
    opening = f"The association with {topic(result)}{together} is"
    significant = test.p_value < rounding.alpha(result.level)
    ratio = exposure.estimates[0].adjusted
    if significant and len(exposure.estimates) == 1 and not ratio.significant:
        return phrases.verdict(ratio)
    p = phrases.p_for_paper(test, result.level)
    if significant:
        return f"{opening} {at_level} ({p})."
    return f"{opening} not {at_level} ({p}). That is no proof that there is no association."


def _change(estimate: Estimate) -> str:
    said = f"Without adjustment the odds ratio is {phrases.interval(estimate.crude)}"
    return said + _CHANGES[estimate.change]
