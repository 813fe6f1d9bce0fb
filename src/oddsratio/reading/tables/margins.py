"""A crosstab's counts, without the percentages and totals printed among them."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from oddsratio.doubts import Answer, Doubt
from oddsratio.errors import InputError, quoted
from oddsratio.parsing import Marks, read_count
from oddsratio.reading import words
from oddsratio.reading.formats.faults import cell_fault
from oddsratio.reading.sheet import Sheet
from oddsratio.reading.tables import names
from oddsratio.reading.tables.blocks import is_count, is_decimal
from oddsratio.reading.tables.columns import percentages_refused
from oddsratio.reading.tables.crosstab import Column, Crosstab
from oddsratio.reading.tables.forms import count_and_share, fraction_in, is_percentage, is_share_of

Counts = list[float]


@dataclass
class Counted:
    """`values` has a list for each of the table's columns."""

    table: Crosstab
    values: list[Counts]
    # What arithmetic shows of two columns: that they add up to each group, or which is its size.
    shown: Literal["parts", 0, 1] | None = None
    notes: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.table.columns]

    def keep_columns(self, kept: Sequence[int]) -> None:
        self.table = replace(self.table, columns=[self.table.columns[at] for at in kept])
        self.values = [self.values[at] for at in kept]

    def drop_column(self, place: int) -> None:
        self.keep_columns([at for at in range(len(self.values)) if at != place])

    def drop_row(self, place: int) -> None:
        kept = [at for at in range(len(self.table.labels)) if at != place]
        self.table = self.table.only_rows(kept)
        self.values = [[column[at] for at in kept] for column in self.values]


def split_shares(table: Crosstab) -> tuple[Crosstab, list[Column]]:
    """The columns that may hold counts, and those that plainly hold percentages."""
    is_coded = names.yes_at([column.name for column in table.columns]) is not None
    shares = [column for column in table.columns if _holds_shares(column, table, is_coded)]
    counts = [column for column in table.columns if column not in shares]
    # A paper's odds ratios and p-values follow its counts.
    counts[2:] = [column for column in counts[2:] if not _holds_results(column)]
    has_sizes = any(map(_has_own_size, counts)) or all(map(names.stated_size, table.labels))
    if shares and len(counts) < (1 if has_sizes else 2):
        raise percentages_refused(shares[0].title or f"column {shares[0].position}")
    return replace(table, columns=counts), shares


def _has_own_size(column: Column) -> bool:
    return any(map(fraction_in, column.cells))


def _holds_shares(column: Column, table: Crosstab, is_coded: bool) -> bool:
    cells = [cell for cell in column.cells if cell]
    if all(map(is_percentage, cells)):
        return True
    if any(count_and_share(cell)[1] or fraction_in(cell) for cell in cells):
        return False
    if any(cell.isdecimal() and float(cell) > 100 for cell in cells):
        return False
    if any(map(names.is_percent, column.parts[-2:])) and not table.had_shares:
        return names.is_percent(column.parts[-1]) or not names.is_size(column.parts[-1])
    hinted = [other for other in table.columns if names.hints_at_percent(other.name)]
    return hinted == [column] and not is_coded


def _holds_results(column: Column) -> bool:
    if re.fullmatch(r"(?i)\W*(c|a|crude |adjusted )?(or|rr|odds ratio|p|p.value)\W*", column.name):
        return True
    cells = [cell for cell in column.cells if cell]
    whole = [cell for cell in cells if re.fullmatch(r"\d+[.,][05]0*", cell) or not is_decimal(cell)]
    return len(list(filter(is_count, whole))) < len(cells) - (len(cells) > 2)


def read_counts(table: Crosstab, marks: Marks) -> Counted:
    """A total's cell may be blank, and is then NaN."""
    if len(table.columns) == 1:
        table = _with_sizes(table)
    values = [
        [_count(table, column, at, marks) for at in range(len(table.labels))]
        for column in table.columns
    ]
    return Counted(table, values)


def _with_sizes(table: Crosstab) -> Crosstab:
    """From cells such as 30/50, or from labels such as "Exposed (n=50)"."""
    [column] = table.columns
    parts = [
        fraction_in(cell) or (cell, str(names.stated_size(label) or ""))
        for cell, label in zip(column.cells, table.labels, strict=True)
    ]
    events, sizes = zip(*parts, strict=True)
    size = Column("Total", ("Total",), column.position, sizes)
    return replace(table, columns=[replace(column, cells=events), size])


def _count(table: Crosstab, column: Column, at: int, marks: Marks) -> float:
    cell = column.cells[at]
    is_margin = at >= 2 and names.is_summary(table.labels[at] or "total")
    if not cell and (is_margin or (len(table.columns) > 2 and column is table.columns[-1])):
        return float("nan")
    name = f"{quoted(column.name or f'column {column.position}')} in row {at + 1}"
    if fault := cell_fault(cell):
        raise InputError(f"{name} {fault}.", "file")
    count = (fraction_in(cell) or count_and_share(cell))[0]
    return read_count(count, name, "file", marks, halves=True)


def _agree(first: Sequence[float], second: Sequence[float]) -> bool:
    """Blanks agree with anything, so long as something is left to compare."""
    pairs = [(x, y) for x, y in zip(first, second, strict=True) if x == x and y == y]
    return bool(pairs) and all(x == y for x, y in pairs)


def _others_summed(lines: Sequence[Sequence[float]], place: int) -> Counts:
    others = [line for at, line in enumerate(lines) if at != place]
    return [sum(cells) for cells in zip(*others, strict=True)]


def _wrong_total(given: Sequence[float], expected: Sequence[float]) -> InputError:
    x, y = next((x, y) for x, y in zip(given, expected, strict=True) if abs(x - y) > 0)
    return InputError(
        f"The totals do not add up: {quoted(f'{x:.15g}')} stands where the cells give {y:.15g}. "
        "Correct it or, if this is not one table, use --columns.",
        "file",
    )


def drop_total_column(counted: Counted) -> str | None:
    """The name of the column that is the sum of the others, if there is one."""
    values = counted.values
    if len(values) < 3:
        return None
    named = [at for at, name in enumerate(counted.names) if _names_total(name, counted.names)]
    for at in dict.fromkeys([*named, len(values) - 1, 0]):
        if _agree(values[at], _others_summed(values, at)):
            name = counted.names[at]
            counted.drop_column(at)
            counted.shown = "parts"
            return name
    return None


def _names_total(name: str, others: Sequence[str]) -> bool:
    is_no = any(names.yes_at([name, other]) is not None for other in others)
    return not is_no and (names.is_summary(name) or names.is_size(name))


def refuse_wrong_total_column(counted: Counted) -> None:
    if len(counted.values) == 3 and _names_total(counted.names[2], counted.names):
        if any(value == value for value in counted.values[2]):
            raise _wrong_total(counted.values[2], _others_summed(counted.values, 2))
        counted.drop_column(2)


def drop_total_row(counted: Counted, sheet: Sheet, total_column: str | None) -> None:
    rows = list(zip(*counted.values, strict=True))
    if len(rows) < 3:
        return
    for at in (len(rows) - 1, 0):
        label, number = counted.table.labels[at], counted.table.numbers[at]
        if sheet.is_kept(number):
            continue
        expected = _others_summed(rows, at)
        is_named = not label or names.is_summary(label) or label == total_column
        if _agree(rows[at], expected):
            counted.drop_row(at)
            if not (is_named or (total_column is not None and at)):
                counted.doubts.append(_total_doubt(label, number))
            return
        if names.is_summary(label) and any(cell == cell for cell in rows[at]):
            raise _wrong_total(rows[at], expected)


def _total_doubt(label: str, number: int) -> Doubt:
    return Doubt(
        f"{quoted(label)} is the sum of the other rows, so it was taken for their total. If it is "
        f"a group, add --keep-rows {number}; if not, --skip-rows {number}.",
        f"Is {quoted(label)} a total?",
        [
            Answer("It is a total", {"skip_rows": [str(number)]}),
            Answer("It is a group", {"keep_rows": [str(number)]}),
        ],
    )


def drop_missing(counted: Counted, sheet: Sheet) -> None:
    """A row or column for those whose value is not known is no group and no outcome."""
    for at, label in reversed(list(enumerate(counted.table.labels))):
        number = counted.table.numbers[at]
        if _is_unknown(label) and len(counted.table.labels) > 2 and not sheet.is_kept(number):
            counted.notes.append(f"Row {number}, {quoted(label)}, was left out as missing.")
            counted.drop_row(at)
    for at, name in reversed(list(enumerate(counted.names))):
        if _is_unknown(name) and len(counted.values) > 2:
            counted.notes.append(f"The column {quoted(name)} was left out as missing.")
            counted.drop_column(at)


def _is_unknown(name: str) -> bool:
    return bool(name) and (words.is_missing(name) or words.is_word(name, "unknown"))


def refuse_row_percentages(counted: Counted) -> None:
    """Rows that each add up to 100 are often counts, but not under a title that says per cent."""
    table = counted.table
    if table.had_shares or any(x + y != 100 for x, y in zip(*counted.values, strict=True)):
        return
    if any(count_and_share(cell)[1] for column in table.columns for cell in column.cells):
        return
    if names.is_percent(table.heading) or any(value % 1 for value in counted.values[0]):
        raise percentages_refused(counted.names[0] or "column 1")


def drop_unnamed_shares(counted: Counted) -> list[Column]:
    """Columns that only arithmetic shows to be percentages of others."""
    shares = []
    for at in reversed(range(1, len(counted.values))):
        column, values = counted.table.columns[at], counted.values
        others = [line for place, line in enumerate(values) if place != at]
        if len(values) == 2:
            is_named = names.yes_at(counted.names) is not None or names.is_non_event(column.name)
            of_column = [sum(values[0])] * len(values[0])
            if not is_named and values[0] != values[1] and _fit(column.cells, values[0], of_column):
                raise percentages_refused(column.name or f"column {column.position}")
        elif any(_fit(column.cells, part, whole) for part, whole in _parts_and_wholes(others)):
            shares.append(column)
            counted.drop_column(at)
    return shares


def _parts_and_wholes(lines: Sequence[Counts]) -> list[tuple[Counts, Counts]]:
    pairs = list(itertools.permutations(lines[:6], 2))
    summed = [(x, [a + b for a, b in zip(x, y, strict=True)]) for x, y in pairs]
    return [*pairs, *summed, *((x, [sum(x)] * len(x)) for x in lines)]


def _fit(shares: Sequence[str], parts: Counts, wholes: Counts) -> bool:
    given = [row for row in zip(shares, parts, wholes, strict=True) if row[0]]
    return len(given) > 1 and any(parts) and all(is_share_of(*row) for row in given)


def weigh_shares(counted: Counted, shares: Sequence[Sequence[str]]) -> None:
    """Percentages show what they are percentages of. Each of `shares` is a column of them."""
    first, second = counted.values
    sums = [x + y for x, y in zip(first, second, strict=True)]
    beside = [[count_and_share(c)[1] for c in column.cells] for column in counted.table.columns]
    for column, values, own in zip(counted.table.columns, counted.values, beside, strict=True):
        wholes = (first, second, sums, *([n] * len(sums) for n in _whole_numbers(column, counted)))
        is_unmarked = any(own) and "%" not in "".join(own) + counted.table.heading
        if is_unmarked and not any(_fit(own, values, whole) for whole in wholes):
            raise InputError(
                f"Under {quoted(column.name)}, what stands in brackets is no percentage of the "
                "counts. Give the counts alone, or as events over a total: 12/50.",
                "file",
            )
    for texts in (*beside, *shares):
        if counted.shown is not None:
            return
        if _fit(texts, first, sums) or _fit(texts, second, sums):
            counted.shown = "parts"
        elif _fit(texts, first, second):
            counted.shown = 1
        elif _fit(texts, second, first):
            counted.shown = 0


def _whole_numbers(column: Column, counted: Counted) -> list[float]:
    own = counted.values[counted.table.columns.index(column)]
    return [sum(own), sum(map(sum, counted.values)), names.stated_size(column.title) or 0]
