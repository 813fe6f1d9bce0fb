"""Finding the table in a grid of text: its title rows and its header."""

import re
from collections.abc import Callable, Sequence

from oddsratio.errors import InputError
from oddsratio.reading.formats.grid import (
    NUMERIC,
    Layout,
    Row,
    filled,
)

# Whether these cells name the columns that the caller is after.
HeaderTest = Callable[[Sequence[str]], bool]

_RULE = re.compile(r"[-=:+_| ]*---[-=:+_| ]*|=+")
_SEARCHED = 100


class Header:
    """Finds the header for a caller who may know some of its names."""

    def __init__(self, is_header: HeaderTest) -> None:
        self._is_header = is_header

    def is_header(self, cells: Sequence[str]) -> bool:
        return self._is_header(cells)

    def layout(self, rows: Sequence[Row]) -> Layout:
        return _find_layout(rows, self._is_header)

    def likeliest(self, rows: Sequence[Row]) -> Layout:
        return _find_layout(rows, lambda cells: False)


def _find_layout(rows: Sequence[Row], is_header: HeaderTest) -> Layout:
    rows = [row for row in rows if not all(_RULE.fullmatch(cell) for cell in filled(row[1]))]
    if not rows:
        raise InputError("The file is empty.", "file")
    grid = [cells for _, cells in rows[:_SEARCHED]]
    # The fullest, because a title such as "Outcome:, ill" can name a column too.
    named = [index for index, cells in enumerate(grid) if is_header(cells)]
    start = named[0] if named else None
    if start is not None and 2 * len(filled(grid[start])) <= max(len(filled(c)) for c in grid) + 1:
        start = max(named, key=lambda index: len(filled(grid[index])))
    if start is None:
        start = _first_table_row(grid)
        if _is_data(grid[start], grid[start + 1 :]):
            return Layout([""] * len(grid[start]), list(rows[start:]), start, has_header=False)
    return Layout(grid[start], list(rows[start + 1 :]), start, has_header=True)


def _first_table_row(grid: list[list[str]]) -> int:
    sizes = [len(filled(cells)) for cells in grid]
    usual = sorted(sizes)[len(sizes) * 3 // 4]
    for index, size in enumerate(sizes):
        if size < min(2, usual) or 2 * size < usual:
            continue
        remark = grid[index][0].startswith("# ")
        following = sizes[index + 1] if index + 2 < len(sizes) else 0
        if following + remark <= size or not _is_names(grid[index + 1], grid[index + 2 :]):
            return index
    return 0


def _is_names(cells: list[str], below: list[list[str]]) -> bool:
    """Names are not numbers, and do not come back further down their column."""
    return not any(
        NUMERIC.fullmatch(cell) or any(row[index : index + 1] == [cell] for row in below)
        for index, cell in enumerate(cells)
        if cell.strip()
    )


def _is_data(cells: list[str], below: list[list[str]]) -> bool:
    numbers = [cell.strip() for cell in cells if NUMERIC.fullmatch(cell)]
    if sorted(numbers) == ["0", "1"] and len(below) in (2, 3) and len(cells) > 2:
        return False  # The header of a cross-tabulation.
    following = below[0] if below else cells
    return len(numbers) >= max(2, sum(bool(NUMERIC.fullmatch(cell)) for cell in following))
