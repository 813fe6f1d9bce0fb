"""Text whose columns are set apart by spaces."""

import re
from collections.abc import Iterator
from dataclasses import replace

from oddsratio.core.messages import Note
from oddsratio.reading.formats.grid import NUMERIC, Grid, HeaderFinder, Layout, frame_of, grid_of
from oddsratio.reading.formats.row_names import has_row_names
from oddsratio.reading.formats.source import OBJECT_BYTES, Limits

# As R's read.table takes them: in either mark, with one inside doubled or after a backslash.
_QUOTED = r"""(?:"(?:[^"]|"")*"|"(?:[^"\\]|\\.)*"|'[^']*')(?![^ \t])"""
# A cell ends at any space, or only at two or more; a quoted one at its closing mark.
_WORD = re.compile(rf"{_QUOTED}|[^ \t]+")
_PHRASE = re.compile(rf"{_QUOTED}|[^ \t]+(?: [^ \t]+)*")
# R prints the types of a tibble's columns under their names.
_TIBBLE_TYPES = re.compile(r"(?m)^( +<(chr|fct|ord|lgl|int|dbl|date|dttm)>)+ *$")


def read_aligned(
    blocks: Iterator[bytes], finder: HeaderFinder, limits: Limits, notes: list[Note]
) -> Grid:
    text = _TIBBLE_TYPES.sub("", _whole_text(blocks, limits), count=1)
    lines = dict(enumerate(text.split("\n"), 1))
    phrases, words = (_split(lines, cell, finder) for cell in (_PHRASE, _WORD))
    limits.check_columns(len(words.names))
    readings = [words, phrases]
    # A header with single spaces is one phrase, and passes for a title above a row of data.
    has_counts = any(map(NUMERIC.fullmatch, phrases.names))
    lost_header = phrases.titles > words.titles and (has_counts or bool(re.search(_QUOTED, text)))
    if not (lost_header or _misfits(phrases) or finder.is_header(words.names)):
        readings = [phrases, words] if len(phrases.names) > 2 else readings
    readings += filter(None, (_by_position(lines, layout) for layout in (phrases, words)))
    useful = [layout for layout in readings if len(layout.names) > 1] or readings
    layout = min(
        useful, key=lambda layout: (not finder.is_header(layout.names), len(_misfits(layout)))
    )
    width = len(layout.names)
    limits.check_unpacked(OBJECT_BYTES * width * len(layout.body))
    problems = {
        number: f"It has {size} cells where the header has {width}. With spaces between columns, "
        "put names in quotation marks and write NA for a blank."
        for number, size in _misfits(layout).items()
    }
    # Cut at the wide gaps alone, a pasted table keeps its names of several words.
    layout = replace(layout, top=phrases.top)
    return grid_of(layout, frame_of(layout.body, width, problems), iter(()), notes)


def _whole_text(blocks: Iterator[bytes], limits: Limits) -> str:
    """All the text, within limits that allow for a copy of its words for each way to cut it."""
    parts, size = [], 0
    for block in blocks:
        parts.append(block)
        if limits.unpacked_bytes is not None:
            size += len(block) + OBJECT_BYTES * (len(block.split()) + 5 * block.count(b"\n"))
            limits.check_unpacked(size, so_far=True)
    return b"".join(parts).decode()


def _unquoted(cell: str) -> str:
    is_quoted = len(cell) > 1 and cell[0] == cell[-1] and cell[0] in "\"'"
    return cell[1:-1].replace('""', '"').replace('\\"', '"') if is_quoted else cell


def _split(lines: dict[int, str], cell: re.Pattern[str], finder: HeaderFinder) -> Layout:
    rows = [(number, list(map(_unquoted, cell.findall(line)))) for number, line in lines.items()]
    layout = finder.layout(rows)
    first = layout.body[0][0] if layout.body else 1
    header = next((lines[n] for n in range(first - 1, 0, -1) if lines[n].strip()), "")
    # Row names have no header: R indents the header past them, or quotes and numbers them.
    indent = len(header) - len(header.lstrip())
    nameless = lines[first].startswith('"1" ') or bool(lines[first][:indent].strip())
    if nameless and all(len(cells) == len(layout.names) + 1 for _, cells in layout.body):
        return layout.after_row_names()
    quoted = header.startswith('"') and lines[first].startswith('"')
    if has_row_names(layout, " ", finder, quoted=quoted):
        return layout.after_row_names()
    return layout


def _misfits(layout: Layout) -> dict[int, int]:
    return {n: len(cells) for n, cells in layout.body if len(cells) != len(layout.names)}


def _by_position(lines: dict[int, str], layout: Layout) -> Layout | None:
    """Cells cut at the gaps that run through every line, which finds blank cells too."""
    if not _misfits(layout) or not layout.has_header:
        return None
    above = (lines[n] for n in range(layout.body[0][0] - 1, 0, -1))
    header = next((line for line in above if re.search(r"\w", line)), "")
    inked = set[int]()
    for line in (header, *(lines[number] for number, _ in layout.body)):
        inked.update(index for index, character in enumerate(line) if character != " ")
    mask = "".join(" x"[index in inked] for index in range(max(inked) + 1))
    spans = [match.span() for match in re.finditer("x+", mask)]

    def cut(line: str) -> list[str]:
        return [_unquoted(line[start:stop].strip()) for start, stop in spans]

    if cut(header) != layout.names:
        return None
    return replace(layout, body=[(number, cut(lines[number])) for number, _ in layout.body])
