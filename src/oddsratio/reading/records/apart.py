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
                if _End(inward[:size], inward[size:], rest, self.everyone).is_apart():
                    rest = {value: rest[value] for value in inward[size:]}
                    break
        if self._is_zero_apart(rest):
            del rest[0]
        return sorted(set(self.people) - set(rest))

    def _is_zero_apart(self, rest: Mapping[float, float]) -> bool:
        """Whether many have a 0 where the others are all far from it, as with cholesterol."""
        if len(rest) <= _MEASURED or min(rest) != 0 or rest[0] > self.everyone / 4:
            return False
        gone = {value: size for value, size in self.people.items() if value not in rest}
        others = self.everyone - rest[0] - sum(gone.values())
        mean = (self._sum - sum(value * size for value, size in gone.items())) / others
        squares = self._squares - sum(value * value * size for value, size in gone.items())
        deviation = math.sqrt(max(squares / others - mean * mean, 0))
        # No years of school is only a few steps below six.
        lowest = sorted(rest)[1 : _MEASURED + 1]
        is_far = lowest[0] > max(deviation / 2, 10 * float(np.diff(lowest).min()))
        # A few zeros are no group, and so need not be as far from the rest.
        are_few = rest[0] < self.everyone / 8 and others > 50
        return is_far and mean > (2.4 if are_few else 3.3) * deviation


def _ends(numbers: pl.Series, people: pl.Series | None) -> dict[float, float]:
    if people is None or (people == 1).all():
        values, sizes = np.unique(numbers.to_numpy(), return_counts=True)
    else:
        values, places = np.unique(numbers.filter(people > 0).to_numpy(), return_inverse=True)
        sizes = np.bincount(places, people.filter(people > 0).to_numpy())
    ends = np.r_[: min(_KEPT, len(values)), max(len(values) - _KEPT, 0) : len(values)]
    return dict(zip(values[ends].tolist(), sizes[ends].tolist(), strict=True))


class _End:
    """A column's `outer` values beside its `inner` ones, both in order from the end."""

    def __init__(
        self, outer: list[float], inner: list[float], people: Mapping[float, float], everyone: float
    ) -> None:
        self.outer, self.inner, self.people = outer, inner, people
        self.edge = edge = inner[0]
        self.gap, self.step = abs(outer[-1] - edge), abs(edge - inner[1])
        self.spread = abs(edge - inner[-1])
        self.suspects = sum(people[value] for value in outer)
        self.share = self.suspects / everyone
        # A scale is well filled to its end, whereas a tail thins out.
        self.is_filled = people[edge] >= fmean(people[value] for value in inner) / 2
        self.is_well_used = people[edge] >= 5
        self.ends_there = self.is_filled and self.is_well_used

    def is_apart(self) -> bool:
        if self.is_well_used and self._is_next_dose():
            return False
        are_like_codes = all(_CODE.fullmatch(f"{value:.15g}") for value in self.outer)
        if are_like_codes and (self._is_below_floor() or self._skips_to_codes()):
            return True
        # On a well-used grid, a gap like the one before is only the next step.
        if self.is_well_used and self.gap <= 3 * self.step:
            return False
        if self.ends_there and self.gap > max(1, self.spread) and self.share < 1 / 15:
            return True
        # The more people have a value, the likelier it is to be a group, as non-smokers are.
        if self.gap < self.spread * max(1 / 6, 2 * self.share):
            return False
        return self._is_zero_off_scale() or self._is_beyond_tail()

    def _is_next_dose(self) -> bool:
        """Doses and titres grow by ever wider steps."""
        is_multiple = self.outer[-1] * self.inner[1] == self.edge**2 > 0
        return is_multiple or (0 < self.edge < 9 and 1 < self.step < self.gap <= 2 * self.step)

    def _is_below_floor(self) -> bool:
        """Whether they are negative, under values that stop at 0."""
        if not self.outer[-1] < 0 <= self.edge:
            return False
        has_floor = (self.gap > 1 or self.spread > 5) and not self._is_negative_tail()
        # A scale around 0 has many below it too, but reaches as far on both sides.
        is_lopsided = self.spread > max(5, -4 * self.outer[0])
        return self.gap > 5 or (has_floor and (self.share < 1 / 4 or is_lopsided))

    def _is_negative_tail(self) -> bool:
        """Temperatures and changes go on below 0, and thin out there as at their other end."""
        lowest, steps = self.outer[0], len(self.outer)
        if steps > 1 and -lowest <= steps + 3 and self.people[self.inner[-1]] <= 3:
            return self.people[lowest] <= max(3, self.people[self.edge] / 2)
        # One that stops sharply at -1 cannot be told from a count with a code, and so is doubted.
        return self.people[lowest] <= 3 and not self.is_filled

    def _skips_to_codes(self) -> bool:
        # A scale that is full up to 7 does not skip to 9, nor does a tail pile up there.
        is_pile = self.people[self.outer[-1]] >= max(5, 3 * self.people[self.edge])
        if (self.ends_there or is_pile) and self.outer[-1] >= 9 and self.gap >= 2 * self.step:
            return True
        # A single digit may well be the end of a tail of small counts.
        may_end_tail = abs(self.outer[-1]) <= 9 and self.suspects <= 2 and not self.ends_there
        return self.gap > max(2, self.spread / 2) and not may_end_tail

    def _is_zero_off_scale(self) -> bool:
        if self.outer != [0] or self.gap < self.spread / 2:
            return False
        return len(self.inner) >= _MEASURED or (self.gap > 4 * self.step and self.share < 1 / 10)

    def _is_beyond_tail(self) -> bool:
        """Whether even a Pareto tail like that of the inner values would seldom reach so far."""
        inner, size = self.inner, min(len(self.inner) // 3, _KEPT // 2)
        if len(inner) < _MEASURED:
            return False
        heights = np.log(np.abs(np.array([self.outer[-1], *inner[: size + 1]]) - inner[-size]))
        gap, *steps = -np.diff(heights)
        # Rounding leaves gaps, but each is like the one before.
        if gap < 2 * max(steps):
            return False
        # A step times the people beyond it is exponential, with the same mean for every step.
        beyond = np.cumsum([self.people[each] for each in inner[:size]])
        log_chance = -beyond[-1] * math.log1p(self.suspects * gap / (beyond @ steps))
        return bool(log_chance < math.log(_SELDOM))
