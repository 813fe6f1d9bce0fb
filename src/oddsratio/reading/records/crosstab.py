"""From a line list's tally to tables: each group against its reference."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from oddsratio.core.errors import InputError
from oddsratio.core.table import Table
from oddsratio.reading import words
from oddsratio.reading.coding import Coding, value_key
from oddsratio.reading.formats.faults import ERROR
from oddsratio.reading.records.instructions import Instructions
from oddsratio.reading.records.line_list import PEOPLE, ROWS
from oddsratio.reading.records.names import OWN_NAMES, Names
from oddsratio.reading.records.outcome import Outcome
from oddsratio.reading.records.tally import CELL, OUTCOME, stratum_column
from oddsratio.text.parsing import MAX_COUNT

_EVENT, _LEVEL, _STRATUM = "event", "level", "stratum"


@dataclass(frozen=True)
class Exposure:
    """One exposure's people by level and outcome, once blanks are left out."""

    coding: Coding
    # By level, and by whether they had the event.
    people: Counter[tuple[str, bool]]
    missing_rows: int
    missing_people: int
    # The same by stratum, where there are strata.
    stratified: pl.DataFrame | None

    @property
    def name(self) -> str:
        return self.coding.column.strip()

    @property
    def varies(self) -> bool:
        """Whether both outcomes occur where this exposure is known."""
        return len({event for _, event in self.people}) > 1

    @property
    def has_two_groups(self) -> bool:
        return len({level for level, _ in self.people}) > 1

    def group(self, level: str) -> tuple[int, int]:
        """The events and non-events at one level."""
        events, others = self.people[level, True], self.people[level, False]
        if max(events, others) > MAX_COUNT:
            raise InputError(f"The weights add up to more than {MAX_COUNT:,}.", "weight")
        return events, others

    def table(self, level: str, reference: str) -> Table:
        return Table(*self.group(level), *self.group(reference))

    def strata(self, level: str, reference: str) -> tuple[list[str], NDArray[np.float64]]:
        """Each stratum's name, and a row of its a, b, c and d."""
        assert self.stratified is not None
        cells = [_people(name, event=had) for name in (level, reference) for had in (True, False)]
        named = self.stratified.drop_nulls(_STRATUM).group_by(_STRATUM, maintain_order=True)
        sums = named.agg(cell.alias(letter) for cell, letter in zip(cells, "abcd", strict=True))
        return sums[_STRATUM].to_list(), sums.drop(_STRATUM).to_numpy().astype(np.float64)


def _people(level: str, *, event: bool) -> pl.Expr:
    return pl.col(PEOPLE).filter((pl.col(_LEVEL) == level) & (pl.col(_EVENT) == event)).sum()


def recoded(cells: pl.Expr, coding: Coding) -> pl.Expr:
    """Each cell's level, or null."""
    levels = {cell or "": level for cell, level in coding.level_of.items() if level}
    return cells.fill_null("").replace_strict(levels, default=None, return_dtype=pl.String)


def read_exposure(
    counts: pl.DataFrame, outcome: Outcome, coding: Coding, stratum: pl.Expr | None
) -> Exposure:
    stratified = None
    if stratum is not None:
        stratified = counts.with_columns(
            recoded(pl.col(OUTCOME), outcome.coding).is_in(outcome.events).alias(_EVENT),
            recoded(pl.col(CELL), coding).alias(_LEVEL),
            stratum.alias(_STRATUM),
        )
        # Without its stratum, a row is as good as one without its outcome.
        placed = pl.when(pl.col(_STRATUM).is_not_null()).then(pl.col(_EVENT))
        counts = stratified.group_by(placed, CELL).agg(pl.col(PEOPLE, ROWS).sum())
        events = counts[_EVENT].to_list()
    else:
        levels = (outcome.coding.level_of[cell] for cell in counts[OUTCOME].to_list())
        events = [None if level is None else level in outcome.events for level in levels]
    people, missing_rows, missing_people = Counter[tuple[str, bool]](), 0, 0
    columns = (counts[name].to_list() for name in (CELL, PEOPLE, ROWS))
    for event, cell, size, rows in zip(events, *columns, strict=True):
        if event is None or (level := coding.level_of[cell]) is None:
            missing_rows, missing_people = missing_rows + rows, missing_people + int(size)
        else:
            people[level, event] += int(size)
    return Exposure(coding, people, missing_rows, missing_people, stratified)


def stratum_of(codings: Sequence[Coding]) -> pl.Expr | None:
    """A row's stratum, named after its levels; null where any is blank."""
    return _stratum_name(codings, OWN_NAMES) if codings else None


def stratum_names(counts: pl.DataFrame, codings: Sequence[Coding], names: Names) -> dict[str, str]:
    """What each stratum is called under these names, where any column has one."""
    if not codings or not (names.columns or names.values):
        return {}
    both = counts.select(own=_stratum_name(codings, OWN_NAMES), shown=_stratum_name(codings, names))
    return dict(both.drop_nulls().unique().iter_rows())


def _stratum_name(codings: Sequence[Coding], names: Names) -> pl.Expr:
    parts = [
        recoded(pl.col(stratum_column(place)), coding).replace(
            {level: names.condition(coding.column, level) for level in coding.levels}
        )
        for place, coding in enumerate(codings)
    ]
    return pl.concat_str(parts, separator=", ")


def pair_of(cells: pl.Expr, column: str, told: Instructions) -> pl.Expr:
    """A row's matched set. Identifiers are only trimmed: 01 and 1 may be different sets."""
    # An accent is the same whether it is stored with its letter or after it.
    name = cells.cast(pl.String).str.normalize("NFC").str.strip_chars()
    name = name.str.replace(r"^(\d+)[.,]0$", "$1")
    # A 9 given as missing for every column is meant for answers, and not for the ninth pair.
    declared = [value for value in told.missing.of(column) if not value_key(value).isdigit()]
    blanks = {"", *words.words_of("missing"), *declared, *told.missing.only_of(column)}
    key = name.str.to_lowercase()
    is_blank = key.is_in(sorted(map(value_key, blanks))) | name.str.contains(ERROR)
    is_kept = key.is_in(sorted(map(value_key, told.kept.of(column))))
    return pl.when(is_kept | ~is_blank).then(name)
