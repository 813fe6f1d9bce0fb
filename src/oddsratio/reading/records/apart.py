"""Numbers that stand apart from the rest of their column, as a code for missing does."""

import math
import re
from collections import Counter
from collections.abc import Mapping
from statistics import fmean
from typing import Self

import numpy as np
import polars as pl

# What forms write for "not known": 8, 77, 97, 555, 999.9, -1 or -99.
_CODE = re.compile(r"[78]|-\d|-?(77|88|(\d)\2\2+|9+[6-9]?(\.9+)?)")
# The values that are kept of each end of a column, and the most of them that can stand apart.
_KEPT, _MOST_APART = 40, 6
# Fewer values than this are a scale or a set of doses, and have no tail.
_MEASURED = 10
_SELDOM, _GLANCE = 1e-4, 2000


class Tails:
    """A column's lowest and highest values, with the people who have each, in flat memory."""

    def __init__(self) -> None:
        self.people: dict[float, float] = {}
        # Of all the people: their number, and the sums of their values and of the squares.
        self.everyone = self._sum = self._squares = 0.0

    @classmethod
    def of(cls, people: Mapping[float, float]) -> Self:
        tails = cls()
        tails.add(pl.Series(list(people), dtype=pl.Float64), pl.Series(list(people.values())))
        return tails

    def add(self, numbers: pl.Series, people: pl.Series | None = None) -> None:
        """Each of the `numbers` is one person's, unless `people` says how many have it."""
        summed = numbers if people is None else numbers * people
        has_value = numbers.is_not_null()
        self.everyone += float((has_value if people is None else people.filter(has_value)).sum())
        self._sum += float(summed.sum())
        self._squares += float((summed * numbers).sum())
        # The first few numbers rule out most of the others, which then need no counting.
        for part in (slice(_GLANCE), slice(_GLANCE, None)):
            values, known = numbers[part], sorted(self.people)
            wanted = values.is_not_null()
            if len(known) == 2 * _KEPT:
                wanted = (values <= known[_KEPT - 1]) | (values >= known[_KEPT])
            sizes = None if people is None else people[part].filter(wanted)
            counts = Counter(self.people)
            counts.update(_ends(values.filter(wanted), sizes))
            known = sorted(counts)
            self.people = {value: counts[value] for value in known[:_KEPT] + known[-_KEPT:]}

    def standing_apart(self) -> list[float]:
        """The values at either end that do not belong."""
        rest = dict(self.people)
        # Codes at one end can hide those at the other, so the top is tried again.
        for from_top in (True, False, True):
            inward = sorted(rest, reverse=from_top)
            for size in range(min(_MOST_APART, len(inward) - 2), 0, -1):
                if _is_apart(inward[:size], inward[size:], rest, self.everyone):
                    rest = {value: rest[value] for value in inward[size:]}
                    break
        if self._is_zero_apart(rest):
            del rest[0]
        return sorted(set(self.people) - set(rest))

    def _is_zero_apart(self, rest: Mapping[float, float]) -> bool:
        """Whether many have a 0 where the others are all far from it, as with cholesterol."""
        if len(rest) <= _MEASURED or min(rest) != 0 or rest[0] > self.everyone / 3:
            return False
        gone = {value: size for value, size in self.people.items() if value not in rest}
        others = self.everyone - rest[0] - sum(gone.values())
        mean = (self._sum - sum(value * size for value, size in gone.items())) / others
        squares = self._squares - sum(value * value * size for value, size in gone.items())
        deviation = math.sqrt(max(squares / others - mean * mean, 0))
        # No years of school is only a few steps below six.
        lowest = sorted(rest)[1 : _MEASURED + 1]
        is_far = lowest[0] > max(deviation / 2, 10 * float(np.diff(lowest).min()))
        return is_far and mean > 3.3 * deviation


def _ends(numbers: pl.Series, people: pl.Series | None) -> dict[float, float]:
    if people is None or (people == 1).all():
        values, sizes = np.unique(numbers.to_numpy(), return_counts=True)
    else:
        values, places = np.unique(numbers.filter(people > 0).to_numpy(), return_inverse=True)
        sizes = np.bincount(places, people.filter(people > 0).to_numpy())
    ends = np.r_[: min(_KEPT, len(values)), max(len(values) - _KEPT, 0) : len(values)]
    return dict(zip(values[ends].tolist(), sizes[ends].tolist(), strict=True))


def _is_apart(
    outer: list[float], inner: list[float], people: Mapping[float, float], everyone: float
) -> bool:
    """Whether the `outer` values stand apart from the `inner`. Both are in order from the end."""
    edge, suspects = inner[0], sum(people[value] for value in outer)
    gap, spread, share = abs(outer[-1] - edge), abs(edge - inner[-1]), suspects / everyone
    step = abs(edge - inner[1])
    # A scale is well filled to its end, whereas a tail thins out.
    is_filled = people[edge] >= fmean(people[value] for value in inner) / 2
    ends_there = is_filled and people[edge] >= 5
    # Doses and titres grow by ever wider steps, and so the widest gap is only the next step.
    is_next = outer[-1] * inner[1] == edge**2 > 0 or (1 < step < gap <= 2 * step and edge > 0)
    if people[edge] >= 5 and is_next:
        return False
    if all(_CODE.fullmatch(f"{value:.15g}") for value in outer):
        # Temperatures and changes go on below 0, and thin out there as at their other end.
        goes_on = len(outer) > 1 and -outer[0] <= len(outer) + 3 and people[inner[-1]] <= 3
        # One that stops at -1 cannot be told from a count with a code, and so is doubted.
        is_thin = people[outer[0]] <= (max(3, people[edge] / 2) if goes_on else 3)
        is_tail = is_thin and (goes_on or not is_filled)
        has_floor = (gap > 1 or spread > 5) and not is_tail
        if outer[-1] < 0 <= edge and (gap > 5 or (has_floor and share < 1 / 4)):
            return True
        # A scale that is full up to 7 does not skip to 9.
        if ends_there and outer[-1] >= 9 and gap >= 2 * step:
            return True
        # A single digit may well be the end of a tail of small counts.
        if gap > max(2, spread / 2) and (abs(outer[-1]) > 9 or ends_there or suspects > 2):
            return True
    # On a well-used grid, a gap like the one before is only the next step.
    if people[edge] >= 5 and gap <= 3 * step:
        return False
    if ends_there and gap > max(1, spread) and share < 1 / 15:
        return True
    # The more people have a value, the likelier it is to be a group, as non-smokers are.
    if gap < spread * max(1 / 6, 2 * share):
        return False
    is_off_scale = len(inner) >= _MEASURED or (gap > 4 * step and share < 1 / 10)
    if outer == [0] and gap >= spread / 2 and is_off_scale:
        return True
    return len(inner) >= _MEASURED and _is_beyond_tail(outer[-1], suspects, inner, people)


def _is_beyond_tail(
    value: float, suspects: float, inner: list[float], people: Mapping[float, float]
) -> bool:
    """Whether even a Pareto tail like that of the `inner` values would seldom reach so far."""
    size = min(len(inner) // 3, _KEPT // 2)
    heights = np.log(np.abs(np.array([value, *inner[: size + 1]]) - inner[-size]))
    gap, *steps = -np.diff(heights)
    # Rounding leaves gaps, but each is like the one before.
    if gap < 2 * max(steps):
        return False
    # A step times the people beyond it is exponential, with the same mean for every step.
    beyond = np.cumsum([people[each] for each in inner[:size]])
    return bool(-beyond[-1] * math.log1p(suspects * gap / (beyond @ steps)) < math.log(_SELDOM))
