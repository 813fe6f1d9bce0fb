"""Which method, or which slip, reproduces a printed odds ratio and interval."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from oddsratio.core import rounding
from oddsratio.core.results import Result, Significance
from oddsratio.core.table import Table
from oddsratio.stats import reproducing
from oddsratio.stats.methods import METHODS
from oddsratio.stats.one_table import association_tests, risk_ratio, table_odds_ratio
from oddsratio.stats.p_against_interval import Agreement, agreement, p_limits
from oddsratio.stats.reproducing import (
    Candidate,
    matching,
    odds_ratio_candidates,
    risk_ratio_candidates,
)
from oddsratio.text.printed import Printed, read_printed

_Measure = Callable[[Table, float], list[Candidate]]

_LEVELS = (0.95, 0.9, 0.99, 0.8, 0.975, 0.98, 0.999)
_ODDS = ("", "odds ratio")
_RISKS = ("risk ratio", "prevalence ratio")
_RATIOS = ("odds ratio", *_RISKS, "hazard ratio", "rate ratio")
_ONE_SIDED = ("fisher_greater", "fisher_less")


@dataclass(frozen=True)
class Check:
    """What reproduces a printed result.

    reported, printed, level: the text, the figures read from it, and their confidence level.
    ours: our own result, to set beside it.
    computable: whether it is given as a measure that the check computes.
    matches: the calculations that give it, exactly or nearly as the `outcome` says.
    slip: "label", "swapped", "undefined", "risk ratio", "logarithm", "totals" or "level".
    source: that slip in words, or the program of a near match.
    p_agreement: whether a printed p-value fits the printed interval; None without both.
    p_of_counts: the least and the most that the usual tests give, where it is not between them.
    """

    reported: str
    printed: Printed
    level: float
    ours: Result
    computable: bool
    outcome: Literal["match", "near", "slip", "none"] = "none"
    matches: tuple[Candidate, ...] = ()
    slip: str | None = None
    source: str = ""
    p_agreement: Agreement | None = None
    p_of_counts: tuple[Significance | Result, Significance | Result] | None = None

    @property
    def measure(self) -> str:
        return self.printed.measure or "odds ratio"

    @property
    def methods(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(each.method for each in self.matches))


def _log_odds_ratios(table: Table, level: float) -> list[Candidate]:
    return reproducing.logarithms(odds_ratio_candidates(table, level))


def check_reported(table: Table, result: Result, text: str) -> Check:
    """Find what gives the result in `text`, and whether any p-value printed with it fits."""
    printed = read_printed(text, "check", prefer_crude=True, needs_limits=False)
    check = _reproduced(table, result, text, printed)
    if printed.p is None or check.measure not in _RATIOS:
        return check
    check = replace(check, p_agreement=agreement(printed, check.level))
    if check.outcome not in ("match", "near"):
        return check
    tests: list[Significance | Result] = [table_odds_ratio(table, m, check.level) for m in METHODS]
    tests += [test for name, test in association_tests(table).items() if name not in _ONE_SIDED]
    tests = sorted([*tests, check.ours], key=lambda test: test.log10_p)
    least, most = p_limits(printed.p, check.level)
    if least > tests[-1].p_value or most < tests[0].p_value:
        return replace(check, p_of_counts=(tests[0], tests[-1]))
    # The counts show that a usual test can give it, however far that is from the interval.
    return replace(check, p_agreement="border" if check.p_agreement == "border" else "agrees")


def _reproduced(table: Table, result: Result, text: str, printed: Printed) -> Check:
    """Every innocent reading is tried before any slip."""
    level, claimed = printed.level or result.level, printed.measure
    measure: _Measure = odds_ratio_candidates
    if claimed in _RISKS:
        measure, result = risk_ratio_candidates, risk_ratio(table, level=result.level)
    elif claimed == "log odds ratio":
        measure = _log_odds_ratios
    computable = claimed in _ODDS or measure is not odds_ratio_candidates
    unmatched = Check(text, printed, level, result, computable=computable)
    odds = odds_ratio_candidates(table, level)
    own = odds if measure is odds_ratio_candidates else measure(table, level)
    if computable and (found := matching(own, printed)):
        return replace(unmatched, outcome="match", matches=tuple(found))
    near = reproducing.approximated(odds, printed)
    if claimed in _ODDS and near:
        return replace(unmatched, outcome="near", matches=(near[1],), source=near[0])
    if claimed not in _ODDS and (found := matching(odds, printed) or ([near[1]] if near else [])):
        return replace(unmatched, outcome="slip", matches=tuple(found), slip="label")
    # An adjusted figure, or one for a step in a number, could match a slip only by chance.
    if not computable or printed.adjusted or printed.step:
        return unmatched
    if misrounded := reproducing.misrounded(own, printed):
        return replace(unmatched, outcome="near", matches=(misrounded,))
    for slip, words, candidates in _slips(table, level, measure):
        if found := matching(candidates, printed):
            return replace(unmatched, outcome="slip", matches=tuple(found), slip=slip, source=words)
    return unmatched


def _slips(
    table: Table, level: float, measure: _Measure
) -> Iterator[tuple[str, str, list[Candidate]]]:
    """Each usual slip: its name, its description, and what the methods give under it."""
    a, b, c, d = table.counts
    swapped = Table(c, d, a, b)
    if measure is risk_ratio_candidates:
        yield "swapped", "the table with the groups swapped", measure(swapped, level)
        yield "swapped", "the table with the outcomes swapped", measure(Table(b, a, d, c), level)
    else:
        undefined = reproducing.undefined_odds_ratios(table, level)
        yield "undefined", "0.5 added where the odds ratio is undefined", undefined
        yield "swapped", "the table with groups or outcomes swapped", measure(swapped, level)
    if measure is odds_ratio_candidates:
        for groups, aside in ((table, ""), (swapped, " with the groups swapped")):
            description = f"the risk ratio{aside}, which is not an odds ratio"
            yield "risk ratio", description, risk_ratio_candidates(groups, level)
        yield "logarithm", "the odds ratio's natural logarithm", _log_odds_ratios(table, level)
    totals = Table(a, a + b, c, c + d)
    yield "totals", "the group totals taken for the non-events", measure(totals, level)
    if a <= b and c <= d:
        reverse = Table(a, b - a, c, d - c)
        yield "totals", "the non-events taken for the group totals", measure(reverse, level)
    for other in _LEVELS:
        description = f"another level: {rounding.level(other)}, not {rounding.level(level)}"
        yield "level", description, measure(table, other)
