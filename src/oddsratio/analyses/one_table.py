"""The report on one table."""

from oddsratio.analyses.check import check_reported
from oddsratio.document import Forest, ForestRow, Section, notes, paragraphs
from oddsratio.labels import Labels
from oddsratio.output.report import Report
from oddsratio.results import Result
from oddsratio.stats.methods import METHODS
from oddsratio.stats.one_table import association_tests, odds_ratio
from oddsratio.table import Table, as_table, require_groups
from oddsratio.wording import common
from oddsratio.wording.one_table import paper_sentence, sample_sizes, small_counts
from oddsratio.wording.risks import risks
from oddsratio.wording.steps import working


def report(
    a: object,
    b: object = None,
    c: object = None,
    d: object = None,
    *,
    method: str = "woolf",
    level: float = 0.95,
    design: str = "cohort",
    group1: str = "",
    group2: str = "",
    outcome: str = "",
    all_methods: bool = False,
    steps: bool = False,
    check: str | None = None,
) -> Report:
    """The odds ratio of one table with what it means, its tests and its risks.

    `all_methods` adds the methods side by side and the effect of sample size, `steps` adds the
    working, and `check` compares a printed result such as "3.00 (1.20-7.94)".
    """
    table, labels = as_table(a, b, c, d), Labels(group1, group2, outcome, design)
    result = odds_ratio(table, method=method, level=level)
    return table_report(table, result, labels, all_methods=all_methods, steps=steps, check=check)


def table_report(
    table: Table,
    result: Result,
    labels: Labels,
    *,
    all_methods: bool = False,
    steps: bool = False,
    check: str | None = None,
) -> Report:
    require_groups(table)
    title, level = METHODS[result.method].title, result.level
    explanation = common.explanation(result, labels, table)
    sentence = paper_sentence(table, result, labels)
    values: dict[str, object] = {
        "table": table.named,
        "odds_ratio": result,
        "labels": {"rows": labels.rows, "columns": labels.columns, "design": labels.design},
        "explanation": explanation,
        "sentence": sentence,
    }
    remarks = list(result.notes)
    if result.defined and (0 in table.counts or table.smallest_expected < 5):
        values["exact"] = exact = odds_ratio(table, method="exact", level=level)
        if result.method != "exact":
            values["exact_note"] = small_counts(table, result, exact)
            remarks.append(str(values["exact_note"]))
    sections = [Section("", [*notes(remarks), *paragraphs(explanation)])]
    if check is not None:
        values["check"] = checked = check_reported(table, result, str(check))
        sections.append(checked.section)
    risk_section, risk_values = risks(table, level, labels)
    values |= {"tests": (tests := association_tests(table)), **risk_values}
    sections += [
        common.for_paper(sentence),
        Section("The table", [common.table_grid(table, labels)], folded=True),
        risk_section,
    ]
    if tests:
        sections.append(Section("Tests", [common.tests_grid(tests, result.level)], folded=True))
    if steps:
        shown = working(table, result, labels)
        values["steps"] = [{"title": name, "working": text} for name, text in shown.steps]
        sections.append(Section("The working, step by step", [shown], folded=True))
    row = ForestRow(title, result, common.fractions(*table.counts), note=" ".join(result.notes))
    figure = Forest("Method", [row], result.level, labels.count_titles, caption=labels.direction)
    if all_methods:
        results = [odds_ratio(table, method=name, level=level) for name in METHODS]
        titles = {name: method.title for name, method in METHODS.items()}
        values["methods"], figure = results, common.side_by_side(results, result, titles, labels)
        sections.append(Section("All methods side by side", [figure], folded=True))
        if result.defined:
            sections.append(sample_sizes(table, result.level))
    return Report(
        common.headline(result, title),
        sections,
        figure,
        values,
        [table.named | common.result_columns(result)],
        result,
    )
