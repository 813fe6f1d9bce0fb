"""What the report says of a moderator, and its bubble plot."""

from oddsratio.analyses.common import phrases
from oddsratio.analyses.meta import summary
from oddsratio.analyses.meta.moderation import Moderation
from oddsratio.analyses.meta.notes import studies_counted
from oddsratio.analyses.meta.result import MetaResult
from oddsratio.core import rounding
from oddsratio.core.messages import Message
from oddsratio.output.document import Bubbles, Section, notes, paragraphs
from oddsratio.stats.meta.methods import INTERVALS

_NOT_PEOPLE = (
    "This compares studies, not people: it does not show that the effect differs between people "
    "within a study, and anything else that varies between the studies may be the reason."
)


def _step(found: Moderation) -> str:
    return f"for each increase of {found.per:,.12g} in {found.name}"


def _method(result: MetaResult, found: Moderation) -> str:
    studies = studies_counted(len(found.points))
    return f"meta-regression on {studies} by REML, {INTERVALS[result.model.interval]} interval"


def section(result: MetaResult, found: Moderation, plot: Bubbles) -> Section:
    ratio = found.odds_ratio
    slope = Message(
        f"The odds ratio is multiplied by {phrases.interval(ratio)} {_step(found)} (",
        phrases.p_for_paper(ratio, ratio.level),
        f"; {_method(result, found)}). {_verdict(found)}",
    )
    (first, *at_first), (last, *at_last) = found.band[0], found.band[-1]
    ends = (
        f"The line gives an average odds ratio of {rounding.ratio_interval(*at_first)} where "
        f"{found.name} is {first:.12g}, and {rounding.ratio_interval(*at_last)} where it is "
        f"{last:.12g}. The studies say nothing beyond that range."
    )
    texts = paragraphs([slope, ends, _residual(found), _NOT_PEOPLE])
    title = f"Does the odds ratio change with {found.name}?"
    return Section(title, [*notes(found.notes), *texts, plot])


def _verdict(found: Moderation) -> str:
    ratio = found.odds_ratio
    if not ratio.significant:
        return "That interval includes 1, so there is no clear trend, which does not rule one out."
    side = "higher" if ratio.lower > 1 else "lower"
    return f"That interval excludes 1: studies with higher {found.name} find {side} odds ratios."


def _residual(found: Moderation) -> Message:
    test = found.residual
    verdict = "by more than chance would explain"
    if not found.leaves_differences:
        verdict = "by no more than chance could explain, though the test is weak"
    return Message(
        f"About the line, the studies differ {verdict} (Q = {test.statistic or 0:.2f} on "
        f"{test.df} df, ",
        phrases.p_for_paper(test),
        f"). The tau² that remains is {summary.tau2_text(found.tau2)}.",
    )


def for_paper(result: MetaResult, found: Moderation) -> str:
    figures = phrases.cited(found.odds_ratio, _method(result, found))
    text = f"Between studies, the ratio of odds ratios {_step(found)} was {figures}."
    if lacking := result.used - len(found.points):
        more = rounding.counted(lacking, "more study", "more studies")
        text += f" The value of {found.name} was missing for {more}."
    return f"{text} So few studies make that unreliable." if found.has_few_studies else text


def values(found: Moderation) -> dict[str, object]:
    return {
        "name": found.name,
        "per": found.per,
        "odds_ratio": found.odds_ratio,
        "tau2": found.tau2,
        "residual_q": found.residual.statistic,
    }


def bubbles(result: MetaResult, found: Moderation) -> Bubbles:
    caption = (
        "Each bubble is a study, with an area that follows its weight. The line and its "
        f"{rounding.level(result.model.level)} band are from a {_method(result, found)}: "
        f"the odds ratio is multiplied by {phrases.interval(found.odds_ratio)} {_step(found)}. "
        f"{result.labels.direction} This compares studies, not people."
    )
    points = [(result.studies[at].name, x, y, weight) for at, x, y, weight in found.points]
    return Bubbles(found.name, points, found.band, caption, " ".join(found.notes))
