"""Pearson's test of whether an event is equally common in several groups."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from oddsratio.results import Significance
from oddsratio.stats.chi_square import chi_square


@dataclass(frozen=True)
class Comparison:
    # None where there is only one outcome, or only one group with people in it.
    test: Significance | None
    # Cochran's rule: an expected count under 1, or over a fifth of them under 5.
    is_sparse: bool = False


def compare_groups(groups: Sequence[tuple[int, int]]) -> Comparison:
    """From each group's events and non-events."""
    filled = [(x, x + y) for x, y in groups if x + y]
    events, total = sum(x for x, _ in filled), sum(n for _, n in filled)
    if events in (0, total) or len(filled) < 2:
        return Comparison(None)
    risk = Fraction(events, total)
    statistic = sum((x - n * risk) ** 2 / (n * risk * (1 - risk)) for x, n in filled)
    expected = [n * share for _, n in filled for share in (risk, 1 - risk)]
    is_sparse = min(expected) < 1 or 5 * sum(count < 5 for count in expected) > len(expected)
    return Comparison(chi_square(float(statistic), len(filled) - 1), is_sparse)
