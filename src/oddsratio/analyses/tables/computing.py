"""The result for each row of a batch that has its counts."""

import math
from functools import cache
from typing import Any

import numpy as np
import polars as pl

from oddsratio.reading.tables.cells import CELLS, HAND_CORRECTED
from oddsratio.results import Result, Results
from oddsratio.stats import notes
from oddsratio.stats.methods import find_method
from oddsratio.stats.one_table import table_odds_ratio
from oddsratio.table import Table

FIGURES = {name: f"\ue000{name}" for name in ("odds_ratio", "lower", "upper", "p_value", "log10_p")}
NOTES = "\ue000notes"

# Fewer rows than this are done before Numba would have loaded.
_COMPILE_FROM_ROWS = 500


def load_method(method: str, rows: int) -> None:
    """Do ahead of time what the first batch of so many rows would wait for."""
    if rows > _COMPILE_FROM_ROWS:
        from oddsratio.stats.compiled import compiled_loop

        compiled_loop(find_method(method))


def with_results(batch: pl.DataFrame, method: str, level: float) -> pl.DataFrame:
    """Add FIGURES and NOTES to a batch that has its counts."""
    a, b, c, d = cells = [batch[name].to_numpy() for name in CELLS]
    one_by_one = valid = ~np.isnan(a)
    figures = np.full((len(FIGURES), batch.height), math.nan)
    if batch.height > _COMPILE_FROM_ROWS:
        from oddsratio.stats.arrays import odds_ratios

        figures[:] = _figures(many := odds_ratios(*cells, method=method, level=level))
        in_hole = (many.p_value < 1 - level) & (many.lower <= 1) & (many.upper >= 1)
        # Only these need more than one of the two fixed notes below.
        one_by_one = valid & (np.isnan(many.estimate) | batch[HAND_CORRECTED].to_numpy() | in_hole)
    remarks = pl.repeat(None, batch.height, dtype=pl.String, eager=True).alias(NOTES)
    if method == "gart":
        remarks = remarks.scatter(np.flatnonzero(valid), notes.ALWAYS_CORRECTED)
    if method in notes.ADDS_HALF:
        remarks = remarks.scatter(np.flatnonzero(a * b * c * d == 0), notes.ZERO_CELL)
    result_of = cache(lambda *row: table_odds_ratio(Table.of(row[:4], row[4]), method, level))
    at, texts = np.flatnonzero(one_by_one), []
    for index, row in zip(at, batch[[*CELLS, HAND_CORRECTED]][at].iter_rows(), strict=True):
        figures[:, index] = _figures(result := result_of(*row))
        texts.append(" ".join(result.notes) or None)
    added = map(pl.Series, FIGURES.values(), figures)
    return batch.hstack([*added, remarks.scatter(at, pl.Series(texts, dtype=pl.String))])


def _figures(result: Result | Results) -> tuple[Any, ...]:
    return result.estimate, result.lower, result.upper, result.p_value, result.log10_p
