"""Each group of a line list against its reference, under the study's design."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from oddsratio import rounding
from oddsratio.analyses.matched import paired_report
from oddsratio.analyses.one_table import table_report
from oddsratio.analyses.strata import pooled_report
from oddsratio.analyses.trend import trend
from oddsratio.document import ForestRow, Section, notes
from oddsratio.errors import InputError, listed, quoted
from oddsratio.labels import Labels
from oddsratio.output.report import Report
from oddsratio.reading.coding import Coding, number_in
from oddsratio.reading.records.crosstab import Exposure, Outcome
from oddsratio.results import Result
from oddsratio.stats.matched import Pairs
from oddsratio.stats.methods import METHODS, PAIRED_METHODS, POOLED_METHODS
from oddsratio.stats.one_table import table_odds_ratio
from oddsratio.table import Table
from oddsratio.wording import common


@dataclass(frozen=True)
class Analysis:
    outcome: Outcome
    method: str | None
    level: float
    design: str
    strata: Sequence[str]
    paired: bool
    weighted: bool

    @property
    def statement(self) -> str:
        others = listed(self.outcome.non_events) or "none"
        adjusted = f" Adjusted for {listed(self.strata)}." if self.strata else ""
        return f"Event: {self.outcome}; non-event: {others}.{adjusted}"


@dataclass(frozen=True)
class Comparison:
    exposure: Exposure
    analysis: Analysis
    group: str
    reference: str
    table: Table
    result: Result
    method_title: str
    # How the groups were formed, and what a reader of this result alone should know.
    remarks: Sequence[str]
    cautions: Sequence[str]
    report: Callable[[], Report]

    @property
    def column(self) -> str:
        return self.exposure.coding.column.strip()

    @property
    def left_out(self) -> str:
        people = f" ({rounding.counted(self.exposure.missing_people, 'person', 'people')})"
        rows = rounding.counted(self.exposure.missing_rows, "row")
        return f"{rows}{people if self.analysis.weighted else ''} left out as missing."

    @property
    def _identity(self) -> dict[str, object]:
        return {"exposure": self.column, "group": self.group, "reference": self.reference}

    @property
    def values(self) -> dict[str, object]:
        return self._identity | {
            "table": self.table.named,
            "missing": self.exposure.missing_people,
            "odds_ratio": self.result,
            "notes": [*self.remarks, *self.cautions],
        }

    @property
    def exported(self) -> dict[str, object]:
        said = replace(self.result, notes=(self.analysis.statement, *self.remarks, *self.cautions))
        missing = {"missing": self.exposure.missing_people}
        return self._identity | self.table.named | missing | common.result_columns(said)

    @property
    def forest_row(self) -> ForestRow:
        return ForestRow(
            f"{self.column}: {self.group} vs {self.reference}",
            self.result,
            common.fractions(*self.table.counts),
            [common.p_text(self.result, self.result.level), f"{self.exposure.missing_people:,}"],
            " ".join((*self.remarks, *self.cautions)),
        )


def _remarks(coding: Coding, strays: Sequence[str]) -> list[str]:
    hint = (
        f"In {quoted(coding.column)}, kept apart from the other groups: "
        f"{listed(map(quoted, strays))}. Leave out a code for missing with --missing."
    )
    return [*coding.notes, hint] if strays else list(coding.notes)


def compare(exposure: Exposure, analysis: Analysis, asked: str | None) -> list[Comparison]:
    coding = exposure.coding
    reference, remarks = asked or coding.no, _remarks(coding, coding.strays)
    if asked and asked == coding.yes:
        remarks.append(
            f"The reference is {quoted(asked)}, as given with --reference, which turns the usual "
            "comparison around."
        )
    if reference is None:
        reference = next(level for level in coding.levels if level not in coding.strays)
        remarks.append(
            f"{quoted(reference)} was taken as the reference, being first in order. "
            "Choose another with --reference."
        )
    return [
        _comparison(exposure, analysis, group, reference, remarks)
        for group in coding.levels
        if group != reference
    ]


def _comparison(
    exposure: Exposure, analysis: Analysis, group: str, reference: str, remarks: Sequence[str]
) -> Comparison:
    column, level = exposure.coding.column.strip(), analysis.level
    names = f"{column} = {group}", f"{column} = {reference}"
    labels = Labels(*names, str(analysis.outcome), analysis.design, conditions=True)
    table = exposure.table(group, reference)
    if not analysis.strata and not analysis.paired:
        result = table_odds_ratio(table, analysis.method or "woolf", level)
        title, cautions = METHODS[result.method].title, result.notes
        return Comparison(
            exposure=exposure,
            analysis=analysis,
            group=group,
            reference=reference,
            table=table,
            result=result,
            method_title=title,
            remarks=remarks,
            cautions=cautions,
            report=lambda: table_report(table, result, labels),
        )
    if analysis.paired:
        made, table = _matched_sets(exposure, analysis, group, reference, labels)
    else:
        strata, cells = exposure.strata(group, reference)
        made = pooled_report(cells, strata, labels, analysis.method or "mantel-haenszel", level)
    assert made.odds_ratio is not None
    title = (PAIRED_METHODS | POOLED_METHODS)[made.odds_ratio.method]
    return Comparison(
        exposure=exposure,
        analysis=analysis,
        group=group,
        reference=reference,
        table=table,
        result=made.odds_ratio,
        method_title=title,
        remarks=remarks,
        cautions=tuple(made.values["notes"]),
        report=lambda: made,
    )


def _matched_sets(
    exposure: Exposure, analysis: Analysis, group: str, reference: str, labels: Labels
) -> tuple[Report, Table]:
    """The report, and the people in complete sets."""
    names, cells = exposure.strata(group, reference)
    cases, controls = cells[:, 0] + cells[:, 2], cells[:, 1] + cells[:, 3]
    complete = (cases > 0) & (controls > 0)
    lacking = [name for name, whole in zip(names, complete, strict=True) if not whole]
    sets, one_to_one = cells[complete], (cases + controls)[complete].max(initial=2) == 2
    noun = "pair" if one_to_one else "set"
    said = []
    if lacking:
        said.append(
            f"{rounding.counted(len(lacking), f'incomplete {noun}')} left out, for lack of a case "
            f"or a control in these two groups: {listed(lacking, 20)}."
        )
    if one_to_one:
        kinds = ((1, 1), (1, 0), (0, 1), (0, 0))
        pairs = Pairs(*(int((sets[:, :2] == kind).all(axis=1).sum()) for kind in kinds))
        made = paired_report(pairs, labels, analysis.method or "exact", analysis.level)
    else:
        said.append("Some sets have more than two people, so each set is analysed as a stratum.")
        whole = [name for name, kept in zip(names, complete, strict=True) if kept]
        method = analysis.method or "mantel-haenszel"
        made = pooled_report(sets, whole, labels, method, analysis.level, matched=True)
    values = {**made.values, "incomplete": len(lacking), "notes": [*said, *made.values["notes"]]}
    sections = [Section("", notes(said)), *made.sections]
    return replace(made, sections=sections, values=values), Table.of(sets.sum(axis=0))


def trend_over(
    exposure: Exposure,
    analysis: Analysis,
    reference: str | None,
    order: Sequence[object] | None,
    scores: Sequence[object] | None,
) -> tuple[Report, list[Comparison]]:
    coding = exposure.coding
    levels = coding.levels if order is None else [coding.require(value, "order") for value in order]
    if (order is None and not coding.ordered) or sorted(levels) != sorted(coding.levels):
        raise InputError(
            f"A trend needs each value of {quoted(coding.column)} once, lowest first. "
            f"{coding.listing} List them with --order, or leave some out with --missing.",
            "order",
        )
    if reference not in (None, levels[0]):
        raise InputError("In a trend the reference is the first level of --order.", "reference")
    if order is None and (codes := coding.missing_codes):
        raise InputError(
            f"In {quoted(coding.column)}, {listed(map(quoted, codes))} may stand for missing, and "
            "would sway the trend. Leave it out with --missing, or list every level with --order.",
            "missing",
        )
    numbers = [number for level in levels if (number := number_in(level)) is not None]
    if scores is None and len(numbers) == len(levels) and numbers == sorted(numbers):
        scores = numbers
    groups = [exposure.group(level) for level in levels]
    made = trend(
        [events for events, _ in groups],
        [sum(group) for group in groups],
        scores=scores,
        names=levels,
        method=analysis.method or "woolf",
        level=analysis.level,
        outcome=str(analysis.outcome),
    )
    remarks = _remarks(coding, coding.missing_codes)
    steps = [_comparison(exposure, analysis, at, levels[0], remarks) for at in levels[1:]]
    return made, [replace(s, cautions=(*s.cautions, *made.values["notes"])) for s in steps]
