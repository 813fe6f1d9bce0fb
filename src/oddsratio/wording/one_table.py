"""What the report on one table says."""

import math

from oddsratio import rounding
from oddsratio.document import Forest, ForestRow, Section, Text
from oddsratio.labels import Labels
from oddsratio.results import Result
from oddsratio.stats.methods import METHODS
from oddsratio.stats.notes import ADDS_HALF
from oddsratio.stats.one_table import figures
from oddsratio.table import Table
from oddsratio.wording import common
from oddsratio.wording.steps import wald_cells

_SIZES = {0.25: "A quarter", 0.5: "Half", 1: "Your sample", 2: "Twice", 10: "Ten times"}


def paper_sentence(table: Table, result: Result, labels: Labels) -> str:
    method = METHODS[result.method]
    described = f"{method.title} interval, {method.test}"
    if method.sums_tables:
        described = f"{method.estimate}, {described}"
    if result.method in ADDS_HALF and wald_cells(table, result.method) != table.cells:
        described += ", 0.5 added to each cell"
    return common.sentence(result, labels, described)


def small_counts(table: Table, result: Result, exact: Result) -> str:
    reason = "With a zero cell" if 0 in table.counts else "With an expected count under 5"
    text = (
        f"{reason}, see also the exact interval: {common.interval(exact)}, "
        f"p = {common.p_text(exact, exact.level)}."
    )
    if exact.significant == result.significant:
        return f"{text} Its verdict is the same."
    side, other = ("excludes", "includes") if exact.significant else ("includes", "excludes")
    return (
        f"{text} The verdicts differ: the exact interval {side} 1, while the "
        f"{METHODS[result.method].title} interval {other} it."
    )


def sample_sizes(table: Table, level: float) -> Section:
    cells, rows = wald_cells(table, "woolf"), []
    for factor, name in _SIZES.items():
        # A study with less than one person in a group would mean nothing.
        if min(table.a + table.b, table.c + table.d) * factor >= 1:
            a, b, c, d = (cell * factor for cell in cells)
            result = Result(*figures(METHODS["woolf"], (a, b, c, d), level), "woolf", level)
            people = [rounding.count(math.ceil(sum(table.counts) * factor))]
            rows.append(ForestRow(name, result, people, kind="chosen" if factor == 1 else "plain"))
    text = (
        "The same proportions in smaller and larger samples, by the Woolf method. The odds ratio "
        "stays put while its interval narrows: four times the people halve its width on this scale."
    )
    if cells != table.cells:
        text += " The proportions are those after adding 0.5 to each cell."
    blocks = (Text(text), Forest("Sample", rows, level, ["People"]))
    return Section("What sample size does", blocks, folded=True)
