"""Labels such as "<40", "40-59" and "60 and over", and their true order."""

import itertools
import math
import os.path
import re
from collections.abc import Sequence

from oddsratio.reading import words

# A hyphen is a minus only where no number stands before it.
_NUMBER = re.compile(
    r"((?:^|(?<=[(\[;<>≤≥=])|(?<=[a-z;<>≤≥=] ))[-−])?"
    r"(\binf\b|[1-9]\d{0,2}(?:[ ,.']\d{3})+(?!\d)|\d+(?:[.,]\d+)?)(k\b)?"
)
_GROUPED = re.compile(r"[1-9]\d{0,2}([ ,.']\d{3})+")
# As R and pandas write them: (0,18].
_INTERVAL = re.compile(r"([(\[][^,;]+),([^,;]+[)\]])")
_DAYS_IN: dict[words.Kind, float] = {"days": 1, "weeks": 7, "months": 365 / 12, "years": 365}


def _numbers(label: str) -> list[float]:
    if interval := _INTERVAL.fullmatch(label):
        try:
            return [float(bound.strip("([])")) for bound in interval.groups()]
        except ValueError:
            return []
    numbers = []
    for minus, digits, thousands in _NUMBER.findall(label):
        grouped = _GROUPED.fullmatch(digits)
        size = float(re.sub(r"\D", "", digits) if grouped else digits.replace(",", "."))
        numbers.append(size * (1000 if thousands else 1) * (-1 if minus else 1))
    return numbers


def _span(label: str) -> tuple[float, float] | None:
    # Leave out the 2 of "kg/m2".
    numbers = _numbers(re.sub(r"(?<=/m)2", "", label))
    if len(numbers) == 2:
        return numbers[0], numbers[1]
    if len(numbers) != 1:
        return None
    below, above = words.has_word(label, "below"), words.has_word(label, "above")
    if below == above:
        return numbers[0], numbers[0]
    # "No more than 5" is a lowest band.
    if below != words.is_negated(label):
        return -math.inf, numbers[0]
    return numbers[0], math.inf


def _spans(labels: Sequence[str]) -> dict[str, tuple[float, float]]:
    numbered = {label: words.folded(label) for label in labels if re.search(r"\d", label)}
    # What all the labels start with, such as "CD4 ", is no part of a band.
    shared = os.path.commonprefix(list(numbered.values()))  # noqa: RUF071
    start = len(re.sub(r"[^\s]*$", "", shared)) if shared[:1].isalpha() else 0
    spans = {label: span for label, text in numbered.items() if (span := _span(text[start:]))}
    units = {label: _units(label) for label in spans}
    if not all(units.values()):
        return spans
    return {
        label: (round(low * units[label][0], 6), round(high * units[label][-1], 6))
        for label, (low, high) in spans.items()
    }


def _units(label: str) -> list[float]:
    """The days in each unit of time that the label names, shortest first."""
    return [days for unit, days in _DAYS_IN.items() if words.has_word(label, unit)]


def in_band_order(labels: Sequence[str]) -> tuple[list[str], bool]:
    """Bands lowest first, then the other labels as given; and whether all the order is sure."""
    spans = _spans(labels)
    if all(low == high for low, high in spans.values()):
        return list(labels), False
    bands = sorted(spans, key=spans.__getitem__)
    bounds = [bound for label in bands for bound in spans[label]]
    if len(bands) > 1 and all(low <= high for low, high in itertools.pairwise(bounds)):
        others = [label for label in labels if label not in spans]
        return bands + others, not others
    # Bands that overlap may have different units, as "<500 g" and "1-2 kg" do.
    lowest = [label for label in labels if label in spans and spans[label][0] == -math.inf]
    return lowest + [label for label in labels if label not in lowest], False
