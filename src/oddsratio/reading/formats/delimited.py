"""CSV and its kin, streamed.

Polars reads each block whose rows are all well formed. It would pad, cut or join the others
without a word, so a block with any of those goes through `csv`, row by row.
"""

import csv
import io
import itertools
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import polars as pl

from oddsratio.core import rounding
from oddsratio.core.errors import InputError
from oddsratio.core.messages import Note
from oddsratio.reading.formats import foreign
from oddsratio.reading.formats.aligned import read_aligned
from oddsratio.reading.formats.grid import (
    HEAD_ROWS,
    NO_PROBLEM,
    PROBLEM,
    ROW,
    Grid,
    HeaderFinder,
    Row,
    filled,
    frame_of,
    grid_of,
    in_batches,
    is_filled,
)
from oddsratio.reading.formats.row_names import with_extra_cell
from oddsratio.reading.formats.ruled import ruled_rows
from oddsratio.reading.formats.separators import find_separator
from oddsratio.reading.formats.source import OBJECT_BYTES, Limits

_DECLARED = re.compile(rb'(?i)"?sep=(.)"?[,;\t]*\n')
_QUOTE, _NEWLINE = ord('"'), ord("\n")
_LONGEST_CELL = 1 << 24
# A short cell with its separator.
_CELL_BYTES = 5
_MOST_LINES_IN_CELL = 100_000
_PIECE_BYTES = 1 << 19
_LONGEST_PASTE = 50_000


def read_text(
    blocks: Iterator[bytes], finder: HeaderFinder, limits: Limits, notes: list[Note]
) -> Grid:
    start = _first_lines(blocks)
    # Only now can text in UTF-16 be known for what it is.
    foreign.refuse(start)
    declared = _DECLARED.match(start)
    start = start[declared.end() :] if declared else start
    *first_lines, remainder = start.split(b"\n", HEAD_ROWS)
    if remainder and not b"".join(first_lines).strip():
        raise InputError(f"The file's first {HEAD_ROWS:,} lines are blank.", "file")
    if not remainder and len(start) < _LONGEST_PASTE and (ruled := ruled_rows(start.decode())):
        layout = finder.layout(ruled)
        return grid_of(layout, frame_of(layout.body, len(layout.names), {}), iter(()), notes)
    separator = declared[1].decode() if declared else find_separator(first_lines, finder.is_header)
    if separator is None:
        return read_aligned(itertools.chain([start], blocks), finder, limits, notes)
    reader = _CsvReader(separator, limits)
    rows = reader.rows(start[: len(start) - len(remainder)])
    if reader.unfinished and not remainder and not (remainder := next(blocks, b"")):
        raise reader.unclosed()
    layout = with_extra_cell(found := finder.layout(rows), separator, finder, start, notes)
    limits.check_columns(len(layout.names))
    reader.names, reader.width = layout.names, len(layout.names)
    rest = reader.frames(itertools.chain([remainder], blocks), notes)
    frames: Iterator[pl.DataFrame] = itertools.chain([reader.frame(layout.body)], rest)
    if layout.names == [*found.names, ""]:
        frames = map(reader.with_spare_cell_empty, frames)
    return replace(grid_of(layout, next(frames), frames, notes), separator=separator)


def _first_lines(blocks: Iterator[bytes]) -> bytes:
    """Enough to fill the sheet's head, so that a short head is the whole file."""
    start = b""
    for block in blocks:
        start += block
        if start.count(b"\n") > HEAD_ROWS or len(start) > _LONGEST_CELL:
            break
    return start


class _CsvReader:
    def __init__(self, separator: str, limits: Limits) -> None:
        self.separator, self.limits = separator, limits
        self.names: list[str] = []
        self.width = self.rows_read = 0
        # The lines of a quoted cell that runs on into the next block.
        self.unfinished: list[str] = []
        self.first_short = self.short_count = 0

    def frames(self, blocks: Iterator[bytes], notes: list[Note]) -> Iterator[pl.DataFrame]:
        for block in filter(None, blocks):
            frame = None if self.unfinished else self._regular(block)
            for each in self._irregular(block) if frame is None else [frame]:
                # Packed, or with short rows, a small file can stand for any number of cells.
                self.limits.check_unpacked(_CELL_BYTES * self.rows_read * self.width, so_far=True)
                yield each
        if self.unfinished:
            raise self.unclosed()
        if self.short_count:
            said = (
                f"{rounding.counted(self.short_count, 'row')} had fewer cells than the header, "
                f"first row {self.first_short}. The cells at the end were read as blank."
            )
            notes.append(Note("short-rows", said))

    def _irregular(self, block: bytes) -> Iterator[pl.DataFrame]:
        """A block that `csv` must read, in pieces, since its rows take many times their bytes."""
        file = io.BytesIO(block)
        while piece := file.read(_PIECE_BYTES) + file.readline():
            yield from map(self.frame, in_batches(self.rows(piece), self.width))

    def unclosed(self) -> InputError:
        return InputError(
            f"Row {self.rows_read + 1} opens a quotation mark that does not close where its cell "
            "ends, so the rows after it cannot be told apart.",
            "file",
        )

    def rows(self, block: bytes) -> list[Row]:
        self.limits.check_unpacked(OBJECT_BYTES * block.count(self.separator.encode()), so_far=True)
        csv.field_size_limit(max(csv.field_size_limit(), _LONGEST_CELL))
        lines = [*self.unfinished, *io.StringIO(block.decode(), newline="\n")]
        # An open quotation mark swallows the extra line, and so shows itself.
        reader = csv.reader([*lines, "\n"], delimiter=self.separator, skipinitialspace=True)
        rows, used = [], 0
        try:
            for cells in reader:
                if reader.line_num > len(lines):
                    break
                if reader.line_num > used + 1:
                    # A cell may span lines only if its quotes are in perfect order.
                    next(csv.reader(lines[used : reader.line_num], reader.dialect, strict=True))
                elif '"' not in lines[used]:
                    # Spaces are skipped only to find quotes; elsewhere they are the user's text.
                    cells = lines[used][:-1].split(self.separator)
                used, self.rows_read = reader.line_num, self.rows_read + 1
                rows.append((self.rows_read, cells))
        except csv.Error:
            if '"' in lines[used]:
                raise self.unclosed() from None
            raise InputError(
                f"Row {self.rows_read + 1} has a cell of over 16 MB.", "file"
            ) from None
        self.unfinished = lines[used:]
        if len(self.unfinished) > _MOST_LINES_IN_CELL:
            raise self.unclosed()
        return rows

    def frame(self, rows: list[Row]) -> pl.DataFrame:
        problems = {}
        for number, cells in rows:
            if len(cells) > self.width and filled(cells):
                problems[number] = self._too_long(len(cells), self.width)
            elif filled(self.names[len(cells) :]) and len(filled(cells)) > 1:
                self.first_short = self.first_short or number
                self.short_count += 1
        return frame_of(rows, self.width, problems)

    def _too_long(self, cells: int, width: int) -> str:
        return (
            f"It has {cells} cells where the header has {width}. A name or number with "
            f'"{self.separator}" in it needs quotation marks.'
        )

    def with_spare_cell_empty(self, frame: pl.DataFrame) -> pl.DataFrame:
        """Where rows end in a separator that the header lacks, text after it is a cell too many."""
        problem = pl.lit(self._too_long(self.width, self.width - 1))
        spilt = pl.when(is_filled(frame.to_series(self.width - 1))).then(problem)
        return frame.with_columns(pl.coalesce(PROBLEM, spilt))

    def _regular(self, block: bytes) -> pl.DataFrame | None:
        """The block as Polars reads it, if every row has the header's width and sound quotes."""
        codes, separator = np.frombuffer(block, np.uint8), ord(self.separator)
        separators, line_ends = codes == separator, codes == _NEWLINE
        if b'"' in block:
            quotes = codes == _QUOTE
            at, edges = np.flatnonzero(quotes), separators | line_ends | quotes
            if len(at) % 2 or not (edges[at[::2] - 1].all() and edges[at[1::2] + 1].all()):
                return None
            outside = ~np.logical_xor.accumulate(quotes)
            separators, line_ends = separators & outside, line_ends & outside
        lines = int(np.count_nonzero(line_ends))
        numbers = np.arange(1, lines + 1)
        # With the total right, a short row implies a long one, and that Polars refuses.
        if (total := np.count_nonzero(separators)) != lines * (self.width - 1):
            empty_lines = line_ends & np.append(True, line_ends[:-1])
            block, numbers = codes[~empty_lines].tobytes(), numbers[~empty_lines[line_ends]]
            if total != len(numbers) * (self.width - 1):
                return None
        schema = dict.fromkeys(map(str, range(self.width)), pl.String)
        try:
            frame = pl.read_csv(
                block,
                has_header=False,
                separator=self.separator,
                schema=schema,
                truncate_ragged_lines=False,
                raise_if_empty=False,
            )
        except pl.exceptions.PolarsError:
            return None
        if frame.height != len(numbers):
            return None
        rows = pl.Series(ROW, numbers + self.rows_read, pl.Int64)
        self.rows_read += lines
        return frame.with_columns(rows, NO_PROBLEM)
