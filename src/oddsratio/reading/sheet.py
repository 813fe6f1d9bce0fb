"""A table of rows, whatever file it came from: named columns, read in batches."""

import difflib
import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property, partial

import polars as pl
import polars.selectors as cs

from oddsratio.core import rounding
from oddsratio.core.errors import InputError, listed, quoted
from oddsratio.core.messages import Message, Setting
from oddsratio.reading import selection
from oddsratio.reading.extra_headers import without_extra_headers
from oddsratio.reading.foot import FOOT_ROWS, find_foot
from oddsratio.reading.formats.detect import open_grid
from oddsratio.reading.formats.faults import ERROR
from oddsratio.reading.formats.grid import HEAD_ROWS, ROW, Grid, distinct_names, folded
from oddsratio.reading.formats.options import Reading, splits_of
from oddsratio.reading.formats.row_numbers import written
from oddsratio.reading.formats.source import Source
from oddsratio.reading.formats.taken import Taken
from oddsratio.reading.header import Header, HeaderTest
from oddsratio.reading.row_doubts import total_note
from oddsratio.reading.summary_labels import is_total, mention_pattern


@dataclass
class Sheet(Grid):
    """A grid's rows of data. Its batches can be read once, and a short head is all of them."""

    reading: Reading = field(default_factory=Reading)
    taken: Taken = field(default_factory=Taken)
    # The values that `where` asks for, by column.
    where: dict[str, list[str]] = field(default_factory=dict)

    def is_kept(self, row: int) -> bool:
        """Whether the user has said that this row is data."""
        kept = self.reading.kept
        return row in kept or (kept.hidden and row in self.hidden_rows)

    def column(self, name: str, field: str) -> str:
        """The column that a user means, by name or failing that by position."""
        name = str(name)
        matches = self._by_name.get(folded(name), [])
        if name in matches or len(matches) == 1:
            return name if name in matches else matches[0]
        if matches:
            places = listed(self.columns.index(match) + 1 for match in matches)
            said = f"{quoted(name)} could be {_names(matches)}, which are columns {places}."
            raise InputError(f"{said} Give one exactly, or by its number.", field)
        if column := self._at(name):
            return self._noting_position(column)
        by_key = {folded(column): column for column in self.columns}
        close = difflib.get_close_matches(folded(name), by_key, cutoff=0.6)
        close += [key for key in by_key if folded(name) in key and key not in close][:3]
        hint = (
            f" Did you mean {' or '.join(quoted(by_key[key]) for key in close)}?" if close else ""
        )
        said = f"There is no column {quoted(name)}.{hint} The columns are {_names(self.columns)}."
        raise InputError(Message(said, self.encoding_advice([name, *self.columns])), field)

    def split(self, text: str) -> tuple[str, str] | None:
        """The column and the value of COLUMN=VALUE, or None if the text is a value alone."""
        splits = splits_of(text)
        for name, value in splits:
            if folded(name) in self._by_name:
                return self.column(name, "file"), value
        # "1=Yes" may be what cells say, and then names no position.
        if splits and (column := self._at(splits[0][0])) and not self._has_value(text):
            return self._noting_position(column), splits[0][1]
        return None

    def _at(self, position: str) -> str | None:
        is_number = position.strip().isdecimal() and len(position) < 7
        is_within = is_number and 1 <= int(position) <= len(self.columns)
        return self.columns[int(position) - 1] if is_within else None

    def _noting_position(self, column: str) -> str:
        """Says so where a spreadsheet would give the column another number."""
        place = self.columns.index(column)
        said = f"Column {place + 1} is {quoted(column)}, because empty columns are not counted."
        if self.positions.get(column, place) != place and said not in self.notes:
            self.note("position-shifted", said)
        return column

    def _has_value(self, text: str) -> bool:
        texts = self.head.select((cs.string(include_categorical=True) | cs.enum()).cast(pl.String))
        cells = (cell for column in texts for cell in column.drop_nulls().unique() if "=" in cell)
        labels = (label for each in self.value_labels.values() for label in each.values())
        return folded(text) in map(folded, (*cells, *labels))

    @cached_property
    def _by_name(self) -> dict[str, list[str]]:
        """The columns by folded name. Under several header rows, each row's name counts too."""
        own, others = dict[str, list[str]](), dict[str, list[str]]()
        for column in self.columns:
            own.setdefault(folded(column), []).append(column)
        aliases = [(" ".join(parts), column) for column, parts in self.headings.items()]
        for cells in self.header_cells.values() if self.headings else ():
            aliases += zip(distinct_names(list(cells.values())), cells, strict=True)
        aliases += [(parts[-1], column) for column, parts in self.headings.items()]
        for alias, column in dict.fromkeys(aliases):
            others.setdefault(folded(alias), []).append(column)
        return others | own

    def check_cells(self, columns: Iterable[str]) -> None:
        """For the columns in use: refuses formulas with no value, and notes errors."""
        columns = list(dict.fromkeys(columns))
        for column in columns:
            if rows := self.uncalculated.get(column):
                raise InputError(
                    f"Column {quoted(column.strip())} has formulas that were never calculated, in "
                    f"{written(rows)}. Open the workbook in a spreadsheet program, recalculate it "
                    "and save it.",
                    "file",
                )
        self._note_errors([name for name in columns if self.head[name].dtype == pl.String])

    def is_skipped(self, row: int) -> bool:
        skipped = self.reading.skipped
        return row in skipped or (skipped.hidden and row in self.hidden_rows)

    def _note_errors(self, columns: list[str]) -> None:
        # By column, the first error's row and text.
        firsts: dict[str, tuple[int, str]] = {}

        def note(batch: pl.DataFrame) -> pl.DataFrame:
            known = len(firsts)
            for name in columns:
                # An error sorts before digits and letters, and the least text is cheap to find.
                if name in firsts or str(batch[name].min()) >= "$":
                    continue
                for index in batch[name].str.contains(ERROR).arg_true().head(1):
                    firsts[name] = (batch[ROW][index], batch[name][index].strip())
            if found := list(firsts)[known:]:
                row, error = min(firsts[name] for name in found)
                self.note(
                    "cell-errors",
                    f"{listed(quoted(name.strip()) for name in found)} "
                    f"{'has' if len(found) == 1 else 'have'} spreadsheet errors, which give no "
                    f"value: the first is {error} in row {row}.",
                )
            return batch

        note(self.head)
        self.rest = map(note, self.rest)

    def batches(self) -> Iterator[pl.DataFrame]:
        """The rows, less a Total row and footnotes at the foot. There is at least one."""
        return self._without_foot(itertools.chain([self.head], self.rest))

    def _without_foot(self, batches: Iterator[pl.DataFrame]) -> Iterator[pl.DataFrame]:
        held = next(batches)
        for index, batch in enumerate(batches):
            if index == 0 or min(held.height, batch.height) < FOOT_ROWS:
                held = pl.concat([held, batch])
            else:
                yield held
                held = batch
        has_total, remarks = find_foot(self, held, self.is_kept)
        end = held.height - remarks - has_total
        if has_total:
            self.taken.set_aside(held.slice(end, 1), "summary")
            self.notes.append(total_note(held[ROW][end]))
        if remarks:
            self.taken.set_aside(held.tail(remarks), "note")
            lines = f"{rounding.counted(remarks, 'line')} of text below the table"
            self.note("below-table", f"Passed over {lines}, from row {held[ROW][-remarks]}.")
        if not end and self.reading.skipped:
            raise InputError(Message(Setting("skip_rows"), " leaves no rows of data."), "skip_rows")
        if not end:
            raise InputError("The file has a header but no rows of data.", "file")
        yield held.head(end)

    def labelled(self, batch: pl.DataFrame, columns: Sequence[str]) -> pl.DataFrame:
        """The batch with labels in place of codes in these columns."""
        for name in columns:
            if labels := self.value_labels.get(name):
                # Among fractions, the code 1 is written 1.0.
                suffix = ".0" if batch[name].dtype.is_float() else ""
                by_text = {code + suffix: label for code, label in labels.items()} | labels
                batch = batch.with_columns(batch[name].cast(pl.String).replace(by_text))
        return batch

    def _choose_rows(self, outside: Callable[[pl.DataFrame], None] | None) -> None:
        # A workbook's head is all its rows.
        filled_rows = set(self.head[ROW]) if self.uncalculated else set()
        rows: Iterator[pl.DataFrame] = itertools.chain([self.head], self.rest)
        rows = map(self.taken.counted, rows)
        if self.reading.skipped or self.reading.kept:
            rows = selection.without_skipped(self, rows, self.reading, self.taken)
        rows = without_extra_headers(self, rows, self.is_kept, self.taken)
        if wanted := self._conditions():
            self.where = wanted
            rows = selection.only_where(self, self._without_foot(rows), wanted, self.taken, outside)
        if self.hidden_rows:
            rows = selection.doubting_hidden(self, rows, self.is_kept)
        head = next(rows)
        while head.height <= HEAD_ROWS and (batch := next(rows, None)) is not None:
            head = pl.concat([head, batch])
        if self.uncalculated:
            head = pl.concat([head, *rows])
            self.uncalculated = self._uncalculated_data(head, filled_rows)
        self.top = [row for row in self.top if not self.is_skipped(row[0])]
        self.head = head.head(HEAD_ROWS)
        self.rest = itertools.chain([head.slice(HEAD_ROWS)], rows)
        if wanted and head.height <= HEAD_ROWS:
            numbers = {*self.header_rows, *head[ROW]}
            self.top = [row for row in self.top if row[0] in numbers]

    def _uncalculated_data(self, rows: pl.DataFrame, filled: set[int]) -> dict[str, list[int]]:
        """The uncalculated formulas that matter: in the rows that are used, and not in a total."""
        data = set(rows[ROW])
        for name in self.columns[:3]:
            suspects = rows.filter(pl.col(name).str.contains(mention_pattern()))
            data -= {row for row, label in suspects.select(ROW, name).rows() if is_total(label)}
        data |= set(filter(self.is_kept, filled))
        # A row of formulas alone has no cells, and may be data; but one such at the foot is a sum.
        bare = {row for numbers in self.uncalculated.values() for row in numbers} - filled
        if not (filled and len(bare) == 1 and max(bare) > max(filled)):
            data |= {row for row in bare if not self.is_skipped(row)}
        found = {
            name: [row for row in numbers if row in data]
            for name, numbers in self.uncalculated.items()
        }
        return {name: numbers for name, numbers in found.items() if numbers}

    def _conditions(self) -> dict[str, list[str]]:
        wanted: dict[str, list[str]] = {}
        for splits in self.reading.conditions:
            named = (split for split in splits if folded(split[0]) in self._by_name)
            name, value = next(named, splits[0])
            if name.endswith(("<", ">", "!")) and folded(name) not in self._by_name:
                said = f" has no {name[-1]}=. Repeat COLUMN=VALUE for each value to keep."
                raise InputError(Message(Setting("where"), said), "where")
            wanted.setdefault(self.column(name, "where"), []).append(value.strip())
        return wanted


@contextmanager
def open_sheet(
    source: Source,
    is_header: HeaderTest = lambda cells: False,
    outside: Callable[[Sheet, pl.DataFrame], None] | None = None,
) -> Iterator[Sheet]:
    """Opens a table. `is_header` helps to find its header below titles, and its worksheet.

    `outside` is shown the rows that `where` leaves out, batch by batch.
    """
    header = Header(is_header, source.reading)
    with open_grid(source, header) as grid:
        header.explain(grid)
        sheet = Sheet(**vars(grid), reading=source.reading, taken=source.taken)
        source.taken.grid = sheet
        sheet._choose_rows(outside and partial(outside, sheet))
        yield sheet


def _names(columns: Sequence[str]) -> str:
    return listed(map(quoted, columns), 40)
