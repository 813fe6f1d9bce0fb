"""The plain-language reading of an odds ratio, for every design."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from oddsratio.analyses.common.second_opinion import SecondOpinion
from oddsratio.core import rounding
from oddsratio.core.labels import Labels
from oddsratio.core.messages import Message, has_note
from oddsratio.core.results import Result, Significance
from oddsratio.core.table import Table
from oddsratio.output.document import Headline
from oddsratio.stats.notes import ADDS_HALF

if TYPE_CHECKING:
    from oddsratio.stats.meta.heterogeneity import WeakTest

IF_NOT_CHOSEN = (
    "No design was stated. These figures hold only if people were not chosen by their outcome: "
    "in a case-control study they mean nothing."
)
NO_RISK_IF_CHOSEN = "A percentage is a risk only if people were not chosen by their outcome."


def p_text(result: Result | Significance, level: float) -> str:
    return rounding.p_value(result.p_value, result.log10_p, level)


def p_equals(result: Result | Significance, level: float) -> str:
    return rounding.p_equals(result.p_value, result.log10_p, level)


def p_for_paper(test: "Result | Significance | WeakTest", level: float = 0.95) -> str:
    return rounding.p_for_paper(test.p_value, test.log10_p, level)


def limits(result: Result) -> tuple[str, str, str]:
    return rounding.ratios(result.estimate, result.lower, result.upper)


def interval(result: Result) -> str:
    return rounding.ratio_interval(result.estimate, result.lower, result.upper)


def points(difference: Result) -> str:
    """A risk difference with its interval, in percentage points."""
    figures = (difference.estimate, difference.lower, difference.upper)
    shown = (rounding.percent(figure).removesuffix("%") for figure in figures)
    return "{} percentage points ({} to {})".format(*shown)


def headline(
    result: Result,
    method_title: str,
    name: str = "Odds ratio",
    *,
    second: SecondOpinion | None = None,
) -> Headline:
    level = rounding.level(result.level)
    if not result.defined:
        return Headline(name, "undefined", detail=f"{method_title} method")
    p = p_equals(result, result.level)
    label = verdict_label(significant=result.significant)
    return Headline(
        name,
        limits(result)[0],
        rounding.ratio_limits(result.estimate, result.lower, result.upper),
        Message(f"{level} confidence interval, {method_title} method, ", p),
        "Significance depends on the method" if second and second.differs else label,
    )


def verdict_label(*, significant: bool) -> str:
    return "Statistically significant" if significant else "Not statistically significant"


def significance_level(level: float) -> str:
    return rounding.level(rounding.alpha(level))


def significant_at(level: float) -> str:
    return f"statistically significant at the {significance_level(level)} level"


def counted_event(labels: Labels) -> str:
    """What the odds are of, where several groups are set against one."""
    return "being a case" if labels.case_control else labels.comparison[0]


def group_count_titles(labels: Labels) -> list[str]:
    return ["Cases n (%)", "Controls n (%)"] if labels.case_control else ["Events n/N (%)"]


def group_counts(events: int, others: int, labels: Labels, totals: Sequence[int]) -> list[str]:
    """A group's counts as text. Cases over its size would read as a risk, and is none.

    So cases and controls are shown as shares of their own `totals`.
    """
    if labels.case_control:
        return list(map(rounding.part_of, (events, others), totals))
    return [rounding.share(events, events + others)]


def explanation(
    result: Result,
    labels: Labels,
    table: Table | None = None,
    *,
    opening: str = "In these data",
    second: SecondOpinion | None = None,
) -> list[str]:
    """Direction, verdict and precision. A `table`'s own counts decide the direction."""
    if not result.defined:
        return ["These data cannot show whether the odds differ, in either direction."]
    judged = _disputed_verdict(result) if second and second.differs else verdict(result)
    return [direction(result, labels, table, opening), judged, precision(result)]


def _side(difference: float) -> str:
    return "higher" if difference > 0 else "lower" if difference < 0 else "equal"


def direction(result: Result, labels: Labels, table: Table | None, opening: str) -> str:
    (subject, first, second), estimated = labels.comparison, _side(result.estimate - 1)
    side = _side(table.a * table.d - table.b * table.c) if table else estimated
    if table and estimated == "equal" and math.isclose(table.a * table.d, table.b * table.c):
        side = estimated
    link = "and" if side == "equal" else "than"
    opening = f"{opening} the odds of {subject} are {side} in {first} {link} in {second}"
    estimate = limits(result)[0]
    if side != estimated:
        cause = "adding 0.5 to each cell" if result.method in ADDS_HALF else "the method"
        return (
            f"{opening}. The estimate, {estimate}, suggests otherwise, but that comes "
            f"from {cause} and not from the data."
        )
    if side == "equal":
        return f"{opening}."
    unknown = f"A count of zero leaves no estimate of how much {side}"
    if result.estimate in (0, math.inf):
        return f"{opening}. {unknown}."
    if (table and 0 in table.counts) or has_note(result.notes, "zero-discordant"):
        return f"{opening}. {unknown}, but for the 0.5 added: {estimate} depends on that choice."
    return f"{opening}: {estimate} times the odds."


def near_one(result: Result) -> bool:
    return result.lower > 1 / 1.1 and result.upper < 1.1


def verdict(result: Result, *, judges_size: bool = True) -> str:
    """Whether it is significant. The size of an odds ratio per unit cannot be judged."""
    opening = f"The {rounding.level(result.level)} confidence interval"
    at_level = significant_at(result.level)
    is_weak = judges_size and near_one(result)
    if result.significant:
        weak = " It is weak all the same: the whole interval is within 10% of 1."
        return f"{opening} excludes 1, so the association is {at_level}.{weak if is_weak else ''}"
    rest = "That is no proof that there is no association."
    if is_weak:
        rest = "That is no proof that there is none, but the whole interval is within 10% of 1."
    return f"{opening} includes 1, so the association is not {at_level}. {rest}"


def _disputed_verdict(result: Result) -> str:
    side, negation = ("excludes", "") if result.significant else ("includes", "not ")
    return (
        f"The {rounding.level(result.level)} confidence interval {side} 1, so by this method the "
        f"association is {negation}{significant_at(result.level)}. The exact method says "
        "otherwise, so with counts this small the verdict depends on the method."
    )


def precision(result: Result, shown: tuple[str, str, str] | None = None) -> str:
    """How wide the interval is. `shown` has the figures as someone else printed them."""
    _, lower, upper = shown or limits(result)
    compatible = f"the data are compatible with odds ratios from {lower} to {upper}"
    if result.lower == 0 or result.upper == math.inf:
        return f"The estimate is imprecise: {compatible}."
    spread = result.upper / result.lower
    # These bands are our own convention, and no standard.
    grade = "precise" if spread < 2 else "moderately precise" if spread < 5 else "imprecise"
    return (
        f"The estimate is {grade}: {compatible}, "
        f"the upper limit being {rounding.number(spread, 2)} times the lower."
    )


def sentence(
    result: Result,
    labels: Labels,
    method: str,
    name: str = "odds ratio",
    *,
    second: SecondOpinion | None = None,
) -> str:
    """The sentence for a paper. `method` names the interval and its test."""
    text = f"The {name} for {labels.contrast} was {cited(result, method)}."
    return f"{text} {_exact_sentence(second.exact)}" if second and second.differs else text


def cited(result: Result, *remarks: str) -> str:
    """As a paper gives it: "3.50 (95% CI 1.95 to 6.29; p < 0.001)"."""
    if not result.defined:
        return "undefined"
    estimate, lower, upper = limits(result)
    interval = f"{rounding.level(result.level)} CI {lower} to {upper}"
    return f"{estimate} ({'; '.join((interval, p_for_paper(result, result.level), *remarks))})"


def _exact_sentence(exact: Result) -> str:
    _, lower, upper = limits(exact)
    p = p_for_paper(exact, exact.level)
    side = "excluded" if exact.significant else "included"
    return f"Counts were small, and the exact interval {side} 1 ({lower} to {upper}; {p})."
