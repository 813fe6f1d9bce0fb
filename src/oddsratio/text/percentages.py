"""Percentages with their group sizes, as abstracts give them, turned back into counts."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from oddsratio.core import rounding
from oddsratio.core.errors import InputError, listed, quoted
from oddsratio.text.parsing import plain_characters, read_count

_SHARE = r"(\d{1,3}(?:[.,·]\d{1,12})?|\.\d{1,12}) ?%"
_BARE = re.compile(_SHARE)
_SIZED = re.compile(
    rf"{_SHARE}[ ,;]*\(?\s*(?:(?:out )?of(?: n ?=)?|/|n ?=)\s*(\d[\d,.' ]*?)\s*\)?", re.I
)


@dataclass(frozen=True)
class Percentage:
    typed: str
    size: int
    # The count nearest to the percentage, and all that round to it.
    events: int
    fitting: range

    def __str__(self) -> str:
        text = f"{self.typed} was taken as {self.events:,}"
        if len(self.fitting) == 1:
            return text
        return f"{text} (any count from {self.fitting[0]:,} to {self.fitting[-1]:,} fits)"


def _per_cent(digits: str) -> Decimal:
    return Decimal(re.sub("[,·]", ".", digits))


def _text(value: object) -> str:
    return " ".join(plain_characters(value).split()) if isinstance(value, str) else ""


def _odds_ratio(first: float, first_size: int, second: float, second_size: int) -> float:
    top, bottom = first * (second_size - second), second * (first_size - first)
    if not bottom:
        return math.inf if top else math.nan
    return top / bottom


def refuse_bare_percentages(values: Sequence[object]) -> None:
    """Refuse two percentages without sizes: they give an odds ratio, but no interval."""
    first, second = (_BARE.fullmatch(_text(values[at])) for at in (0, 2))
    if not (first and second):
        return
    x, y = _per_cent(first[1]), _per_cent(second[1])
    if max(x, y) > 100:
        return
    estimate = rounding.ratio(_odds_ratio(float(x), 100, float(y), 100))
    raise InputError(
        f"{first[0]} against {second[0]} gives an odds ratio of {estimate}, but "
        "its interval depends on how many people there were. Give each group's size, as in "
        f'"{first[0]} of 200" and "{second[0]} of 100".',
        "a",
    )


def read_percentage(value: object, name: str, field: str) -> Percentage | None:
    """A percentage with its group's size, or None for a value that is no percentage."""
    text = _text(value)
    if "%" not in text:
        return None
    if not (found := _SIZED.fullmatch(text)):
        raise InputError(
            f"{name} must be a number, or a percentage with the size of its group as in "
            f'"42% of 200", not {quoted(text)}.',
            field,
        )
    share, size = _per_cent(found[1]), int(read_count(found[2], f"The size in {name}", field))
    if share > 100:
        raise InputError(f"{name} is {quoted(text)}, which is over 100%.", field)
    if size == 0:
        raise InputError(f"{name} is {quoted(text)}: the group is empty.", field)
    fitting, exact = _fitting(share, size), Fraction(share) * size / 100
    if not fitting:
        near = [f"{k:,} is {rounding.percent(k / size)}" for k in (int(exact), int(exact) + 1)]
        raise InputError(
            f"{name} is {quoted(text)}, but no count out of {size:,} rounds to {share}%: "
            f"{listed(near)}. Check the size, which may leave out people with no result.",
            field,
        )
    nearest = min(max(math.floor(exact + Fraction(1, 2)), fitting[0]), fitting[-1])
    return Percentage(text, size, nearest, fitting)


def _fitting(share: Decimal, size: int) -> range:
    """The counts that round to `share`, with halves going up or, as in R, to the even digit."""
    unit = Fraction(10) ** int(share.as_tuple().exponent)
    low, high = ((Fraction(share) + side * unit / 2) * size / 100 for side in (-1, 1))
    even = share.as_tuple().digits[-1] % 2 == 0
    last = math.floor(high) if even else math.ceil(high) - 1
    return range(max(0, math.ceil(low)), min(size, last) + 1)


def counts_note(shares: Sequence[Percentage | None], counts: tuple[int, int, int, int]) -> str:
    """Which counts were used and, where others fit too, how far they would move the odds ratio."""
    note = f"{listed(share for share in shares if share)}."
    a, b, c, d = counts
    first = shares[0].fitting if shares[0] else range(a, a + 1)
    second = shares[1].fitting if shares[1] else range(c, c + 1)
    if len(first) == len(second) == 1:
        return f"{note} No other counts fit."
    lowest = _odds_ratio(first[0], a + b, second[-1], c + d)
    highest = _odds_ratio(first[-1], a + b, second[0], c + d)
    if math.isnan(lowest + highest) or rounding.ratio(lowest) == rounding.ratio(highest):
        return note
    return (
        f"{note} The counts that fit give sample odds ratios from {rounding.ratio(lowest)} to "
        f"{rounding.ratio(highest)}; the interval does not allow for that."
    )
