"""A table with a row for each group, as it is being read."""

from dataclasses import dataclass, field
from enum import Enum, auto

from oddsratio.core.doubts import Doubt
from oddsratio.core.messages import Note
from oddsratio.reading.words import folded

CountLine = list[float]


@dataclass(eq=False)
class Column:
    name: str
    # Its heading's lines, top first.
    parts: tuple[str, ...]
    # From 1, among all the file's columns.
    position: int
    cells: list[str]
    # Empty until the cells have been read. A total's cell may be blank, and is then NaN.
    counts: CountLine = field(default_factory=list)

    @property
    def title(self) -> str:
        return " ".join(self.parts)


class Shown(Enum):
    """What totals, percentages or names have shown of a table's two columns."""

    NOTHING = auto()
    PARTS = auto()  # They add up to each group.
    FIRST_IS_SIZE = auto()
    SECOND_IS_SIZE = auto()


SIZE_IN = (Shown.FIRST_IS_SIZE, Shown.SECOND_IS_SIZE)


@dataclass
class Crosstab:
    # Each row's name, and its number in the file.
    labels: list[str]
    numbers: list[int]
    columns: list[Column]
    row_variable: str
    column_variable: str
    # All the text above the figures.
    heading: str
    # Whether rows of percentages stood among the counts; and the columns of them, once set apart.
    had_shares: bool
    shares: list[Column] = field(default_factory=list)
    # Whether it was found in the file's own rows, whichever of them the sheet took for a header.
    has_own_header: bool = False
    dropped_rows: list[int] = field(default_factory=list)
    shown: Shown = Shown.NOTHING
    # Whether totals or percentages show that each column's people are in one row each.
    rows_add_up: bool = False
    # Whether percentages stand beside the counts that are of no total in the table.
    has_foreign_shares: bool = False
    # Held back from the sheet, which may yet prove to be of another kind.
    notes: list[Note] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def names_for_options(self) -> list[str]:
        unclear = {"", *(name for name in self.names if self.names.count(name) > 1)}
        return [str(c.position) if c.name in unclear else c.name for c in self.columns]

    def column(self, name: str) -> Column | None:
        """The column that a user means, by name or failing that by position."""
        for column in self.columns:
            if folded(name) in map(folded, (column.name, column.title, *column.parts[-1:])):
                return column
        return next((c for c in self.columns if name.strip().lstrip("0") == str(c.position)), None)

    @property
    def cells(self) -> list[str]:
        return [cell for column in self.columns for cell in column.cells]

    @property
    def by_column(self) -> list[CountLine]:
        return [column.counts for column in self.columns]

    @property
    def by_row(self) -> list[CountLine]:
        return [list(row) for row in zip(*self.by_column, strict=True)]

    def drop_row(self, at: int) -> None:
        self.dropped_rows.append(self.numbers.pop(at))
        del self.labels[at]
        for column in (*self.columns, *self.shares):
            del column.cells[at], column.counts[at : at + 1]

    def turn(self, shown: Shown) -> None:
        """Makes its rows the columns, of which this is known. The new rows have the number 0."""
        columns, counts = self.columns, self.by_row or [[] for _ in self.labels]
        self.columns = [
            Column(label, (label,), at + 1, [column.cells[at] for column in columns], counts[at])
            for at, label in enumerate(self.labels)
        ]
        self.labels, self.numbers = [column.name for column in columns], [0] * len(columns)
        self.row_variable, self.column_variable = self.column_variable, self.row_variable
        self.shown = shown
