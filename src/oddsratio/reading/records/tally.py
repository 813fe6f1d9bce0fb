"""One pass over a line list, counting each combination of outcome, exposure and stratum."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import polars as pl

from oddsratio.core.dtypes import is_plain
from oddsratio.core.errors import InputError, quoted
from oddsratio.core.messages import Note
from oddsratio.core.options import several
from oddsratio.reading.formats.grid import ROW
from oddsratio.reading.formats.source import Source
from oddsratio.reading.records.line_list import PEOPLE, ROWS, LineList
from oddsratio.reading.records.roles import LineListOptions, Roles, name_columns
from oddsratio.reading.sheet import Sheet, open_sheet
from oddsratio.reading.tables.columns import has_names

# The tally has names of its own, because Polars takes a column called * or ^x$ for a pattern.
OUTCOME, CELL = "outcome", "cell"

# Columns with more distinct cells than this are measurements or names, not groups.
MOST_VALUES = 200
TOO_MANY = f"over {MOST_VALUES} different values"
_FEW_COMBINATIONS = 24
# Polars takes more than proportional time over many queries at once.
_AT_ONCE = 50
_SUMS = (PEOPLE, ROWS)


def stratum_column(place: int) -> str:
    return f"stratum {place}"


@dataclass(frozen=True)
class Tally:
    """All that is kept of a line list once it has been read."""

    sheet: Sheet
    people: LineList
    roles: Roles
    # For each exposure: the cells as text, with their PEOPLE and ROWS, in order of appearance.
    counts: dict[str, pl.DataFrame]
    # The exposures that were not counted, each with what it has.
    passed_over: dict[str, Note]

    def told(self, options: LineListOptions) -> "Tally":
        """The same counts, with what these options say of their values."""
        told = options.told(self.sheet)
        return replace(self, roles=replace(self.roles, told=told))


def tally_file(source: Source, options: LineListOptions, strata: Sequence[str]) -> Tally:
    """Count the exposures that are named, or else every column that has no other role."""
    wanted = [options.outcome, *map(str, several(options.exposure)), *strata]
    with open_sheet(source, lambda cells: has_names(cells, wanted)) as sheet:
        roles = name_columns(sheet, options, strata)
        used = [*roles.exposures, *roles.strata]
        people = LineList(sheet, roles.told, outcome=roles.outcome, used=used, pair=roles.pair)
        taken = {roles.outcome, *roles.sets, people.weight}
        candidates = roles.exposures or [name for name in sheet.columns if name not in taken]
        readable = [name for name in candidates if name not in sheet.uncalculated]
        counts, passed_over = _tally(people, roles.outcome, readable, roles.sets)
    for name in candidates:
        if name in sheet.uncalculated:
            passed_over[name] = Note("uncalculated", "formulas that were never calculated")
    return Tally(sheet, people, roles, counts, passed_over)


def _tally(
    people: LineList, outcome: str, exposures: Sequence[str], strata: Sequence[str]
) -> tuple[dict[str, pl.DataFrame], dict[str, Note]]:
    parts = {name: list[pl.DataFrame]() for name in exposures}
    passed_over: dict[str, Note] = {}
    for batch in people.batches():
        for name in (outcome, *strata):
            if not is_plain(batch[name].dtype):
                raise InputError(f"{quoted(name)} holds neither text nor numbers.")
        for name in [name for name in parts if not is_plain(batch[name].dtype)]:
            passed_over[name] = Note("not-plain", "neither text nor numbers")
            del parts[name]
        hashed = list(parts) if strata or people.weight else _recount(batch, outcome, parts)
        for name, part in zip(hashed, _count(batch, outcome, hashed, strata), strict=True):
            parts[name] = _compacted([*parts[name], part])
            if _has_too_many(parts[name][0][OUTCOME]):
                raise too_many_outcomes(outcome)
            if _has_too_many(parts[name][0][CELL]):
                passed_over[name] = Note("too-many-values", TOO_MANY)
                del parts[name]
    return {name: _as_text(merged(pieces)) for name, pieces in parts.items()}, passed_over


def too_many_outcomes(column: str) -> InputError:
    said = "so it is not an outcome with an event and a non-event."
    return InputError(f"{quoted(column)} has {TOO_MANY}, {said}", "outcome")


def _as_text(counts: pl.DataFrame) -> pl.DataFrame:
    cells = [each for each in counts if each.name not in (ROW, *_SUMS)]
    as_text = [each.cast(pl.String) for each in cells if each.dtype != pl.String]
    return counts.with_columns(as_text) if as_text else counts


def _has_too_many(cells: pl.Series) -> bool:
    return len(cells) > MOST_VALUES and cells.n_unique() > MOST_VALUES


def _count(
    batch: pl.DataFrame, outcome: str, exposures: Sequence[str], strata: Sequence[str]
) -> list[pl.DataFrame]:
    keys = [batch[outcome].alias(OUTCOME)]
    keys += [batch[name].alias(stratum_column(place)) for place, name in enumerate(strata)]
    weights = [batch[PEOPLE]] if PEOPLE in batch else []
    rows = pl.len().cast(pl.Int64)
    people = pl.col(PEOPLE).sum() if weights else rows
    totals = [rows.alias(ROWS), pl.col(ROW).min(), people.alias(PEOPLE)]
    counted = []
    for start in range(0, len(exposures), _AT_ONCE):
        frames = [
            pl.DataFrame([batch[name].alias(CELL), *keys, *weights, batch[ROW]]).lazy()
            for name in exposures[start : start + _AT_ONCE]
        ]
        names = [CELL, *(key.name for key in keys)]
        counted += pl.collect_all([each.group_by(names).agg(totals).sort(ROW) for each in frames])
    return counted


def _recount(batch: pl.DataFrame, outcome: str, parts: dict[str, list[pl.DataFrame]]) -> list[str]:
    """Count by comparing with the few cells already known, which is quicker than hashing.

    Returns the exposures that this could not settle.
    """
    equal = cache(
        lambda column, cell: batch[column].is_null() if cell is None else batch[column] == cell
    )
    unsettled = []
    for name, pieces in parts.items():
        is_text = batch[name].dtype == batch[outcome].dtype == pl.String
        if is_text and pieces and (known := pieces[0]).height <= _FEW_COMBINATIONS:
            cells = zip(known[OUTCOME], known[CELL], strict=True)
            found = pl.Series([(equal(outcome, x) & equal(name, y)).sum() for x, y in cells])
            if found.sum() == batch.height:
                pieces[0] = known.with_columns(known[PEOPLE] + found, known[ROWS] + found)
                continue
        unsettled.append(name)
    return unsettled


def merged(parts: list[pl.DataFrame]) -> pl.DataFrame:
    """Counts from several batches as one, in order of appearance."""
    if len(parts) == 1:
        return parts[0].sort(ROW)
    grouped = pl.concat(parts).group_by(pl.exclude(ROW, *_SUMS))
    return grouped.agg(pl.col(_SUMS).sum(), pl.col(ROW).min()).select(parts[0].columns).sort(ROW)


def _compacted(parts: list[pl.DataFrame]) -> list[pl.DataFrame]:
    """Merge once the new parts outweigh the old, so that many strata do not cost their square."""
    due = len(parts[0]) <= max(_FEW_COMBINATIONS, sum(map(len, parts[1:])))
    return [merged(parts)] if due else parts
