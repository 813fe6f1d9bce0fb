"""Headers of several rows, in which a name stands over a group of columns."""

import re
from collections import Counter
from collections.abc import Sequence

from oddsratio.reading import words
from oddsratio.reading.formats.grid import NUMERIC, Row, filled, folded, padded
from oddsratio.reading.formats.row_numbers import RowNumbers

_MOST_ROWS = 3
_UNIT = re.compile(r"\((?![nN%]\))[^()]*\)|(Open-Ended )?Response")
_CODES = (["0", "1"], ["1", "0"], ["1", "2"], ["2", "1"])


def header_span(top: Sequence[Row], start: int, kept: RowNumbers) -> range:
    """The header's rows among the top rows, given one of them."""
    if start == 0 and len(set(filled(top[0][1]))) == len(top[0][1]):
        return range(1)
    width = max(len(cells) for _, cells in top[start : start + _MOST_ROWS])
    grid = [[cell.strip() for cell in padded(cells, width)] for _, cells in top]
    first, last = start, start
    while last - first + 1 < _MOST_ROWS and last + 2 < len(top) and top[last + 1][0] not in kept:
        # Rows of data that are longer than the header have row names, or a cell too many.
        upper = grid[last][: len(top[last][1])]
        if not _continues(upper, grid[last + 1], grid[last + 2 :]):
            break
        last += 1
    while last - first + 1 < _MOST_ROWS and first and top[first - 1][0] == top[first][0] - 1:
        lower = _spread(grid[first], grid[first + 1]) if first < last else grid[first]
        if not _stands_over(grid[first - 1], lower, grid[last:]):
            break
        first -= 1
    return range(first, last + 1)


def _grouped(upper: list[str], lower: list[str]) -> list[int]:
    """The columns that share an upper name: it is written over each, or over the first alone."""
    groups: list[list[int]] = []
    for index, name in enumerate(upper):
        follows = bool(groups) and groups[-1][-1] == index - 1
        if follows and lower[index] and name in ("", upper[groups[-1][0]]):
            groups[-1].append(index)
        elif name and lower[index] and name != lower[index]:
            groups.append([index])
    return [index for group in groups if len(group) > 1 for index in group]


def _continues(upper: list[str], lower: list[str], below: list[list[str]]) -> bool:
    """Whether the row under a header names the columns of its groups."""
    if not (grouped := _grouped(upper, lower)):
        return False
    upper = padded(upper, len(lower))
    others = [index for index in range(len(lower)) if index not in grouped and lower[index]]
    for index in others:
        is_answer = upper[index] and words.is_word(lower[index], "yes", "no")
        if is_answer or not _is_name(lower[index], _column(below, index)):
            return False
    # A name that is merged down through both rows shows that both are the header.
    if any(upper[index] == lower[index] for index in others):
        return True
    names, columns = [lower[at] for at in grouped], [_column(below, at) for at in grouped]
    # A survey's boxes are blank or hold their own name, in a row with no respondent's number.
    is_nameless = bool(upper[0]) and not lower[0] and all(cells[0] for cells in below)
    if is_nameless and all(set(_column(below, at)) <= {lower[at]} for at in grouped):
        return len(set(names)) == len(names)
    return _are_names(names, columns, may_be_numbered=not others)


def _are_names(names: list[str], columns: list[list[str]], *, may_be_numbered: bool) -> bool:
    if names in _CODES or (may_be_numbered and names == [str(n + 1) for n in range(len(names))]):
        # Numbers for names, if what stands below them is no such code.
        return any(cell not in names for cells in columns for cell in cells)
    # A first row of free text is new to its columns too, so some column must be regular.
    return all(map(_is_name, names, columns)) and any(map(_is_regular, columns))


def _column(rows: list[list[str]], index: int) -> list[str]:
    return [cells[index] for cells in rows if cells[index]]


def _is_name(cell: str, below: list[str]) -> bool:
    if NUMERIC.fullmatch(cell) or words.is_missing(cell):
        return False
    if cell[0].isdigit() and are_mostly_numbers(below):
        return any(map(str.isalpha, cell)) and not any(map(str.isalpha, "".join(below)))
    # A header may be printed again further down, but not as often as a value occurs.
    return cell not in below or below.count(cell) * 10 < len(below)


def are_mostly_numbers(cells: list[str]) -> bool:
    return 2 * sum(cell[0].isdigit() for cell in cells) > len(cells)


def _is_regular(cells: list[str]) -> bool:
    """Whether a column is mostly numbers, or a few values that recur."""
    return are_mostly_numbers(cells) or 0 < 2 * len(set(cells)) <= len(cells)


def _stands_over(upper: list[str], lower: list[str], table: list[list[str]]) -> bool:
    """Whether the row above a header names groups of its columns, and is no title."""
    texts = filled(upper)
    if any(text.endswith(":") or text.startswith("#") for text in texts):
        return False
    if not (grouped := _grouped(upper, lower)):
        return False
    if any(NUMERIC.fullmatch(text) for text in texts) and len(set(table[0])) == len(table[0]):
        return False
    # A title starts at the table's left edge; a group has the rows' names to its left.
    left = next(index for index, cells in enumerate(zip(upper, *table, strict=True)) if any(cells))
    return grouped[0] > left or len({upper[index] for index in grouped} - {""}) > 1


def joined_names(rows: list[list[str]]) -> tuple[list[str], dict[int, tuple[str, ...]]]:
    """A name for each column, and the parts of those that have several."""
    if len(rows) == 1:
        return rows[0], {}
    width = max(map(len, rows))
    levels = [[cell.strip() for cell in padded(cells, width)] for cells in rows]
    for depth in reversed(range(len(levels) - 1)):
        levels[depth] = _spread(levels[depth], levels[depth + 1])
    parts = list(map(_parts, zip(*levels, strict=True)))
    times = Counter(folded(each[-1]) for each in parts if each)
    # Where one name of a group needs the group's, its neighbours get it too.
    unclear = {each[:-1] for each in parts if each and times[folded(each[-1])] > 1}
    names = [" ".join(each if each[:-1] in unclear else each[-1:]) for each in parts]
    return names, {index: each for index, each in enumerate(parts) if len(each) > 1}


def _parts(cells: Sequence[str]) -> tuple[str, ...]:
    """A column's names from the top down, less a unit, which says nothing of what it is."""
    parts = tuple(dict.fromkeys(filled(cells)))
    return parts[:-1] if len(parts) > 1 and _UNIT.fullmatch(parts[-1]) else parts


def _spread(upper: list[str], lower: list[str]) -> list[str]:
    """A group's name over each of its columns, where the file has it over the first alone."""
    grouped = _grouped(upper, lower)
    # Merged cells have said how far each name reaches.
    if all(upper[index] for index in grouped[:2]):
        return upper
    spread = list(upper)
    for index in grouped:
        is_margin = words.is_word(lower[index], "total") and lower.count(lower[index]) == 1
        if not upper[index] and not (is_margin and index - 2 in grouped):
            spread[index] = spread[index - 1]
    return spread
