"""Pearson's test of whether an event is equally common in several groups."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from oddsratio.core.results import Significance
from oddsratio.stats.chi_square import chi_square


@dataclass(frozen=True)
class GroupsTest:
    # None where there is only one outcome, or only one group with people in it.
    test: Significance | None
    # Cochran's rule: an expected count under 1, or over a fifth of them under 5.
    is_sparse: bool = False


def statistic_of_groups(groups: Sequence[tuple[int, int]]) -> float:
    """The statistic, from events and non-events. No group is empty, and both outcomes occur."""
    events, others = sum(x for x, _ in groups), sum(y for _, y in groups)
    excess = sum(Fraction((x * others - y * events) ** 2, x + y) for x, y in groups)
    return float(excess / (events * others))


def compare_groups(groups: Sequence[tuple[int, int]]) -> GroupsTest:
    """The test, from each group's events and non-events."""
    filled = [(x, y) for x, y in groups if x + y]
    events, total = sum(x for x, _ in filled), sum(map(sum, filled))
    if events in (0, total) or len(filled) < 2:
        return GroupsTest(None)
    risk = Fraction(events, total)
    expected = [(x + y) * share for x, y in filled for share in (risk, 1 - risk)]
    is_sparse = min(expected) < 1 or 5 * sum(count < 5 for count in expected) > len(expected)
    return GroupsTest(chi_square(statistic_of_groups(filled), len(filled) - 1), is_sparse)
