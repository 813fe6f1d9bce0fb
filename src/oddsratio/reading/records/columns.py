"""What the first rows show of a line list's columns: which name people, and which group them."""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import polars as pl

from oddsratio.core.dtypes import is_plain
from oddsratio.reading import words
from oddsratio.reading.formats.grid import NUMERIC
from oddsratio.reading.summary_labels import is_total

ColumnTexts = dict[str, list[str]]

# A table of frequencies with more columns would have too many rows to be complete.
NARROW = 30


def texts_of(batch: pl.DataFrame, names: Sequence[str]) -> ColumnTexts:
    columns = (batch[name] for name in names)
    return {
        column.name: [(cell or "").strip() for cell in column.cast(pl.String).to_list()]
        for column in columns
        if is_plain(column.dtype)
    }


def is_identifier(name: str) -> bool:
    # A pivot table calls its counts "Count of id".
    if words.has_word(name, "pivot"):
        return False
    return words.made_of(name, "identifier") or "id" in words.key(name).split()


def grouping(columns: ColumnTexts, used: Collection[str]) -> ColumnTexts:
    """The columns that sort rows into groups: not row numbers, percentages or measurements."""

    def groups(name: str, cells: list[str]) -> bool:
        values = set(cells) - {""}
        numeric = all(NUMERIC.fullmatch(value.rstrip("%")) for value in values)
        if numeric and words.has_word(name, "percent", "frequency"):
            return False
        if len(values) <= max(2, len(cells) / 2):
            return bool(values)
        return not numeric and len(values) < len(cells)

    return {name: cells for name, cells in columns.items() if name in used or groups(name, cells)}


@dataclass(frozen=True)
class Combinations:
    """How the values of some columns occur together, which tells a table from a list of people."""

    each_once: bool
    # Whether every possible combination occurs, and all equally often.
    balanced: bool
    # The rows for each possible combination.
    density: float
    # How many pairs of equal rows there would be, if the rows were people.
    chance_repeats: float

    @classmethod
    def of(cls, columns: ColumnTexts) -> "Combinations":
        rows = list(zip(*columns.values(), strict=True))
        density, repeats = float(len(rows)), float(math.comb(len(rows), 2))
        for cells in columns.values():
            counts = Counter(cells)
            density /= len(counts)
            repeats *= sum((count / len(rows)) ** 2 for count in counts.values())
        occurring = Counter(rows)
        repeated = [row for row, times in occurring.items() if times > 1]
        # Each subtotal may have the same name.
        each_once = all(any(map(is_total, row)) for row in repeated)
        return cls(
            each_once=len(columns) > 1 and each_once and len(repeated) <= len(rows) / 4,
            balanced=len(columns) > 1 and all(math.isclose(n, density) for n in occurring.values()),
            density=density,
            chance_repeats=repeats,
        )

    @property
    def tabulated(self) -> bool:
        return self.each_once and (self.density >= 1 / 3 or self.chance_repeats >= 3)
