"""What the columns of printed results and those of log odds ratios have in common."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, ClassVar

from oddsratio.core.errors import InputError, quoted
from oddsratio.core.options import ColumnNames, read_list
from oddsratio.reading.dust import text_without_dust
from oddsratio.reading.formats.grid import folded
from oddsratio.reading.sheet import Sheet
from oddsratio.text.parsing import Marks, plain_characters, read_number

NamedCells = Mapping[str, Any]

LEVEL = re.compile(r"(?<![\d.])(?:(80|90|95|99)(?!\.?\d)\s*%?|(?!97\.5)([5-9]\d(?:\.\d+)?)\s*%)")
ODDS_RATIO = (
    r"(?:(?:adjusted|adj|unadjusted|crude|reported|published|printed) ?)?"
    r"(?:[ac]?or|odds ?ratios?(?: or)?|exp b)(?: ?adj(?:usted)?| crude| value| estimate)?"
)
_MEASURE = r"(?:effect |estimate )?(?:measure|metric|type)|sm"


@dataclass(frozen=True)
class FigureColumns:
    """Columns that give a study's result without its counts."""

    names: tuple[str, ...]
    decimal: str
    # A column that says of each row whether it is an odds ratio, a hazard ratio and so on.
    measures: str | None
    # The option that names them.
    option: ClassVar[str]

    @property
    def title(self) -> str:
        return quoted(self.names[0].strip())

    @property
    def is_named_for_odds(self) -> bool:
        return True

    def filled(self, row: NamedCells) -> bool:
        return any(re.search(r"\d", str(row[name])) for name in self.names)

    def measure_in(self, row: NamedCells) -> str:
        return cell_text(row[self.measures]) if self.measures else ""

    def number(self, cell: object, name: str) -> Decimal:
        if isinstance(cell, str):
            cell = plain_characters(cell).replace("·", ".").strip("()[]* ")
        if isinstance(cell, str | float):
            # 0.39 with dust on it would pass for unrounded.
            cell = text_without_dust(str(cell))
        marks = Marks(thousands="," if self.decimal == "." else ".", decimal=self.decimal)
        return read_number(cell, f"Column {quoted(name.strip())}", self.option, marks)

    def number_or_zero(self, row: NamedCells, name: str) -> float:
        try:
            return float(self.number(row[name], name))
        except InputError:
            return 0.0


def cell_text(cell: object) -> str:
    return " ".join(("" if cell is None else str(cell)).split())


def header_words(header: str) -> str:
    """A header as it is matched: in lower case, with spaces for punctuation, less its level."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-zIL])|(?<=[A-Z]{2})(?=[A-Z][a-z])", " ", header)
    return " ".join(re.findall(r"[^\W_]+", LEVEL.sub(" ", folded(spaced))))


def asked_names(asked: ColumnNames) -> list[str]:
    names = read_list(asked) if isinstance(asked, str) else asked
    return [str(name) for name in names or ()]


def typed_columns(sheet: Sheet, asked: ColumnNames, option: str) -> tuple[str, ...]:
    # A header such as "OR, 95% CI" holds a comma of its own.
    whole = isinstance(asked, str) and folded(asked) in map(folded, sheet.columns)
    names = tuple(sheet.column(n, option) for n in ([str(asked)] if whole else asked_names(asked)))
    if len(set(names)) < len(names):
        raise InputError("The same column is named for two different figures.", option)
    return names


def decimal_mark(sheet: Sheet, names: Sequence[str]) -> str:
    # An odds ratio in the thousands is far less likely than a decimal comma.
    cells = [str(cell) for name in names for cell in sheet.head[name].drop_nulls()]
    has_point = any(re.search(r"[.·]\d", cell) for cell in cells)
    return sheet.reading.decimal or ("." if has_point else ",")


def measures_column(sheet: Sheet) -> str | None:
    return next((n for n in sheet.columns if re.fullmatch(_MEASURE, header_words(n))), None)
