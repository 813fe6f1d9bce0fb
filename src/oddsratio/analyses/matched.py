"""The report on matched pairs."""

from dataclasses import asdict

from oddsratio.document import Section, notes, paragraphs
from oddsratio.labels import Labels
from oddsratio.output.report import Report
from oddsratio.parsing import check_level
from oddsratio.stats.matched import (
    COHORT_PAIR_NAMES,
    PAIR_NAMES,
    Pairs,
    mcnemar_tests,
    paired_odds_ratio,
    paired_risk_difference,
    read_pairs,
)
from oddsratio.stats.methods import PAIRED_METHODS
from oddsratio.wording import common
from oddsratio.wording import matched as wording
from oddsratio.wording.second_opinion import SecondOpinion

# With fewer discordant pairs, each kind has an expected count under 5.
_FEW_DISCORDANT = 10


def matched(
    both: object,
    case_only: object,
    control_only: object,
    neither: object,
    *,
    method: str = "exact",
    level: float = 0.95,
    group1: str = "",
    group2: str = "",
    outcome: str = "",
    design: str = "case-control",
) -> Report:
    """The odds ratio of case-control pairs, counted by who in the pair was exposed.

    With `design="cohort"` each pair has one of group 1 (exposed, or after) and one of group 2
    (unexposed, or before), and is counted by who had the event: both, group 1 only, group 2 only,
    neither. `method` is "exact", "midp", "wilson" or "wald".
    """
    labels = Labels(group1, group2, outcome, design or "case-control")
    names = PAIR_NAMES if labels.case_control else COHORT_PAIR_NAMES
    pairs = read_pairs((both, case_only, control_only, neither), names)
    return paired_report(pairs, labels, method, check_level(level))


def paired_report(pairs: Pairs, labels: Labels, method: str, level: float) -> Report:
    result, tests = paired_odds_ratio(pairs, method, level), mcnemar_tests(pairs)
    title, worded = PAIRED_METHODS[result.method], wording.within_pairs(labels)
    results = {name: paired_odds_ratio(pairs, name, level) for name in PAIRED_METHODS}
    headline = common.headline(result, title, "Matched odds ratio")
    explanation = common.explanation(result, worded, opening="Within these pairs")
    sentence = wording.paper_sentence(pairs, result, labels)
    figure = common.side_by_side(list(results.values()), result, PAIRED_METHODS, worded)
    methods = common.methods_section(figure, said=result.notes)
    remarks = list(result.notes)
    second = SecondOpinion(result, results["exact"], title, "With so few discordant pairs")
    if second.differs and pairs.case_only + pairs.control_only < _FEW_DISCORDANT:
        remarks.append(second.note)
        headline, explanation = second.headline(headline), second.explanation(explanation)
        sentence, figure = second.sentence(sentence), second.figure(figure)
    sections = [
        Section("", [*notes(remarks), *paragraphs(explanation)]),
        wording.pairs_section(pairs, labels),
    ]
    risks: dict[str, object] = {}
    if not labels.case_control:
        difference = paired_risk_difference(pairs, level)
        section, risks = wording.paired_risks(pairs, difference, result, labels)
        sections.append(section)
        sentence += f" {wording.difference_sentence(difference)}"
    sections.append(common.for_paper(sentence))
    if tests:
        sections.append(Section("Tests", [common.tests_grid(tests, level)], folded=True))
    values = {
        "pairs": pairs,
        "odds_ratio": result,
        "tests": tests,
        "methods": list(results.values()),
        "notes": remarks,
        "explanation": explanation,
        "sentence": sentence,
    }
    rows = [asdict(pairs) | common.result_columns(result)]
    return Report(headline, [*sections, methods], figure, values, rows, result, appended=risks)
