"""Studies given as a log odds ratio with its standard error, or with its variance."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from oddsratio.core.errors import InputError, quoted
from oddsratio.core.messages import Message, Setting
from oddsratio.core.options import ColumnNames
from oddsratio.reading.sheet import Sheet
from oddsratio.reading.studies import figures
from oddsratio.reading.studies.figures import ODDS_RATIO, FigureColumns, NamedCells, header_words
from oddsratio.reading.tables.exports import estimate_columns
from oddsratio.stats.meta.study import LogEstimate
from oddsratio.text.printed import half_unit

_LOG_ODDS_RATIO = rf"(?:adj(?:usted)? |natural )?(?:log|ln) ?(?:{ODDS_RATIO})"
_ANY_ODDS = rf"{_LOG_ODDS_RATIO}|(?:peto )?(?:{ODDS_RATIO})|peto"
# The names that R's meta and metafor give to the estimate of any measure.
_UNNAMED = r"te|yi"
_OF = rf"(?: ?(?:of )?(?:{_LOG_ODDS_RATIO}|{_UNNAMED}))?"
_ERROR = rf"{_OF} ?(?:sei?|s e|st(?:d|andard)? ?err(?:or)?){_OF}"
_VARIANCE = rf"{_OF} ?(?:vi?|var(?:iance)?){_OF}"
# As spreadsheets and accountants write a negative number.
_IN_BRACKETS = re.compile(r"[(（]")
# Each measure's own names, and those of the columns from which it is worked out.
_OTHER_MEASURES = {
    "risk ratio": r"a?rr|risk ratio|relative risk",
    "hazard ratio": r"a?hr|hazard ratio",
    "rate ratio": r"irr|rate ratio|t[12]i|time [ec]",
    "risk difference": r"rd|risk difference",
    "correlation": r"zcor|ri|correlation",
    "mean difference": r"[sw]?mdh?|rom|(?:\w+ )?mean difference|hedges(?: s)? g|cohen(?: ?s)? d"
    r"|m[12]i|(?:mean|sd) ?(?:[12]i?|[ect]|(?:treat|contr|ctrl|exp|int)\w*)",
}


class Rival(NamedTuple):
    """A column that belongs to another measure than the odds ratio."""

    column: str
    measure: str


@dataclass(frozen=True)
class LogColumns(FigureColumns):
    """The column of log odds ratios, and that of their standard errors or variances."""

    # In an export, its own estimate and limits, which show whether the measure is a ratio.
    shown: tuple[str, ...] = ()
    rival: Rival | None = None
    option = "log_estimates"

    def __str__(self) -> str:
        log, spread = (quoted(name.strip()) for name in self.names)
        kind = "variances" if self._has_variances else "standard errors"
        return f"The {self.content} are in {log}, and their {kind} on the log scale in {spread}."

    @property
    def content(self) -> str:
        """RevMan 5 exports the ratio itself, beside the standard error of its logarithm."""
        return "odds ratios" if self.names[0] in self.shown else "log odds ratios"

    @property
    def roles(self) -> dict[str, str]:
        spread = "variance" if self._has_variances else "standard error"
        return dict(zip(self.names, ("log odds ratio", spread), strict=True))

    @property
    def is_named_for_odds(self) -> bool:
        return bool(re.fullmatch(_LOG_ODDS_RATIO, header_words(self.names[0])))

    @property
    def _has_variances(self) -> bool:
        return bool(re.fullmatch(_VARIANCE, header_words(self.names[1])))

    def filled(self, row: NamedCells) -> bool:
        # An export writes 0 for a figure that it does not have.
        return self.number_or_zero(row, self.names[1]) != 0 if self.shown else super().filled(row)

    def read(self, row: NamedCells) -> LogEstimate:
        log, spread = (float(self.number(row[name], name)) for name in self.names)
        if log > 0 and _IN_BRACKETS.match(cell := figures.cell_text(row[self.names[0]])):
            raise InputError(
                f"Its log odds ratio is {quoted(cell)}, and brackets may mean that it is negative. "
                "Write it without them, and with any minus sign."
            )
        if other := _other_measure(self.measure_in(row)) or self._shown_measure(row):
            raise InputError(f"Its estimate is for a {other}, not for an odds ratio.")
        if self.names[0] in self.shown:
            log = math.log(log) if log > 0 else math.inf
        if spread <= 0:
            raise InputError(f"Column {quoted(self.names[1].strip())} must be above 0.")
        error = math.sqrt(spread) if self._has_variances else spread
        if abs(log) > 100 or not 1e-12 < error <= 100:
            raise InputError("Its figures are out of range for a log odds ratio and its error.")
        return LogEstimate(log, error)

    def _shown_measure(self, row: NamedCells) -> str:
        if not self.shown:
            return ""
        estimate, lower, upper = (self.number_or_zero(row, name) for name in self.shown)
        as_difference = abs(estimate - (lower + upper) / 2)
        is_ratio = lower >= 0 and abs(estimate - math.sqrt(abs(lower * upper))) <= as_difference
        return "" if is_ratio else "difference"

    def odds_ratio(self, row: NamedCells) -> tuple[float, float]:
        """The row's odds ratio, and how far rounding may have moved it."""
        if self.shown:
            # An export gives its own measure for rows of counts too.
            shown = self.number(row[self.shown[0]], self.shown[0])
            return float(shown), half_unit(shown)
        ratio, name = math.exp(self.read(row).log_odds_ratio), self.names[0]
        return ratio, ratio * math.expm1(min(1, half_unit(self.number(row[name], name))))

    def says_odds_ratio(self, row: NamedCells) -> bool:
        return bool(_matching([self.measure_in(row)], _ANY_ODDS))


def _other_measure(text: str) -> str:
    words = header_words(text)
    for measure, pattern in _OTHER_MEASURES.items():
        if re.fullmatch(rf"(?:log|ln)? ?(?:{pattern})(?: ci)?", words):
            return measure
    return ""


def _matching(header: Sequence[str], pattern: str) -> list[str]:
    return [name for name in header if re.fullmatch(pattern, header_words(name))]


def recognised_logs(header: Sequence[str]) -> tuple[str, str] | None:
    """The two columns, where the header leaves no choice."""
    logs = _matching(header, _LOG_ODDS_RATIO) or _matching(header, _UNNAMED)
    spreads = _matching(header, _ERROR) or _matching(header, _VARIANCE)
    return (logs[0], spreads[0]) if len(logs) == len(spreads) == 1 else None


def find_logs(sheet: Sheet, asked: ColumnNames) -> LogColumns | None:
    exported, shown = estimate_columns(sheet.columns)
    names = _asked(sheet, asked) if asked else exported or recognised_logs(sheet.columns)
    if names is None:
        return None
    decimal, measures = figures.decimal_mark(sheet, names), figures.measures_column(sheet)
    if names == exported:
        # An export has the columns of every measure.
        return LogColumns(names, decimal, measures, shown)
    rivals = (Rival(name, other) for name in sheet.columns if (other := _other_measure(name)))
    return LogColumns(names, decimal, measures, rival=next(rivals, None))


def _asked(sheet: Sheet, asked: ColumnNames) -> tuple[str, ...]:
    names = figures.typed_columns(sheet, asked, "log_estimates")
    if len(names) != 2:
        usage = " takes two columns: the log odds ratio's, and then its standard error's."
        raise InputError(Message(Setting("log_estimates"), usage), "log_estimates")
    log, spread = names
    held = f"{_other_measure(log)}s" if _other_measure(log) else ""
    if _matching([log], f"{_ERROR}|{_VARIANCE}"):
        held = "standard errors, which come second,"
    elif _matching([log], ODDS_RATIO):
        held = "odds ratios themselves,"
    if held:
        text = f"The column {quoted(log.strip())} seems to hold {held} and not log odds ratios."
        raise InputError(text, "log_estimates")
    return log, spread
