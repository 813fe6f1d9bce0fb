"""The four cells of each row of a sheet of tables."""

import math

import numpy as np
import polars as pl
from numpy.typing import NDArray

from oddsratio.errors import InputError, quoted
from oddsratio.parsing import Marks
from oddsratio.reading.counts import whole_counts
from oddsratio.reading.formats.grid import PROBLEM
from oddsratio.reading.tables.columns import CountColumns
from oddsratio.table import FIELDS, read_table, require_groups

# Beside the input's own columns, which may have any name.
CELLS = tuple(f"\ue000{name}" for name in FIELDS)
HAND_CORRECTED = "\ue000halves"


def with_counts(
    batch: pl.DataFrame, columns: CountColumns, marks: Marks, *, empty_groups: bool = False
) -> pl.DataFrame:
    """Add the four CELLS. An invalid row has NaN in them, and its reason in PROBLEM."""
    cells = np.array([whole_counts(batch[name], marks) for name in columns.names])
    if columns.totals:
        cells[1::2] -= cells[::2]
    plain = (cells >= 0).all(axis=0) & batch[PROBLEM].is_null().to_numpy()
    plain &= (cells[0] + cells[1] > 0) & (cells[2] + cells[3] > 0)
    unusual, halves = np.flatnonzero(~plain), np.zeros(batch.height, dtype=bool)
    names = [f"column {quoted(name.strip())}" for name in columns.names]
    problems = []
    for index, row in zip(unusual, batch[unusual].iter_rows(named=True), strict=True):
        cells[:, index], problem = math.nan, row[PROBLEM]
        try:
            if not problem:
                values = [row[name] for name in columns.names]
                table = read_table(values, names, marks, totals=columns.totals)
                cells[:, index] = (table if empty_groups else require_groups(table)).cells
                halves[index] = table.hand_corrected
        except InputError as error:
            problem = str(error)[0].upper() + str(error)[1:]
        problems.append(problem)
    return batch.with_columns(
        *(pl.Series(name, values) for name, values in zip(CELLS, cells, strict=True)),
        pl.Series(HAND_CORRECTED, halves),
        batch[PROBLEM].clone().scatter(unusual, pl.Series(problems, dtype=pl.String)),
    )


def cells_of(batch: pl.DataFrame) -> NDArray[np.float64]:
    """One row for each table."""
    return batch.select(CELLS).to_numpy()
