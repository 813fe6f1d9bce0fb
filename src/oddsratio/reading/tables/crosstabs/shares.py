"""Percentages in a crosstab: which cells they are, and what they show of the counts."""

import itertools
import re
from collections.abc import Sequence

from oddsratio.core.errors import InputError, quoted
from oddsratio.reading.tables import forms, names
from oddsratio.reading.tables.columns import percentages_refused
from oddsratio.reading.tables.crosstabs.table import Column, CountLine, Crosstab, Shown
from oddsratio.reading.tables.forms import count_and_share, fraction_in, is_share_of


def set_apart(table: Crosstab) -> None:
    """Sets apart the columns that plainly hold percentages, and drops those of results."""
    shares = [column for column in table.columns if _holds_shares(column, table)]
    counts = [column for column in table.columns if column not in shares]
    # A paper's odds ratios and p-values follow its counts.
    counts[2:] = [column for column in counts[2:] if not _holds_results(column)]
    table.columns, table.shares = counts, shares
    has_sizes = any(map(fraction_in, table.cells)) or all(map(names.stated_size, table.labels))
    if shares and len(counts) < (1 if has_sizes else 2):
        raise percentages_refused(shares[0].title or f"column {shares[0].position}")


def _holds_shares(column: Column, table: Crosstab) -> bool:
    if all(forms.is_percentage(cell) for cell in column.cells if cell):
        return True
    if any(map(forms.is_surely_count, column.cells)):
        return False
    if any(map(names.is_percent, column.parts[-2:])) and not table.had_shares:
        return names.is_percent(column.parts[-1]) or not names.is_size(column.parts[-1])
    hinted = [other for other in table.columns if names.hints_at_percent(other.name)]
    return hinted == [column] and names.yes_at(table.names) is None


def _holds_results(column: Column) -> bool:
    cells = [cell for cell in column.cells if cell]
    counts = [c for c in cells if forms.is_whole_count(c) or re.fullmatch(r"\d+[.,][05]0*", c)]
    return names.is_result(column.name) or len(counts) < len(cells) - (len(cells) > 2)


def refuse_row_percentages(table: Crosstab) -> None:
    """Refuses rows that each add up to 100, where a sign or a fraction shows them as per cent."""
    has_own = table.had_shares or any(count_and_share(cell)[1] for cell in table.cells)
    if has_own or any(sum(row) != 100 for row in table.by_row):
        return
    if table.shares:
        is_marked = all(is_share_of(cell, 1, 1) for column in table.shares for cell in column.cells)
    else:
        is_marked = names.is_percent(table.heading) or any(x % 1 for x in table.by_column[0])
    if is_marked:
        raise percentages_refused(table.names[0] or "column 1")


def set_apart_unnamed(table: Crosstab) -> None:
    """Sets apart the columns that only arithmetic shows to be percentages of others."""
    for column in table.columns[:0:-1]:
        others = [other.counts for other in table.columns if other is not column]
        if len(others) == 1:
            [first] = others
            is_named = names.yes_at(table.names) is not None or names.is_non_event(column.name)
            if not is_named and first != column.counts and _fit(column.cells, first, _sum(first)):
                raise percentages_refused(column.name or f"column {column.position}")
        elif any(_fit(column.cells, part, whole) for part, whole in _parts_and_wholes(others)):
            table.shares.append(column)
            table.columns.remove(column)


def _sum(counts: CountLine) -> CountLine:
    """A column's sum, beside each of its counts."""
    return [sum(counts)] * len(counts)


def _parts_and_wholes(lines: Sequence[CountLine]) -> list[tuple[CountLine, CountLine]]:
    pairs = list(itertools.permutations(lines[:6], 2))
    summed = [(x, [a + b for a, b in zip(x, y, strict=True)]) for x, y in pairs]
    return [*pairs, *summed, *((x, _sum(x)) for x in lines)]


def _fit(shares: Sequence[str], parts: CountLine, wholes: CountLine) -> bool:
    """Whether the texts, of which there are at least two, are these percentages."""
    given = [row for row in zip(shares, parts, wholes, strict=True) if row[0]]
    return len(given) > 1 and any(parts) and all(is_share_of(*row) for row in given)


def weigh(table: Crosstab) -> None:
    """Learns what two columns of counts are from the percentages, in their cells or apart."""
    (first, second), sums = table.by_column, [sum(row) for row in table.by_row]
    beside = [[count_and_share(cell)[1] for cell in column.cells] for column in table.columns]
    apart = [column.cells for column in table.shares]
    foreign = 0
    for at, column in enumerate(table.columns):
        own = beside[at] if any(beside[at]) or len(apart) != 2 else apart[at]
        stated = [names.stated_size(column.title) or 0.0] * len(sums)
        wholes = (first, second, sums, _sum(column.counts), _sum(sums), stated)
        table.rows_add_up |= _fit(own, column.counts, _sum(column.counts))
        if not any(own) or any(_fit(own, column.counts, whole) for whole in wholes):
            continue
        if any(beside[at]) and "%" not in "".join(own) + table.heading:
            raise InputError(
                f"Under {quoted(column.name)}, what stands in brackets is no percentage of the "
                "counts. Give the counts alone, or as events over a total: 12/50.",
                "file",
            )
        foreign += 1
    # A row left out as missing, which has a note, was in the percentages' totals.
    table.has_foreign_shares = foreign == 2 and not table.notes
    readings = (
        (first, sums, Shown.PARTS),
        (second, sums, Shown.PARTS),
        (first, second, Shown.SECOND_IS_SIZE),
        (second, first, Shown.FIRST_IS_SIZE),
    )
    for texts, (parts, whole, shown) in itertools.product((*beside, *apart), readings):
        if table.shown is Shown.NOTHING and _fit(texts, parts, whole):
            table.shown = shown
