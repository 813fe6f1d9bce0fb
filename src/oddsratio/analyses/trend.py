"""The report on a trend over ordered exposure levels."""

from collections.abc import Sequence
from dataclasses import replace

from oddsratio import rounding
from oddsratio.document import Forest, ForestRow, Headline, Section, Text, paragraphs
from oddsratio.errors import InputError, listed
from oddsratio.output.report import Report
from oddsratio.parsing import check_level, read_real
from oddsratio.stats.methods import find_method
from oddsratio.stats.one_table import table_odds_ratio
from oddsratio.stats.trend import cochran_armitage
from oddsratio.table import Table, read_whole_group
from oddsratio.wording import common
from oddsratio.wording.trend import trend_explanation


def trend(
    events: Sequence[object],
    totals: Sequence[object],
    *,
    scores: Sequence[object] | None = None,
    names: Sequence[str] | None = None,
    method: str = "woolf",
    level: float = 0.95,
    outcome: str = "",
) -> Report:
    """The Cochran-Armitage test over levels in the order given, scored 1, 2, 3... by default.

    Each level's odds ratio is against the first.
    """
    events, totals = list(events), list(totals)
    names = [""] * len(events) if names is None else list(names)
    if not len(events) == len(totals) == len(names):
        raise InputError("Each level needs its events, its total and, if named, one name.")
    if len(events) < 2:
        raise InputError("A trend needs at least two levels.")
    names = [str(name).strip() or f"Level {index}" for index, name in enumerate(names, 1)]
    groups = [
        read_whole_group(x, n, name, (f"events{index}", f"total{index}"))
        for index, (x, n, name) in enumerate(zip(events, totals, names, strict=True))
    ]
    spacing = [
        read_real(score, f"Score {index + 1}", f"score{index}")
        for index, score in enumerate(range(1, len(groups) + 1) if scores is None else scores)
    ]
    return _trend_report(groups, spacing, names, method, check_level(level), outcome or "the event")


def _trend_report(
    groups: list[tuple[int, int]],
    scores: list[float],
    names: list[str],
    method: str,
    level: float,
    outcome: str,
) -> Report:
    sign, test = cochran_armitage(groups, scores)
    chosen = find_method(method)
    tables = [Table(*group, *groups[0]) for group in groups[1:]]
    results = [table_odds_ratio(table, chosen.name, level) for table in tables]
    counts = [(f"{s:.15g}", f"{x}/{x + y}") for s, (x, y) in zip(scores, groups, strict=True)]
    rows = [ForestRow(names[0], None, counts[0], kind="reference")] + [
        ForestRow(name, result, shown, note=" ".join(result.notes))
        for name, result, shown in zip(names[1:], results, counts[1:], strict=True)
    ]
    caption = f"Odds of {outcome} at each level against {names[0]}, by the {chosen.title} method."
    figure = Forest("Level", rows, level, ["Score", "n/N"], caption=caption)
    direction = ("flat", "rising", "falling")[sign]
    headline = Headline("Trend", "undefined")
    explanation = ["Everyone had the same outcome, so there is no trend to test."]
    sections = [Section("Each level", [figure, Text(caption, "aside")])]
    values: dict[str, object] = {"tests": {}, "direction": direction if test else None}
    if test:
        significant = test.p_value < rounding.alpha(level)
        statistic = f"chi-square {rounding.number(test.statistic or 0, 5)}"
        detail = f"Cochran-Armitage {statistic}, p = {common.p_text(test, level)}"
        headline = Headline("Trend", direction, "", detail, common.verdict_label(significant))
        explanation = trend_explanation(direction, significant, outcome, level)
        sentence = (
            f"The Cochran-Armitage test for a trend in {outcome} over {len(groups)} levels, scored "
            f"{listed([score for score, _ in counts], len(counts))}, gave {statistic} "
            f"(1 df; {rounding.p_for_paper(test.p_value, test.log10_p, level)})."
        )
        sections.append(common.for_paper(sentence))
        values |= {"tests": {"cochran_armitage": test}, "sentence": sentence}
    values["explanation"] = explanation
    values["levels"] = [
        {"name": name, "score": score, "events": x, "total": x + y, "odds_ratio": result}
        for name, score, (x, y), result in zip(names, scores, groups, [None, *results], strict=True)
    ]
    # Rows have no other place for the test.
    values["notes"] = [summary := f"{headline}. {headline.detail}".strip()]
    exported = [
        {"group": name, "reference": names[0], **table.named}
        | common.result_columns(replace(result, notes=(*result.notes, summary)))
        for name, table, result in zip(names[1:], tables, results, strict=True)
    ]
    sections.insert(0, Section("", paragraphs(explanation)))
    return Report(headline, sections, figure, values, exported)
