"""Totals and subtotals among rows of counts, told from studies by their sums."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from oddsratio.errors import listed
from oddsratio.reading.formats.grid import PROBLEM, ROW
from oddsratio.reading.sheet import SUMMARY, TOTAL, TOTAL_WORDS, Sheet
from oddsratio.reading.tables.cells import CELLS, cells_of
from oddsratio.reading.tables.columns import CountColumns

# Some of these are also drugs, places and surnames, so only their sums can convict them.
_SUSPECT = rf"(?i)\b(sub)?({TOTAL_WORDS}|somme|suma|soma|summa|all|overall|pooled|combined)\b"
_NAMED = "\ue000named"
_UNPOOLED = (
    "It looks like a total, so it was not pooled, though its sums could not be confirmed. Delete "
    "it or, if it is a study, rename it."
)


class TotalsFilter:
    """Drops what is surely a total. What may be one stays, with a warning, and is never pooled."""

    def __init__(self, sheet: Sheet, columns: CountColumns, pooled: bool) -> None:
        self.sheet, self.pooled = sheet, pooled
        others = (name for name in sheet.columns if name not in columns.names)
        self._texts = [name for name in others if sheet.head.schema[name] == pl.String][:3]
        # The sums of all rows so far, and of those since the last subtotal.
        self._overall, self._section, self._rows = np.zeros(4), np.zeros(4), 0
        self._any_invalid = False
        self._doubtful: list[int] = []

    def __call__(self, batches: Iterator[pl.DataFrame]) -> Iterator[pl.DataFrame]:
        batch = next(batches)
        for following in batches:
            yield self._without_totals(batch, last=False)
            batch = following
        yield self._without_totals(batch, last=self.sheet.total_row is None)
        if self._doubtful and not self.pooled:
            self.sheet.notes.append(
                "What may be a total was kept, because its sums could not be confirmed: "
                f"row {listed(self._doubtful)}."
            )

    def _without_totals(self, batch: pl.DataFrame, last: bool) -> pl.DataFrame:
        named = pl.any_horizontal(False, *(pl.col(n).str.contains(_SUSPECT) for n in self._texts))
        suspects = set(batch.with_columns(named.alias(_NAMED))[_NAMED].arg_true())
        foot = batch.height - 1 if last else None
        cells, start = cells_of(batch), 0
        found: dict[str | None, list[int]] = {"total": [], "doubtful": [], None: []}
        for index in sorted(suspects if foot is None else suspects | {foot}):
            self._add(cells[start:index])
            row = batch.row(index, named=True)
            kind = self._kind(row, cells[index], index in suspects, index == foot)
            found[kind].append(row[ROW])
            start = index + bool(kind)
            if kind == "total":
                self.sheet.notes.append(f"Row {row[ROW]} is a total, and was not counted.")
                self._section = np.zeros(4)
        self._add(cells[start:])
        self._doubtful += found["doubtful"]
        if self.pooled and found["doubtful"]:
            doubted = pl.when(pl.col(ROW).is_in(found["doubtful"]))
            batch = batch.with_columns(
                doubted.then(pl.lit(_UNPOOLED)).otherwise(PROBLEM).alias(PROBLEM),
                *(doubted.then(np.nan).otherwise(cell).alias(cell) for cell in CELLS),
            )
        return batch.filter(~pl.col(ROW).is_in(found["total"])) if found["total"] else batch

    def _kind(
        self, row: dict[str, Any], cells: NDArray[np.float64], suspect: bool, at_foot: bool
    ) -> str | None:
        labels = [text for name in self._texts if (text := (row[name] or "").strip())]
        sums = (self._overall, self._section) if suspect else (self._overall,)
        adds_up = cells.any() and any((cells == total).all() for total in sums)
        hinted = suspect or (bool(self._texts) and not labels and self._rows > 1)
        if (hinted and adds_up) or (at_foot and any(re.match(TOTAL, text) for text in labels)):
            return "total"
        # An invalid row's counts are in a total, but not in our sums.
        may_add_up = self._any_invalid and self._overall.any() and (cells >= self._overall).all()
        only_summary = bool(labels) and all(re.match(SUMMARY, text) for text in labels)
        if not row[PROBLEM] and (only_summary or (hinted and may_add_up)):
            return "doubtful"
        if adds_up and self._rows > 1:
            self.sheet.notes.append(
                f"Row {row[ROW]} equals the sum of the rows above it, but is not labelled "
                "Total, so it was counted. If it is a total, label or delete it."
            )
        return None

    def _add(self, cells: NDArray[np.float64]) -> None:
        total = np.nansum(cells, axis=0)
        self._overall, self._section = self._overall + total, self._section + total
        self._any_invalid |= bool(np.isnan(cells).any())
        self._rows += len(cells)
