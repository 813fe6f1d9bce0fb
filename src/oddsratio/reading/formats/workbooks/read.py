"""Choosing a workbook's sheet, and finding the table in it."""

import io
import itertools
import zipfile
from collections.abc import Iterable

import polars as pl

from oddsratio.core.errors import InputError, listed, quoted
from oddsratio.core.messages import Note, Setting
from oddsratio.reading.formats import grid as grids
from oddsratio.reading.formats.grid import Grid, HeaderFinder, filled, folded
from oddsratio.reading.formats.row_numbers import written
from oddsratio.reading.formats.source import Source
from oddsratio.reading.formats.workbooks.ods import OdsBook
from oddsratio.reading.formats.workbooks.worksheet import Book, Worksheet
from oddsratio.reading.formats.workbooks.xlsx import XlsxBook


def read_workbook(content: bytes, source: Source, finder: HeaderFinder) -> Grid:
    book = _book(content, source)
    if not (names := list(book.sheets)):
        raise InputError("The workbook has no worksheet.", "file")
    candidates = [name for name in names if book.sheets[name]]
    if source.reading.sheet is not None:
        candidates = [_named(str(source.reading.sheet), names)]
    sheets = (book.load(Worksheet(name, source.limits)) for name in candidates or names)
    sheet = _first_with_table(sheets, finder) if len(candidates) != 1 else next(sheets)
    rows, others = sheet.rows(), [name for name in names if name != sheet.name]
    first_rows = list(itertools.islice(rows, grids.HEAD_ROWS))
    if not any(filled(cells) for _, cells in first_rows):
        also = f" The workbook also has {listed(map(quoted, others))}." if others else ""
        raise InputError(f"The sheet {quoted(sheet.name)} is empty.{also}", "sheet")
    notes = []
    if len(candidates) > 1:
        said = f"Read the sheet {quoted(sheet.name)}, of {listed(map(quoted, candidates))}."
        notes.append(Note("sheet", said, " Choose another with ", Setting("sheet"), "."))
    layout = finder.layout(first_rows)
    batches = grids.in_batches(itertools.chain(layout.body, rows), width := len(layout.names))
    frame = pl.concat([grids.frame_of(batch, width, {}) for batch in batches])
    grid = grids.grid_of(layout, frame, iter(()), notes)
    grid.sheet_names, grid.hidden_rows = [sheet.name, *others], frozenset(sheet.hidden_rows)
    columns = sorted(sheet.columns)
    grid.positions = {name: columns[place] for name, place in grid.positions.items()}
    _note_changed_cells(grid, sheet)
    return grid


def _note_changed_cells(grid: Grid, sheet: Worksheet) -> None:
    last_header = max(grid.header_rows, default=0)
    if merged := sorted(row for row in sheet.merged_rows if row > last_header):
        said = f"A merged cell's value counts for each cell that it covers: {written(merged)}."
        grid.note("merged-cells", said)
    for name, place in grid.positions.items():
        if rows := sorted(n for n in sheet.uncalculated.get(place, ()) if n > last_header):
            grid.uncalculated[name] = rows
    if grid.uncalculated:
        numbers = sorted({row for rows in grid.uncalculated.values() for row in rows})
        where = f"{written(numbers)} of {listed(map(quoted, grid.uncalculated))}"
        grid.note("uncalculated", f"Formulas that were never calculated are blank: {where}.")


def _book(content: bytes, source: Source) -> Book:
    if not content.startswith(b"PK"):
        from oddsratio.reading.formats.workbooks.xls import XlsBook

        return XlsBook(content, source.reading.codec)
    archive = zipfile.ZipFile(io.BytesIO(content))
    source.limits.check_unpacked(sum(member.file_size for member in archive.infolist()))
    members = [name.lower().replace("\\", "/") for name in archive.namelist()]
    if "word/document.xml" in members:
        raise InputError(
            "This is a Word document. Copy its table into a spreadsheet, and save that.", "file"
        )
    if "xl/workbook.bin" in members:
        from oddsratio.reading.formats.workbooks.xls import XlsbBook

        return XlsbBook(content, source.limits)
    return (OdsBook if "content.xml" in members else XlsxBook)(archive, source.limits)


def _named(wanted: str, names: list[str]) -> str:
    for name in names:
        if folded(name) == folded(wanted):
            return name
    if wanted in map(str, range(1, len(names) + 1)):
        return names[int(wanted) - 1]
    raise InputError(
        f"There is no sheet {quoted(wanted)}. The sheets are {listed(map(quoted, names))}.", "sheet"
    )


def _first_with_table(sheets: Iterable[Worksheet], finder: HeaderFinder) -> Worksheet:
    """The first sheet with the wanted columns, or else the first with a table at all."""
    by_rank: dict[int, Worksheet] = {}
    for sheet in sheets:
        top = [row for row in itertools.islice(sheet.rows(), grids.TOP_ROWS) if filled(row[1])]
        rank = min(3, sum(len(filled(cells)) > 1 for _, cells in top))
        if rank and finder.is_header(finder.likeliest(top).names):
            return sheet
        # A codebook names the columns too, but below a header of its own.
        by_rank.setdefault(4 if any(finder.is_header(cells) for _, cells in top) else rank, sheet)
    return by_rank[max(by_rank)]
