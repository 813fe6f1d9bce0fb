"""The data of a regression, as patterns: rows with equal exposures may be counted as one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Factor:
    """An exposure with an odds ratio for each level but its reference. Every level occurs."""

    name: str
    levels: Sequence[str]
    codes: Indices
    reference: int = 0

    @property
    def size(self) -> int:
        return len(self.levels) - 1

    def totals(self, counts: Floats) -> Floats:
        return np.bincount(self.codes, counts, len(self.levels)).astype(np.float64)

    def take(self, rows: Indices) -> "Factor":
        return replace(self, codes=self.codes[rows])


@dataclass(frozen=True, eq=False)
class Number:
    """An exposure with one odds ratio, for each step of `per`."""

    name: str
    values: Floats
    per: float = 1.0

    @property
    def size(self) -> int:
        return 1

    def take(self, rows: Indices) -> "Number":
        return replace(self, values=self.values[rows])


Term = Factor | Number


@dataclass(frozen=True, eq=False)
class Sets:
    """Matched sets, whose patterns lie together in order."""

    # Each pattern's set, counting from 0 without gaps.
    of_row: Indices

    @cached_property
    def starts(self) -> Indices:
        return np.flatnonzero(np.diff(self.of_row, prepend=-1))

    def sum(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.starts, axis=-1)

    def max(self, values: Floats) -> Floats:
        return np.maximum.reduceat(values, self.starts)

    def min(self, values: Floats) -> Floats:
        return np.minimum.reduceat(values, self.starts)

    def take(self, rows: Indices) -> "Sets":
        """The sets of these rows, which must be in order."""
        return Sets(np.cumsum(np.diff(self.of_row[rows], prepend=-1) != 0) - 1)


@dataclass(frozen=True, eq=False)
class Sample:
    """Each pattern's exposures and people. No pattern is empty."""

    terms: Sequence[Term]
    events: Floats
    non_events: Floats
    sets: Sets | None = None

    @cached_property
    def people(self) -> Floats:
        return self.events + self.non_events

    def take(self, rows: Indices) -> "Sample":
        return Sample(
            [term.take(rows) for term in self.terms],
            self.events[rows],
            self.non_events[rows],
            self.sets.take(rows) if self.sets else None,
        )

    def informative(self) -> "Sample":
        """Without the matched sets in which everyone has the same outcome."""
        if self.sets is None:
            return self
        mixed = (self.sets.sum(self.events) > 0) & (self.sets.sum(self.non_events) > 0)
        return self.take(np.flatnonzero(mixed[self.sets.of_row]))

    def with_terms(self, terms: Sequence[Term]) -> "Sample":
        return replace(self, terms=terms)

    def alone(self, term: Term) -> "Sample":
        """The same people with one exposure. Without sets, its equal values are merged."""
        if self.sets is not None:
            return self.with_terms([term])
        merged: Term
        if isinstance(term, Factor):
            merged, places = replace(term, codes=np.arange(len(term.levels))), term.codes
        else:
            values, places = np.unique(term.values, return_inverse=True)
            merged = replace(term, values=values)
        events, non_events = (
            np.bincount(places, counts).astype(np.float64)
            for counts in (self.events, self.non_events)
        )
        return Sample([merged], events, non_events)

    def quantiles(self, values: Floats, shares: Sequence[float]) -> Floats:
        """Of the people; in a large sample, of evenly spaced patterns."""
        stride = 1 + len(values) // 4000
        return np.quantile(
            values[::stride], shares, weights=self.people[::stride], method="inverted_cdf"
        )
