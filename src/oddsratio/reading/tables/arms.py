"""A sheet with a row for each arm of a study, turned into one with a row for each table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import polars as pl

from oddsratio.core.errors import InputError, listed, quoted
from oddsratio.core.messages import Message, Setting
from oddsratio.core.options import ColumnNames
from oddsratio.reading import words
from oddsratio.reading.counts import find_marks
from oddsratio.reading.formats.faults import cell_fault
from oddsratio.reading.formats.grid import PROBLEM, ROW, distinct_names, folded
from oddsratio.reading.natural_reference import natural_reference
from oddsratio.reading.row_doubts import total_note
from oddsratio.reading.sheet import Sheet
from oddsratio.reading.summary_labels import is_total
from oddsratio.reading.tables import names
from oddsratio.reading.tables.asked import EVENTS, LABEL, TOTALS, Asked, wrong_number
from oddsratio.reading.tables.columns import asked_labels, holds_fractions, refuse_percentages
from oddsratio.reading.tables.forms import count_and_share, fraction_in
from oddsratio.reading.tables.headers import CountColumns
from oddsratio.text.parsing import Marks, read_count

Arm = dict[str, Any]
_PLACE = "\ue000place"
# An arm's events and size, as BUGS and metafor name them.
_USUAL_LETTERS = (("r", "n"), ("xi", "ni"))


class PairedArms(NamedTuple):
    """A row for each comparison, numbered as its first group's row."""

    rows: pl.DataFrame
    columns: CountColumns
    labels: list[str]
    # By any row's number: the rows of all its study's arms.
    arms: Mapping[int, Sequence[Arm]]


class _ArmCounts(NamedTuple):
    """The columns of an arm's events and of its size or non-events; or one, of cells like 12/50."""

    names: Sequence[str]
    totals: bool


class _ArmPair(NamedTuple):
    # The row that lends its other cells.
    place: int
    name: str
    cells: Sequence[float | None] = (None,) * 4
    problem: str | None = None


def pair_arms(
    sheet: Sheet,
    arm: str,
    asked: Asked | None,
    label: ColumnNames,
    base: str | None,
    *,
    pooled: bool,
) -> PairedArms:
    """Compares each arm with its study's reference arm, which `base` may name.

    To be pooled, a study's other arms are added together, lest its reference count twice.
    """
    arm = sheet.column(arm, "arm")
    counts = _count_columns(sheet, asked, arm)
    labels = asked_labels(sheet, label) if label else _study_columns(sheet, [arm, *counts.names])
    _claim_columns(sheet, arm, counts, labels)

    others = [name for name in sheet.columns if name not in counts.names]
    rows = sheet.labelled(pl.concat(sheet.batches()), others)
    studies = _by_study(sheet, rows, labels, arm)
    named = (_text(row[arm]) for arms in studies for row in arms)
    levels = list(dict.fromkeys(filter(None, named)))
    reference = _reference(arm, levels, base)
    treated = [level for level in levels if folded(level) != folded(reference)]

    marks = find_marks(sheet, counts.names, sheet.reading.decimal)
    pairing = _Pairing(arm, counts, marks, reference, pooled)
    comparisons = [each for arms in studies for each in pairing.comparisons(arms)]
    if pairing.combined:
        said = f"Arms were added together against {quoted(reference)}, so that nobody counts twice"
        sheet.note("arms-combined", f"{said}: rows {listed(pairing.combined)}.")

    if len(set(map(folded, treated))) > 1 and arm not in labels:
        labels.append(arm)
    header = distinct_names([*others, "events1", "total1", "events2", "total2"])
    renamed, four = dict(zip(others, header, strict=False)), header[-4:]
    frame = _as_rows(comparisons, rows[[*others, ROW]].rename(renamed), renamed[arm], four)
    return PairedArms(
        rows=frame[[*header, ROW, PROBLEM]],
        columns=_described(four, counts, treated, reference),
        labels=[renamed[name] for name in labels],
        arms={row[ROW]: arms for arms in studies for row in arms},
    )


def _claim_columns(sheet: Sheet, arm: str, counts: _ArmCounts, labels: Sequence[str]) -> None:
    """Checks that the columns can play these parts, and marks them for the preview."""
    used = [arm, *counts.names]
    if len(set(used)) < len(used) or set(labels) & set(counts.names):
        raise InputError("The same column is named for two different things.", "arm")
    refuse_percentages(sheet, counts.names)
    sheet.check_cells([arm, *labels, *counts.names])
    roles = ("arms", "events", "total" if counts.totals else "non-events")
    sheet.taken.roles |= dict(zip(used, roles, strict=False))


def _as_rows(
    comparisons: Sequence[_ArmPair], rows: pl.DataFrame, arm: str, four: Sequence[str]
) -> pl.DataFrame:
    """Each comparison's row, with its arms' names, its `four` counts and any problem."""
    places, names, cells, problems = zip(*comparisons, strict=True)
    counts = pl.DataFrame(list(cells), dict.fromkeys(four, pl.Float64), orient="row")
    return rows[list(places)].with_columns(
        *counts.cast(pl.Int64),
        pl.Series(arm, names, pl.String),
        pl.Series(PROBLEM, problems, pl.String),
    )


def _described(
    cells: Sequence[str], counts: _ArmCounts, treated: Sequence[str], reference: str
) -> CountColumns:
    first = treated[0] if len(treated) == 1 else ""
    columns = CountColumns(tuple(cells), totals=True).of_groups(first, reference)
    group1, group2 = quoted(first) if first else "its other arms", quoted(reference)
    link = " of " if counts.totals else " against "
    events = link.join(quoted(name.strip()) for name in counts.names)
    said = f"Each study has {group1} as group 1 and {group2} as group 2; the events are {events}."
    if columns.case_control:
        said = f"Each study has its exposed among {group1} and among {group2}."
    return replace(columns, said=said)


def _text(cell: object) -> str:
    return "" if cell is None else str(cell).strip().removesuffix(".0")


def _count_columns(sheet: Sheet, asked: Asked | None, arm: str) -> _ArmCounts:
    if asked and len(asked.names) > (1 if asked.events_only else 2):
        raise wrong_number("events", 1, 2)
    told = [sheet.column(name, "events") for name in asked.names] if asked else []
    if asked and len(told) == 2:
        return _ArmCounts(told, asked.totals)
    others = [name for name in sheet.columns[:300] if name != arm]
    fractions = [name for name in told or others if holds_fractions(sheet, name)]
    if len(fractions) == 1:
        return _ArmCounts(fractions, totals=True)
    by_key = {folded(name): name for name in others}
    for letters in _USUAL_LETTERS:
        if not told and set(letters) <= by_key.keys():
            return _ArmCounts([by_key[letter] for letter in letters], totals=True)
    plain = [name for name in others if not names.hints_at_percent(name) and name not in told]
    events = told or list(filter(names.is_event, plain))
    sizes = [name for name in plain if names.is_size(name) or words.is_word(name, "people")]
    second = sizes if len(sizes) == 1 else list(filter(names.is_non_event, plain))
    if len(events) == len(second) == 1:
        return _ArmCounts([*events, *second], totals=len(sizes) == 1)
    question = Message("Which columns hold each arm's counts? Name one with ", EVENTS)
    columns = f". The columns are {listed(map(quoted, sheet.columns), 40)}."
    raise InputError(Message(question, " and one with ", TOTALS, columns), "events")


def _study_columns(sheet: Sheet, used: Sequence[str]) -> list[str]:
    others = [name for name in sheet.columns if name not in (*used, *sheet.where)]
    if studies := [name for name in others if words.is_word(name, "study")]:
        return [studies[0], *(name for name in others if words.is_word(name, "year"))]
    if len(others) <= 1:
        return others
    question = Message("Which column names the study? Give it with ", LABEL)
    raise InputError(
        Message(question, f". The others are {listed(map(quoted, others), 40)}."), "label"
    )


def _by_study(sheet: Sheet, rows: pl.DataFrame, labels: Sequence[str], arm: str) -> list[list[Arm]]:
    studies: dict[tuple[str, ...], list[Arm]] = {}
    previous, carried = ("",) * len(labels), []
    for row in rows.with_row_index(_PLACE).iter_rows(named=True):
        if is_total(_text(row[arm])) and not sheet.is_kept(row[ROW]):
            sheet.notes.append(total_note(row[ROW]))
            continue
        key = tuple(folded(_text(row[name])) for name in labels)
        if labels and not any(key) and any(previous):
            key = previous
            carried.append(row[ROW])
        studies.setdefault(previous := key, []).append(row)
    if carried:
        said = f"With no study named, these belong to the one above: row {listed(carried)}."
        sheet.note("study-carried", said)
    return list(studies.values())


def _reference(arm: str, levels: Sequence[str], asked: str | None) -> str:
    by_key = {folded(level): level for level in reversed(levels)}
    values = f"Its values are {listed(map(quoted, levels), 20) or 'all blank'}."
    if asked is None:
        distinct = list(by_key.values())
        if (natural := natural_reference(distinct)) is None:
            question = f"Which arm in {quoted(arm)} are the others compared with? Name it with "
            raise InputError(Message(question, Setting("reference"), f". {values}"), "reference")
        return distinct[natural]
    for key in (str(asked), str(asked).partition("=")[2]):
        if folded(_text(key)) in by_key:
            return by_key[folded(_text(key))]
    raise InputError(f"{quoted(arm)} has no value {quoted(asked)}. {values}", "reference")


@dataclass
class _Pairing:
    """Makes each study's comparisons, and keeps the numbers of the rows that it added together."""

    arm: str
    counts: _ArmCounts
    marks: Marks
    reference: str
    pooled: bool
    combined: list[int] = field(default_factory=list)

    def comparisons(self, arms: list[Arm]) -> list[_ArmPair]:
        others = self._by_name(arms)
        base = others.pop(folded(self.reference), None)
        if base is None or not others:
            lacking = "no other arm" if base else f"no arm {quoted(self.reference)}"
            return [self._invalid(arms[0], f"Its study has {lacking}.")]
        groups = [[row] for row in others.values()]
        if self.pooled and len(others) > 1:
            groups = [list(others.values())]
            self.combined += [row[ROW] for row in others.values()]
        made = [self._compared(group, base) for group in groups]
        # The study's first row may be the only one that names it.
        given = [name for name, cell in arms[0].items() if _text(cell)]
        is_named = all(_text(row[name]) for row in arms for name in given)
        return made if is_named else [each._replace(place=arms[0][_PLACE]) for each in made]

    def _by_name(self, arms: list[Arm]) -> dict[str, Arm]:
        keys = [folded(_text(row[self.arm])) for row in arms]
        if rows := [row[ROW] for row, key in zip(arms, keys, strict=True) if keys.count(key) > 1]:
            said = f"Rows {listed(rows)} repeat an arm of one study. If the file has several"
            choose = Message(" outcomes, choose one with ", Setting("where"))
            name = Message("; or name every column that tells the studies apart with ", LABEL, ".")
            raise InputError(Message(said, choose, name), "label")
        return dict(zip(keys, arms, strict=True))

    def _invalid(self, row: Arm, problem: str) -> _ArmPair:
        return _ArmPair(row[_PLACE], _text(row[self.arm]), problem=problem)

    def _compared(self, arms: list[Arm], base: Arm) -> _ArmPair:
        try:
            events, sizes = zip(*map(self._counted, arms), strict=True)
            cells = (sum(events), sum(sizes), *self._counted(base))
        except InputError as error:
            return self._invalid(arms[0], str(error))
        name = " + ".join(_text(row[self.arm]) for row in arms)
        return _ArmPair(arms[0][_PLACE], name, cells)

    def _counted(self, row: Arm) -> tuple[float, float]:
        """The arm's events and size."""
        if row[PROBLEM] or not _text(row[self.arm]):
            raise InputError(f"In row {row[ROW]}: {row[PROBLEM] or 'the arm is not named.'}")
        columns, totals = self.counts
        cells = [row[name] for name in columns]
        if len(cells) == 1:
            cells = list(fraction_in(_text(cells[0])) or (cells[0], None))
        values = []
        for cell, column in zip(cells, (columns[0], columns[-1]), strict=True):
            name = f"Column {quoted(column.strip())} in row {row[ROW]}"
            if fault := cell_fault(cell):
                raise InputError(f"{name} {fault}.")
            count = count_and_share(cell)[0] if isinstance(cell, str) else cell
            values.append(read_count(count, name, "", self.marks))
        if totals and values[0] > values[1]:
            raise InputError(f"Row {row[ROW]} has more events than its total of {values[1]:.0f}.")
        return values[0], values[1] if totals else values[0] + values[1]
