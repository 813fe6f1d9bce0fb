"""pandas and Polars frames, whose columns have names and types already."""

from collections.abc import Iterable, Iterator
from typing import Any

import polars as pl

from oddsratio.reading.formats.grid import HEAD_ROWS, PROBLEM, ROW, Grid, distinct_names


def is_pandas(frame: object) -> bool:
    return hasattr(frame, "iloc") and hasattr(frame, "columns")


def from_pandas(frame: Any) -> pl.DataFrame:
    names = distinct_names([str(name) for name in frame.columns])
    return pl.DataFrame([_series(name, frame.iloc[:, i]) for i, name in enumerate(names)])


def _series(name: str, column: Any) -> pl.Series:
    try:
        series = pl.Series(name, pl.from_pandas(column))
        if not isinstance(series.dtype, pl.Object | pl.BaseExtension) and column.dtype != object:
            return series
    except (ImportError, TypeError, ValueError):
        pass  # Mixed types, or no PyArrow: the text of each value serves as well.
    cells = zip(column.tolist(), column.isna().tolist(), strict=True)
    return pl.Series(name, [None if blank else str(cell) for cell, blank in cells], pl.String)


def numbered(batches: Iterable[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    first = 1
    for batch in batches:
        rows = pl.int_range(first, first + batch.height, eager=True).alias(ROW)
        yield batch.with_columns(rows).with_columns(pl.lit(None, pl.String).alias(PROBLEM))
        first += batch.height


def grid_of_frames(schema: pl.Schema, batches: Iterable[pl.DataFrame]) -> Grid:
    rest = numbered(batches)
    head = next(numbered([pl.DataFrame(schema=schema)]))
    for batch in rest:
        head = pl.concat([head, batch]) if head.height else batch
        if head.height >= HEAD_ROWS:
            break
    orders = {name: kind.categories for name, kind in schema.items() if isinstance(kind, pl.Enum)}
    return Grid(schema.names(), head, rest, orders={n: list(o) for n, o in orders.items()})


def read_frame(frame: Any) -> Grid:
    if isinstance(frame, pl.LazyFrame):
        return grid_of_frames(frame.collect_schema(), frame.collect_batches())
    if isinstance(frame, pl.DataFrame):
        return grid_of_frames(frame.schema, [frame])
    # An index with a name, or of words, holds data: study names, or a cross-tabulation's rows.
    named = any(name is not None and name not in frame.columns for name in frame.index.names)
    has_header = type(frame.columns).__name__ != "RangeIndex" or frame.columns.name is not None
    if named or (frame.index.name is None and frame.index.dtype.kind not in "iu"):
        frame = frame.reset_index()
    sheet = read_frame(from_pandas(frame))
    # The 0 and 1 of pandas's default names are not a no and a yes.
    sheet.has_header = has_header
    for name, kind in zip(sheet.columns, frame.dtypes, strict=True):
        if getattr(kind, "ordered", False):
            sheet.orders[name] = [str(category) for category in kind.categories]
    return sheet
