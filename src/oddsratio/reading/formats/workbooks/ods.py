"""OpenDocument spreadsheets.

The format can repeat a cell a billion times in one line, so repeats stay as they are until their
size has been judged. Calamine would expand them on opening, and gives no errors or merged cells.
"""

import re
import zipfile
from typing import NamedTuple
from xml.etree.ElementTree import Element, iterparse

from oddsratio.core.errors import InputError
from oddsratio.reading.formats.faults import as_error
from oddsratio.reading.formats.source import OBJECT_BYTES, Limits
from oddsratio.reading.formats.workbooks.worksheet import PASSWORD, Merge, Worksheet, cell_text

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style")
)
_SHEET, _ROW, _CELL = (f"{_TABLE}table{part}" for part in ("", "-row", "-cell"))
# What a row can stand in. A table in another, or in a link to another program, is no sheet.
_HOLDERS = {_SHEET, f"{_TABLE}dde-link", f"{_TABLE}table-row-group"}
_SPACES = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
_MOST_SPACES = 1000
# Comments, drawings, footnotes and phonetic guides are no part of a cell's text.
_ASIDE = re.compile(r":(office|drawing):1.0}|}(note|ruby-text)$")
_ERROR = re.compile(r"#[¡¿]?[^\W\d]|Err:")
_DURATION = re.compile(r"PT(\d+)H(\d+)M(\d+)[.\d]*S")
_OWN_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


class _Line(NamedTuple):
    """A row and its repeats."""

    times: int
    hidden: bool
    # Each run of equal cells: its columns, its text, and the height and width that it spans.
    runs: list[tuple[range, str | None, int, int]]


class OdsBook:
    def __init__(self, archive: zipfile.ZipFile, limits: Limits) -> None:
        manifest = "META-INF/manifest.xml"
        if manifest in archive.namelist() and b"encryption-data" in archive.read(manifest):
            raise InputError(PASSWORD, "file")
        self._limits = limits
        self._lines: dict[str, list[_Line]] = {}
        self.sheets: dict[str, bool] = {}
        self._hiding_styles: set[str | None] = set()
        holders, lines, runs = list[Element](), list[_Line](), 0
        with archive.open("content.xml") as part:
            for event, element in iterparse(part, ("start", "end")):
                if event == "start":
                    if element.tag in _HOLDERS:
                        holders.append(element)
                elif element.tag == _ROW and all(h.tag.endswith("group") for h in holders[1:]):
                    hidden = any(map(self._is_hidden, (element, *holders[1:])))
                    lines.append(_Line(_count(element, "rows-repeated"), hidden, _runs(element)))
                    runs += 1 + len(lines[-1].runs)
                    limits.check_unpacked(4 * OBJECT_BYTES * runs, so_far=True)
                    element.clear()
                elif element.tag in _HOLDERS and holders.pop().tag == _SHEET and not holders:
                    name = element.get(f"{_TABLE}name", "")
                    self.sheets[name] = not self._is_hidden(element)
                    self._lines[name], lines = lines, []
                elif element.tag == f"{_STYLE}style" and any(map(self._is_hidden, element)):
                    self._hiding_styles.add(element.get(f"{_STYLE}name"))

    def _is_hidden(self, element: Element) -> bool:
        """For a sheet, a row, a group of rows, or the properties in the style of one."""
        return (
            element.get(f"{_TABLE}visibility", "visible") != "visible"
            or element.get(f"{_TABLE}display") == "false"
            or element.get(f"{_TABLE}style-name", "") in self._hiding_styles
            or bool(re.fullmatch(r"[0.]+[a-z]+", element.get(f"{_STYLE}row-height", "")))
        )

    def load(self, sheet: Worksheet) -> Worksheet:
        row = 1
        for times, hidden, runs in self._lines[sheet.name]:
            self._limits.check_columns(sum(len(places) for places, *_ in runs))
            cells = {column: text for places, text, _, _ in runs for column in places}
            sheet.add(row, cells, times=times, hidden=hidden)
            for places, _, height, width in runs:
                if height * width > 1:
                    bottom, right = row + times + height - 2, places[0] + width - 1
                    sheet.merges.append(Merge(row, places[0], bottom, right))
            row += times
        return sheet


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _runs(row: Element) -> list[tuple[range, str | None, int, int]]:
    runs, places = [], range(0)
    for cell in row:
        if cell.tag in (_CELL, f"{_TABLE}covered-table-cell"):
            places = range(places.stop, places.stop + _count(cell, "columns-repeated"))
        if cell.tag == _CELL and (text := _text(cell)) != "":
            height, width = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            runs.append((places, text, height, width))
    return runs


def _text(cell: Element) -> str | None:
    kind = cell.get(f"{_OFFICE}value-type")
    paragraphs = [child for child in cell if child.tag.startswith(_TEXT)]
    shown = "\n".join(map(_paragraph, paragraphs))
    # Excel saves an error as the number 0, and only what is shown tells them apart.
    is_shown_so = kind not in ("string", None) and _ERROR.match(shown)
    if is_shown_so or cell.get(_OWN_TYPE) == "error":
        return as_error(shown)
    # A clock's format shows 26 hours as 02:00.
    duration = _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", ""))
    if duration and int(duration[1]) >= 24:
        return "{}:{:02}:{:02}".format(*map(int, duration.groups()))
    if kind in ("float", "percentage", "currency") and (value := cell.get(f"{_OFFICE}value")):
        return cell_text(float(value))
    if kind == "boolean" and (value := cell.get(f"{_OFFICE}boolean-value")):
        return value.upper()
    if kind == "date" and (value := cell.get(f"{_OFFICE}date-value")):
        return value.removesuffix("T00:00:00").replace("T", " ")
    text = cell.get(f"{_OFFICE}string-value") or shown or cell.get(f"{_OFFICE}time-value", "")
    has_result = text or paragraphs or kind == "string"
    return None if cell.get(f"{_TABLE}formula") and not has_result else text


def _paragraph(element: Element) -> str:
    if space := _SPACES.get(element.tag):
        return space * min(int(element.get(f"{_TEXT}c", 1)), _MOST_SPACES)
    text = element.text or ""
    for child in element:
        text += ("" if _ASIDE.search(child.tag) else _paragraph(child)) + (child.tail or "")
    return text
