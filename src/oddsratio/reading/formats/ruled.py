"""Tables as Stata prints them: bars between groups of columns, and spaces within a group."""

import re

from oddsratio.reading.formats.grid import Row, padded

_DRAWN = str.maketrans("│─┼", "|-+")
_RULE = re.compile(r"(?m)^ *-+\+-+(\+-+)? *$")
_NUMBER = re.compile(r"[-+]?\d[\d.,]*%?")


def ruled_rows(text: str) -> list[Row] | None:
    """None for other text, such as a database's, which has a bar between all its columns."""
    text = text.translate(_DRAWN)
    if not _RULE.search(text):
        return None
    lines = [(number, line.split("|")) for number, line in enumerate(text.split("\n"), 1)]
    widths: dict[int, int] = {}
    for _, groups in lines:
        for place, group in enumerate(groups[1:], 1):
            if (cells := group.split()) and all(map(_NUMBER.fullmatch, cells)):
                widths[place] = max(widths.get(place, 1), len(cells))
    if max(widths.values(), default=1) == 1:
        return None
    return [(number, _cells(groups, widths)) for number, groups in lines]


def _cells(groups: list[str], widths: dict[int, int]) -> list[str]:
    cells = [groups[0].strip()]
    for place, group in enumerate(groups[1:], 1):
        width, words = widths.get(place, 1), group.split()
        parts = re.split(r"\s{2,}", group.strip())
        # A paste may have lost its doubled spaces. A name over the group has none in its row.
        if len(parts) < len(words) == width and (cells[0] or _NUMBER.fullmatch(words[0])):
            parts = words
        cells += padded(parts, width) if len(parts) <= width else padded([group.strip()], width)
    return cells
