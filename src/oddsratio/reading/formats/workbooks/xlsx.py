"""Excel's workbooks since 2007, in the transitional and the strict form of ECMA-376.

Calamine would lay out every cell up to a stray one, and gives no errors, formulas or hidden rows.
"""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from datetime import timedelta
from functools import cache, lru_cache
from urllib.parse import unquote
from xml.etree.ElementTree import Element, fromstring, iterparse

from oddsratio.reading.formats.faults import as_error
from oddsratio.reading.formats.source import OBJECT_BYTES, Limits
from oddsratio.reading.formats.workbooks.worksheet import (
    Merge,
    RowCells,
    Worksheet,
    cell_text,
    date_text,
)

_TRUE = ("1", "true")
_ADDRESS = re.compile(r"([A-Za-z]+)\$?(\d+)")
_ESCAPES = re.compile(r"(?:_x[0-9A-Fa-f]{4}_)+")
_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
# The built-in formats of dates and times: Western, East Asian and Thai.
_DATE_FORMATS = {*range(14, 23), *range(45, 48), *range(27, 37), *range(50, 59), *range(71, 82)}
# In a format: literal text, colours and conditions, all but the first section, and other codes.
_NOT_TIME = re.compile(r'(?i)"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|;.*|[^dmyhs[]')


class XlsxBook:
    def __init__(self, archive: zipfile.ZipFile, limits: Limits) -> None:
        self._archive = archive
        # Programs differ in the letter case and slashes of these names.
        self._members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        path = dict(self._links("").values()).get("officeDocument", "xl/workbook.xml")
        workbook, links = self._xml(path), self._links(path)
        # Drawings and extensions have rows and texts too, in other namespaces.
        self._own = own = workbook.tag.removesuffix("workbook")
        self.sheets: dict[str, bool] = {}
        self._paths: dict[str, str] = {}
        for sheet in workbook.iterfind(f"{own}sheets/{own}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
            kind, target = links.get(link, ("", ""))
            if kind == "worksheet":
                name = _unescaped(sheet.attrib["name"])
                self.sheets[name] = sheet.get("state", "visible") == "visible"
                self._paths[name] = target
        settings = {key: value for each in workbook for key, value in each.items()}
        self._from_1904 = settings.get("date1904") in _TRUE
        self._awaits_calculation = settings.get("fullCalcOnLoad") in _TRUE
        parts = {"styles": "xl/styles.xml", "sharedStrings": "xl/sharedstrings.xml"}
        parts.update(links.values())
        self._time_codes = _time_codes(self._xml(parts["styles"]), own)
        # Most cells repeat another, and then share its text.
        self._text = lru_cache(1 << 16)(self._value_text)
        self._shared: list[str] = []
        for item in self._elements(parts["sharedStrings"], "si"):
            self._shared.append(self._string(item))
            limits.check_unpacked(OBJECT_BYTES * len(self._shared), so_far=True)

    def _xml(self, path: str) -> Element:
        member = self._members.get(path)
        return fromstring(self._archive.read(member)) if member else Element("absent")

    def _links(self, path: str) -> dict[str, tuple[str, str]]:
        """By id, the kind and the path of each part that this one refers to."""
        folder, name = posixpath.split(path)
        links = {}
        for link in self._xml(posixpath.join(folder, "_rels", f"{name}.rels")):
            target = link.attrib["Target"].lower().replace("\\", "/")
            joined = posixpath.normpath(posixpath.join(folder, target)).lstrip("/")
            found = next((p for p in (joined, unquote(joined)) if p in self._members), target)
            links[link.attrib["Id"]] = (link.attrib["Type"].rpartition("/")[2], found)
        return links

    def _elements(self, path: str, *names: str) -> Iterator[Element]:
        """Those of these names in a part of any size, if it is there. Each lasts until the next."""
        tags = {self._own + name for name in names}
        if path in self._members:
            with self._archive.open(self._members[path]) as part:
                for _, element in iterparse(part):
                    if element.tag in tags:
                        yield element
                        element.clear()

    def _string(self, item: Element) -> str:
        """Plain, or in runs of several fonts. A phonetic guide is no part of it."""
        runs = (item, *item.findall(f"{self._own}r"))
        texts = (
            text.text if text.get(_SPACE) == "preserve" else text.text.strip(" \t\r\n")
            for run in runs
            for text in run.findall(f"{self._own}t")
            if text.text
        )
        return _unescaped("".join(texts))

    def load(self, sheet: Worksheet) -> Worksheet:
        if (path := self._paths[sheet.name]) not in self._members:
            raise FileNotFoundError(f"it lacks {path}")
        # By column, the rows of formulas that give 0; and the columns with any other number.
        zeros, calculated, number = dict[int, list[int]](), set[int](), 0
        for element in self._elements(path, "row", "mergeCell"):
            if element.tag.endswith("row"):
                number = _row_number(element) or number + 1
                cells, formulas = self._cells(element)
                hidden = element.get("hidden") in _TRUE or float(element.get("ht") or 1) == 0
                sheet.add(number, cells, hidden=hidden)
                for column in formulas:
                    if cells[column] == "0":
                        zeros.setdefault(column, []).append(number)
                    else:
                        calculated.add(column)
            elif len(corners := _ADDRESS.findall(element.get("ref", ""))) == 2:
                (left, top), (right, bottom) = corners
                sheet.merges.append(Merge(int(top), _column(left), int(bottom), _column(right)))
        # A program that cannot calculate may leave a 0 for each result, and ask Excel to do it.
        for column, rows in zeros.items() if self._awaits_calculation else ():
            if column not in calculated and (len(rows) > 1 or not calculated):
                for row in rows:
                    sheet.add(row, {column: None})
        return sheet

    def _cells(self, row: Element) -> tuple[RowCells, list[int]]:
        """The cells that hold something, and the columns of formulas that give a number."""
        cell_tag, value_tag, formula_tag = f"{self._own}c", f"{self._own}v", f"{self._own}f"
        cells: RowCells = {}
        formulas, column = [], -1
        for cell in row.findall(cell_tag):
            address = cell.get("r")
            column = _column(address.rstrip("0123456789")) if address else column + 1
            kind, value = cell.get("t", "n"), cell.findtext(value_tag)
            text: str | None = self._text(kind, value, cell.get("s", "0")) if value else ""
            if not text or len(cell) > 1:
                if (inline := cell.find(f"{self._own}is")) is not None:
                    text = self._string(inline)
                elif cell.find(formula_tag) is not None:
                    if text and kind == "n":
                        formulas.append(column)
                    # An empty text is a result too.
                    if not text and (kind != "str" or value is None):
                        text = None
            if text != "":
                cells[column] = text
        return cells, formulas

    def _value_text(self, kind: str, value: str, style: str) -> str:
        if value.isspace():
            return ""
        if kind == "s":
            return self._shared[int(value)]
        if kind == "n":
            try:
                return self._number_text(float(value), self._time_codes.get(style, ""))
            except (ValueError, OverflowError):
                return value
        if kind == "b":
            return cell_text(value.strip() in _TRUE)
        if kind == "d":
            return re.sub(r"T00:00:00(\.0+)?Z?$", "", value).replace("T", " ")
        return as_error(value) if kind == "e" else _unescaped(value)

    def _number_text(self, number: float, time_codes: str) -> str:
        # Brackets let the hours run past 24.
        if "[" in time_codes:
            return str(timedelta(milliseconds=round(number * 86_400_000)))
        return date_text(number, from_1904=self._from_1904) if time_codes else cell_text(number)


def _time_codes(styles: Element, own: str) -> dict[str, str]:
    """By cell style, the codes in its number format that show a date or a time."""
    codes = dict.fromkeys(map(str, _DATE_FORMATS), "d") | {"46": "[h"}
    for each in styles.iterfind(f"{own}numFmts/{own}numFmt"):
        codes[each.attrib["numFmtId"]] = _NOT_TIME.sub("", each.get("formatCode", ""))
    formats = (each.get("numFmtId", "0") for each in styles.iterfind(f"{own}cellXfs/{own}xf"))
    return {str(place): codes.get(format, "") for place, format in enumerate(formats)}


def _row_number(row: Element) -> int | None:
    """The row or one of its cells may give it."""
    if number := row.get("r"):
        return int(number)
    addresses = (_ADDRESS.search(cell.get("r", "")) for cell in row)
    return next((int(address[2]) for address in addresses if address), None)


@cache
def _column(letters: str) -> int:
    number = 0
    for letter in letters.strip("$").upper():
        number = 26 * number + ord(letter) - 64
    return number - 1


def _unescaped(text: str) -> str:
    """Characters that XML cannot hold are written as _x000D_, in units of UTF-16."""
    return _ESCAPES.sub(
        lambda units: bytes.fromhex(re.sub("[_x]", "", units[0])).decode("utf-16-be", "replace"),
        text,
    )
