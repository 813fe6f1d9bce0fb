"""How to read a file, for every command that takes one."""

import codecs
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from oddsratio.core.errors import InputError, quoted
from oddsratio.core.messages import Message, Setting
from oddsratio.core.options import Options, option, several
from oddsratio.reading.formats.row_numbers import RowNumbers

Where = str | Sequence[str] | Mapping[str, object] | None
Rows = str | int | Sequence[str | int] | None


@dataclass(frozen=True, kw_only=True)
class Reading(Options):
    sheet: str | int | None = option("The workbook's sheet, by name or number.", label="Sheet")
    encoding: str | None = option(
        "The text's encoding, such as cp1250.", label="Encoding", hint="Such as cp1250."
    )
    decimal: str | None = option(
        'The decimal mark, "." or ",".',
        metavar="MARK",
        label="Decimal mark",
        choices={".": "Point, as in 1,234.5", ",": "Comma, as in 1.234,5"},
    )
    where: Where = option(
        "Use only these rows. For the same column either value will do, "
        "and other columns must match too.",
        in_python='Use only these rows, such as {"sex": "female", "site": ["A", "B"]} or '
        '"sex=female".',
        takes="several",
        takes_codes=True,
        metavar="COLUMN=VALUE",
        label="Only rows where",
        hint="Such as sex=female.",
    )
    skip_rows: Rows = option(
        "Rows to leave out, by number, such as 3,7-9; or hidden, for a workbook's hidden rows.",
        in_python='Rows to leave out, by number, such as [3, "7-9"]; or "hidden", for the hidden '
        "rows of a workbook.",
        takes="several",
        metavar="ROWS",
        label="Rows to leave out",
        hint="By number, such as 3, 7-9.",
    )
    keep_rows: Rows = option(
        "Rows that are data, though they look like a total or a header; named as for ",
        Setting("skip_rows"),
        ".",
        takes="several",
        metavar="ROWS",
        label="Rows that are data",
        hint="Even if they look like totals.",
    )
    strict: bool = option("Make any doubt about how to read the file an error.", takes="flag")

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(
                f'The decimal mark is "." or ",", not {quoted(self.decimal)}.', "decimal"
            )
        # Reading them is their check.
        _ = self.skipped, self.kept, self.conditions, self.codec
        for span in self.kept.spans:
            for other in self.skipped.spans:
                if (row := max(span.start, other.start)) < min(span.stop, other.stop):
                    raise InputError(f"Row {row} cannot be both left out and kept.", "keep_rows")
        if self.kept.hidden and self.skipped.hidden:
            raise InputError("Hidden rows cannot be both left out and kept.", "keep_rows")
        super().__post_init__()

    @cached_property
    def skipped(self) -> RowNumbers:
        return RowNumbers.read(self.skip_rows, "skip_rows")

    @cached_property
    def kept(self) -> RowNumbers:
        return RowNumbers.read(self.keep_rows, "keep_rows")

    @cached_property
    def conditions(self) -> list[list[tuple[str, str]]]:
        """Each condition of `where`, in every way that it splits into a column and a value."""
        if isinstance(self.where, Mapping):
            for name, values in self.where.items():
                if not _each(values):
                    raise InputError(
                        Message(Setting("where"), f" has no value for {quoted(name)}."), "where"
                    )
            return [
                [(str(name), "" if value is None else str(value))]
                for name, values in self.where.items()
                for value in _each(values)
            ]
        return [_condition(str(text)) for text in several(self.where)]

    @cached_property
    def typed_texts(self) -> list[str]:
        """The names and values in all the command's options that could show a file's encoding."""
        parts = (part.strip() for word in self.words() for part in re.split("[,;=]", word))
        return [part for part in parts if not part.isascii()]

    @cached_property
    def codec(self) -> str | None:
        """Python's own name for the encoding."""
        if not self.encoding:
            return None
        try:
            "".encode(self.encoding), b"    ".decode(self.encoding, "ignore")
        except (LookupError, TypeError, ValueError):
            raise InputError(
                f"Unknown encoding {quoted(self.encoding)}. Some are utf-8, cp1252, cp1251, gbk "
                "and shift_jis.",
                "encoding",
            ) from None
        return codecs.lookup(self.encoding).name


def _each(given: object) -> list[object]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def splits_of(text: str) -> list[tuple[str, str]]:
    """Each way to read COLUMN=VALUE. Either may hold the sign too, as "Cases (n=40)" does."""
    return [(text[:at], text[at + 1 :]) for at, sign in enumerate(text) if sign == "=" and at]


def _condition(text: str) -> list[tuple[str, str]]:
    if not (splits := splits_of(text)):
        rule = f" takes COLUMN=VALUE, such as sex=female; not {quoted(text)}."
        raise InputError(Message(Setting("where"), rule), "where")
    return splits
