"""Whether the conclusion depends on the method, on one study, or on the studies' size."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from oddsratio.analyses.common import phrases
from oddsratio.analyses.meta import summary
from oddsratio.analyses.meta.result import MetaResult
from oddsratio.analyses.meta.trust import result_by
from oddsratio.core import rounding
from oddsratio.core.errors import listed
from oddsratio.core.messages import Message, Setting
from oddsratio.core.results import Significance
from oddsratio.output.document import Block, Forest, ForestRow, Section, Text, TextTable
from oddsratio.stats.meta.methods import FEWEST_FOR_FUNNEL
from oddsratio.stats.meta.small_studies import SmallStudies
from oddsratio.stats.meta.subgroups import Subgroups

_TEST_TITLES = {"harbord": "Harbord's test", "egger": "Egger's test"}


def methods_section(result: MetaResult) -> Section:
    methods, level = result.methods, result.model.level
    rows = [
        ForestRow(
            summary.model_title(model),
            each,
            details=["random" if model.random else "common", phrases.p_text(each, level)],
            note=" ".join(each.notes),
            kind="chosen" if model == result.model else "plain",
        )
        for model, each in methods.items()
    ]
    estimates = [each.estimate for each in methods.values()]
    span = _span(min(estimates), max(estimates))
    significant = sum(each.significant for each in methods.values())
    if not result.trust.rival:
        verdict = "all are" if significant else "none is"
        text = f"No. The methods give {span}, and {verdict} statistically significant."
    elif significant == len(methods):
        text = f"Yes. The methods give {span}, significant in opposite directions."
    else:
        text = (
            f"Yes. The methods give {span}, and {significant} of the {len(methods)} "
            f"{'is' if significant == 1 else 'are'} statistically significant."
        )
    if any(study.lacks_counts for study in result.studies):
        text += " Peto's, Mantel-Haenszel's and the exact method need every study's counts."
    elif result_by(methods, "exact") is None:
        text += " The exact method would be slow on these data; "
        text = Message(text, Setting("method", "exact"), " runs it.")
    caption = result.labels.direction
    forest = Forest("Method", rows, level, detail_titles=["Effects", "p"], caption=caption)
    title = "Does the conclusion depend on the method?"
    return Section(title, [Text(text), forest], folded=not result.trust.rival)


def _span(least: float, most: float, aside: str = "") -> str:
    """A range of odds ratios. The `aside` follows only if its ends differ."""
    low, high = rounding.ratio(least), rounding.ratio(most)
    return f"an odds ratio of {low}" if low == high else f"odds ratios from {low} to {high}{aside}"


def omitting_section(result: MetaResult) -> Section:
    title, whole = "Does it rest on one study?", result.odds_ratio
    if result.leave_one_out is None:
        text = "Leaving out each study in turn would be slow on these data, and was not done."
        return Section(title, [Text(text)], folded=True)
    without = [(result.studies[at].name, each) for at, each in result.leave_one_out.items()]
    low_name, low = min(without, key=lambda pair: pair[1].estimate)
    high_name, high = max(without, key=lambda pair: pair[1].estimate)
    span = _span(low.estimate, high.estimate, f" (without {low_name}, and without {high_name})")
    level, caption = whole.level, result.labels.direction
    rows = [ForestRow(name, each, details=[phrases.p_text(each, level)]) for name, each in without]
    p = phrases.p_text(whole, level)
    rows.append(ForestRow("None", replace(whole, notes=()), details=[p], kind="pooled"))
    forest = Forest("Study left out", rows, level, detail_titles=["p"], caption=caption)
    text = f"Leaving out each study in turn gives {span}. {_influence(result)}"
    return Section(title, [Text(text), forest], folded=True)


def _influence(result: MetaResult) -> str:
    def without(places: Sequence[int]) -> str:
        names = [result.studies[at].name for at in places]
        return f"without {'any one of ' if names[1:] else ''}{listed(names, 8)}"

    found = result.influence
    if result.used == 2 and result.model.random:
        return (
            "With two studies, that leaves each one's own result, which allows for no difference "
            "between studies and is tested by z. Its verdict cannot be compared with the average's."
        )
    said = []
    if found.decisive:
        change = "The result becomes significant"
        if result.odds_ratio.significant:
            change = "The significant result no longer holds"
        said.append(f"{change} {without(found.decisive)}.")
    if found.decisive and found.is_within_interval:
        said.append(
            "Even then the estimate stays inside the interval of all the studies: it is the "
            "verdict that is fragile."
        )
    if found.by_test_alone:
        said.append(
            f"The interval includes 1 {without(found.by_test_alone)}, but only because Student's "
            "t then has one degree of freedom less."
        )
    return " ".join(said) or "The verdict stays the same."


def small_studies_section(result: MetaResult, funnel: Block | None) -> Section:
    title = "Small-study effects"
    if funnel is None or result.small_studies is None:
        text = (
            f"A funnel plot and its test need {FEWEST_FOR_FUNNEL} studies. With "
            f"{result.used} they could not tell asymmetry from chance."
        )
        return Section(title, [Text(text)], folded=True)
    return Section(title, [Text(_small_studies(result.small_studies)), funnel])


def for_paper(result: MetaResult) -> Iterator[str]:
    if (test := result.small_studies) and test.is_clear:
        direction = "higher" if test.bias > 0 else "lower"
        yield f"Smaller studies tended to find {direction} odds ratios ({small_study_text(test)})."


def small_study_text(test: SmallStudies) -> str:
    if math.isnan(test.p_value):
        return f"{_TEST_TITLES[test.method]} cannot be done"
    return f"{_TEST_TITLES[test.method]}, {phrases.p_for_paper(test)}"


def _small_studies(test: SmallStudies) -> str:
    figures = small_study_text(test)
    if math.isnan(test.p_value):
        return f"{figures}: the studies are all equally precise, or their results do not scatter."
    if not test.is_suspected:
        return (
            "There is no clear sign that smaller studies find other odds ratios than larger ones "
            f"({figures}). The test is weak, so that does not rule out publication bias."
        )
    opening = "Smaller studies" if test.is_clear else "There is some sign that smaller studies"
    return (
        f"{opening} tend to find {'higher' if test.bias > 0 else 'lower'} odds ratios than larger "
        f"ones ({figures}). Such a small-study effect is no proof of publication bias: weaker "
        "methods, different patients or chance can cause it too."
    )


def between(test: Significance) -> str:
    return f"Q = {test.statistic or 0:.2f}, df = {test.df} ({phrases.p_for_paper(test)})"


def subgroups_section(result: MetaResult, subgroups: Subgroups) -> Section:
    rows = [
        (
            group.name,
            rounding.count(group.used),
            phrases.interval(group.fit.odds_ratio) if group.fit else "not estimable",
            summary.i2_text(group.heterogeneity.i2) if group.heterogeneity else "",
        )
        for group in subgroups.groups
    ]
    header = ("Subgroup", "Studies", f"Odds ratio ({rounding.level(result.model.level)} CI)", "I²")
    return Section("Subgroups", [Text(_subgroup_test(result, subgroups)), TextTable(header, rows)])


def _subgroup_test(result: MetaResult, subgroups: Subgroups) -> str:
    test, model = subgroups.test, result.model
    if test is None:
        return "There is no test between subgroups: that takes two with a finite odds ratio."
    if subgroups.differ and not result.subgroups_differ_firmly:
        text = (
            f"By the usual test the subgroups differ: {between(test)}. But that test leaves out "
            "some of the uncertainty within them, so the difference may still be chance."
        )
    elif subgroups.differ:
        text = (
            f"The subgroups differ by more than chance would explain: {between(test)}. Studies "
            "are not assigned to subgroups at random, so something else may be the reason."
        )
    else:
        text = (
            f"The subgroups do not clearly differ: {between(test)}. Go by this test, weak as it "
            "is, and not by which subgroups are significant on their own."
        )
    if model.random:
        text += " Each has its own tau², and the test uses Wald's standard errors."
    elif model.method == "exact":
        text += " The test uses their Mantel-Haenszel estimates."
    if untested := [group.name for group in subgroups.groups if not group.testable]:
        text += f" It leaves out {listed(untested)}, for want of a finite odds ratio."
    return text
