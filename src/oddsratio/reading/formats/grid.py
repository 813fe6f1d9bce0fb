"""The cells of any format: named columns, read in batches."""

import itertools
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Protocol

import polars as pl

from oddsratio import rounding
from oddsratio.doubts import Doubt

# Every batch has the row's number as a spreadsheet shows it, and what is wrong with its shape.
ROW, PROBLEM = "\ue000row", "\ue000problem"
HEAD_ROWS = 1000


def folded(name: str) -> str:
    """What names and values are compared by: no case, and no outer or doubled spaces."""
    visible = name.replace("\ufeff", "").replace("\u200b", "")
    return " ".join(unicodedata.normalize("NFKC", visible).casefold().split())


def distinct_names(names: Sequence[str]) -> list[str]:
    """Blank names become "column 3", and repeated ones "Total (1)" and "Total (2)"."""
    filled = [name if name.strip() else f"column {index}" for index, name in enumerate(names, 1)]
    while repeated := {name for name, count in Counter(filled).items() if count > 1}:
        numbers = {name: itertools.count(1) for name in repeated}
        filled = [
            f"{name} ({next(numbers[name])})" if name in repeated else name for name in filled
        ]
    return filled


def is_filled(column: str) -> pl.Expr:
    return (pl.col(column).str.strip_chars() != "").fill_null(False)


# A row's number and its cells.
Row = tuple[int, list[str]]
NUMERIC = re.compile(r"\s*[-+]?\d[\d\s.,'’/]*([eE][-+]?\d+)?\s*")


@dataclass(frozen=True)
class Layout:
    """`names` has one entry for each cell of a row, and is empty text where the header is."""

    names: list[str]
    body: list[Row]
    titles: int
    has_header: bool


def filled(cells: Sequence[str]) -> list[str]:
    return [cell for cell in cells if cell.strip()]


class HeaderFinder(Protocol):
    """What a format must ask about the meaning of its rows, in order to cut them into cells."""

    def is_header(self, cells: Sequence[str]) -> bool:
        """Whether these cells name the columns that the caller is after."""

    def layout(self, rows: Sequence[Row]) -> Layout: ...

    def likeliest(self, rows: Sequence[Row]) -> Layout:
        """The layout by the rows' shapes alone."""


@dataclass
class Grid:
    """`rest` can be read once. Reading adds to `notes` whatever it assumes or leaves out."""

    columns: list[str]
    head: pl.DataFrame
    rest: Iterator[pl.DataFrame]
    notes: list[str] = field(default_factory=list)
    # By column: the labels of Stata's and SPSS's codes, and the order of ordered categories.
    value_labels: dict[str, dict[str, str]] = field(default_factory=dict)
    orders: dict[str, list[str]] = field(default_factory=dict)
    separator: str | None = None
    has_header: bool = True
    sheet_names: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    # The column that the file itself declares to hold frequencies, as SPSS can.
    declared_weight: str | None = None


def frame_of(rows: Sequence[Row], width: int, problems: dict[int, str]) -> pl.DataFrame:
    """Columns named by position, with null for an empty cell."""
    padded = [cells if len(cells) == width else (cells + [""] * width)[:width] for _, cells in rows]
    columns = zip(*padded, strict=True) if rows else [()] * width
    return pl.DataFrame(
        [
            *(
                pl.Series(str(i), cells, pl.String).replace("", None)
                for i, cells in enumerate(columns)
            ),
            pl.Series(ROW, [number for number, _ in rows], pl.Int64),
            pl.Series(PROBLEM, [problems.get(number) for number, _ in rows], pl.String),
        ]
    )


def grid_of(
    layout: Layout, head: pl.DataFrame, rest: Iterator[pl.DataFrame], notes: list[str]
) -> Grid:
    """From frames whose columns are named by position."""
    given = {str(index): name for index, name in enumerate(layout.names)}
    unused = [key for key in given if not given[key].strip() and not _has_text(head, key)]
    kept = [key for key in given if key not in unused]
    names = dict(zip(kept, distinct_names([given[key] for key in kept]), strict=True))
    if layout.titles:
        notes.append(f"Passed over {rounding.counted(layout.titles, 'title row')} above the table.")

    def tidy(batch: pl.DataFrame) -> pl.DataFrame:
        for key in [key for key in unused if _has_text(batch, key)]:
            notes.append(f"Column {int(key) + 1} has no name, and its cells were not read.")
            unused.remove(key)
        # One column without a blank is enough to show that no row is blank.
        if not any(batch.select(is_filled(key).all()).item() for key in kept[:3]):
            batch = batch.filter(pl.any_horizontal(*map(is_filled, kept), is_filled(PROBLEM)))
        return batch[[*kept, ROW, PROBLEM]].rename(names)

    return Grid(
        list(names.values()), tidy(head), map(tidy, rest), notes, has_header=layout.has_header
    )


def _has_text(batch: pl.DataFrame, column: str) -> bool:
    return bool(batch.select(is_filled(column).any()).item())
