"""Finding the one table of a sheet: its labels, its headings and its cells of text."""

import itertools
import re
from collections.abc import Sequence
from typing import NamedTuple

from oddsratio.core.errors import InputError, listed
from oddsratio.core.messages import Message
from oddsratio.reading import words
from oddsratio.reading.formats.grid import PROBLEM, ROW, Row, filled
from oddsratio.reading.sheet import Sheet
from oddsratio.reading.summary_labels import is_summary, is_total
from oddsratio.reading.tables import forms, names
from oddsratio.reading.tables.asked import SKIP_ROWS
from oddsratio.reading.tables.columns import title_of
from oddsratio.reading.tables.crosstabs import printout
from oddsratio.reading.tables.crosstabs.blocks import FigureRows, find_blocks
from oddsratio.reading.tables.crosstabs.table import Column, Crosstab
from oddsratio.reading.tables.forms import are_codes, is_count, is_figure, is_whole_count

MOST_GROUPS = 200
_MOST_COLUMNS = 60


def find_crosstab(sheet: Sheet, label: str) -> Crosstab | None:
    """The sheet as one table, or None if it has another shape. Its batches are left unread."""
    head = sheet.head
    if not 0 < head.height <= 5 * MOST_GROUPS - 1 or len(sheet.columns) > _MOST_COLUMNS:
        return None
    is_whole = bool(sheet.top) and sheet.top[-1][0] >= head[ROW][-1]
    if is_whole and not (sheet.reading.where or label) and (found := _from_top(sheet)):
        found.has_own_header = True
        return found
    if head[PROBLEM].is_not_null().any():
        return None
    return _from_columns(sheet, label)


def _from_top(sheet: Sheet) -> Crosstab | None:
    """The table in the rows as the file has them, with its titles and all lines of its header."""
    grid = sheet.top
    if sheet.separator is not None or sheet.sheet_names:
        # Under codes for names, the line with pandas's row variable would part them from the table.
        is_coded = are_codes(grid[0][1][1:3])
        return _only_table(printout.with_variable_over_columns(grid) if is_coded else grid)
    # Spaced text is cut in the first way that leaves its cells and names whole.
    cuts = (list, printout.right_aligned, printout.by_words)
    for cut in (printout.by_words,) if printout.is_r_table(grid) else cuts:
        table = _only_table(printout.with_variable_over_columns(cut(grid)))
        if table and _is_tidy(table):
            return table
    return _only_table(printout.with_variable_over_columns(grid))


def _is_tidy(table: Crosstab) -> bool:
    is_joined = any(re.search(r"\d \d", cell) for cell in table.cells)
    is_ragged = any(cell and not is_count(cell) for c in table.columns[:2] for cell in c.cells)
    is_joined |= any(names.yes_at(name.split()) is not None for name in table.names)
    is_full = all(column.name and all(column.cells[:2]) for column in table.columns[:2])
    return is_full and not (is_joined or is_ragged)


def _from_columns(sheet: Sheet, label: str) -> Crosstab | None:
    """The table in the sheet's chosen rows, with the `label` column first if one was named."""
    columns = [name for name in sheet.columns if name not in sheet.where or name == label]
    head = sheet.labelled(sheet.head, columns)
    cells = {name: ["" if cell is None else str(cell) for cell in head[name]] for name in columns}
    if label:
        figures = [name for name in columns if name != label and any(map(is_figure, cells[name]))]
        columns = [label, *figures]
    header = [title_of(sheet, name) if sheet.has_header else "" for name in columns]
    rows = zip(*(cells[name] for name in columns), strict=True)
    table = _only_table([(0, header), *zip(head[ROW], map(list, rows), strict=True)], header_rows=1)
    for column in table.columns if table else ():
        column.position = sheet.columns.index(columns[column.position - 1]) + 1
    return table


def _only_table(grid: list[Row], header_rows: int = 0) -> Crosstab | None:
    blocks = list(find_blocks(grid, header_rows))
    tables = [(block, table) for block in blocks if (table := _crosstab(block))]
    if not tables:
        return None
    # A table of counts goes before one of percentages.
    block, table = min(
        tables, key=lambda pair: any(map(forms.is_decimal, pair[1].columns[0].cells))
    )
    places = [column.position - 1 for column in table.columns][:2]
    others = [
        other.rows[0][0]
        for other in blocks
        if other is not block and any(_has_counts(cells, places) for _, cells in other.rows)
    ]
    # A sheet of tables may well have headings among its rows.
    is_sheet = len(table.columns) > 3 or any(
        names.stated_size(column.title) or any(map(forms.fraction_in, column.cells))
        for column in table.columns
    )
    if others and not is_sheet:
        starts = listed(sorted([table.numbers[0], *others]))
        said = f"The file has counts in several blocks, from rows {starts}, so it is not one table."
        advice = Message(" Leave out all but one with ", SKIP_ROWS, ", or give each table a row")
        raise InputError(Message(said, advice, " of its own."), "file")
    return None if others else table


def _has_counts(cells: list[str], places: Sequence[int]) -> bool:
    return all(is_whole_count(cells[at]) for at in places)


class _Places(NamedTuple):
    """Which of a block's columns hold what."""

    figures: list[int]
    # Those whose text differs from row to row. The first of them names the rows.
    varying: list[int]
    # All with text to the left of the figures, such as a variable's name beside its values.
    leading: list[int]


def _crosstab(block: FigureRows) -> Crosstab | None:
    """The block as a table, or None if it has no figures or its rows no names of their own."""
    rows, figures = _body(block.rows)
    if not figures or not 2 <= len(rows) <= MOST_GROUPS + 1:
        return None
    by_column = list(zip(*(cells for _, cells in rows), strict=True))
    places = _places(by_column, figures, block.above)
    if not all(_names_each_row(by_column[at]) for at in places.varying):
        return None
    headings = _headings(block.above, places.figures)
    named = zip(_distinct_parts(headings), headings, places.figures, strict=True)
    heading = " ".join(filter(None, itertools.chain(*block.above)))
    row_variable = _row_variable(rows[0][1], places, block.above, headings)
    # The columns' variable is the lowest heading over both of the first two.
    shared = [part for part in headings[0] if headings[1:] and part in headings[1]]
    column_variable = shared[-1] if shared else ""
    if titled := re.search(r"Table of (\w+) by (\w+)", heading):  # As SAS prints it.
        row_variable, column_variable = titled.groups()
    return Crosstab(
        labels=[_label(cells, places) for _, cells in rows],
        numbers=[number for number, _ in rows],
        columns=[Column(name, parts, at + 1, list(by_column[at])) for name, parts, at in named],
        row_variable=row_variable,
        column_variable=column_variable,
        heading=heading,
        had_shares=block.had_shares,
    )


def _body(rows: list[Row]) -> tuple[list[Row], list[int]]:
    """The rows without the tests that may follow them, and the columns that are mostly figures."""
    for at, (_, cells) in enumerate(rows[2:-1], 2):
        places = [place for place, cell in enumerate(cells) if is_count(cell)]
        if any(map(is_total, cells)) and not _has_counts(rows[at + 1][1], places):
            rows = rows[: at + 1]
            break
    by_column = enumerate(zip(*(cells for _, cells in rows), strict=True))
    figures = [at for at, cells in by_column if 2 * sum(map(is_figure, cells)) >= len(rows)]
    while len(rows) > 2 and _is_remark(rows[-1][1], figures):
        rows = rows[:-1]
    return rows, figures


def _places(cells: Sequence[Sequence[str]], figures: list[int], above: list[list[str]]) -> _Places:
    """The rows' names stand before the figures, or are the first of them, or else follow them."""
    leading = [at for at in range(figures[0]) if any(cells[at])]
    if varying := [at for at in leading if _varies(cells[at])]:
        return _Places(figures, varying, leading)
    if _are_labels(cells[figures[0]], figures, above):
        return _Places(figures[1:], figures[:1], [*leading, figures[0]])
    later = (at for at in range(figures[0], len(cells)) if at not in figures and all(cells[at]))
    return _Places(figures, [at for at in later if _names_each_row(cells[at])][:1], leading)


def _row_variable(
    first: list[str], places: _Places, above: list[list[str]], headings: list[tuple[str, ...]]
) -> str:
    """The text to the left of the first row's name, or else in the corner above it."""
    if not places.varying:
        return ""
    at, in_headings = places.varying[0], set(itertools.chain(*headings))
    beside = [first[place] for place in places.leading if place < at]
    corner = [row[at] for row in reversed(above[-2:]) if row[at] not in in_headings]
    return next(filter(None, beside + corner), "")


def _is_remark(cells: list[str], places: Sequence[int]) -> bool:
    if all(is_figure(cells[at]) or forms.is_gap(cells[at]) for at in places):
        return False
    has_count = any(is_whole_count(cells[at]) for at in places[-2:])
    return not has_count or any(map(names.is_result, cells))


def _varies(cells: Sequence[str]) -> bool:
    """Whether a column has several texts, a last row's total aside. A variable's name is one."""
    return len(set(cells[:-1] if len(cells) > 2 else cells) - {""}) > 1


def _names_each_row(cells: Sequence[str]) -> bool:
    """Whether each row has a name of its own. The first or the last, a total, may have none."""
    named = [cell for cell in cells if cell]
    return len(set(named)) == len(named) and all(cells[1:-1]) and len(named) >= len(cells) - 1


def _label(row: list[str], places: _Places) -> str:
    """A row's name. A total's may stand further left, in the column of the variable's name."""
    if not places.varying:
        return next((row[at] for at in places.leading if is_summary(row[at])), "")
    own = places.varying[0]
    return row[own] or next((row[at] for at in places.leading if at < own), "")


def _are_labels(cells: Sequence[str], places: list[int], above: list[list[str]]) -> bool:
    """Whether these cells, the first column of numbers, name the rows, as codes or doses do."""
    if len(places) < 3 or not above or not _names_each_row(cells):
        return False
    own, *others = (parts[-1] if parts else "" for parts in _parts(_lines(above, places), places))
    pair = others[:2]
    if (not own and all(pair)) or are_codes(pair) or names.yes_at(pair) is not None:
        return True
    is_of_pair = names.yes_at([own, others[0]]) is not None
    if not own or not any(others) or is_of_pair or names.is_event(own) or names.is_size(own):
        return False
    is_named = any(map(names.is_event, pair)) and not names.is_non_event(own)
    is_coded = are_codes(list(filter(is_figure, cells)))
    return is_coded or is_named or words.has_word(own, "arm", "category", "year")


def _headings(above: list[list[str]], places: Sequence[int]) -> list[tuple[str, ...]]:
    """Each column's lines of heading. A line that spans several columns stands over the first."""
    if above and not any(row[places[-1]] for row in above):
        # With no cell for the corner, the names stand too far to the left.
        texts = filled(above[-1])
        if len(texts) >= len(places):
            return [(name,) for name in texts[-len(places) :]]
    lines = _lines(above, places)
    for upper, lower in itertools.pairwise(lines):
        for at in range(1, len(places)):
            if not upper[at] and lower[at] and not is_total(lower[at]):
                upper[at] = upper[at - 1]
    return _parts(lines, places)


def _lines(above: list[list[str]], places: Sequence[int]) -> list[list[str]]:
    """The last three lines with any text over these columns."""
    return list(filter(any, ([row[at] for at in places] for row in above)))[-3:]


def _parts(lines: list[list[str]], places: Sequence[int]) -> list[tuple[str, ...]]:
    return [
        tuple(dict.fromkeys(line[at] for line in lines if line[at])) for at in range(len(places))
    ]


def _distinct_parts(headings: list[tuple[str, ...]]) -> list[str]:
    """The lowest line that is more than a unit, such as "n" under both Cases and Controls."""
    lowest = [parts[-1] for parts in headings if parts]
    chosen = []
    for parts in headings:
        own = [names.bare(part) for part in parts if names.bare(part)]
        if len(own) > 1 and lowest.count(parts[-1]) > 1 and own[-1] == parts[-1]:
            is_unit = words.made_of(own[-1], "frequency", "percent") or own[-1].lower() == "no."
            own = own[:-1] if is_unit else [" ".join(own[-2:])]
        chosen.append(own[-1] if own else "")
    return chosen
