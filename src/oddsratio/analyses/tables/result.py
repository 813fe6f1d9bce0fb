"""What was found in a sheet of tables."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import polars as pl

from oddsratio.analyses.matched.result import MatchedResult
from oddsratio.analyses.one_table.result import OneTableResult
from oddsratio.analyses.strata.result import StrataResult
from oddsratio.analyses.tables.computing import FIGURES, NOTES, adjusted_column
from oddsratio.core import rounding
from oddsratio.core.column_names import as_written
from oddsratio.core.doubts import Doubt
from oddsratio.core.frozen import Frozen
from oddsratio.core.labels import Labels
from oddsratio.core.results import Result, Significance
from oddsratio.core.table import Table
from oddsratio.reading.formats.grid import PROBLEM, ROW
from oddsratio.reading.studies.counts import row_names
from oddsratio.reading.tables.cells import CELLS
from oddsratio.reading.tables.headers import CountColumns


class RowResult(NamedTuple):
    """What was found for one row of the sheet.

    row, input: its number, and its cells by column.
    counts, odds_ratio: a, b, c and d, and their result. An invalid row has an `error` instead.
    adjusted: its p-value under each adjustment.
    """

    row: int
    input: Mapping[str, object]
    counts: tuple[int, int, int, int] | None
    odds_ratio: Result | None
    adjusted: Mapping[str, float]
    error: str | None


@dataclass(frozen=True, eq=False)
class RowResults:
    """A `RowResult` for each row, made on demand from the columns of `frame`.

    inputs, label_columns: the sheet's own columns, and those among them that name a row.
    method, level, adjustments: of every interval, and the names of the p-values' adjustments.
    """

    frame: pl.DataFrame
    inputs: tuple[str, ...]
    label_columns: tuple[str, ...]
    method: str
    level: float
    adjustments: tuple[str, ...] = ()

    def __len__(self) -> int:
        return self.frame.height

    def __getitem__(self, index: int) -> RowResult:
        at = range(len(self))[index]
        return next(iter(self.part(at, at + 1)))

    def __iter__(self) -> Iterator[RowResult]:
        frame, names = self.frame, list(map(as_written, self.inputs))
        for (number, error, note), cells, counts, figures, *others in zip(
            frame[[ROW, PROBLEM, NOTES]].iter_rows(),
            frame[list(self.inputs)].iter_rows(),
            frame[list(CELLS)].fill_nan(0).cast(pl.Int64).iter_rows(),
            frame[list(FIGURES.values())].iter_rows(),
            *(frame[adjusted_column(name)].to_list() for name in self.adjustments),
            strict=True,
        ):
            given = dict(zip(names, cells, strict=True))
            adjusted = dict(zip(self.adjustments, others, strict=True))
            if error:
                yield RowResult(number, given, None, None, adjusted, error)
                continue
            estimate, lower, upper, p, log10_p = figures
            notes = (note,) if note else ()
            result = Result(estimate, lower, upper, p, log10_p, self.method, self.level, notes)
            yield RowResult(number, given, counts, result, adjusted, None)

    def part(self, start: int, stop: int) -> Self:
        return replace(self, frame=self.frame[start:stop])

    @property
    def names(self) -> list[str]:
        return row_names(self.frame, self.label_columns)

    @property
    def renamed(self) -> dict[str, str]:
        """New names for the input columns that must make way for a result's in an export."""
        results = {*FIGURES, "method", "level", "notes", *(f"p_{n}" for n in self.adjustments)}
        taken, names = {*self.inputs, *results}, {}
        for name in (name for name in self.inputs if name in results):
            names[name] = f"{name}_input"
            while names[name] in taken:
                names[name] += "_input"
        return names


@dataclass(frozen=True)
class GroupResult(Frozen):
    """One group, by its `name`, with its `table` and `odds_ratio` against the reference.

    adjusted: its p-value under each adjustment.
    """

    name: str
    table: Table
    odds_ratio: Result
    adjusted: Mapping[str, float]


@dataclass(frozen=True)
class GroupsResult:
    """Three or more groups in one table.

    comparisons: each group but the `reference`, which stands at `reference_position` among them.
    test: Pearson's, of whether they differ at all; None where the data cannot show that.
    is_sparse: whether small expected counts make its p-value rough.
    """

    comparisons: tuple[GroupResult, ...]
    reference: str
    reference_position: int
    test: Significance | None
    is_sparse: bool

    @property
    def differ(self) -> bool:
        """Whether that test is significant."""
        alpha = rounding.alpha(self.comparisons[0].odds_ratio.level)
        return self.test is not None and self.test.p_value < alpha


@dataclass(frozen=True, kw_only=True, eq=False)
class TablesResult:
    """The results for a file of tables. Its layout decides which of the parts are there.

    rows, columns: with a table in each row, their results, and where their counts were found.
    pooled: those rows as strata, if that was asked for.
    table, pairs, groups: for a file that is one table, of two groups, of pairs or of more groups.
    labels: the names of the groups and the outcome, as given or as the file has them.
    invalid_rows, invalid_notes: how many rows have no result, and why for the first of them.
    notes, doubts: what was assumed or passed over, and what could be read in another way.
    """

    rows: RowResults | None = None
    columns: CountColumns | None = None
    pooled: StrataResult | None = None
    table: OneTableResult | None = None
    pairs: MatchedResult | None = None
    groups: GroupsResult | None = None
    labels: Labels
    invalid_rows: int = 0
    invalid_notes: tuple[str, ...] = ()
    notes: tuple[str, ...]
    doubts: tuple[Doubt, ...]
