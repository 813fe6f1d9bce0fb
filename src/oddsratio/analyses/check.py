"""Which method, or which slip, reproduces a printed odds ratio and interval."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from oddsratio import rounding
from oddsratio.document import Section, Text
from oddsratio.errors import InputError, listed, quoted
from oddsratio.parsing import plain_characters, read_level
from oddsratio.results import Result
from oddsratio.stats.kernels.numerics import critical_values, sample_odds_ratio
from oddsratio.stats.kernels.wald import woolf
from oddsratio.stats.methods import METHODS
from oddsratio.stats.one_table import figures, risk_ratio, table_odds_ratio
from oddsratio.table import Table
from oddsratio.wording import common

_Triple = tuple[float, float, float]

_LEVELS = (0.95, 0.9, 0.99, 0.8, 0.975, 0.98, 0.999)
_PERCENT = re.compile(r"(\d\d(?:\.\d+)?)\s*%")
_P_VALUE = re.compile(r"^\W*p(?:[- ]?value)?\s*[<>=≤≥]\s*\S+|\bp(?:[- ]?value)?\s*[<>=≤≥].*")
_THOUSANDS = re.compile(r"(?<![\d.])[1-9]\d{0,2}(?:,\d{3})+(?!\d)")
_NUMBER = re.compile(r"(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d{1,3})?|\binf|∞")

# The tolerance at which R's fisher.test stops its search.
_R_SLACK = 2**-13

_ADJUSTED = (
    "An adjusted odds ratio, from a regression or from strata, is not expected to match one "
    "computed from these four counts."
)


@dataclass(frozen=True)
class Check:
    reported: str
    # "match", "near", "slip" or "none".
    outcome: str
    slip: str | None
    methods: list[str]
    message: str

    @property
    def section(self) -> Section:
        verdict = Text(self.message, "plain" if self.outcome == "match" else "note")
        return Section("Check of the reported result", [verdict, Text(_ADJUSTED, "aside")])


def _read_reported(text: str) -> tuple[list[Decimal], float | None]:
    """The three numbers with their digits as printed, and the level if one is stated."""
    plain = plain_characters(text).lower().replace("·", ".")
    stated = _PERCENT.search(plain)
    plain = _P_VALUE.sub("", _PERCENT.sub("", plain))
    ungrouped, groups = _THOUSANDS.subn(lambda match: match[0].replace(",", ""), plain)
    # Decimal commas would stand in all three numbers.
    if re.search(r"\.\d", plain) or (groups < 3 == len(_NUMBER.findall(ungrouped))):
        plain = ungrouped
    elif len(_NUMBER.findall(plain)) > 3:
        plain = re.sub(r"(?<=\d),(?=\d)", ".", plain)
    numbers = [Decimal(word.replace("∞", "inf")) for word in _NUMBER.findall(plain)]
    if len(numbers) != 3:
        raise InputError(
            "The reported result needs an odds ratio and its two limits, such as "
            f"3.50 (1.95-6.29), but {quoted(text)} has {rounding.counted(len(numbers), 'number')}.",
            "check",
        )
    try:
        return numbers, read_level(stated[0]) if stated else None
    except InputError as error:
        raise InputError(str(error), "check") from None


def _rounds_to(values: _Triple, printed: list[Decimal], slack: float = 0) -> bool:
    """`slack` is an error in the value or, above 1, in its reciprocal."""

    def agrees(value: float, shown: Decimal) -> bool:
        exponent = shown.as_tuple().exponent
        if not isinstance(exponent, int) or not math.isfinite(value):
            return value == float(shown)
        allowed = float(f"0.5e{exponent}") + 1e-12 * value + slack * max(1, value * float(shown))
        return abs(value - float(shown)) <= allowed

    return all(map(agrees, values, printed))


def _candidates(table: Table, level: float) -> list[tuple[str, _Triple]]:
    if table.smallest_margin == 0:
        return []
    found = []
    for name, method in METHODS.items():
        estimate, lower, upper, _, _ = figures(method, table.cells, level)
        found.append((name, (estimate, lower, upper)))
        # Stata and others print ad/bc beside a conditional interval.
        if method.sums_tables:
            found.append((name, (sample_odds_ratio(*table.cells), lower, upper)))
    # Hand calculations round z, as to 1.96.
    alpha, z = critical_values(level)
    return [*found, ("woolf", woolf(*table.cells, alpha, round(z, 2))[:3])]


def _matching(table: Table, level: float, printed: list[Decimal]) -> list[str]:
    names = (name for name, values in _candidates(table, level) if _rounds_to(values, printed))
    return list(dict.fromkeys(names))


def _slips(
    table: Table, level: float, printed: list[Decimal]
) -> Iterator[tuple[str, str, list[str]]]:
    """Each usual slip: its name, its description, and the methods that match under it."""
    a, b, c, d = table.counts
    if table.smallest_margin == 0:
        halves = _rounds_to(woolf(*table.cells, *critical_values(level))[:3], printed)
        yield (
            "undefined",
            "0.5 added where the odds ratio is undefined",
            ["woolf"] if halves else [],
        )
    swapped = Table(c, d, a, b)
    yield "swapped", "the table with groups or outcomes swapped", _matching(swapped, level, printed)
    for groups, aside in ((table, ""), (swapped, " with the groups swapped")):
        ratios = [risk_ratio(groups, method=name, level=level) for name in ("katz", "koopman")]
        names = [r.method for r in ratios if _rounds_to((r.estimate, r.lower, r.upper), printed)]
        yield "risk ratio", f"the risk ratio{aside}, which is not an odds ratio", names
    totals = _matching(Table(a, a + b, c, c + d), level, printed)
    yield "totals", "the group totals taken for the non-events", totals
    if a <= b and c <= d:
        reverse = _matching(Table(a, b - a, c, d - c), level, printed)
        yield "totals", "the non-events taken for the group totals", reverse
    for other in _LEVELS:
        description = f"another level: {rounding.level(other)}, not {rounding.level(level)}"
        yield "level", description, _matching(table, other, printed)


def _titles(names: list[str]) -> str:
    titles = [METHODS[name].title if name in METHODS else name.capitalize() for name in names]
    return f"{listed(titles)} method{'s' if len(names) > 1 else ''}"


def check_reported(table: Table, result: Result, text: str) -> Check:
    printed, stated = _read_reported(text)
    level = stated or result.level
    shown = "{} ({} to {})".format(*printed)
    if names := _matching(table, level, printed):
        message = f"{shown} matches the {_titles(names)} at {rounding.level(level)}"
        return Check(text, "match", None, names, f"{message}, to the digits printed.")
    right = (
        f"These counts give {common.interval(result)} by the {_titles([result.method])} "
        f"at {rounding.level(result.level)}."
    )
    for slip, description, names in _slips(table, level, printed):
        if names:
            message = f"{shown} is not the odds ratio of this table. It matches {description}"
            return Check(text, "slip", slip, names, f"{message} ({_titles(names)}). {right}")
    exact = table_odds_ratio(table, "exact", level)
    if _rounds_to((exact.estimate, exact.lower, exact.upper), printed, _R_SLACK):
        message = (
            f"{shown} matches no method to the digits printed, but may well be from R's "
            f"fisher.test, which only approximates the exact result: {common.interval(exact)}."
        )
        return Check(text, "near", None, ["exact"], message)
    message = f"{shown} matches nothing: none of the methods, and none of the usual slips."
    return Check(text, "none", None, [], f"{message} {right}")
