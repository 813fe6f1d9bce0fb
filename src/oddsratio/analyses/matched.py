"""The report on matched pairs."""

from dataclasses import asdict

from oddsratio import rounding
from oddsratio.document import Grid, Section, Text, notes, paragraphs
from oddsratio.labels import Labels
from oddsratio.output.report import Report
from oddsratio.parsing import check_level
from oddsratio.stats.matched import Pairs, mcnemar_tests, paired_odds_ratio, read_pairs
from oddsratio.stats.methods import PAIRED_METHODS
from oddsratio.stats.notes import ZERO_DISCORDANT
from oddsratio.wording import common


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
) -> Report:
    """The odds ratio of case-control pairs, counted by who in the pair was exposed.

    `method` is "exact", "midp", "wilson" or "wald".
    """
    pairs = read_pairs(both, case_only, control_only, neither)
    labels = Labels(group1, group2, outcome, "case-control")
    return paired_report(pairs, labels, method, check_level(level))


def paired_report(pairs: Pairs, labels: Labels, method: str, level: float) -> Report:
    result, tests = paired_odds_ratio(pairs, method, level), mcnemar_tests(pairs)
    title, explanation = PAIRED_METHODS[result.method], common.explanation(result, labels)
    described = f"{rounding.counted(pairs.total, 'pair')}, {title} interval and test"
    if ZERO_DISCORDANT in result.notes:
        described += ", 0.5 added to both discordant counts"
    sentence = common.sentence(result, labels, described, "matched odds ratio")
    discordant = (
        "Only pairs that differ in exposure count: the odds ratio is the "
        f"{rounding.counted(pairs.case_only, 'pair')} with only the case exposed over the "
        f"{rounding.count(pairs.control_only)} with only the control exposed."
    )
    grid = Grid(
        ("Pairs", "Control exposed", "Control unexposed"),
        [
            ("Case exposed", *map(rounding.count, (pairs.both, pairs.case_only))),
            ("Case unexposed", *map(rounding.count, (pairs.control_only, pairs.neither))),
        ],
    )
    results = [paired_odds_ratio(pairs, name, level) for name in PAIRED_METHODS]
    figure = common.side_by_side(results, result, PAIRED_METHODS, labels)
    sections = [
        Section("", [*notes(result.notes), *paragraphs(explanation)]),
        Section("The pairs", [grid, Text(discordant)]),
        common.for_paper(sentence),
        *([Section("Tests", [common.tests_grid(tests, level)], folded=True)] if tests else []),
        Section("All methods side by side", [figure], folded=True),
    ]
    values = {
        "pairs": pairs,
        "odds_ratio": result,
        "tests": tests,
        "methods": results,
        "notes": result.notes,
        "explanation": explanation,
        "sentence": sentence,
    }
    headline = common.headline(result, title, "Matched odds ratio")
    rows = [asdict(pairs) | common.result_columns(result)]
    return Report(headline, sections, figure, values, rows, result)
