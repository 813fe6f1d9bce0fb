"""Studies given as an odds ratio with its limits: which columns hold them, and each row's."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from oddsratio.core.errors import InputError, listed, quoted
from oddsratio.core.messages import Message, Setting
from oddsratio.core.options import ColumnNames
from oddsratio.reading.sheet import Sheet
from oddsratio.reading.studies import figures
from oddsratio.reading.studies.figures import (
    LEVEL,
    ODDS_RATIO,
    FigureColumns,
    NamedCells,
    header_words,
)
from oddsratio.reading.summary_labels import Claim, claim_of
from oddsratio.reading.tables.exports import study_column
from oddsratio.text.parsing import plain_characters, read_level
from oddsratio.text.printed import Printed, half_unit, read_printed

# As above a forest plot's column: "Odds Ratio M-H, Random, 95% CI".
_METHOD = r"m h|mh|iv|peto|random|fixed"
_UNNAMED = r"(?:point |effect )?(?:estimate|est)|effect(?: size)?|es|results?"
_INTERVAL = r"ci|cl|c i|ic|ki|conf(?:idence)?(?: interval| limits?| int)?|interval|limits?|bound"
_LOWER = r"lower|low|lo|l|ll|lb|lcl|lci|cil|lwr|start|min|inf|2 5"
_UPPER = r"upper|high|hi|up|u|ul|ub|ucl|uci|ciu|upr|end|max|sup|97 5"
# Alone, these may as well be a study's dates or its patients' ages.
_VAGUE = ("start", "end", "min", "max")
_FOREST_LINES = (
    r"(?:(?:re|fe|ee) model|(?:random|fixed|common|equal) effects?|heterogeneity|test for"
    r"|prediction interval|total events|(?:overall|subtotal) (?:i|dl|iv|mh|reml)2?"
    r"|(?:overall|pooled|summary|combined) (?:or|odds|estimate|effect|result))\b"
)
_STATISTIC = r"p|p ?val(?:ue)?|z|se|weights?"
_OTHER_MEASURES = {
    "log odds ratio": r"(?:log|ln) ?(?:or|odds(?: ratio)?)|beta",
    "risk ratio": r"a?rr|risk ratio|relative risk",
    "hazard ratio": r"a?hr|hazard ratio",
    "rate ratio": r"irr|rate ratio",
}


class EstimateColumns(FigureColumns):
    """One column with the whole result; or the odds ratio and its interval; or and its limits."""

    option = "estimates"

    def __str__(self) -> str:
        return f"Printed odds ratios and their limits are in {listed(map(quoted, self.names))}."

    @property
    def roles(self) -> dict[str, str]:
        return {self.names[0]: "odds ratio", **dict.fromkeys(self.names[1:], "limits")}

    def odds_ratio(self, row: NamedCells) -> tuple[float, float]:
        """The row's odds ratio, and how far rounding may have moved it."""
        printed = self.read(row)
        return printed.values[0], half_unit(printed.estimate)

    def read(self, row: NamedCells) -> Printed:
        if len(self.names) < 3:
            text = " ".join(str(row[name]) for name in self.names if row[name] is not None)
            printed = read_printed(text, "estimates")
        else:
            signs, cells = zip(*(_signed(row[name]) for name in self.names), strict=True)
            estimate, lower, upper = map(self.number, cells, self.names)
            printed = Printed(estimate, lower, upper, signs=signs)
        level = next(filter(None, map(LEVEL.search, self.names)), None)
        is_adjusted = re.search(r"\b(?:adj|aor\b)|\bor ?adj", header_words(self.names[0]))
        return replace(
            printed,
            level=printed.level or (read_level(f"{level[1] or level[2]}%") if level else None),
            measure=_measure_named(self.measure_in(row)) or printed.measure,
            adjusted=printed.adjusted or bool(is_adjusted),
        )


def _signed(cell: object) -> tuple[str, object]:
    """The sign of a figure that is given only by a bound, such as "<0.01", and the rest."""
    text = plain_characters(str(cell)).lstrip("([ ")
    return (text[0], text[1:]) if text.startswith(("<", ">")) else ("", cell)


def _without(pattern: str, text: str) -> str:
    return " ".join(re.sub(rf"\b(?:{pattern})\b", " ", text).split())


def _limits(header: Sequence[str], side: str) -> list[str]:
    def is_limit(text: str) -> bool:
        rest = _without(rf"{ODDS_RATIO}|{_INTERVAL}|of|for", text)
        fused = rf"(?:ci|or)?(?:{side})(?:ci|cl|limit|bound)?"
        return bool(re.fullmatch(fused, rest)) and text not in _VAGUE

    return [name for name in header if is_limit(header_words(name))]


def _holding(header: Sequence[str], measure: str) -> list[str]:
    """Columns named for this measure, with or without its interval."""
    rest = {
        name: _without(rf"{_INTERVAL}|{_METHOD}|with|and", header_words(name)) for name in header
    }
    return [name for name in header if re.fullmatch(measure, rest[name])]


def _candidates(header: Sequence[str], measure: str) -> list[tuple[str, ...]]:
    lower, upper = _limits(header, _LOWER), _limits(header, _UPPER)
    intervals = [name for name in header if re.fullmatch(_INTERVAL, header_words(name))]
    if not (lower and upper):
        # One heading over two columns leaves the second without a name of its own.
        spanned = [
            (first, second)
            for first, second in pairwise(header)
            if first in intervals and re.fullmatch(r"(?:column \d+)?", second.strip())
        ]
        lower, upper = [pair[0] for pair in spanned], [pair[1] for pair in spanned]
    found: list[tuple[str, ...]] = []
    for name in _holding(header, measure):
        if lower and upper:
            found += [(name, *limits) for limits in zip(lower, upper, strict=False)]
        else:
            found += [(name, interval) for interval in intervals] or [(name,)]
    return found


def names_estimates(header: Sequence[str]) -> bool:
    """Whether a row reads as the header of printed results."""
    return bool(_candidates(header, ODDS_RATIO)) or any(
        len(names) == 3 for names in _candidates(header, _UNNAMED)
    )


def names_statistic(header: str) -> bool:
    """Whether a column holds p-values, weights or the like, and so names no study."""
    return bool(re.fullmatch(_STATISTIC, header_words(header)))


def names_summary(name: str) -> bool:
    """Whether a row's name is that of a forest plot's diamond, or of the lines under it."""
    is_summary = claim_of(_without(_INTERVAL, header_words(name))) >= Claim.NUMBERED
    return is_summary or bool(re.match(_FOREST_LINES, header_words(name)))


def find_estimates(sheet: Sheet, asked: ColumnNames, *, optional: bool) -> EstimateColumns | None:
    """The columns of printed results. Where `optional`, unclear ones are passed over."""
    names = _asked(sheet, asked) if asked else _recognised(sheet, optional=optional)
    if names is None:
        return None
    decimal = figures.decimal_mark(sheet, names)
    return EstimateColumns(names, decimal, figures.measures_column(sheet))


def _asked(sheet: Sheet, asked: ColumnNames) -> tuple[str, ...]:
    names = figures.typed_columns(sheet, asked, "estimates")
    if len(names) > 3:
        text = (
            " takes the columns of the odds ratio and its two limits, or one column that holds all "
            f"three, but got {len(names)} names."
        )
        raise InputError(Message(Setting("estimates"), text), "estimates")
    if refusal := _other_measure(names[:1]):
        raise refusal
    return names


def _recognised(sheet: Sheet, *, optional: bool) -> tuple[str, ...] | None:
    found = _candidates(sheet.columns, ODDS_RATIO)
    refusal = _other_measure(sheet.columns)
    if refusal and not (found or optional):
        raise refusal
    # A column that is only called an estimate may be any measure in an export.
    if not (found or refusal or study_column(sheet.columns)):
        found = _candidates(sheet.columns, _UNNAMED) or _labelled_in_cells(sheet)
    found = [names for names in found if len(names) > 1 or _holds_intervals(sheet, names[0])]
    if len(found) > 1 and not optional:
        columns = listed(dict.fromkeys(quoted(name) for names in found for name in names))
        message = Message(
            f"There is more than one set of printed results, in {columns}. Choose with ",
            Setting("estimates"),
            ", which takes the odds ratio's column and those of its limits.",
        )
        raise InputError(message, "estimates")
    return found[0] if len(found) == 1 else None


def _labelled_in_cells(sheet: Sheet) -> list[tuple[str, ...]]:
    """Columns whose cells say what they are, as "OR 2.3 (1.1-4.8)" does."""
    label = re.compile(r"\b(?:a?OR|[Oo]dds ratio)\W+\d")
    return [
        (name,)
        for name in sheet.columns
        if any(label.search(str(cell)) for cell in sheet.head[name].head(20))
    ]


def _holds_intervals(sheet: Sheet, name: str) -> bool:
    cells = sheet.head[name].drop_nulls()
    return any(len(re.findall(r"\d+(?:[.,·]\d+)?", str(cell))) >= 3 for cell in cells)


def _measure_named(text: str) -> str:
    """The measure that a text names, if it could be mistaken for an odds ratio."""
    for measure, pattern in _OTHER_MEASURES.items():
        if _holding([text], rf"(?:adjusted |adj |crude )?(?:{pattern})"):
            return measure
    return ""


def _other_measure(header: Sequence[str]) -> InputError | None:
    """The refusal of the first column that is named for another measure."""
    for name in header:
        if measure := _measure_named(name):
            message = Message(
                f"The column {quoted(name)} seems to hold {measure}s. Give each study's counts, or "
                "its odds ratio with its limits, or its log odds ratio and standard error with ",
                Setting("log_estimates"),
                ". Only odds ratios are pooled here.",
            )
            return InputError(message, "estimates")
    return None
