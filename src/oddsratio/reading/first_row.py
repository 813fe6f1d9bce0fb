"""Whether a table's first row is its header, by how like each cell is to the rest of its column."""

import re
from collections import Counter
from enum import Enum, auto

from oddsratio.reading import words
from oddsratio.reading.formats.grid import NUMERIC, filled, padded
from oddsratio.reading.grouped_header import are_mostly_numbers
from oddsratio.reading.tables import names

_DIGIT, _NUMBER = re.compile(r"\d"), re.compile(r"-?\d[\d.,]*")
# A measurement that is too small or too large to be made.
_BOUND = re.compile(r"[<>≤≥]=? ?[\d.,]+")
_MOST_COLUMNS = 100


class FirstRow(Enum):
    NAMES = auto()
    NUMBERS = auto()
    DATA = auto()
    EITHER = auto()


class _Cell(Enum):
    NAME = auto()  # "age", over numbers
    NEW = auto()  # "site", over a few values that recur; but so is a rare value
    UNCLEAR = auto()  # "name", over names
    OWN_NAME = auto()  # "ill", over ill and well
    RECURRING = auto()  # "north", over north and south
    VALUE = auto()  # "yes" or "P001", over their like


def judge_first_row(cells: list[str], below: list[list[str]]) -> FirstRow:
    numbers = [cell.strip() for cell in cells if NUMERIC.fullmatch(cell)]
    if sorted(numbers) == ["0", "1"] and len(below) in (2, 3) and len(cells) > 2:
        return FirstRow.NAMES  # Those of a cross-tabulation.
    following = below[0] if below else cells
    if len(numbers) >= max(2, sum(bool(NUMERIC.fullmatch(cell)) for cell in following)):
        return FirstRow.NUMBERS
    # Files that were joined have their header again, in every column.
    width = min(len(cells), _MOST_COLUMNS)
    own = sorted(map(str.lower, cells))
    others = (padded(row, width) for row in below if sorted(map(str.lower, row)) != own)
    columns = (map(str.strip, column) for column in zip(cells[:width], *others, strict=True))
    found = Counter(_sign(cell, filled(column)) for cell, *column in columns)
    like = found[_Cell.VALUE] + found[_Cell.RECURRING]
    is_new = like < found[_Cell.NEW] and not found[_Cell.VALUE]
    if found[_Cell.NAME] or is_new or not (like or found[_Cell.OWN_NAME]):
        return FirstRow.NAMES
    is_plain = found[_Cell.VALUE] or like > found[_Cell.UNCLEAR]
    return FirstRow.DATA if is_plain and not found[_Cell.NEW] else FirstRow.EITHER


def _sign(cell: str, column: list[str]) -> _Cell | None:
    if not cell or not column or names.is_unknown(cell):
        return None
    values, are_numbers = set(column), are_mostly_numbers(column)
    # A yes is like a column of nothing but no; but "y" over zeros is a name.
    yes = None if are_numbers else names.yes_at([cell, *values - {cell}])
    if yes is not None or _DIGIT.sub("0", cell) in {_DIGIT.sub("0", text) for text in values}:
        if _DIGIT.search(cell) or words.is_word(cell, "yes", "no"):
            return _Cell.VALUE
        return _Cell.OWN_NAME if yes == 0 or values == {cell} else _Cell.RECURRING
    if _NUMBER.sub("0", cell) in {_NUMBER.sub("0", text) for text in values}:
        return _Cell.UNCLEAR  # It has more digits or fewer, as a year does over ages.
    if are_numbers:
        return _Cell.UNCLEAR if _BOUND.fullmatch(cell) else _Cell.NAME
    are_numbered = all(map(_DIGIT.search, values)) and not _DIGIT.search(cell)
    return _Cell.NEW if are_numbered or 2 * len(values) <= len(column) else _Cell.UNCLEAR
