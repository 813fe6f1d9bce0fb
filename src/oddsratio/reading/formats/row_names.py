"""R writes each row's name first, with no header over it."""

from oddsratio.reading import words
from oddsratio.reading.formats.grid import NUMERIC, Layout

NOTE = "The header is one cell short, so the first column was read as R's row names."


def has_row_names(layout: Layout, separator: str, quoted: bool) -> bool:
    """Rows may also be a cell too long because the last name is missing, or a mark unquoted.

    `quoted` is whether the first cells have quotation marks that the numbers after them lack.
    """
    body = [cells for _, cells in layout.body]
    if len(body) < 2 or any(len(cells) != len(layout.names) + 1 for cells in body):
        return False
    firsts, seconds = [cells[0] for cells in body], [cells[1] for cells in body]
    if len(set(firsts)) < len(firsts) or not any(cells[-1].strip() for cells in body):
        return False
    if not quoted and not all(map(str.isdecimal, firsts)):
        return False
    if separator == "," and not quoted and _may_be_split_numbers(body):
        return False
    # The header's first name may be meant for those first cells.
    if words.has_word(layout.names[0], "identifier", "study", "year", "filler"):
        return firsts == seconds or not any(map(NUMERIC.fullmatch, seconds))
    numbers = [int(cell) for cell in firsts if cell.isdecimal() and len(cell) < 10]
    return quoted or (len(body) > 4 and bool(numbers) and max(numbers) <= 10 * len(body) + 100)


def _may_be_split_numbers(body: list[list[str]]) -> bool:
    """The first cells are out of order, as counts would be, or thousands have been cut off."""
    firsts = [(len(cells[0]), cells[0]) for cells in body]
    groups = (any(len(cell) == 3 and cell.isdecimal() for cell in cells[2:]) for cells in body)
    return firsts != sorted(firsts) or all(groups)
