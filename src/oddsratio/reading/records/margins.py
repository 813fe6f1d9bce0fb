"""Rows of a table of frequencies that are sums of its other rows."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache
from itertools import compress, takewhile

from oddsratio.reading import words
from oddsratio.reading.records.columns import ColumnTexts
from oddsratio.reading.summary_labels import Claim, claim_of

# A column's name, and a value in it.
ColumnValue = tuple[str, str]
# Rows by their index, under the label that marks them.
RowsByValue = dict[ColumnValue, list[int]]


class _Table:
    """The rows of a table of frequencies, of which those with a `named` label may be sums."""

    def __init__(
        self, rows: list[tuple[ColumnValue, ...]], counts: Sequence[float], named: set[ColumnValue]
    ):
        self.rows, self.counts, self.named = rows, counts, named
        self.is_part = list(map(named.isdisjoint, rows))
        self._parts_by = cache(self._grouped)

    def _grouped(self, fixed: tuple[int, ...], *, blanks: bool) -> dict[object, list[float]]:
        groups = defaultdict[object, list[float]](list)
        for row, count in compress(zip(self.rows, self.counts, strict=True), self.is_part):
            if blanks or all(value for _, value in row):
                groups[tuple(row[at] for at in fixed)].append(count)
        return groups

    def parts(self, index: int, *, blanks: bool = False) -> list[float]:
        """The counts that a row would sum over its totals; and its blanks, unless they count."""
        row = self.rows[index]
        own = (at for at, label in enumerate(row) if label not in self.named)
        fixed = tuple(at for at in own if blanks or row[at][1])
        return self._parts_by(fixed, blanks=blanks)[tuple(row[at] for at in fixed)]

    def adds_up(self, indices: list[int], *, named: bool) -> bool:
        """Whether each of these rows equals its parts, and some row has several."""
        several_parts = False
        for index in indices:
            readings = [self.parts(index)]
            if named:
                above = takewhile(self.is_part.__getitem__, reversed(range(index)))
                readings += [self.parts(index, blanks=True), [self.counts[at] for at in above]]
            if not (fitting := [parts for parts in readings if sum(parts) == self.counts[index]]):
                return False
            several_parts |= any(sum(count > 0 for count in parts) > 1 for parts in fitting)
        return several_parts


def find_margins(
    columns: ColumnTexts, counts: Sequence[float], is_kept: Callable[[ColumnValue], bool]
) -> tuple[set[int], RowsByValue]:
    """The rows that are sums, by label and arithmetic; and those that may be, by either alone."""
    rows = [tuple(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    places: RowsByValue = defaultdict(list)
    for name, cells in columns.items():
        for index, cell in enumerate(cells):
            places[name, cell].append(index)
    places = {label: indices for label, indices in places.items() if not is_kept(label)}
    claims = {label: claim for label in places if (claim := claim_of(label[1]))}
    # "Total hip" is a value like any other, unless its counts add up.
    table = _Table(rows, counts, set(claims))
    adding_up = {label for label in claims if table.adds_up(places[label], named=True)}
    named = adding_up | {label for label in claims if claims[label] > Claim.MENTION}
    table, sure, doubtful = _Table(rows, counts, named), set[int](), RowsByValue()
    for label, indices in places.items():
        if label in named and table.adds_up(indices, named=True):
            sure.update(indices)
        elif label in named and _may_add_up(table, indices, label[1]):
            doubtful[label] = indices
        elif not label[1]:
            # As SQL's ROLLUP and SAS leave them.
            unnamed = [index for index in indices if table.is_part[index]]
            # One such row might add up by chance, unless it has nothing but its count.
            telling = len(unnamed) > 1 or any(not any(dict(rows[at]).values()) for at in unnamed)
            if telling and table.adds_up(unnamed, named=False):
                sure.update(unnamed)
    # A value with half of all the people may be "total" in an unknown language.
    half = sum(counts) / 2
    for label, indices in () if sure or doubtful else places.items():
        if len(indices) > 1 and sum(counts[index] for index in indices) == half:
            table = _Table(rows, counts, {label})
            parts = {index: table.parts(index, blanks=True) for index in indices}
            equal = all(sum(each) == counts[index] for index, each in parts.items())
            if equal and max(map(len, parts.values())) > 1:
                doubtful[label] = indices
    return sure, doubtful


def _may_add_up(table: _Table, indices: list[int], value: str) -> bool:
    """Whether rows labelled as sums are near enough to their parts to be doubted."""
    parts = [table.parts(index) for index in indices]
    # Beside "Partial" alone, "Total" is an operation.
    if max(map(len, parts)) < 2:
        return False
    own, expected = sum(table.counts[index] for index in indices), sum(map(sum, parts))
    # ALL is also a leukaemia, so such a word must come nearer.
    least = 0.5 if words.has_word(value, "total") else 0.9
    return least * expected <= own <= expected / least
