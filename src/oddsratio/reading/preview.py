"""A first look at a file, from which a person can choose its columns."""

from dataclasses import dataclass

import polars as pl

from oddsratio.dtypes import is_plain
from oddsratio.errors import InputError
from oddsratio.reading.coding import Coding, read_coding
from oddsratio.reading.formats.grid import folded
from oddsratio.reading.formats.source import Source
from oddsratio.reading.sheet import Sheet, open_sheet
from oddsratio.reading.tables.columns import CountColumns, recognised_columns
from oddsratio.reading.tables.two_by_two import read_two_by_two

_SHOWN_ROWS, _LISTED_VALUES = 5, 50
_OUTCOME_NAMES = ("ill", "case", "outcome", "event", "disease", "sick")


@dataclass(frozen=True)
class Preview:
    columns: list[str]
    first_rows: list[list[str]]
    row_count: int
    # For each column with few enough values to list.
    codings: dict[str, Coding]
    counts: CountColumns | None
    is_one_table: bool
    sheet_names: list[str]
    notes: list[str]

    @property
    def levels(self) -> dict[str, dict[str, object]]:
        return {name: {"levels": c.levels, "yes": c.yes} for name, c in self.codings.items()}

    @property
    def likely_outcome(self) -> str | None:
        return next((name for name in self.codings if folded(name) in _OUTCOME_NAMES), None)


def preview(source: Source) -> Preview:
    with open_sheet(source, lambda cells: recognised_columns(cells) is not None) as sheet:
        counts = recognised_columns(sheet.columns)
        is_one_table = counts is None and _is_one_table(sheet, source.reading.decimal)
        cells = {
            name: list[str | None]() for name in sheet.columns if is_plain(sheet.head[name].dtype)
        }
        row_count = 0
        for batch in sheet.batches():
            row_count += batch.height
            for name in list(cells):
                distinct = batch[name].unique(maintain_order=True).head(_LISTED_VALUES + 1)
                cells[name] = list(dict.fromkeys([*cells[name], *distinct.cast(pl.String)]))
                if len(cells[name]) > _LISTED_VALUES:
                    del cells[name]
    first = sheet.labelled(sheet.head.head(_SHOWN_ROWS), sheet.columns).select(sheet.columns)
    return Preview(
        sheet.columns,
        [["" if cell is None else str(cell)[:80] for cell in row] for row in first.iter_rows()],
        row_count,
        {
            name: read_coding(name, values, labels=sheet.value_labels.get(name))
            for name, values in cells.items()
        },
        counts,
        is_one_table,
        sheet.sheet_names,
        sheet.notes,
    )


def _is_one_table(sheet: Sheet, decimal: str | None) -> bool:
    try:
        return read_two_by_two(sheet, decimal) is not None
    except InputError:
        return True  # It has the shape; the analysis will say what is wrong with it.
