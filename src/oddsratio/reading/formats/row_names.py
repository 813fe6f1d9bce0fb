"""Rows with a cell more than their header, as where R writes each row's name first."""

import re
from collections import Counter
from dataclasses import replace

from oddsratio.core.messages import Note
from oddsratio.reading import words
from oddsratio.reading.formats.grid import NUMERIC, HeaderFinder, Layout, filled


def with_extra_cell(
    layout: Layout, separator: str, finder: HeaderFinder, start: bytes, notes: list[Note]
) -> Layout:
    """The layout with a column for that cell, where it is no mistake. `start` begins the file."""
    width, body = len(layout.names), [cells for _, cells in layout.body]
    if not body or Counter(map(len, body)).most_common(1)[0][0] != width + 1:
        return layout
    # People leave out a 2x2 table's corner.
    corner = len(body) <= 3 and all(
        not NUMERIC.fullmatch(cells[0]) and all(map(NUMERIC.fullmatch, cells[1:])) for cells in body
    )
    if (corner and width <= 3) or re.match(rb'"[^\n]*"\n"1"', start):
        return layout.after_row_names()
    quoted = bool(re.match(rb'"[^\n]*"\n"[^\n]*"[,;\t][^"]', start))
    if has_row_names(layout, separator, finder, quoted=quoted):
        said = "The header is one cell short, so the first column was read as R's row names."
        notes.append(Note("row-names", said))
        return layout.after_row_names()
    if sum(bool(filled(cells[width:])) for cells in body) * 2 < len(body):
        return replace(layout, names=[*layout.names, ""])
    return layout


def has_row_names(layout: Layout, separator: str, finder: HeaderFinder, *, quoted: bool) -> bool:
    """Whether rows are a cell too long for that reason, and not for a lost name or a stray comma.

    `quoted` is whether the first cells have quotation marks that the numbers after them lack.
    """
    body = [cells for _, cells in layout.body]
    if len(body) < 2 or any(len(cells) != len(layout.names) + 1 for cells in body):
        return False
    firsts, seconds = [cells[0] for cells in body], [cells[1] for cells in body]
    if len(set(firsts)) < len(body) or not filled([cells[-1] for cells in body]):
        return False
    are_numbered = all(map(str.isdecimal, firsts))
    # Where the first column is a wanted one, of figures, names cannot be meant for it.
    is_wanted = finder.is_header(layout.names) and not finder.is_header(layout.names[1:])
    are_figures = all(map(NUMERIC.fullmatch, seconds)) and not any(map(NUMERIC.fullmatch, firsts))
    are_names = quoted or (separator != "," and is_wanted and are_figures)
    if not are_names and (not are_numbered or (separator == "," and _may_be_split_numbers(body))):
        return False
    # The header's first name may be meant for those first cells.
    if words.has_word(layout.names[0], "identifier", "study", "year", "filler"):
        return firsts == seconds or not any(map(NUMERIC.fullmatch, seconds))
    numbers = [int(cell) for cell in firsts if cell.isdecimal() and len(cell) < 10]
    return are_names or (len(body) > 4 and bool(numbers) and max(numbers) <= 10 * len(body) + 100)


def _may_be_split_numbers(body: list[list[str]]) -> bool:
    """The first cells are out of order, as counts would be, or thousands have been cut off."""
    firsts = [(len(cells[0]), cells[0]) for cells in body]
    groups = (any(len(cell) == 3 and cell.isdecimal() for cell in cells[2:]) for cells in body)
    return firsts != sorted(firsts) or all(groups)
