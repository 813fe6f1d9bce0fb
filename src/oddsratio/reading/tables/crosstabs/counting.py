"""From a crosstab's cells of text to its counts alone, without totals or percentages."""

import re
from math import isnan, nan

import numpy as np
import polars as pl

from oddsratio.core.errors import InputError, listed, quoted
from oddsratio.core.messages import Message, Note, Setting
from oddsratio.reading import words
from oddsratio.reading.counts import marks_of
from oddsratio.reading.formats.faults import cell_fault
from oddsratio.reading.formats.grid import folded
from oddsratio.reading.row_doubts import CONFIRM, row_doubt, total_note
from oddsratio.reading.sheet import Sheet
from oddsratio.reading.summary_labels import is_summary, is_total
from oddsratio.reading.tables import names
from oddsratio.reading.tables.asked import Asked, named_twice
from oddsratio.reading.tables.crosstabs import shares
from oddsratio.reading.tables.crosstabs.orientation import fits_stated_sizes
from oddsratio.reading.tables.crosstabs.table import Column, CountLine, Crosstab, Shown
from oddsratio.reading.tables.forms import count_and_share, fraction_in, is_decimal
from oddsratio.reading.tables.sums import summed_runs
from oddsratio.text.parsing import Marks, read_count

# For each group, the odds against chance that make a sum of two small counts worth a doubt.
_TELLING_ODDS = 25


def reduce_to_counts(sheet: Sheet, table: Crosstab, asked: Asked | None) -> bool:
    """Leaves the table its counts alone. False where the sheet proves to be of another kind."""
    if asked:
        _keep_asked(sheet, table, asked)
    shares.set_apart(table)
    if not table.columns or not _has_shape(table, is_told=bool(asked)):
        return False
    marks = marks_of(sheet, pl.Series(table.cells), sheet.reading.decimal)
    if len(table.columns) == 1:
        _add_sizes(table)
    for column in table.columns:
        column.counts = [_count(table, column, at, marks) for at in range(len(table.labels))]
    total_column = _drop_total_column(table)
    _drop_total_row(table, sheet, total_column)
    if total_column is None and not asked:
        shares.set_apart_unnamed(table)
        _drop_total_column(table)
    _drop_subtotals(table, sheet)
    _drop_unknown(table, sheet)
    if len(table.columns) == 3 and _names_total(table.names[2], table.names):
        _require_sums(table.by_row, 2)
        del table.columns[2]
    if not asked and not fits_stated_sizes(table):
        return False
    if len(table.columns) == 2:
        shares.refuse_row_percentages(table)
        shares.weigh(table)
    return True


def _keep_asked(sheet: Sheet, table: Crosstab, asked: Asked) -> None:
    """Only the columns named. Where the names are those of rows, the groups are the columns."""
    wanted = set(map(folded, asked.names))
    in_columns = {folded(part) for column in table.columns for part in (column.name, *column.parts)}
    is_position = any(name.isdecimal() for name in wanted)
    if wanted <= set(map(folded, table.labels)) and not wanted & in_columns and not is_position:
        shares.set_apart(table)
        table.turn(Shown.NOTHING)
    has_fractions = any(map(fraction_in, table.columns[-1].cells))
    if not asked.events_only or has_fractions or all(map(names.stated_size, table.labels)):
        table.columns = [_named_column(sheet, table, name) for name in asked.names]
        if len(set(table.columns)) < len(table.columns):
            raise named_twice()


def _named_column(sheet: Sheet, table: Crosstab, name: str) -> Column:
    if column := table.column(name):
        return column
    known = listed(quoted(column.name or column.position) for column in table.columns)
    sheet.column(name, "events")
    raise InputError(f"{quoted(name)} is not among the columns of counts: {known}.", "events")


def _has_shape(table: Crosstab, *, is_told: bool) -> bool:
    """Whether it may be a crosstab at all, so that a bad cell in it is a fault."""
    rows, columns, first = len(table.labels), len(table.columns), table.columns[0]
    if not any(table.labels):
        return rows <= 3 and columns in (2, 3)
    if any(words.is_word(name, "year") for name in table.names):
        return False
    if names.is_result(first.name) and any(map(is_decimal, first.cells)):
        return False
    if columns == 1:
        return all("/" in cell for cell in first.cells) or all(map(names.stated_size, table.labels))
    return rows <= 3 or is_told or _has_groups(table)


def _has_groups(table: Crosstab) -> bool:
    """Whether many rows are groups under a few named columns, and not people or measurements."""
    are_answers = set(table.cells) <= {"0", "1", "2", "9", ""}
    if are_answers or words.is_word(table.row_variable, "identifier"):
        return False
    names_counts = any(names.is_event(name) or is_total(name) for name in table.names)
    is_measured = any(re.fullmatch(r"-\d.*|\d*\.(?!0+$|\d{3}$)\d+", cell) for cell in table.cells)
    if len(table.columns) > 2 and is_measured and not names_counts:
        return False
    return len(table.columns) <= 6 and all(column.parts for column in table.columns)


def _add_sizes(table: Crosstab) -> None:
    """Adds a column of sizes, from cells such as 30/50 or labels such as "Exposed (n=50)"."""
    [column] = table.columns
    parts = [
        fraction_in(cell) or (cell, str(names.stated_size(label) or ""))
        for cell, label in zip(column.cells, table.labels, strict=True)
    ]
    column.cells = [events for events, _ in parts]
    table.columns.append(Column("Total", ("Total",), column.position, [n for _, n in parts]))
    table.shown = Shown.SECOND_IS_SIZE


def _count(table: Crosstab, column: Column, at: int, marks: Marks) -> float:
    cell, last, has_third = column.cells[at], table.columns[-1], len(table.columns) > 2
    is_margin = at >= 2 and is_summary(table.labels[at] or "total")
    if not cell and (is_margin or (has_third and column is last)):
        return nan
    # A pivot table leaves a blank where nobody is, and the row's total will check it.
    if not cell and has_third and is_total(last.name) and last.cells[at]:
        return 0
    name = f"{quoted(column.name or f'column {column.position}')} in row {at + 1}"
    if fault := cell_fault(cell):
        raise InputError(f"{name} {fault}.", "file")
    count = (fraction_in(cell) or count_and_share(cell))[0]
    return read_count(count, name, "file", marks, halves=True)


def _beside_sums(lines: list[CountLine], at: int) -> list[tuple[float, float]]:
    """For each line that has no blank, its count in this place and the sum of its others."""
    whole = (line for line in lines if not any(map(isnan, line)))
    return [(line[at], sum(line[:at] + line[at + 1 :])) for line in whole]


def _holds_sums(lines: list[CountLine], at: int) -> bool:
    pairs = _beside_sums(lines, at)
    return bool(pairs) and all(x == y for x, y in pairs)


def _require_sums(lines: list[CountLine], at: int) -> None:
    for x, y in _beside_sums(lines, at):
        if x != y:
            said = f'The totals do not add up: "{x:.15g}" stands where the cells give {y:.15g}. '
            advice = Message(
                "Correct it or, if this is not one table, ", Setting("columns", verb="use")
            )
            raise InputError(Message(said, advice, "."), "file")


def _names_total(name: str, others: list[str]) -> bool:
    is_no = any(names.yes_at([name, other]) is not None for other in others)
    return not is_no and (is_summary(name) or names.is_size(name))


def _drop_total_column(table: Crosstab) -> str | None:
    """Drops the column that is the sum of the others, if there is one, and gives its name."""
    if len(table.columns) < 3:
        return None
    named = [at for at, name in enumerate(table.names) if _names_total(name, table.names)]
    for at in (*named, len(table.columns) - 1, 0):
        if _holds_sums(table.by_row, at):
            table.shown = Shown.PARTS
            return table.columns.pop(at).name
    return None


def _drop_total_row(table: Crosstab, sheet: Sheet, total_column: str | None) -> None:
    if len(table.labels) < 3:
        return
    for at in (len(table.labels) - 1, 0):
        label = table.labels[at]
        if sheet.is_kept(table.numbers[at]):
            continue
        if _holds_sums(table.by_column, at):
            is_named = not label or is_summary(label) or label == total_column
            is_in_corner = total_column is not None and at > 0
            if not is_named and not is_in_corner:
                _doubt_total(table, at)
            table.drop_row(at)
            table.rows_add_up = True
            return
        if is_summary(label):
            _require_sums(table.by_column, at)


def _drop_subtotals(table: Crosstab, sheet: Sheet) -> None:
    """Drops rows that are the sum of their neighbours, and so hold the same people again."""
    cells = np.nan_to_num(np.array(table.by_column[:2])).astype(np.int64)
    runs = summed_runs(cells)
    for at in sorted(set(runs.at[runs.stop - runs.start > 1].tolist()), reverse=True):
        if sheet.is_kept(table.numbers[at]) or len(table.labels) < 4:
            continue
        if is_summary(table.labels[at]):
            table.notes.append(total_note(table.numbers[at]))
            table.drop_row(at)
        elif np.prod(cells[:, at] + 1.0) > _TELLING_ODDS * cells.shape[1]:
            _doubt_total(table, at)
            table.drop_row(at)


def _doubt_total(table: Crosstab, at: int) -> None:
    label = quoted(table.labels[at])
    doubt = row_doubt(
        "summary-rows",
        f"{label} is the sum of other rows, so it was taken for their total.",
        [table.numbers[at]],
        question=f"Is {label} a total?",
        skip="It is a total",
        keep="It is a group",
        if_skipped=CONFIRM,
        if_kept="If it is a group, ",
    )
    table.doubts.append(doubt)


def _drop_unknown(table: Crosstab, sheet: Sheet) -> None:
    """Drops the rows and columns of those whose value is not known."""
    for at, label in reversed(list(enumerate(table.labels))):
        number = table.numbers[at]
        if names.is_unknown(label) and len(table.labels) > 2 and not sheet.is_kept(number):
            said = f"Row {number}, {quoted(label)}, was left out as missing."
            table.notes.append(Note("unknown-dropped", said))
            table.drop_row(at)
    for at, name in reversed(list(enumerate(table.names))):
        if names.is_unknown(name) and len(table.columns) > 2:
            said = f"The column {quoted(name)} was left out as missing."
            table.notes.append(Note("unknown-dropped", said))
            del table.columns[at]
