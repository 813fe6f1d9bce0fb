"""Whether a line list's rows are people, counts of people, or events of a total."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl

from oddsratio.core.doubts import Answer, Doubt
from oddsratio.core.errors import InputError, quoted
from oddsratio.core.messages import Message, Note, Setting
from oddsratio.reading import words
from oddsratio.reading.coding import number_in
from oddsratio.reading.counts import find_marks, whole_counts
from oddsratio.reading.formats.grid import NUMERIC
from oddsratio.reading.records.columns import (
    NARROW,
    ColumnTexts,
    Combinations,
    grouping,
    is_identifier,
    texts_of,
)
from oddsratio.reading.records.instructions import EACH_ROW_ONE, NO_WEIGHT, Instructions, if_so
from oddsratio.reading.records.survey import survey_columns
from oddsratio.reading.row_doubts import adding
from oddsratio.reading.sheet import Sheet
from oddsratio.stats.logistic.sample import Floats

# Beyond this many rows, numbers that all differ are no counts.
_SHORT = 30
# As many as one person may have of something.
_FEW = 12
# The end of "n (%)", and of "30 (60%)".
_SHARE = re.compile(r"\([\d., ]*%\)$")


@dataclass(frozen=True)
class Frequencies:
    """The column that says how many people a row stands for, if any, and what is said of that."""

    column: str | None = None
    note: Note | None = None
    doubt: Doubt | None = None


def find_frequencies(
    sheet: Sheet, head: pl.DataFrame, told: Instructions, used: Sequence[str], *, paired: bool
) -> Frequencies:
    """What the `head` of a file shows. The outcome is the first of the columns that are `used`."""
    if told.weight:
        return Frequencies(told.weight, doubt=_survey_doubt(head, told.weight, told, used))
    if told.settles_rows or told.counts_events or told.model_options.get("survey_weight"):
        return Frequencies()
    if (declared := sheet.declared_weight) and declared not in used:
        marks = find_marks(sheet, [declared], told.decimal)
        if np.isnan(whole_counts(head[declared], marks)).any():
            return Frequencies()
        found = _used(declared, "declared-weight-used", "since the file declares it as its weight")
        return Frequencies(declared, found.note, _survey_doubt(head, declared, told, used))
    free = [name for name in head.columns if name not in (*used, *told.cuts, *sheet.value_labels)]
    named = list(filter(_named_as_frequency, free))
    candidates = texts_of(head, named if len(sheet.columns) > NARROW else free)
    if not (numeric := [name for name, cells in candidates.items() if _may_count(cells)]):
        return Frequencies()
    marks, columns = find_marks(sheet, named, told.decimal), texts_of(head, head.columns)
    counts = {name: whole_counts(head[name], marks) for name in numeric}
    events = whole_counts(head.get_column(used[0], default=pl.Series()), marks)
    rows = _Rows(columns, grouping(columns, used), used, events)
    found = _judged(counts, rows, told, paired=paired)
    doubts = (_events_doubt(rows, name, counts[name], told, found.column) for name in counts)
    return replace(found, doubt=next(filter(None, doubts), found.doubt))


@dataclass(frozen=True)
class _Rows:
    """A file's first rows as text, with their `groups`, and the outcome as counts or else NaN."""

    columns: ColumnTexts
    groups: ColumnTexts
    used: Sequence[str]
    events: Floats

    @cached_property
    def has_id(self) -> bool:
        named = (cells for name, cells in self.columns.items() if is_identifier(name))
        return any(len(set(cells)) == len(cells) for cells in named)

    def fit_within(self, totals: Floats) -> bool:
        return len(self.events) == len(totals) and bool((self.events <= totals).all())

    def differ_without(self, name: str) -> bool:
        """In a table of frequencies, rows that differ only in the outcome would be alike."""
        rest = [
            cells
            for other, cells in self.groups.items()
            if other not in (name, self.used[0]) and not _named_as_frequency(other)
        ]
        return len(set(zip(*rest, strict=True))) == len(self.events) > 1

    def are_a_series(self, name: str, sizes: Floats) -> bool:
        """Whether rows are like an experiment's: doses in order, or groups that have one size."""
        is_alone = len(self.used) > 1 and set(self.columns) == {*self.used, name}
        if not is_alone or words.has_word(name, "measurement"):
            return False
        doses = [number_in(cell) for cell in self.columns[self.used[1]]]
        steps = np.diff(np.array(doses, float))
        is_in_order = (steps > 0).all() or (steps < 0).all()
        return len(steps) > 3 and bool(is_in_order or np.ptp(sizes) == 0)


def _named_as_frequency(name: str) -> bool:
    """Whether it is like "Freq" or "Number of patients", but not "Platelet count" or "N2"."""
    # The sheet numbers a name that comes twice, and that is no part of the name.
    name = _SHARE.sub("", re.sub(r" \(\d+\)$", "", name))
    about_people = words.made_of(name, "frequency", "people", "case", "total", "weight", "amount")
    is_count = words.has_word(name, "pivot") or (about_people and words.has_word(name, "frequency"))
    return is_count and not re.search(r"\d", name)


def _may_count(cells: Sequence[str]) -> bool:
    """Whether most are numbers, and not only 0 and 1. A table may hide a small count as "<5"."""
    numbers = [cell for cell in cells if NUMERIC.fullmatch(_SHARE.sub("", cell))]
    beyond_one = any(not re.fullmatch(r"0([.,]\d*)?|1([.,]0*)?", cell) for cell in set(numbers))
    return 2 * len(numbers) > len(cells) and beyond_one


def _numbers_rows(counts: Floats) -> bool:
    rows, steps = len(counts), np.diff(counts)
    if np.isnan(counts).any() or len(set(counts)) < rows:
        return False
    if rows <= 8:
        return bool((steps == 1).all())
    return bool(rows > _SHORT or np.ptp(counts) < 2 * rows or (steps > 0).all())


def _judged(
    counts: dict[str, Floats], rows: _Rows, told: Instructions, *, paired: bool
) -> Frequencies:
    """A name and a table's layout together are evidence. Either alone is a doubt."""
    named = list(filter(_named_as_frequency, counts))
    whole = [name for name in counts if not np.isnan(counts[name]).any()]
    columns, groups, has_id = rows.columns, rows.groups, rows.has_id
    for name in sorted(counts, key=lambda name: (name not in named, name not in whole)):
        others = Combinations.of({other: groups[other] for other in groups if other != name})
        is_serial = _numbers_rows(counts[name])
        may_be_total = rows.fit_within(counts[name]) and not others.balanced
        if name in named and others.tabulated:
            # With an identifier the rows are likely people, unless they fill the whole table.
            lists_people = paired or (has_id and others.density < 1)
            is_alone = set(named) & set(whole) == {name}
            if is_alone and not lists_people and not (is_serial and len(counts[name]) <= _SHORT):
                why = "from its name and because each combination occurs once"
                return _used(name, "frequencies-used", why)
            because = "each combination of the other columns occurs once"
            return _in_doubt(name, because, told, total=may_be_total)
        if not is_serial and _name_is_enough(name, counts[name], has_id=has_id):
            return _in_doubt(name, "its name suggests frequencies", told, total=may_be_total)
        is_own = is_serial or is_identifier(name) or words.has_word(name, "measurement")
        if name in whole and not paired and not is_own:
            only_groups = set(columns) <= {name, *groups}
            if _is_table(name, counts[name], others, has_id=has_id, only_groups=only_groups):
                return _in_doubt(name, "the other columns are laid out as a table's are", told)
    return Frequencies()


def _name_is_enough(name: str, counts: Floats, *, has_id: bool) -> bool:
    known = counts[~np.isnan(counts)]
    # A small count that may be 0 is each person's own: of children, or of nodes.
    if 2 * len(known) <= len(counts) or (known.min() == 0 and known.max() <= _FEW):
        return False
    if has_id:
        return words.is_word(name, "frequency") and not words.is_word(name, "filler", "size")
    many_people = known.max() > _FEW and words.made_of(name, "people", "case")
    return many_people or (_named_as_frequency(name) and not words.has_word(name, "pivot"))


def _is_table(
    name: str, counts: Floats, others: Combinations, *, has_id: bool, only_groups: bool
) -> bool:
    """Whether the rows look like a table's, with this column for its counts."""
    least, most = counts.min(), counts.max()
    if others.each_once and others.density >= (1 if has_id else 0.75) and most > 2:
        return True
    # Counts vary more than most measurements, such as the weights of adults.
    is_weight = words.made_of(name, "weight") and counts.std() > 0.4 * counts.mean()
    is_amount = is_weight or words.made_of(name, "amount", "people", "size", "event")
    # A table that has lost a column, or was stacked, has a few rows for each combination.
    is_short = others.density <= 4
    is_stacked = is_short and others.balanced and most > max(_FEW, 2.5 * least)
    is_stacked |= is_weight and (len(counts) <= _SHORT or least <= 2)
    return not has_id and ((others.tabulated and is_amount) or (only_groups and is_stacked))


def _used(column: str, code: str, why: str) -> Frequencies:
    said = f"{quoted(column)} was taken as each row's number of people, {why}. If each row is one "
    none = Setting("weight", NO_WEIGHT, verb="give")
    return Frequencies(column, Note(code, said, "person, ", none, "."))


def _in_doubt(column: str, because: str, told: Instructions, *, total: bool = False) -> Frequencies:
    """With `total`, the outcome's numbers could as well be the events among those people."""
    said = f"Each row was counted as one person, but {quoted(column)} may be its number of people"
    people = Answer("It counts people", {"weight": [column]})
    ways = [("If so, ", people), ("If not, ", EACH_ROW_ONE)]
    if total:
        among = Answer("The outcome counts events among them", {"totals": [column]})
        ways = [
            ("If they all have the row's outcome, ", people),
            ("If a row is one person, ", EACH_ROW_ONE),
            ("If the outcome counts the events among them, ", among),
        ]
    question = f"Is {quoted(column)} the number of people in each row?"
    return Frequencies(doubt=told.doubt("frequencies", f"{said}: {because}.", question, *ways))


def _survey_doubt(
    head: pl.DataFrame, column: str, told: Instructions, used: Sequence[str]
) -> Doubt | None:
    """The doubt about weights that are large, though the rows look like people and not a table."""
    is_confirmed = words.folded(column) in map(words.folded, told.kept.of(column))
    if head.height <= _SHORT or _named_as_frequency(column) or is_confirmed:
        return None
    others = [name for name in head.columns if name != column]
    design = survey_columns(head, used, told, column)
    is_small = (head[column].cast(pl.Float64, strict=False) <= 2).sum() > head.height / 2
    is_table = Combinations.of(grouping(texts_of(head, others[:NARROW]), used)).tabulated
    if is_table or (is_small and "cluster" not in design):
        return None
    said = (
        f"{quoted(column)} was taken as each row's number of people, but the rows are not laid out "
        "as a table's are. It may be a survey's weight, which makes the interval far too narrow."
    )
    options = design | {"survey_weight": [column], "weight": []}
    confirm = ("If it counts people, ", Answer("It counts people", {"keep": [column]}))
    question = f"Is {quoted(column)} a survey's weight?"
    return told.doubt("survey-weight", said, question, if_so(options), confirm)


def _events_doubt(
    rows: _Rows, name: str, others: Floats, told: Instructions, weight: str | None
) -> Doubt | None:
    """The doubt that the outcome counts events, beside a column of totals or of non-events."""
    outcome, events = rows.used[0], rows.events
    if not rows.differ_without(name) or np.isnan(events + others).any():
        return None
    is_size = _named_as_frequency(name) or words.made_of(name, "size", "people")
    is_rest = words.made_of(name, "no", "non_event", "control") or words.denies(name, outcome)
    fits = rows.fit_within(others) and np.median(others) > 1
    # Beside a plain yes or no, a few children or visits are each person's own.
    is_own = rows.has_id or np.median(others) < 5
    # One that is named like frequencies has that doubt, with a total among its answers.
    if events.max() <= 1 and name != weight and (is_own or _named_as_frequency(name)):
        return None
    if fits and (is_size or (not is_rest and rows.are_a_series(name, others))):
        what, options = "total", {"totals": [name]}
    elif is_rest:
        what, options = "non-events", {"non_events": [name]}
    else:
        return None
    said = f"{quoted(outcome)} may count the events of each row, with {quoted(name)} as its {what}."
    if events.max() > 1 and not told.events and not told.non_events:
        advice = Message(" If so, ", told.model_advice(adding(options)), ". If not, name the event")
        raise InputError(Message(said, advice, " with ", Setting("event"), "."), "event")
    confirm = Answer("It says who had the event", {"weight": [weight or NO_WEIGHT]})
    said = f"Everyone in a row was given the same outcome, but {said}"
    question = f"Does {quoted(outcome)} count events?"
    return told.doubt("events-of-total", said, question, if_so(options), ("If not, ", confirm))
