"""Frames of results as CSV, xlsx or Parquet. Text that starts like a formula stays text."""

import itertools
import math
import re
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import BinaryIO

import polars as pl

from oddsratio.dtypes import is_plain
from oddsratio.errors import InputError

_FORMULA = r"^(\s*[=+\-@＝＋－＠]|[\t\r])"
# A signed number, or a sign alone, is harmless and must come through as it is.
_HARMLESS = r"^\s*[+-](\d+[.,]?\d*|[.,]\d+)?([eE][+-]?\d+)?%?\s*$"
_SHEET_ROWS, _CELL_LENGTH = 1_048_575, 32_767


def write_frames(
    frames: Iterable[pl.DataFrame], file: BinaryIO, format: str, notes: Sequence[str]
) -> None:
    """There must be at least one frame. Only a workbook has room for the notes."""
    blanked = (frame.with_columns(pl.selectors.float().fill_nan(None)) for frame in frames)
    if format == "csv":
        _write_csv(blanked, file)
    elif format == "xlsx":
        _write_xlsx(blanked, file, notes)
    else:
        _write_parquet(blanked, file)


def with_doubts_noted(frame: pl.DataFrame, doubts: Sequence[str]) -> pl.DataFrame:
    """Every row starts its notes with the doubts, because a row may be copied alone."""
    if not doubts:
        return frame
    said = pl.lit(" ".join(f"Doubt: {message}" for message in doubts))
    return frame.with_columns(notes=pl.concat_str(said, "notes", separator=" ", ignore_nulls=True))


def _as_text(column: pl.Series) -> pl.Series:
    if not is_plain(column.dtype):
        texts = [None if value is None else str(value) for value in column.to_list()]
        return pl.Series(column.name, texts, pl.String)
    return column.cast(pl.String) if column.dtype in (pl.Categorical, pl.Enum) else column


def _defused(column: pl.Series) -> pl.Series:
    if column.dtype != pl.String or not (risky := column.str.contains(_FORMULA)).any():
        return column
    risky &= ~column.str.contains(_HARMLESS)
    return ("'" + column).zip_with(risky.fill_null(False), column).rename(column.name)


def _write_csv(frames: Iterator[pl.DataFrame], file: BinaryIO) -> None:
    for index, frame in enumerate(frames):
        if index == 0:
            header = _defused(pl.Series(frame.columns)).to_frame().transpose()
            file.write(header.write_csv(include_header=False).encode())
        safe = pl.DataFrame([_defused(_as_text(column)) for column in frame])
        safe.write_csv(file, include_header=False)


def _write_parquet(frames: Iterator[pl.DataFrame], file: BinaryIO) -> None:
    first, second = next(frames), next(frames, None)
    if second is None:
        first.write_parquet(file)
        return
    # Polars cannot append to Parquet, but it can stream parts into one file.
    with tempfile.TemporaryDirectory() as folder:
        parts = []
        for index, frame in enumerate(itertools.chain((first, second), frames)):
            parts.append(Path(folder, f"{index}.parquet"))
            frame.write_parquet(parts[-1], compression="lz4")
        pl.scan_parquet(parts, glob=False).sink_parquet(file)


def _cell(value: object) -> object:
    """Numbers as numbers, where that changes nothing: "12" becomes 12, and "007" stays."""
    if isinstance(value, str):
        if len(value) > _CELL_LENGTH:
            raise InputError(f"A cell has over {_CELL_LENGTH:,} characters, too many for xlsx.")
        plain = re.fullmatch(r"-?\d+(\.\d+)?", value) and f"{float(value):.15g}" == value
        return float(value) if plain else value
    if isinstance(value, float):
        return value if math.isfinite(value) else "Infinity" if value > 0 else "-Infinity"
    return value if value is None or (isinstance(value, int) and abs(value) < 1e15) else str(value)


def _write_xlsx(frames: Iterator[pl.DataFrame], file: BinaryIO, notes: Sequence[str]) -> None:
    import xlsxwriter

    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet, bold, row = book.add_worksheet("Results"), book.add_format({"bold": True}), 0
        for frame in frames:
            if row + frame.height > _SHEET_ROWS:
                raise InputError(f"A sheet holds {_SHEET_ROWS:,} rows. Write CSV or Parquet.")
            for column, name in enumerate(frame.columns):
                sheet.write_string(0, column, name, bold)
                sheet.set_column(column, column, min(40, max(12, len(name) + 2)))
            for values in frame.iter_rows():
                row += 1
                for column, cell in enumerate(map(_cell, values)):
                    # Plain `write` would turn text into formulas and links.
                    (sheet.write_string if isinstance(cell, str) else sheet.write)(
                        row, column, cell
                    )
        sheet.freeze_panes(1, 0)
        if notes:
            remarks = book.add_worksheet("Notes")
            for row, note in enumerate(notes):
                remarks.write_string(row, 0, note)
