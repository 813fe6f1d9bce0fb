"""The report on one table."""

from dataclasses import replace

from oddsratio.document import Forest, ForestRow, Section, notes, paragraphs
from oddsratio.labels import UNSTATED, Labels
from oddsratio.output.report import Report
from oddsratio.results import Result
from oddsratio.stats.methods import METHODS
from oddsratio.stats.one_table import association_tests, odds_ratio
from oddsratio.table import Table, as_table, require_groups
from oddsratio.wording import common
from oddsratio.wording.one_table import artefact, paper_sentence, sample_sizes
from oddsratio.wording.risks import risks
from oddsratio.wording.second_opinion import SecondOpinion
from oddsratio.wording.steps import working


def report(
    a: object,
    b: object = None,
    c: object = None,
    d: object = None,
    *,
    method: str = "woolf",
    level: float = 0.95,
    design: str = UNSTATED,
    group1: str = "",
    group2: str = "",
    outcome: str = "",
    all_methods: bool = False,
    steps: bool = False,
    check: str | None = None,
    baseline: object = None,
) -> Report:
    """The odds ratio of one table with what it means, its tests and its risks.

    `all_methods` adds the methods side by side and the effect of sample size, `steps` adds the
    working, and `check` compares a printed result such as "3.00 (1.20-7.94)". `baseline` is a risk
    in group 2, such as 0.1 or "10%", at which to show the absolute effect.
    """
    table, labels = as_table(a, b, c, d), Labels(group1, group2, outcome, design)
    result = odds_ratio(table, method=method, level=level)
    return table_report(
        table,
        result,
        labels,
        all_methods=all_methods,
        steps=steps,
        check=check,
        baseline=baseline,
    )


def table_report(
    table: Table,
    result: Result,
    labels: Labels,
    *,
    all_methods: bool = False,
    steps: bool = False,
    check: str | None = None,
    baseline: object = None,
) -> Report:
    require_groups(table)
    made = _reading(table, result, labels)
    sections, values, figure = list(made.sections), dict(made.values), made.figure
    assert isinstance(figure, Forest)
    appended: dict[str, object] = {}
    # These two are imported on use, to keep a plain table quick to start.
    if check is not None:
        from oddsratio.analyses.check import check_reported

        values["check"] = checked = check_reported(table, result, labels, str(check))
        sections.append(checked.section)
    if baseline is not None:
        from oddsratio.stats.explain import read_baseline
        from oddsratio.wording.explain import in_people

        people, appended = in_people(result, read_baseline(baseline), labels)
        sections.append(people)
    risk_section, risk_values = risks(table, result.level, labels)
    tests = association_tests(table)
    values |= {"tests": tests, **risk_values}
    sections += [
        common.for_paper(values["sentence"]),
        Section("The table", [common.table_grid(table, labels)], folded=True),
        risk_section,
    ]
    if tests:
        sections.append(Section("Tests", [common.tests_grid(tests, result.level)], folded=True))
    if steps:
        shown = working(table, result, labels)
        values["steps"] = [{"title": name, "working": text} for name, text in shown.steps]
        sections.append(Section("The working, step by step", [shown], folded=True))
    if all_methods:
        results = [odds_ratio(table, method=name, level=result.level) for name in METHODS]
        titles = {name: method.title for name, method in METHODS.items()}
        every = common.side_by_side(results, result, titles, labels)
        values["methods"], figure = results, replace(every, warning=figure.warning)
        sections.append(common.methods_section(every, said=result.notes))
        if result.defined:
            sections.append(sample_sizes(table, result.level))
    return replace(made, sections=sections, figure=figure, values=values, appended=appended)


def _reading(table: Table, result: Result, labels: Labels) -> Report:
    """The result and what it means, under whatever warnings change that."""
    title = METHODS[result.method].title
    headline = common.headline(result, title)
    explanation = common.explanation(result, labels, table)
    sentence = paper_sentence(table, result, labels)
    row = ForestRow(title, result, labels.fractions(*table.counts), note=" ".join(result.notes))
    figure = Forest("Method", [row], result.level, labels.count_titles, caption=labels.direction)
    remarks = list(result.notes)
    small: dict[str, object] = {}
    if result.defined and (0 in table.counts or table.smallest_expected < 5):
        small["exact"] = exact = odds_ratio(table, method="exact", level=result.level)
        if result.method != "exact":
            reason = "With a zero cell" if 0 in table.counts else "With an expected count under 5"
            second = SecondOpinion(result, exact, title, reason)
            small["exact_note"] = second.note
            remarks.append(second.note)
            headline, explanation = second.headline(headline), second.explanation(explanation)
            sentence, figure = second.sentence(sentence), second.figure(figure)
    if turned := artefact(table, result):
        sentence += f" {turned}"
        figure = replace(figure, warning=f"{turned} {figure.warning}".strip())
    values = {
        "table": table.named,
        "odds_ratio": result,
        "labels": {"rows": labels.rows, "columns": labels.columns, "design": labels.design},
        "explanation": explanation,
        "sentence": sentence,
        **small,
    }
    sections = [Section("", [*notes(remarks), *paragraphs(explanation)])]
    rows = [table.named | common.result_columns(result)]
    return Report(headline, sections, figure, values, rows, result)
