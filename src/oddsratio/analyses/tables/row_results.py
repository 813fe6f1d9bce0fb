"""Computed rows of a sheet of tables, as exported columns, JSON objects and forest rows."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import polars as pl

from oddsratio import rounding
from oddsratio.analyses.tables.computing import FIGURES, NOTES
from oddsratio.document import ForestRow
from oddsratio.reading.formats.grid import PROBLEM, ROW
from oddsratio.reading.tables.cells import CELLS
from oddsratio.results import Result
from oddsratio.table import Table
from oddsratio.wording import common

_RESULT_COLUMNS = (*FIGURES, "method", "level", "notes")


def adjusted_column(adjustment: str) -> str:
    return f"\ue000p_{adjustment}"


@dataclass(frozen=True)
class RowResults:
    """How to present batches that have their results."""

    inputs: Sequence[str]
    label_columns: Sequence[str]
    method: str
    level: float
    adjustments: Sequence[str] = ()

    @property
    def renamed(self) -> dict[str, str]:
        """Input columns that must make way for a result column of the same name."""
        results = {*_RESULT_COLUMNS, *(f"p_{name}" for name in self.adjustments)}
        taken, names = {*self.inputs, *results}, {}
        for name in (name for name in self.inputs if name in results):
            names[name] = f"{name}_input"
            while names[name] in taken:
                names[name] += "_input"
        return names

    def results(self, invalid: pl.Expr) -> list[pl.Expr]:
        return [
            *(pl.col(column).alias(name) for name, column in FIGURES.items()),
            pl.lit(self.method).alias("method"),
            pl.lit(self.level).alias("level"),
            pl.coalesce(invalid + pl.col(PROBLEM), NOTES).alias("notes"),
            *(pl.col(adjusted_column(name)).alias(f"p_{name}") for name in self.adjustments),
        ]

    def exported(self, batch: pl.DataFrame) -> pl.DataFrame:
        results = batch.select(self.results(pl.format("Row {} is invalid. ", ROW)))
        return batch[list(self.inputs)].rename(self.renamed).hstack(results)

    def label(self, row: dict[str, object]) -> str:
        parts = [str(row[name]).strip() for name in self.label_columns if row[name] is not None]
        return ", ".join(filter(None, parts)) or f"Row {row[ROW]}"

    def _each(
        self, batch: pl.DataFrame
    ) -> Iterator[tuple[dict[str, Any], Table | None, Result | None]]:
        for row in batch.iter_rows(named=True):
            if row[PROBLEM]:
                yield row, None, None
                continue
            estimate, lower, upper, p, log10_p = (row[column] for column in FIGURES.values())
            notes = (row[NOTES],) if row[NOTES] else ()
            result = Result(estimate, lower, upper, p, log10_p, self.method, self.level, notes)
            yield row, Table.of(row[cell] for cell in CELLS), result

    def objects(self, batch: pl.DataFrame) -> Iterator[dict[str, object]]:
        for row, table, result in self._each(batch):
            yield {
                "row": row[ROW],
                "input": {name: row[name] for name in self.inputs},
                "table": table and table.named,
                "odds_ratio": result,
                **{f"p_{name}": row[adjusted_column(name)] for name in self.adjustments},
                "error": row[PROBLEM],
            }

    def forest_rows(self, batch: pl.DataFrame) -> Iterator[ForestRow]:
        for row, table, result in self._each(batch):
            if table is None or result is None:
                yield ForestRow(self.label(row), None, note=invalid_row(row[ROW], row[PROBLEM]))
                continue
            adjusted = (row[adjusted_column(name)] for name in self.adjustments)
            details = [common.p_text(result, self.level), *map(self._adjusted_text, adjusted)]
            counts = common.fractions(*table.counts)
            yield ForestRow(self.label(row), result, counts, details, " ".join(result.notes))

    def _adjusted_text(self, p: float) -> str:
        return rounding.p_value(p, math.log10(p), self.level) if p >= 1e-300 else "< 1e-300"


def invalid_row(number: int, problem: str) -> str:
    return f"Row {number} is invalid. {problem}"
