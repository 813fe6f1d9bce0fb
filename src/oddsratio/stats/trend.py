"""The Cochran-Armitage test for a trend in proportions over ordered levels."""

from collections.abc import Sequence
from fractions import Fraction

from oddsratio.core.errors import InputError
from oddsratio.core.results import Significance
from oddsratio.stats.chi_square import chi_square
from oddsratio.stats.groups import statistic_of_groups
from oddsratio.stats.one_table import chi_square_test


def departure_from_line(
    groups: Sequence[tuple[int, int]], trend: Significance
) -> Significance | None:
    """What Pearson's chi-square holds beyond the trend. None where the counts are too small."""
    events, others = sum(x for x, _ in groups), sum(y for _, y in groups)
    smallest_expected = min(map(sum, groups)) * min(events, others) / (events + others)
    if len(groups) < 3 or smallest_expected < 5:
        return None
    return chi_square(statistic_of_groups(groups) - (trend.statistic or 0), len(groups) - 2)


def cochran_armitage(
    groups: Sequence[tuple[int, int]], scores: Sequence[float]
) -> tuple[int, Significance | None]:
    """The trend's sign and test, from each level's events and non-events.

    There is no test where nobody, or everybody, had the event.
    """
    if len(scores) != len(groups):
        raise InputError(
            f"There are {len(groups)} levels but {len(scores)} scores. Give one for each.", "scores"
        )
    if len(set(scores)) < 2:
        raise InputError("The scores are all equal, so they give no order.", "scores")
    # Fractions, because scores such as years would cancel in floating point.
    levels = [(x, x + y, Fraction(str(s))) for (x, y), s in zip(groups, scores, strict=True)]
    events, total = sum(x for x, _, _ in levels), sum(n for _, n, _ in levels)
    if events in (0, total):
        return 0, None
    mean = sum(n * score for _, n, score in levels) / total
    slope = sum(x * (score - mean) for x, _, score in levels)
    spread = sum(n * (score - mean) ** 2 for _, n, score in levels)
    statistic = slope**2 * total**2 / (events * (total - events) * spread)
    return (slope > 0) - (slope < 0), chi_square_test(float(statistic))
