"""Which columns of a sheet of tables hold the counts, and which name the rows."""

import re
from collections.abc import Collection, Sequence

import polars as pl

from oddsratio.core.errors import InputError, listed, quoted
from oddsratio.core.messages import Command, Message, Setting
from oddsratio.core.options import ColumnNames, several
from oddsratio.reading import words
from oddsratio.reading.formats.faults import cell_fault
from oddsratio.reading.formats.grid import HEAD_ROWS, NUMERIC, folded
from oddsratio.reading.natural_reference import natural_reference
from oddsratio.reading.sheet import Sheet
from oddsratio.reading.summary_labels import is_summary
from oddsratio.reading.tables import names
from oddsratio.reading.tables.asked import (
    ARM,
    COLUMNS,
    EVENTS,
    TOTALS,
    Asked,
    named_twice,
    wrong_number,
)
from oddsratio.reading.tables.exports import study_column
from oddsratio.reading.tables.forms import fraction_in, is_surely_count
from oddsratio.reading.tables.headers import CountColumns, described_columns, recognised_columns

_SAMPLED_ROWS, _SAMPLED_COLUMNS = 50, 300


def has_names(header: Sequence[str], wanted: Sequence[str]) -> bool:
    """Whether the header has all the wanted names. Numbers are positions, and are passed over."""
    keys = {folded(str(name)) for name in wanted if not str(name).strip().isdecimal()}
    return bool(keys) and keys <= set(map(folded, header))


def title_of(sheet: Sheet, column: str) -> str:
    """A column's name, with any headings above it."""
    return " ".join(sheet.headings.get(column, (column,))).strip()


def first_cells(sheet: Sheet, column: str, rows: int = _SAMPLED_ROWS) -> list[str]:
    """The first cells that are not blank, as text."""
    cells = sheet.head[column].head(rows)
    if cells.dtype.is_nested():
        return []
    return [text for cell in cells if cell is not None and (text := str(cell).strip())]


def named_columns(sheet: Sheet, asked: Asked | None) -> CountColumns | None:
    """Four columns that the user or the header names."""
    if asked is None:
        titles = [title_of(sheet, column) for column in sheet.columns]
        return recognised_columns(sheet.columns) or described_columns(sheet.columns, titles)
    if len(asked.names) != 4:
        return None
    found = tuple(sheet.column(name, "columns") for name in asked.names)
    # Two groups may well be the same size; anything else twice is a slip.
    shares_total = asked.totals and found[1] == found[3]
    needed = 3 if shares_total else 4
    if len(set(found)) < needed:
        raise named_twice()
    return CountColumns(found, asked.totals)


def evident_columns(sheet: Sheet) -> CountColumns | None:
    return named_columns(sheet, None) or _one_for_each_group(sheet, None)


def find_columns(sheet: Sheet, asked: Asked | None) -> CountColumns:
    found = named_columns(sheet, asked) or _one_for_each_group(sheet, asked)
    if found is None:
        raise _not_found(sheet, asked)
    refuse_percentages(sheet, found.names)
    sheet.check_cells(found.names)
    sheet.taken.roles |= found.roles
    return found


def _one_for_each_group(sheet: Sheet, asked: Asked | None) -> CountColumns | None:
    """Two columns of cells such as 12/50, or of counts under names such as "Cases (n=40)"."""
    if asked is None:
        sampled = sheet.columns[:_SAMPLED_COLUMNS]
        columns = [name for name in sampled if not is_summary(names.bare(title_of(sheet, name)))]
    elif len(asked.names) == 2 and (asked.by_position or asked.events_only):
        columns = [sheet.column(name, "columns") for name in asked.names]
    else:
        return None
    fractions = [column for column in columns if holds_fractions(sheet, column)]
    stated = {} if fractions else _stated_sizes(sheet, columns)
    pair = fractions or list(stated)
    if len(pair) != 2 or pair[0] == pair[1]:
        return None
    first, second = (names.bare(title_of(sheet, column)) for column in pair)
    if not asked and natural_reference([first, second]) == 0:
        pair, first, second = pair[::-1], second, first
    sizes = (stated[pair[0]], stated[pair[1]]) if stated else None
    return CountColumns(tuple(pair), totals=True, sizes=sizes).of_groups(first, second)


def _stated_sizes(sheet: Sheet, columns: Sequence[str]) -> dict[str, int]:
    """By column, the size that its name gives. Percentages may stand under the same names."""
    stated = {name: size for name in columns if (size := names.stated_size(title_of(sheet, name)))}
    if len(stated) <= 2:
        return stated
    return {name: n for name, n in stated.items() if not names.is_percent(title_of(sheet, name))}


def holds_fractions(sheet: Sheet, column: str) -> bool:
    """Whether most cells are like 12/50: not a code such as 49653/011, nor years: 2019/2020."""
    # Under a name such as Cases/Controls or yes/no, the second number is no total.
    before, _, after = column.partition("/")
    beside = [*re.findall(r"[\w+]+", before)[-1:], *re.findall(r"[\w−-]+", after)[:1]]
    if words.has_word(after, "control", "comparator", "non_event", "part"):
        return False
    if names.yes_at(beside) is not None or words.is_negated(after):
        return False
    cells = first_cells(sheet, column)
    parts = [[re.sub(r"\D", "", n) for n in found] for found in map(fraction_in, cells) if found]
    proper = [(x, n) for x, n in parts if (len(x), x) <= (len(n), n) and not re.match(r"0\d", x)]
    dated = all(re.fullmatch(r"(19|20)\d\d", x) and int(n[:9]) - int(x) == 1 for x, n in proper)
    spoilt = [cell for cell in cells if cell_fault(cell)]
    return not dated and 2 * (len(proper) + len(spoilt)) >= len(cells)


def refuse_percentages(sheet: Sheet, columns: Sequence[str]) -> None:
    for column in columns:
        is_named = names.is_percent(title_of(sheet, column))
        if is_named and not any(map(is_surely_count, first_cells(sheet, column))):
            raise percentages_refused(column)


def percentages_refused(column: str) -> InputError:
    return InputError(
        f"{quoted(column.strip())} holds percentages, not counts. An odds ratio's interval needs "
        "each group's number of events, and its size or its number of non-events.",
        "file",
    )


def _not_found(sheet: Sheet, asked: Asked | None) -> InputError:
    if sheet.head.is_empty():
        return InputError("The file has a header but no rows of data.", "file")
    for column in sheet.columns[:_SAMPLED_COLUMNS]:
        cells = first_cells(sheet, column)
        faults = list(filter(None, map(cell_fault, cells)))
        if faults and (any(map(fraction_in, cells)) or len(sheet.columns) <= 3):
            return InputError(f"Column {quoted(column.strip())} {faults[0]}.", "file")
    if asked and asked.by_position:
        return wrong_number("columns", 4, len(asked.names))
    if asked and asked.events_only:
        return wrong_number("totals", len(asked.names), 0)
    if asked:
        said = (
            "With one column of events, each row is one group, and must have a name of its own. "
            "If each study has a row for each arm, name the column of arms with "
        )
        table = Message(". If each row is a table, ", EVENTS, " and ", TOTALS)
        return InputError(Message(said, ARM, table, " take 2 column names each."), "events")
    columns = [name.strip() for name in sheet.columns]
    arm = next((name for name in columns[:_SAMPLED_COLUMNS] if words.is_word(name, "arm")), None)
    message = Message(
        Message("Which columns hold the counts? Name the four cells with ", COLUMNS, ", or "),
        Message(Setting("events", verb="give"), " and ", TOTALS),
        f". The columns are {listed(map(quoted, columns), 40)}. With a row for each arm, ",
        Setting("arm", arm, verb="add"),
        Message(". With a row for each person or each combination, use ", Command("records")),
        Message("; with odds ratios and their limits, use ", Command("meta"), "."),
    )
    return InputError(message, "columns")


def asked_labels(sheet: Sheet, label: str | Sequence[str]) -> list[str]:
    return [sheet.column(n, "label") for n in map(str, several(label))]


def label_columns(sheet: Sheet, counts: Collection[str], label: ColumnNames) -> list[str]:
    """The columns that name the rows: those asked for, or up to two, such as author and year."""
    if label:
        return asked_labels(sheet, label)
    if study := study_column(sheet.columns):
        return [study]
    others = [n for n in sheet.columns if n not in counts and not sheet.head[n].dtype.is_nested()]
    if len(others) <= 2:
        return others
    texts = [name for name in others[:_SAMPLED_COLUMNS] if _holds_text(sheet, name)]
    studies = [name for name in texts if words.is_word(name, "study")]
    first = (studies or texts or others)[0]
    return [first, *(n for n in others if folded(n) in ("year", "event") and n != first)][:2]


def _holds_text(sheet: Sheet, column: str) -> bool:
    if column in sheet.value_labels:
        return True
    if sheet.head[column].dtype not in (pl.String, pl.Categorical, pl.Enum):
        return False
    return not all(map(NUMERIC.fullmatch, first_cells(sheet, column, HEAD_ROWS)))
