"""A report as Markdown."""

import re
from collections.abc import Iterator

from oddsratio.document import (
    Block,
    Document,
    Forest,
    Grid,
    Steps,
    Text,
    all_sections,
)
from oddsratio.output.terminal import printable

_MARKUP = re.compile(r"[\\`*_\[\]|~$#]|^[-+]|(?<=\d)[.)](?= )(?<=^\d.)|(?<=www)\.|:(?=//)")
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}


def escaped(text: str) -> str:
    """Text that no Markdown renderer reads as markup, mathematics, a link or HTML."""
    text = _MARKUP.sub(r"\\\g<0>", printable(text))
    # "p < 0.001" is safe as it stands, and reads better in the source.
    return re.sub(r"&(?! )|<(?! )|(?<! )>", lambda match: _ENTITIES[match[0]], text)


def markdown(report: Document) -> str:
    headline = report.headline
    parts = [f"**Doubt:** {escaped(message)}" for message in report.doubts]
    parts += [f"## {escaped(str(headline))}", escaped(headline.detail)]
    for section in all_sections(report):
        parts.append(f"### {escaped(section.title)}" if section.title else "")
        parts.extend(part for block in section.blocks for part in _block(block))
    return "\n\n".join(filter(None, parts)) + "\n"


def _block(block: Block) -> Iterator[str]:
    match block:
        case Text(text, tone):
            yield {"note": "**Note:** ", "quote": "> "}.get(tone, "") + escaped(text)
        case Steps(steps):
            yield "\n".join(
                f"{number}. {escaped(title)}: {escaped(working)}"
                for number, (title, working) in enumerate(steps, 1)
            )
        case Grid(header, rows):
            rule = [":--", *["--:"] * (len(header) - 1)]
            cells = [map(escaped, header), rule, *(map(escaped, row) for row in rows)]
            yield "\n".join(f"| {' | '.join(row)} |" for row in cells)
        case Forest():
            grid, footnotes = block.tabulate()
            yield from _block(grid)
            yield from map(escaped, footnotes)
