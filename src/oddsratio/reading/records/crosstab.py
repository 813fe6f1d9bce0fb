"""From a line list's tally to tables: each group against its reference."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from oddsratio.errors import InputError, listed, quoted
from oddsratio.parsing import MAX_COUNT
from oddsratio.reading.coding import BLANKS, Coding, read_coding, value_key
from oddsratio.reading.formats.grid import folded
from oddsratio.reading.records.tally import PEOPLE, ROWS
from oddsratio.reading.sheet import Sheet
from oddsratio.table import Table

_EVENT, _LEVEL, _STRATUM = "\ue000event", "\ue000level", "\ue000stratum"


@dataclass(frozen=True)
class Outcome:
    coding: Coding
    event: str
    non_events: list[str]

    def __str__(self) -> str:
        return f"{self.coding.column.strip()} = {self.event}"


@dataclass(frozen=True)
class Exposure:
    """One exposure's people by level, outcome and stratum, once blanks are left out."""

    coding: Coding
    counts: pl.DataFrame
    missing_rows: int
    missing_people: int

    @property
    def varies(self) -> bool:
        """Whether both outcomes occur where this exposure is known."""
        return self.counts.drop_nulls(_LEVEL)[_EVENT].n_unique() > 1

    def group(self, level: str) -> tuple[int, int]:
        """The events and non-events at one level."""
        events, others = self.counts.select(_people(level, True), _people(level, False)).row(0)
        if max(events, others) > MAX_COUNT:
            raise InputError(f"The weights add up to more than {MAX_COUNT:,}.", "weight")
        return int(events), int(others)

    def table(self, level: str, reference: str) -> Table:
        return Table(*self.group(level), *self.group(reference))

    def strata(self, level: str, reference: str) -> tuple[list[str], NDArray[np.float64]]:
        cells = [_people(name, event) for name in (level, reference) for event in (True, False)]
        named = self.counts.drop_nulls(_STRATUM).group_by(_STRATUM, maintain_order=True).agg(cells)
        return named[_STRATUM].to_list(), named.drop(_STRATUM).to_numpy().astype(np.float64)


def _people(level: str, event: bool) -> pl.Expr:
    chosen = (pl.col(_LEVEL) == level) & (pl.col(_EVENT) == event)
    return pl.col(PEOPLE).filter(chosen).sum().alias(f"{event} {level}")


def meant_for(column: str, values: Sequence[object], columns: Sequence[str]) -> list[object]:
    """A value applies to every column, unless it is written as COLUMN=VALUE."""
    known, meant = set(map(folded, columns)), list[object]()
    for value in values:
        name, equals, rest = str(value).partition("=")
        if not equals or folded(name) not in known:
            meant.append(value)
        elif folded(name) == folded(column):
            meant.append(rest)
    return meant


def coding_of(
    sheet: Sheet,
    counts: pl.DataFrame,
    column: str,
    missing: Sequence[object],
    kept: Sequence[object],
) -> Coding:
    return read_coding(
        column,
        counts[column].unique(maintain_order=True).to_list(),
        labels=sheet.value_labels.get(column),
        order=sheet.orders.get(column, ()),
        missing=meant_for(column, missing, sheet.columns),
        kept=kept,
    )


def read_outcome(coding: Coding, event: object, non_events: Sequence[object]) -> Outcome:
    """The event is named, or follows from a known coding. It is never guessed."""
    column = quoted(coding.column)
    chosen = coding.yes if event is None else coding.require(event, "event")
    if chosen is None and coding.no and len(coding.levels) == 1:
        raise InputError(f"Nobody has the event: {column} is {quoted(coding.no)} throughout.")
    if chosen is None:
        raise InputError(
            f"Which value of {column} is the event? {coding.listing} Name it with --event.", "event"
        )
    others = [level for level in coding.levels if level != chosen]
    named = [coding.require(value, "non_event") for value in non_events]
    if chosen in named:
        raise InputError(f"{quoted(chosen)} cannot be both event and non-event.", "non_event")
    unplaced = [level for level in others if level not in named]
    if not named:
        unplaced = [level for level in coding.strays if level != chosen]
        if chosen in (coding.yes, coding.no) and coding.yes and coding.no:
            unplaced = [level for level in others if level not in (coding.yes, coding.no)]
    if unplaced:
        raise InputError(
            f"In {column}, neither the event ({quoted(chosen)}) nor a non-event: "
            f"{listed(map(quoted, unplaced))}. {coding.listing} Leave a value out with "
            "--missing, or name every non-event with --non-event.",
            "missing",
        )
    return Outcome(coding, chosen, others)


def _recoded(coding: Coding) -> pl.Expr:
    levels = {cell: level for cell, level in coding.level_of.items() if cell and level}
    return pl.col(coding.column).replace_strict(levels, default=None, return_dtype=pl.String)


def read_exposure(
    counts: pl.DataFrame, outcome: Outcome, coding: Coding, stratum: pl.Expr
) -> Exposure:
    coded = counts.select(
        PEOPLE,
        ROWS,
        (_recoded(outcome.coding) == outcome.event).alias(_EVENT),
        _recoded(coding).alias(_LEVEL),
        stratum.alias(_STRATUM),
    )
    blank = pl.any_horizontal(pl.col(_EVENT, _LEVEL, _STRATUM).is_null())
    rows, people = coded.filter(blank).select(pl.col(ROWS, PEOPLE).sum()).row(0)
    # Blank rows stay, with no level, so that a pair whose members are all blank is still counted.
    counted = coded.with_columns(pl.when(~blank).then(pl.col(_LEVEL)).alias(_LEVEL))
    return Exposure(coding, counted, int(rows), int(people))


def stratum_of(codings: Sequence[Coding]) -> pl.Expr:
    """A row's stratum, named after its levels; null where any is blank."""
    parts = [pl.lit(f"{coding.column.strip()} = ") + _recoded(coding) for coding in codings]
    return pl.concat_str(parts, separator=", ") if parts else pl.lit("")


def pair_of(column: str, missing: Sequence[object]) -> pl.Expr:
    """A row's matched set. Identifiers are only trimmed: 01 and 1 may be different sets."""
    name = pl.col(column).str.strip_chars().str.replace(r"^(\d+)[.,]0$", "$1")
    # --missing 9 is meant for answers, and must not drop the ninth pair.
    blanks = [*BLANKS, *(key for v in missing if not (key := value_key(str(v))).isdigit())]
    return pl.when(~name.str.to_lowercase().is_in(blanks)).then(name)
