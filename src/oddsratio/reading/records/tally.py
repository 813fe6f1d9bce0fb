"""One pass over a line list, counting each combination of outcome, exposure and stratum."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cache

import numpy as np
import polars as pl

from oddsratio.dtypes import is_plain
from oddsratio.errors import InputError, quoted
from oddsratio.parsing import Marks, read_count
from oddsratio.reading.counts import find_marks, whole_counts
from oddsratio.reading.formats.grid import PROBLEM, ROW
from oddsratio.reading.sheet import SUMMARY, Sheet

PEOPLE, ROWS = "\ue000people", "\ue000rows"

# Columns with more distinct cells than this are measurements or names, not groups.
MOST_VALUES = 200
_FEW_COMBINATIONS = 24


@dataclass
class Tally:
    """For each exposure: the cells as text, with their PEOPLE and ROWS, in order of appearance."""

    counts: dict[str, pl.DataFrame] = field(default_factory=dict)
    # The exposures that were not counted, each with what it has.
    passed_over: dict[str, str] = field(default_factory=dict)
    notes: dict[str, str] = field(default_factory=dict)
    rows: int = 0


def tally(
    sheet: Sheet,
    outcome: str,
    exposures: Sequence[str],
    strata: Sequence[str],
    weight: str | None,
    decimal: str | None,
) -> Tally:
    odd = [name for name in exposures if not is_plain(sheet.head.schema[name])]
    result = Tally(passed_over=dict.fromkeys(odd, "neither text nor numbers"))
    parts: dict[str, list[pl.DataFrame]] = {name: [] for name in exposures if name not in odd}
    marks = find_marks(sheet, [weight] if weight else [], decimal)
    people = pl.col(PEOPLE).sum() if weight else pl.len().cast(pl.Int64).alias(PEOPLE)
    totals = (people, pl.len().cast(pl.Int64).alias(ROWS), pl.col(ROW).first())
    for name in (outcome, *strata):
        if not is_plain(sheet.head.schema[name]):
            raise InputError(f"{quoted(name)} holds neither text nor numbers.")
    for batch in _read_ahead(sheet.batches()):
        if batch[PROBLEM].null_count() < batch.height:
            row = batch.filter(pl.col(PROBLEM).is_not_null()).row(0, named=True)
            raise InputError(f"Row {row[ROW]} cannot be read. {row[PROBLEM]}", "file")
        if weight:
            batch = batch.with_columns(_weights(batch, weight, marks))
            result.notes |= _margins(batch, sheet.columns)
        result.rows += batch.height
        hashed = list(parts) if strata or weight else _recount(batch, outcome, parts)
        queries = [batch.lazy().group_by(outcome, name, *strata).agg(totals) for name in hashed]
        for name, part in zip(hashed, pl.collect_all(queries), strict=True):
            parts[name] = _compacted([*parts[name], part])
            if parts[name][0][outcome].n_unique() > MOST_VALUES:
                raise InputError(
                    f"{quoted(outcome)} has over {MOST_VALUES} different values, so it is not "
                    "an outcome with an event and a non-event.",
                    "outcome",
                )
            if parts[name][0][name].n_unique() > MOST_VALUES:
                result.passed_over[name] = f"over {MOST_VALUES} different values"
                del parts[name]
    for name, pieces in parts.items():
        cells = pl.exclude(ROW, PEOPLE, ROWS)
        result.counts[name] = _merged(pieces).sort(ROW).with_columns(cells.cast(pl.String))
    return result


def _read_ahead(batches: Iterator[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    """Neither reading nor counting keeps two cores busy, so they run side by side."""
    with ThreadPoolExecutor(1) as reader:
        coming = reader.submit(next, batches, None)
        while (batch := coming.result()) is not None:
            coming = reader.submit(next, batches, None)
            yield batch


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
            cells = zip(known[outcome], known[name], strict=True)
            found = pl.Series([(equal(outcome, x) & equal(name, y)).sum() for x, y in cells])
            if found.sum() == batch.height:
                pieces[0] = known.with_columns(known[PEOPLE] + found, known[ROWS] + found)
                continue
        unsettled.append(name)
    return unsettled


def _merged(parts: list[pl.DataFrame]) -> pl.DataFrame:
    grouped = pl.concat(parts).group_by(pl.exclude(ROW, PEOPLE, ROWS))
    return grouped.agg(pl.col(PEOPLE, ROWS).sum(), pl.col(ROW).min())


def _compacted(parts: list[pl.DataFrame]) -> list[pl.DataFrame]:
    """Merge once the new parts outweigh the old, so that many strata do not cost their square."""
    due = len(parts[0]) <= max(_FEW_COMBINATIONS, sum(map(len, parts[1:])))
    return [_merged(parts)] if due else parts


def _margins(batch: pl.DataFrame, columns: Sequence[str]) -> dict[str, str]:
    """A table of frequencies may hold its own sums, which would count everyone twice."""
    texts = (batch[name].unique() for name in columns if batch.schema[name] == pl.String)
    return {
        values.name: f"The rows with {quoted(value)} in {quoted(values.name)} were counted like "
        "any other. If they are sums of other rows, delete them."
        for values in texts
        for value in values.filter(values.str.contains(SUMMARY)).head(1)
    }


def _weights(batch: pl.DataFrame, column: str, marks: Marks) -> pl.Series:
    weights = whole_counts(batch[column], marks)
    if (invalid := np.isnan(weights)).any():
        index = int(invalid.argmax())
        # Raises, with the reason.
        name = f"Row {batch[ROW][index]}: the weight {quoted(column)}"
        read_count(batch[column][index], name, "weight", marks)
    # Floats, which are exact far beyond the largest count and cannot wrap around.
    return pl.Series(PEOPLE, weights)
