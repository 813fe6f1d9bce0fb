"""A report as text for a terminal or a file."""

import textwrap
from collections.abc import Iterator

from rich.cells import cell_len

from oddsratio.output.document import (
    EMPHASISED,
    Block,
    Document,
    Forest,
    Steps,
    Text,
    TextTable,
    all_sections,
)
from oddsratio.output.safe_text import printable, printable_column

# A line and its Rich style.
StyledLine = tuple[str, str]

# More would only scroll out of reach. Files and pipes get every row.
_SCREEN_ROWS = 1000
_INDENT = "  "


def plain_text(report: Document) -> str:
    return "".join(f"{line}\n" for line, _ in lines(report, None))


def lines(report: Document, width: int | None) -> Iterator[StyledLine]:
    """With no `width`, each paragraph stays on one line, ready to paste."""
    for message in report.doubts:
        yield from _wrapped(f"Doubt: {message}", "bold yellow", width)
        yield "", ""
    yield printable(str(report.headline)), "bold"
    if report.headline.detail:
        yield from _wrapped(report.headline.detail, "", width)
    for section in all_sections(report):
        if section.title:
            yield "", ""
            yield printable(section.title), "bold cyan"
        for index, block in enumerate(section.blocks):
            shown = list(_block(block, width))
            if shown and (index or not section.title):
                yield "", ""
            yield from shown


def _wrapped(text: str, style: str, width: int | None) -> Iterator[StyledLine]:
    text = printable(text)
    for line in textwrap.wrap(text, width, break_on_hyphens=False) if width else [text]:
        yield line, style


def _block(block: Block, width: int | None) -> Iterator[StyledLine]:
    match block:
        case Text(text, "note"):
            yield from _wrapped(f"Note: {text}", "yellow", width)
        case Text(text, tone):
            yield from _wrapped(text, "", None if tone in ("quote", "code") else width)
        case Steps(steps):
            for number, (title, working) in enumerate(steps, 1):
                yield printable(f"{number}. {title}"), ""
                yield printable(f"   {working!s}"), ""
        case TextTable():
            yield from _grid(block, width)
        case Forest():
            shown = block.abridged(_SCREEN_ROWS) if width else block
            grid, footnotes = shown.tabulate()
            yield from _grid(grid, width)
            if len(shown.rows) < len(block.rows):
                more = f"{len(shown.rows):,} of {len(block.rows):,} rows. Save them all with -o."
                yield from _block(Text(f"Showing {more}", "note"), width)
            for footnote in footnotes:
                yield from _wrapped(footnote, "", width)


def _grid(grid: TextTable, width: int | None) -> Iterator[StyledLine]:
    # Not Rich's table, which cuts numbers short in a narrow window and is slow on long files.
    labels, *columns = map(printable_column, zip(grid.header, *grid.rows, strict=True))
    for index in grid.indented:
        labels[index + 1] = _INDENT + labels[index + 1]
    kinds = {index + 1: kind for index, kind in grid.kinds.items()} | {0: "heading"}
    columns = [_right_aligned(column) for column in columns]
    widths = [cell_len(column[0]) for column in columns]
    figures = sum(widths) + 2 * len(widths)
    lengths = _lengths(labels)
    longest = max(length for at, length in enumerate(lengths) if kinds.get(at) != "remark")
    room = min(longest, max(20, (width or figures + 60) - figures))
    rows = map("  ".join, zip(*columns, strict=True))
    for index, (label, length, cells) in enumerate(zip(labels, lengths, rows, strict=True)):
        kind = kinds.get(index)
        if kind == "remark":
            yield from _wrapped(label, "", width)
            continue
        # Only labels give way: a long one continues on the lines above its figures.
        if length > room:
            *above, label = textwrap.wrap(label, room) or [""]
            yield from ((line, "") for line in above)
            length = cell_len(label)
        line = label + " " * (room - length + 2) + cells
        yield line.rstrip(), "bold" if kind in EMPHASISED else ""
        if not index:
            yield "  ".join("-" * size for size in (room, *widths)), "dim"


def _lengths(cells: list[str]) -> list[int]:
    return list(map(len if "".join(cells).isascii() else cell_len, cells))


def _right_aligned(cells: list[str]) -> list[str]:
    lengths = _lengths(cells)
    widest = max(lengths)
    return [" " * (widest - length) + cell for cell, length in zip(cells, lengths, strict=True)]
