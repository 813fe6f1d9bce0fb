"""A table of rows, whatever file it came from: named columns, read in batches."""

import difflib
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import polars as pl

from oddsratio import rounding
from oddsratio.errors import InputError, listed, quoted
from oddsratio.reading.formats.detect import open_grid
from oddsratio.reading.formats.grid import (
    ROW,
    Grid,
    folded,
)
from oddsratio.reading.formats.source import Source
from oddsratio.reading.header import Header, HeaderTest

TOTAL_WORDS = (
    "totals?|totale[sn]?|totaa?l|totalt|totaux|sum|summe|gesamt|insgesamt|gesamtsumme|"
    "gesamtergebnis|razem|celkem|yhteensä|итого|всего|合计|合計|总计"
)
# "Total", "Grand total:", "Total (95% CI)"; not "Total hip replacement" or "Sum (2019)".
TOTAL = (
    rf"(?i)^\s*(grand |sub-?|column |row )?({TOTAL_WORDS})( g[eé]n[eé]ral)?"
    r"\s*(\(\d{0,3}\D.*\))?\s*:?\s*$"
)
# Names that suggest a sum, but less surely.
SUMMARY = rf"{TOTAL}|^\s*(overall|pooled|combined|(total,? )?all( studies| trials)?)\s*:?\s*$"

_FOOT_ROWS = 30


@dataclass
class Sheet(Grid):
    """A grid's rows of data. Its batches can be read once."""

    # The cells of a Total row at the foot, once the batches have been read.
    total_row: dict[str, object] | None = None

    def column(self, name: str, field: str) -> str:
        """The column that a user means, by name or failing that by position."""
        name = str(name)
        matches = [column for column in self.columns if folded(column) == folded(name)]
        if name in matches or len(matches) == 1:
            return name if name in matches else matches[0]
        if matches:
            raise InputError(f"{quoted(name)} could be {_names(matches)}. Give one exactly.", field)
        if name.strip().isdecimal() and len(name) < 7 and 1 <= int(name) <= len(self.columns):
            return self.columns[int(name) - 1]
        by_key = {folded(column): column for column in self.columns}
        close = difflib.get_close_matches(folded(name), by_key, cutoff=0.6)
        close += [key for key in by_key if folded(name) in key and key not in close][:3]
        hint = (
            f" Did you mean {' or '.join(quoted(by_key[key]) for key in close)}?" if close else ""
        )
        raise InputError(
            f"There is no column {quoted(name)}.{hint} The columns are {_names(self.columns)}.",
            field,
        )

    def batches(self) -> Iterator[pl.DataFrame]:
        """The rows, less a Total row and footnotes at the foot. There is at least one."""
        held = self.head
        for batch in self.rest:
            if held is self.head or batch.height < _FOOT_ROWS:
                held = pl.concat([held, batch])
            else:
                yield held
                held = batch
        held = self._without_foot(held)
        if held.is_empty():
            raise InputError("The file has a header but no rows of data.", "file")
        yield held

    def _without_foot(self, batch: pl.DataFrame) -> pl.DataFrame:
        rows = batch.tail(_FOOT_ROWS).to_dicts()
        cells = [
            [
                (name, row[name])
                for name in self.columns
                if str(row[name] or "").strip() or row[name] == 0
            ]
            for row in rows
        ]
        end = len(rows)
        while end > 1 and self._may_be_remark(cells[end - 1]):
            end -= 1
        # Lone text counts as a footnote only below a blank row or a total; else it is a row.
        keep = next(
            (i for i in range(end, len(rows)) if self._is_footnote(rows, cells[i], i)), len(rows)
        )
        for index in range(max(end - 1, 0), min(end + 1, keep)):
            if cells[index] and self._is_total(batch, *cells[index][0], rows[index][ROW]):
                self.total_row, keep = rows[index], index
                self.notes.append(f"Row {rows[index][ROW]} is a total, and was not counted.")
                break
        if remarks := [row[ROW] for row in rows[keep + bool(self.total_row) :]]:
            counted = rounding.counted(len(remarks), "line")
            self.notes.append(
                f"Passed over {counted} of text below the table, from row {remarks[0]}."
            )
        return batch.head(batch.height - len(rows) + keep)

    def _may_be_remark(self, cells: list[tuple[str, object]]) -> bool:
        text = cells[0][1] if cells and cells[0][0] == self.columns[0] else None
        numbered = self.head.height > 1 and str(self.head[0, 0]).startswith("# ")
        return isinstance(text, str) and (
            (text.startswith(("# ", "```")) and not numbered)
            or (len(cells) == 1 and bool(re.search(r"[^\W\d]", text)))
        )

    def _is_footnote(
        self, rows: list[dict[str, object]], cells: list[tuple[str, object]], index: int
    ) -> bool:
        after_gap = int(str(rows[index][ROW])) - int(str(rows[index - 1][ROW])) > 1
        text = str(cells[0][1]).strip()
        marked = re.match(r"(?i)# |```|\*|(source|notes?|quelle)\s*:|\(\d+ rows?\)$", text)
        return bool(marked) or (after_gap and " " in text)

    def _is_total(self, batch: pl.DataFrame, column: str, text: object, row: int) -> bool:
        if not isinstance(text, str) or not re.match(TOTAL, text):
            return False
        # Where other rows hold the same word, it is a value: a total or a partial operation.
        same = (pl.col(column).cast(pl.String) == text) & (pl.col(ROW) != row)
        return batch.filter(same).is_empty() and self.head.filter(same).is_empty()

    def labelled(self, batch: pl.DataFrame, columns: Sequence[str]) -> pl.DataFrame:
        """The batch with labels in place of codes in these columns."""
        return batch.with_columns(
            pl.col(name).cast(pl.String).replace(self.value_labels[name])
            for name in columns
            if name in self.value_labels
        )


@contextmanager
def open_sheet(source: Source, is_header: HeaderTest = lambda cells: False) -> Iterator[Sheet]:
    """`is_header` helps to find the header below title rows, and the sheet that has it."""
    with open_grid(source, Header(is_header)) as grid:
        yield Sheet(**vars(grid))


def _names(columns: Sequence[str]) -> str:
    return listed(map(quoted, columns), 40)
