"""From a line list's tally to the exposures that can be compared, with the doubts about them."""

import bisect
import itertools
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import polars as pl

from oddsratio.core.doubts import Answer, Doubt
from oddsratio.core.errors import InputError, listed, quoted
from oddsratio.core.messages import Command, Message, Note, Setting, has_note
from oddsratio.reading import words
from oddsratio.reading.coding import Coding
from oddsratio.reading.records import crosstab
from oddsratio.reading.records.crosstab import Exposure
from oddsratio.reading.records.instructions import ByColumn, Instructions
from oddsratio.reading.records.line_list import PEOPLE
from oddsratio.reading.records.names import Names, read_names
from oddsratio.reading.records.outcome import Outcome, read_outcome
from oddsratio.reading.records.tally import CELL, OUTCOME, Tally, stratum_column
from oddsratio.reading.records.values import (
    coding_of,
    exposure_coding,
    single_value,
    ticks_doubts,
    value_doubts,
    with_people,
)
from oddsratio.reading.row_doubts import doubt_between

FEW_LEVELS = 10
_NEVER_WITH_OUTCOME = Note("no-outcome", "values only in rows that lack the outcome")
_ONE_OUTCOME = Note("one-outcome", "values only for people with the same outcome")


@dataclass(frozen=True)
class Exposures:
    """The columns that can be compared with the outcome, and what each of the others has."""

    outcome: Outcome
    comparable: list[Exposure]
    passed_over: dict[str, Note]
    notes: Sequence[str]
    doubts: list[Doubt]
    # Words such as NA, in any column that is used.
    assumed_missing: list[str]
    names: Names
    # What to show for each stratum, by its name in the file's own words.
    stratum_names: dict[str, str]


def read_exposures(tally: Tally, order: Sequence[object] = ()) -> Exposures:
    """What the counted cells mean. To list a value in a trend's `order` is to say it is real."""
    if not tally.counts:
        raise _nothing_to_compare(tally.passed_over)
    sheet, roles, told = tally.sheet, tally.roles, tally.roles.told
    first = next(iter(tally.counts.values()))
    real = [*told.events, *told.non_events]
    coding = coding_of(sheet, roles.outcome, list(_people(first, OUTCOME)), told, real=real)
    outcome = read_outcome(coding, told)
    strata = [_stratum_coding(tally, first, place) for place in range(len(roles.strata))]
    stratum = crosstab.stratum_of(strata)
    if roles.pair is not None:
        stratum = crosstab.pair_of(pl.col(stratum_column(0)), roles.pair, told)
    told = replace(told, kept=ByColumn([*told.kept.given, *((None, str(each)) for each in order)]))
    candidates = [_exposure_coding(tally, name, told) for name in tally.counts]
    comparable, passed_over = _sift(tally, candidates, outcome, stratum)

    notes = [note for coding in (outcome.coding, *strata) for note in coding.notes]
    used = (outcome.coding, *(each.coding for each in comparable), *strata)
    assumed = sorted({word for coding in used for word in coding.assumed_missing})
    doubts = [*outcome.doubts, *value_doubts(used, told), *ticks_doubts(candidates, told)]
    names = read_names(told.names, sheet, used)
    shown = crosstab.stratum_names(first, strata, names)
    return Exposures(outcome, comparable, passed_over, notes, doubts, assumed, names, shown)


def _people(counts: pl.DataFrame, column: str) -> dict[str | None, float]:
    people = defaultdict[str | None, float](float)
    for cell, size in zip(counts[column].to_list(), counts[PEOPLE].to_list(), strict=True):
        people[cell] += size
    return people


def _stratum_coding(tally: Tally, counts: pl.DataFrame, place: int) -> Coding:
    """Those of whom it is not known are a stratum of their own, and no stray."""
    people, name = _people(counts, stratum_column(place)), tally.roles.strata[place]
    not_known = [cell for cell in people if cell and words.is_word(cell, "not_known")]
    coding = coding_of(tally.sheet, name, list(people), tally.roles.told, real=not_known)
    if len(coding.levels) > FEW_LEVELS:
        return coding  # The numbers of many sites follow no scale.
    return with_people(coding, people | dict.fromkeys(not_known, 0.0))


def _exposure_coding(tally: Tally, name: str, told: Instructions) -> Coding:
    people = _people(tally.counts[name], CELL)
    coding = exposure_coding(tally.sheet, name, people, told)
    if tally.roles.exposures or told.blank.only_of(name) or not told.blank.of(name):
        return coding
    # A meaning given to every column's empty cells must not invent a group in one like sex.
    as_written = exposure_coding(tally.sheet, name, people, replace(told, blank=ByColumn()))
    invents_group = len(coding.levels) > len(as_written.levels) > 1
    return as_written if invents_group else coding


def _sift(
    tally: Tally, candidates: Sequence[Coding], outcome: Outcome, stratum: pl.Expr | None
) -> tuple[list[Exposure], dict[str, Note]]:
    """The candidates that can be compared, and what each column that is passed over has."""
    roles, exposures, passed_over = tally.roles, [], dict(tally.passed_over)
    for coding in candidates:
        name = coding.column
        chosen = bool(roles.exposures) or name in roles.told.cuts
        if reason := _unfit(coding, tally.people.rows, chosen=chosen):
            passed_over[name] = reason
            continue
        exposure = crosstab.read_exposure(tally.counts[name], outcome, coding, stratum)
        if not exposure.people:
            passed_over[name] = _NEVER_WITH_OUTCOME
        elif exposure.varies or chosen:
            exposures.append(exposure)
        else:
            passed_over[name] = _ONE_OUTCOME
    apart = [name for name, reason in passed_over.items() if reason is _NEVER_WITH_OUTCOME]
    if apart and not any(each.has_two_groups for each in exposures):
        also = f", with {listed(map(quoted, roles.sets))}" if roles.sets else ""
        raise InputError(
            f"No row has both the exposure {quoted(apart[0])} and the outcome "
            f"{quoted(roles.outcome)}{also}. If the file has a row for each visit, first "
            "reshape it to one row for each person.",
            "exposure",
        )
    if not exposures:
        raise _nothing_to_compare(passed_over)
    return exposures, passed_over


def _unfit(coding: Coding, rows: int, *, chosen: bool) -> Note | None:
    size = len(coding.levels)
    if size == 0:
        return Note("no-values", "no values")
    if size == 1:
        return Note("one-value", single_value(coding))
    if not chosen and size > FEW_LEVELS:
        return Note("too-many-values", f"{size} different values, more than {FEW_LEVELS}")
    if not chosen and size == rows > 2:
        return Note("all-different", "a different value in every row")
    return None


def _nothing_to_compare(passed_over: dict[str, Note]) -> InputError:
    reasons = listed(f"{quoted(name)} has {reason}" for name, reason in passed_over.items())
    said = f"There is nothing to compare: {reasons or 'no other column'}."
    if has_note(passed_over.values(), "too-many-values"):
        bands = Message(", or make bands with ", Setting("cut"), ".")
        said = Message(said, " For a number, use ", Command("logistic"), bands)
    return InputError(said, "exposure")


def measurement_doubt(exposure: Exposure, reference: str) -> Doubt | None:
    """The doubt about a number with many values, each of which was taken for a group."""
    levels, column = exposure.coding.levels, exposure.name
    if len(levels) <= FEW_LEVELS:
        return None
    numbers = pl.Series(levels).str.replace(",", ".").cast(pl.Float64, strict=False)
    if numbers.null_count():
        return None
    in_order = sorted(zip(numbers, levels, strict=True))
    people = list(itertools.accumulate(sum(exposure.group(level)) for _, level in in_order))
    # At least the lowest value stays below the first bound.
    thirds = {max(1, bisect.bisect_left(people, people[-1] * third / 3)) for third in (1, 2)}
    bounds = sorted({in_order[place][0] for place in thirds})
    cut = f"{column}={','.join(f'{bound:.15g}' for bound in bounds)}"
    said = (
        f"{quoted(column)} is a number with {len(numbers)} values, and each was compared with "
        f"{reference} as a group of its own. For one odds ratio per unit, use "
    )
    return doubt_between(
        "many-values",
        Message(said, Command("logistic"), "."),
        f"Is {quoted(column)} a measurement?",
        ("For bands such as thirds, ", Answer("Cut it into thirds", {"cut": [cut]})),
        ("For groups, ", Answer("It names groups", {"reference": [f"{column}={reference}"]})),
    )


def trend_levels(
    exposure: Exposure, order: Sequence[object] | None, reference: str | None
) -> list[str]:
    """The exposure's levels, lowest first: in the `order` given, or else in their own."""
    coding, column = exposure.coding, quoted(exposure.coding.column)
    ordering, missing = Setting("order"), Setting("missing")
    levels = coding.levels if order is None else [coding.require(value, "order") for value in order]
    if (order is None and not coding.ordered) or sorted(levels) != sorted(coding.levels):
        said = f"A trend needs each value of {column} once, lowest first. {coding.listing} "
        advice = Message("List them with ", ordering, ", or leave some out with ", missing, ".")
        raise InputError(Message(said, advice), "order")
    if reference not in (None, levels[0]):
        said = "In a trend the reference is the first level of "
        raise InputError(Message(said, ordering, "."), "reference")
    if order is None and (codes := listed(map(quoted, coding.missing_codes))):
        said = f"In {column}, {codes} may stand for missing, and would sway the trend. "
        advice = Message("Leave it out with ", missing, ", or list every level with ", ordering)
        raise InputError(Message(said, advice, "."), "missing")
    if empty := listed(quoted(level) for level in levels if not sum(exposure.group(level))):
        said = f"Nobody with a known outcome has {empty} in {column}. Leave such a level out with "
        raise InputError(Message(said, missing, "."), "missing")
    return levels
