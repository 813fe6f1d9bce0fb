"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
from dataclasses import replace

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from oddsratio.errors import InputError, listed, quoted
from oddsratio.reading.formats.grid import (
    Grid,
    HeaderFinder,
    Row,
    filled,
    folded,
    frame_of,
    grid_of,
)
from oddsratio.reading.formats.source import Limits, Source

_LAST_CELL = re.compile(rb'<(?:\w+:)?dimension ref="[A-Z]+\d+:([A-Z]{1,3})(\d{1,8})"')
# The reader lays out every cell up to the last one used, at 32 bytes each.
_MOST_CELLS = 200_000_000


def read_workbook(content: bytes, source: Source, finder: HeaderFinder) -> Grid:
    if content.startswith(b"PK"):
        _check_size(content, source.limits)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    except PasswordError:
        raise InputError("The workbook has a password. Save a copy without one.", "file") from None
    worksheets = [meta for meta in book.sheets_metadata if meta.typ == SheetTypeEnum.WorkSheet]
    names = [meta.name for meta in worksheets]
    candidates = [meta.name for meta in worksheets if meta.visible == SheetVisibleEnum.Visible]
    if source.reading.sheet is not None:
        candidates = [_named(str(source.reading.sheet), names)]
    name, rows = _first_with_table(book, candidates or names, source.limits, finder)
    notes = []
    if len(candidates) > 1:
        notes.append(
            f"Read the sheet {quoted(name)}, of {listed(map(quoted, candidates))}. "
            "Choose another with --sheet."
        )
    layout = finder.layout(rows)
    merged = book.get_sheet_by_name(name).merged_cell_ranges or []
    body = {number for number, _ in layout.body}
    if tall := [
        top + 1 for (top, _), (bottom, _) in merged if {top + 1, top + 2} <= body and bottom > top
    ]:
        notes.append(
            f"Some cells are merged across rows, first in row {min(tall)}. Their value counts for "
            "their first row alone, and the others are blank. Unmerge them and fill each row."
        )
    sheet = grid_of(layout, frame_of(layout.body, len(layout.names), {}), iter(()), notes)
    return replace(sheet, sheet_names=[name, *(other for other in names if other != name)])


def _check_size(content: bytes, limits: Limits) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        limits.check_unpacked(sum(member.file_size for member in archive.infolist()))
        for member in archive.namelist():
            if not member.startswith("xl/worksheets/"):
                continue
            with archive.open(member) as part:
                last = _LAST_CELL.search(part.read(4096))
            columns = sum(26**i * (c - 64) for i, c in enumerate(last[1][::-1])) if last else 0
            if last and columns * int(last[2]) > _MOST_CELLS:
                raise InputError(
                    f"A sheet reaches to cell {(last[1] + last[2]).decode()}, which is too large "
                    "to read. Delete the stray cells far from the table, or save it as CSV.",
                    "file",
                )


def _named(wanted: str, names: list[str]) -> str:
    for name in names:
        if folded(name) == folded(wanted):
            return name
    if wanted in map(str, range(1, len(names) + 1)):
        return names[int(wanted) - 1]
    raise InputError(
        f"There is no sheet {quoted(wanted)}. The sheets are {listed(map(quoted, names))}.", "sheet"
    )


def _first_with_table(
    book: CalamineWorkbook, names: list[str], limits: Limits, finder: HeaderFinder
) -> tuple[str, list[Row]]:
    """The first sheet with the wanted columns, or else the first with a table at all."""
    fallback: tuple[str, list[Row]] = ("", [])
    best = -1
    for name in names:
        sheet = book.get_sheet_by_name(name)
        limits.check_shape(sheet.height, sheet.width)
        first = sheet.start[0] + 1 if sheet.start else 1
        rows = [(n, list(map(_text, row))) for n, row in enumerate(sheet.to_python(), first)]
        rank = min(3, sum(len(filled(cells)) > 1 for _, cells in rows[:100]))
        if any(finder.is_header(cells) for _, cells in rows[:100]):
            # A codebook names the columns too, but below a header of its own.
            if finder.is_header(finder.likeliest(rows).names):
                return name, rows
            rank = 4
        if rank > best:
            fallback, best = (name, rows), rank
    return fallback


def _text(cell: object) -> str:
    if isinstance(cell, float):
        # Fifteen digits, as a spreadsheet shows them: a formula's 59.99999999999999 is 60.
        return f"{cell:.0f}" if 1e15 <= abs(cell) < 2**53 else f"{cell:.15g}"
    return str(cell).upper() if isinstance(cell, bool) else str(cell)
