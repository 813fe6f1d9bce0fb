"""Who is in a model, and who is left out."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from oddsratio.reading.records.line_list import PEOPLE, ROWS
from oddsratio.stats.logistic.sample import Flags, Floats, Indices, Sample


@dataclass(frozen=True)
class Counts:
    """The people with the event (`events`), and those without it (`non_events`)."""

    events: int
    non_events: int

    @property
    def total(self) -> int:
        return self.events + self.non_events


@dataclass(frozen=True)
class Matching:
    """The matched `sets` that a `column` names.

    informative_sets, informative: the sets that have both outcomes, and the people in them.
    """

    column: str
    sets: int
    informative_sets: int
    informative: Counts


@dataclass(frozen=True)
class Loss:
    """The `rows`, and their `people`, with no value in a `column`; `alone` lack nothing else."""

    column: str
    rows: int
    people: int
    alone: int


@dataclass(frozen=True)
class Coverage:
    """The rows that were read, and those lost to a missing value, in all and by column.

    rows_read, rows_lost, people_lost, losses: those numbers, and the loss to each column.
    weight: the column that says how many people a row stands for, if there is one.
    """

    rows_read: int
    rows_lost: int
    people_lost: int
    losses: tuple[Loss, ...]
    weight: str | None


def people_in(sample: Sample) -> Counts:
    return Counts(int(sample.events.sum()), int(sample.non_events.sum()))


def level_counts(
    levels: Sequence[str], codes: Indices, events: Floats, non_events: Floats
) -> dict[str, Counts]:
    """The people at each level. A code of -1 is at none."""
    totals = (np.bincount(codes + 1, each, len(levels) + 1)[1:] for each in (events, non_events))
    return {
        level: Counts(int(with_event), int(without))
        for level, with_event, without in zip(levels, *totals, strict=True)
    }


def matching_of(sample: Sample, column: str | None) -> Matching | None:
    informative = sample.informative()
    if column is None or sample.sets is None or informative.sets is None:
        return None
    sets, informative_sets = len(sample.sets.starts), len(informative.sets.starts)
    return Matching(column.strip(), sets, informative_sets, people_in(informative))


def coverage_of(
    missing: dict[str, Flags], lacking: Indices, patterns: pl.DataFrame, weight: str | None
) -> Coverage:
    """What is lost to each column. `lacking` has each pattern's number of missing values."""
    rows, people = patterns[ROWS].to_numpy(), patterns[PEOPLE].to_numpy()
    losses = [
        Loss(
            column.strip(),
            rows=int(rows[absent].sum()),
            people=int(people[absent].sum()),
            alone=int(rows[absent & (lacking == 1)].sum()),
        )
        for column, absent in missing.items()
        if absent.any()
    ]
    return Coverage(
        rows_read=int(rows.sum()),
        rows_lost=int(rows[lacking > 0].sum()),
        people_lost=int(people[lacking > 0].sum()),
        losses=tuple(sorted(losses, key=lambda loss: -loss.rows)),
        weight=weight,
    )
