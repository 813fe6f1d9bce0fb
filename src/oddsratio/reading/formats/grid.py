"""The cells of any format: named columns, read in batches."""

import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Protocol

import polars as pl

from oddsratio.core import rounding
from oddsratio.core.column_names import is_pattern
from oddsratio.core.doubts import Doubt
from oddsratio.core.messages import Message, Note, Part, Setting
from oddsratio.reading.words import folded as folded

# Every batch has the row's number as a spreadsheet shows it, and what is wrong with its shape.
ROW, PROBLEM = "\ue000row", "\ue000problem"
NO_PROBLEM = pl.lit(None, pl.String).alias(PROBLEM)
HEAD_ROWS = 1000
# The rows that are kept as the file has them, for its header or a pasted table.
TOP_ROWS = 250

# A row's number and its cells.
Row = tuple[int, list[str]]
NUMERIC = re.compile(r"\s*[-+]?\d[\d\s.,'’/]*([eE][-+]?\d+)?\s*")

_WIDEST_TOP = 200
_BATCH_CELLS = 500_000


def _literal(name: str) -> str:
    """A name that Polars cannot take for a pattern, nor we for a column of our own."""
    name = name.replace("\ue000", "\ufffd")
    return f"{name} " if is_pattern(name) else name


def distinct_names(names: Sequence[str]) -> list[str]:
    """Blank names become "column 3", and repeated ones "Total (1)" and "Total (2)"."""
    filled = [
        _literal(name) if name.strip() else f"column {index}" for index, name in enumerate(names, 1)
    ]
    while repeated := {name for name, count in Counter(filled).items() if count > 1}:
        numbers = {name: itertools.count(1) for name in repeated}
        filled = [
            f"{name} ({next(numbers[name])})" if name in repeated else name for name in filled
        ]
    return filled


def is_filled(column: pl.Series) -> pl.Series:
    return (column.str.strip_chars() != "").fill_null(value=False)


def filled(cells: Sequence[str]) -> list[str]:
    return [cell for cell in cells if cell.strip()]


@dataclass(frozen=True)
class Layout:
    """Where the table lies among rows of text. `names` has a name, or "", for each column."""

    names: list[str]
    body: list[Row]
    # How many rows stand above the table.
    titles: int
    # The header's own rows, and the first rows of all.
    header: list[Row]
    top: list[Row]
    # By position, the parts of each name that a header of several rows gives, top first.
    headings: dict[int, tuple[str, ...]] = field(default_factory=dict)

    @property
    def has_header(self) -> bool:
        return bool(self.header)

    def after_row_names(self) -> "Layout":
        """With a first column that the header does not count."""
        header = {number: ["", *cells] for number, cells in self.header}
        top = [(number, header.get(number, cells)) for number, cells in self.top]
        headings = {index + 1: parts for index, parts in self.headings.items()}
        return Layout(["", *self.names], self.body, self.titles, [*header.items()], top, headings)


class HeaderFinder(Protocol):
    """What a format must ask about the meaning of its rows, in order to cut them into cells."""

    # Whether these cells name the columns that the caller is after.
    is_header: Callable[[Sequence[str]], bool]

    def layout(self, rows: Sequence[Row]) -> Layout: ...

    def likeliest(self, rows: Sequence[Row]) -> Layout:
        """The layout by the rows' shapes alone."""


@dataclass
class Grid:
    """A file's cells: the first batch in `head`, and the `rest`, which can be read once.

    Reading adds to `notes` and `doubts` whatever it assumes or leaves out.
    """

    columns: list[str]
    head: pl.DataFrame
    rest: Iterator[pl.DataFrame]
    notes: list[Note] = field(default_factory=list)
    # By column: the labels of Stata's and SPSS's codes, and the order of ordered categories.
    value_labels: dict[str, dict[str, str]] = field(default_factory=dict)
    orders: dict[str, list[str]] = field(default_factory=dict)
    # What a Stata, SPSS or SAS file calls its columns in words, for those that have a label.
    variable_labels: dict[str, str] = field(default_factory=dict)
    separator: str | None = None
    has_header: bool = True
    sheet_names: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    # The column that the file itself declares to hold frequencies, as SPSS can.
    declared_weight: str | None = None
    # The first rows of text or of a worksheet, with their titles and header, all of one width.
    top: list[Row] = field(default_factory=list)
    # Each row of the header, by number, with its cells by column.
    header_cells: dict[int, dict[str, str]] = field(default_factory=dict)
    # The parts of the names that a header of several rows gives: ("Treatment", "Events").
    headings: dict[str, tuple[str, ...]] = field(default_factory=dict)
    hidden_rows: frozenset[int] = frozenset()
    # By column, the rows whose formula was never calculated. Those cells are blank.
    uncalculated: dict[str, list[int]] = field(default_factory=dict)
    # The encoding that the text was read in, unless the file leaves no doubt of it.
    assumed_encoding: str | None = None
    # Each column's place in the file, counted from 0 and with empty columns.
    positions: dict[str, int] = field(default_factory=dict)

    @property
    def header_rows(self) -> list[int]:
        return list(self.header_cells)

    def note(self, code: str, *parts: Part) -> None:
        self.notes.append(Note(code, *parts))

    def encoding_advice(self, texts: Sequence[str]) -> str:
        """To end a message that a name or value is not in the file."""
        if self.assumed_encoding is None or all(text.isascii() for text in texts):
            return ""
        said = f" The file was read as {self.assumed_encoding}. If its letters look wrong"
        return Message(said, ", name its encoding with ", Setting("encoding"), ".")


def padded(cells: list[str], width: int) -> list[str]:
    return cells if len(cells) == width else (cells + [""] * width)[:width]


def in_batches(rows: Iterable[Row], width: int) -> Iterator[list[Row]]:
    """The rows in at least one batch, each small enough to hold as Python objects."""
    size, rows = max(HEAD_ROWS, _BATCH_CELLS // max(width, 1)), iter(rows)
    yield list(itertools.islice(rows, size))
    while batch := list(itertools.islice(rows, size)):
        yield batch


def frame_of(rows: Sequence[Row], width: int, problems: dict[int, str]) -> pl.DataFrame:
    """Columns named by position, with null for an empty cell."""
    rows = [row for row in rows if any(map(str.strip, row[1]))]
    lines = [padded(cells, width) for _, cells in rows]
    columns = zip(*lines, strict=True) if rows else [()] * width
    texts = (
        pl.Series(str(index), [cell or None for cell in cells], pl.String)
        for index, cells in enumerate(columns)
    )
    numbers = [number for number, _ in rows]
    faults = pl.Series(PROBLEM, list(map(problems.get, numbers)), pl.String)
    return pl.DataFrame([*texts, pl.Series(ROW, numbers, pl.Int64), faults])


def grid_of(
    layout: Layout, head: pl.DataFrame, rest: Iterator[pl.DataFrame], notes: list[Note]
) -> Grid:
    """Names the columns of frames that have them by position, and drops blank columns and rows."""
    width = len(layout.names)
    unused = {
        index
        for index, name in enumerate(layout.names)
        if not name.strip() and not _has_text(head.to_series(index))
    }
    kept = [index for index in range(width) if index not in unused]
    names = distinct_names([layout.names[index] for index in kept])
    positions = dict(zip(names, kept, strict=True))
    if layout.titles:
        titles = rounding.counted(layout.titles, "title row")
        notes.append(Note("title-rows", f"Passed over {titles} above the table."))

    def tidy(batch: pl.DataFrame) -> pl.DataFrame:
        for index in sorted(index for index in unused if _has_text(batch.to_series(index))):
            said = f"Column {index + 1} has no name, and its cells were not read."
            notes.append(Note("unnamed-column", said))
            unused.remove(index)
        columns = batch.get_columns()
        named = [columns[index].alias(name) for name, index in positions.items()]
        return _without_blank_rows(pl.DataFrame([*named, *columns[width:]]), names)

    def by_name(cells: list[str]) -> dict[str, str]:
        cells = padded(cells, width)
        return {name: cells[index] for name, index in positions.items()}

    return Grid(
        names,
        tidy(head),
        map(tidy, rest),
        notes,
        has_header=layout.has_header,
        top=_top(layout.top),
        header_cells={number: by_name(cells) for number, cells in layout.header},
        headings={n: layout.headings[i] for n, i in positions.items() if i in layout.headings},
        positions=positions,
    )


def _top(rows: list[Row]) -> list[Row]:
    """The rows at one width, without the columns that are blank in all of them."""
    width = min(max(len(cells) for _, cells in rows), _WIDEST_TOP)
    lines = {number: padded(cells, width) for number, cells in rows}
    used = [bool(filled(cells)) for cells in zip(*lines.values(), strict=True)]
    return [(number, list(itertools.compress(cells, used))) for number, cells in lines.items()]


def _has_text(column: pl.Series) -> bool:
    return column.null_count() < len(column) and bool(is_filled(column).any())


def _without_blank_rows(batch: pl.DataFrame, names: list[str]) -> pl.DataFrame:
    """Drops rows with no text. The fullest column is searched first, and nearly always has none."""
    if not names:
        return batch.clear()
    fullest = min((batch[name] for name in names), key=pl.Series.null_count)
    # No cell is blank where all sort after the space and within ASCII, which is quick to see.
    if not fullest.null_count() and str(fullest.min()) >= "!" and str(fullest.max()) < "\x80":
        return batch
    has_text = (pl.exclude(ROW).str.strip_chars() != "").fill_null(value=False)
    blank = batch.filter(~is_filled(fullest)).filter(~pl.any_horizontal(has_text))[ROW]
    return batch.filter(~batch[ROW].is_in(blank.to_list())) if len(blank) else batch
