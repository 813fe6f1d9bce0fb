"""Whether a line list's rows are independent, or come from the same people or clusters."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from statistics import fmean

import numpy as np
import polars as pl

from oddsratio.core.doubts import Answer, Doubt
from oddsratio.core.errors import quoted
from oddsratio.reading import words
from oddsratio.reading.records.columns import NARROW, is_identifier
from oddsratio.reading.records.instructions import EACH_ROW_ONE, Instructions, if_so
from oddsratio.reading.records.survey import design_doubt, survey_columns
from oddsratio.reading.row_doubts import doubt_between

# As mice, Stata, SAS and SPSS number the copies.
_IMPUTATION = r"imp|mi [mj]|imputation.*"
# Fewer groups than this are categories, unless their name says that they are people.
_MANY = 10
# The rows on which a column with no such name is judged.
_GLANCE = 5000
# This many of the first values of a column are looked for in the rest, until so many rows are kept.
_WATCHED, _MOST_KEPT = 400, 10_000
_DIFFERENT_PEOPLE = (
    "To confirm that the rows are independent, ",
    replace(EACH_ROW_ONE, label="No, the rows are independent"),
)


class Dependence:
    """Judges a file's `first` rows, and then the rows in which their people come back.

    The outcome is the first of the columns that are `used`. The file may declare a `weight`.
    """

    def __init__(
        self, first: pl.DataFrame, used: Sequence[str], told: Instructions, weight: str | None
    ) -> None:
        self._used, self._told = used, told
        free = [name for name in first.columns if name not in used]
        # Rows of counts often share a study. A list of people may have one as a mere site.
        kinds: tuple[words.Kind, ...] = ("cluster", "study") if told.counts_events else ("cluster",)
        self._named = [n for n in free if is_identifier(n) or words.made_of(n, *kinds)][:5]
        self._free = list(dict.fromkeys([*self._named, *free[:NARROW]]))
        self._shown = [name for name in first.columns if name in (*used[:NARROW], *self._free)]
        design = survey_columns(first.head(_GLANCE), used, told, weight)
        self._design = design_doubt(design, told)
        is_proposed = self._design is not None and "cluster" in design
        self._has_cluster = is_proposed or bool(told.model_options.get("cluster"))
        self._found = self._copies(first) or self._repeats(first, self._free)
        # Copies that take turns are like visits, and so come after any identifier.
        for name in self._free:
            if not self._found and _takes_turns(first[name]):
                self._found = self._copies(first.sort(name, maintain_order=True))
        starts = (first[name].head(_WATCHED).drop_nulls() for name in self._free)
        unique = [each for each in starts if each.n_unique() > max(_MANY, 0.95 * len(each))]
        self._watched = list(filter(_may_identify, unique))[:2]
        self._kept = {ids.name: first.select(self._shown).clear() for ids in self._watched}

    def watch(self, batch: pl.DataFrame) -> None:
        for ids in self._watched:
            kept, cells, wanted = self._kept[ids.name], batch[ids.name], ids.implode()
            # Most batches have none of them, and one row in 13 is enough to tell.
            if kept.height < _MOST_KEPT and cells.gather_every(13).is_in(wanted).any():
                rows = batch.select(self._shown).filter(cells.is_in(wanted))
                self._kept[ids.name] = pl.concat([kept, rows.head(_MOST_KEPT)])

    @cached_property
    def doubts(self) -> list[Doubt]:
        """Once every batch has been watched."""
        later = (self._repeats(rows, [name]) for name, rows in self._kept.items())
        found = self._found or next(filter(None, later), None)
        return [doubt for doubt in (self._design, found) if doubt]

    def _copies(self, rows: pl.DataFrame) -> Doubt | None:
        for cells in rows:
            is_named = re.fullmatch(_IMPUTATION, words.key(cells.name))
            if is_named and str(cells[0])[-1:].isdigit() and _is_balanced(cells):
                because = "is named like the number of an imputation"
                return _imputations_doubt(cells, because, self._used)
        for name in () if self._has_cluster else self._free:
            # Most columns change from row to row, which a few rows show.
            is_steady = rows[name].head(_MANY).n_unique() == 1
            if is_steady and _repeats_in_blocks(rows.select(self._shown), name, self._used[0]):
                because = "numbers blocks of rows that are nearly the same"
                return _imputations_doubt(rows[name], because, self._used)
        return None

    def _repeats(self, rows: pl.DataFrame, names: Sequence[str]) -> Doubt | None:
        if self._has_cluster:
            return None
        # A row that lacks a value is not counted, and so is no second count.
        rows = rows.select(self._shown).drop_nulls(set(self._used[:2]) & set(self._shown))
        found = [name for name in names if name in self._named and _names_groups(rows[name])]
        if not found:
            rows = rows.head(_GLANCE)
            found = [name for name in names if _acts_as_identifier(rows, name)]
        if not found:
            return None
        finest = max(found, key=lambda name: rows[name].n_unique())
        return _repeats_doubt(rows.drop_nulls(finest), finest, self._used, self._told)


def _takes_turns(cells: pl.Series) -> bool:
    """Whether a column starts like 1, 2, 3, 1, 2, 3."""
    start = cells.head(200)
    period = start.n_unique()
    return 2 < period <= len(start) / 2 and start[period:].equals(start[:-period])


def _repeats_in_blocks(rows: pl.DataFrame, name: str, outcome: str) -> bool:
    """Whether the column cuts the rows into blocks that say nearly the same, row by row."""
    sizes = rows[name].rle_id().unique_counts()
    if not 3 <= len(sizes) == rows[name].n_unique() or not _MANY < sizes[0] == sizes[1]:
        return False
    # The first block may be the original, with its gaps.
    size = min(sizes[1], sizes[2], _GLANCE)
    second, third = (rows.drop(name).slice(sizes[0] * place, size) for place in (1, 2))

    def agreement(other: pl.DataFrame) -> dict[str, float]:
        return {each.name: each.eq_missing(other[each.name]).sum() / size for each in second}

    # Rows that are sorted, or all alike, agree with their neighbours too.
    same, by_chance = agreement(third), agreement(third.shift(1))
    is_close = same.get(outcome, 0) > 0.8 and fmean(same.values()) > 0.7
    return is_close and sum(same[each] > by_chance[each] + 0.1 for each in same) > 1


def _is_balanced(cells: pl.Series) -> bool:
    """Whether there are several values, and nearly all have the same number of rows."""
    sizes = cells.unique_counts().to_numpy()
    return len(sizes) > 1 and bool(((sizes == np.median(sizes)) & (sizes > 1)).mean() >= 0.8)


def _names_groups(ids: pl.Series) -> bool:
    """Whether a column that is named like an identifier repeats, and is no mere category."""
    ids = ids.drop_nulls()
    sizes = ids.unique_counts()
    # One or two values that repeat may be codes for missing.
    if (sizes > 1).sum() < max(3, len(sizes) / 20):
        return False
    if len(sizes) < _MANY:
        return words.made_of(ids.name, "identifier") and any(map(str.isdigit, str(ids[0])))
    return len(sizes) >= 2 * _MANY or is_identifier(ids.name) or _is_balanced(ids)


def _may_identify(cells: pl.Series) -> bool:
    is_fraction_or_date = cells.cast(pl.String).str.contains(r"^-?\d+[.,/-]\d*[1-9]").any()
    return not is_fraction_or_date and not words.has_word(cells.name, "measurement")


def _acts_as_identifier(rows: pl.DataFrame, name: str) -> bool:
    """Whether a column makes many small groups, in a way that a measurement's ties would not."""
    ids = rows[name].drop_nulls()
    groups, repeated = ids.n_unique(), (ids.unique_counts() > 1).sum()
    if groups < max(2 * _MANY, len(ids) / 30) or repeated < _MANY or not _may_identify(ids):
        return False
    numbers = ids.cast(pl.String).str.extract(r"(^-\d+|\d+)(\.0)?$").cast(pl.Float64, strict=False)
    order = numbers if numbers.n_unique() == groups else ids
    # Each group's rows are together, though the file is not sorted by them.
    is_together = len(ids.rle()) == groups
    if _is_balanced(ids) or (is_together and not (order.is_sorted() or order[::-1].is_sorted())):
        return True
    # They are numbered with no gap, where chance would leave several.
    is_serial = order is numbers and np.ptp(numbers.to_numpy()) + 1 == groups
    if is_serial and groups * np.exp(-len(ids) / groups) > 7:
        return True
    # Each keeps a column such as sex constant. A band is too, but its values never come back.
    rows = rows.drop_nulls(name)[order.arg_sort()].filter(ids[order.arg_sort()].is_duplicated())
    changes = {each.name: each.ne_missing(each.shift()) for each in rows}
    steady = {key for key, each in changes.items() if not (each & ~changes[name]).any()}
    # Where few repeat, one of many values is likelier to be a district's county.
    most = 3 if groups > len(ids) / 1.5 else groups
    return any(rows[key].n_unique() <= min(most, changes[key].sum() - _MANY) for key in steady)


def _repeats_doubt(rows: pl.DataFrame, name: str, used: Sequence[str], told: Instructions) -> Doubt:
    groups, outcome = rows[name].n_unique(), used[0]
    within = {other: rows.n_unique([name, other]) for other in rows.columns if other != name}
    # What tells a person's rows apart, such as the number of the visit.
    apart = [other for other in within if within[other] == rows.height and other != outcome]
    occasion = next((other for other in apart if rows[other].n_unique() < groups), None)
    ways = []
    if occasion and (occasion in used or rows.width == 3):
        paired = Answer("Analyse them as pairs", {"pair": [name], "design": ["cohort"]})
        ways.append(("To analyse them as pairs, such as before and after, ", paired))
    elif within.get(outcome, 0) > 1.9 * groups:
        ways.append(("For matched sets, ", Answer("They are matched sets", {"pair": [name]})))
    elif occasion:
        first, *further = _one_at_a_time(rows[occasion])
        ways += [("For one row of each, ", first), *(("", each) for each in further)]
    said = (
        f"The rows were taken as independent, but the same {quoted(name)} is in several rows, "
        "so the interval and p-value may be wrong. They may be one person's, or one cluster's."
    )
    question = f"Do rows with the same {quoted(name)} belong together?"
    ways = [_DIFFERENT_PEOPLE] if told.counts_events else [*ways, _DIFFERENT_PEOPLE]
    return told.doubt("repeated-people", said, question, if_so({"cluster": [name]}), *ways)


def _one_at_a_time(cells: pl.Series) -> list[Answer]:
    values = cells.drop_nulls().unique(maintain_order=True).head(6)
    return [Answer(f"Only {value}", {"where": [f"{cells.name}={value}"]}) for value in values]


def _imputations_doubt(copies: pl.Series, because: str, used: Sequence[str]) -> Doubt:
    said = (
        f"Each row was counted as a different person, but {quoted(copies.name)} {because}. "
        "Stacked copies make the interval far too narrow, and oddsratio does not pool imputations."
    )
    one_copy = [("To look at one copy alone, ", _one_at_a_time(copies)[0])]
    ways = [] if copies.name in used else one_copy
    question = "Are the rows copies of the same people?"
    return doubt_between("stacked-imputations", said, question, *ways, _DIFFERENT_PEOPLE)
