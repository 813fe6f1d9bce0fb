"""What sets the cells of a text apart."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from oddsratio.reading.formats.grid import filled

_SEPARATORS, _SPACE = "\t;|,", " "
_HEADER_LINES = 5
# Unlike those in 10,845 and 1,5. No number starts as "2001,12,40" does.
_COMMA_OUTSIDE_NUMBER = re.compile(r"(?<!\d),|,(?!\d)|\d{4},\d+[.,]\d")


def naming_separators(text: str, is_header: Callable[[Sequence[str]], bool]) -> set[str]:
    """Those that make the wanted header of one of the first lines."""
    return {
        mark
        for line in text.split("\n", _HEADER_LINES)[:_HEADER_LINES]
        for mark in _SEPARATORS + _SPACE
        if mark in line
        and is_header([cell.strip('" ') for cell in re.findall(rf'"[^"]*"|[^{mark}]+', line)])
    }


def find_separator(head: list[bytes], is_header: Callable[[Sequence[str]], bool]) -> str | None:
    """The separator that gives most lines the same number of cells; None for white space."""
    sample = b"\n".join(head[:200]).decode()[:1_000_000]
    text = re.sub(r'"(?:[^"]|"")*"(?=[\t;|, \n]|$)', "x", sample)
    lines = [line for line in text.split("\n") if line.strip()]

    def agreement(separator: str) -> int:
        counts = Counter(line.count(separator) for line in lines)
        return max((times for count, times in counts.items() if count), default=0)

    best = max(_SEPARATORS, key=agreement)
    # Where several would do, the names that were asked for decide.
    rivals = [mark for mark in _SEPARATORS + _SPACE if 2 * agreement(mark) > agreement(best)]
    # Aligned text has no steady number of spaces, and some of its cells may have a comma.
    if lines and best not in lines[0] and 5 * agreement(best) < 4 * len(lines):
        rivals.append(_SPACE)
    if len(rivals) > 1 and best not in (named := naming_separators(sample, is_header)):
        best = next((mark for mark in rivals if mark in named), best)
    if best == _SPACE or (best == "\t" and _tabs_only_align(lines)):
        return None
    spaced = any(len(line.split()) > 1 for line in lines[-3:])
    if best == "," and spaced and not _COMMA_OUTSIDE_NUMBER.search(text):
        return None
    # Titles may have commas above a table that has none; a footnote may lack them below one.
    is_rare = 2 * sum(best in line for line in lines[len(lines) // 2 :]) <= len(lines) // 2
    return None if spaced and is_rare and 3 * agreement(best) < 2 * len(lines) else best


def _tabs_only_align(lines: list[str]) -> bool:
    """Whether every row has as many cells as the rest, but after other numbers of tabs."""
    rows = [cells for line in lines if len(filled(cells := line.rstrip().split("\t"))) > 1]
    return len({len(filled(cells)) for cells in rows}) == 1 and len(set(map(len, rows))) > 1
