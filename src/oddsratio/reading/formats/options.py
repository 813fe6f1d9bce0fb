"""How to read a file, for every command that takes one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from oddsratio.errors import InputError, quoted
from oddsratio.options import Options, option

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
        label="Decimal mark",
        choices={".": "Point, as in 1,234.5", ",": "Comma, as in 1.234,5"},
    )
    where: Where = option(
        "COLUMN=VALUE: use only these rows. Repeat it: for the same column either value will do, "
        "and other columns must match too.",
        takes="several",
        takes_codes=True,
        label="Only rows where",
        hint="Such as sex=female.",
    )
    skip_rows: Rows = option(
        "Rows to leave out, by number, such as 3,7-9; or hidden, for a workbook's hidden rows.",
        takes="several",
        label="Rows to leave out",
        hint="By number, such as 3, 7-9.",
    )
    keep_rows: Rows = option(
        "Rows that are data, though they look like a total or a header; named as for --skip-rows.",
        takes="several",
        label="Rows that are data",
        hint="Even if they look like totals.",
    )
    strict: bool = option("Make any doubt about how to read the file an error.", takes="flag")

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(
                f'The decimal mark is "." or ",", not {quoted(self.decimal)}.', "decimal"
            )
        super().__post_init__()
