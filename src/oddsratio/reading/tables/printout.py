"""A crosstab as R or pandas prints it, where one space may part two cells or two words."""

import itertools
import re
from collections.abc import Sequence

from oddsratio.reading.formats.grid import Row, filled
from oddsratio.reading.tables.blocks import is_figure

# A count and the percentage beside it are one cell.
_PIECE = re.compile(r"[\d.,]+%? \(\s*[\d.,]+%?\)|\S+")


def by_words(rows: Sequence[Row]) -> list[Row]:
    """The rows cut at every space, and set against the right edge."""
    pieces = [(number, _PIECE.findall(" ".join(filled(cells)))) for number, cells in rows]
    figures = [sum(map(is_figure, parts[1:])) for _, parts in pieces]
    width = max(figures, key=lambda count: (count > 1, figures.count(count), count))
    cut = []
    for number, parts in pieces:
        if len(parts) < width or width < 2:
            cut.append((number, [" ".join(parts)] + [""] * width))
        else:
            cut.append((number, [" ".join(parts[:-width]), *parts[-width:]]))
    return cut


def with_variable_over_columns(rows: Sequence[Row]) -> list[Row]:
    """R prints the columns' variable alone above the header, and pandas in the header's corner."""
    moved = [(number, list(cells)) for number, cells in rows]
    for (_, upper), (_, lower) in itertools.pairwise(moved[:-2]):
        if _is_lone_word(upper) and len(filled(lower)) == len(lower) > 2:
            upper[:2] = ["", upper[0]]
            break
        if _is_lone_word(lower) and len(filled(upper)) == len(upper) > 2:
            upper[:], lower[:] = ["", upper[0], *[""] * (len(upper) - 2)], [lower[0], *upper[1:]]
            break
    return moved


def _is_lone_word(cells: list[str]) -> bool:
    return filled(cells) == cells[:1] and len(cells[0].split()) == 1
