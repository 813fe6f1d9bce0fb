"""Matched pairs and sets, counted from a line list."""

from collections.abc import Sequence
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from oddsratio.analyses.matched.result import MatchedResult
from oddsratio.analyses.matched.run import analyse_pairs
from oddsratio.analyses.strata.result import StrataResult
from oddsratio.analyses.strata.run import analyse_strata
from oddsratio.core import rounding
from oddsratio.core.doubts import Answer, Doubt
from oddsratio.core.errors import listed
from oddsratio.core.labels import Labels
from oddsratio.core.messages import Note
from oddsratio.core.table import Table
from oddsratio.reading.row_doubts import doubt_between
from oddsratio.stats.matched import Pairs

# A row of a, b, c and d for each set.
SetCounts = NDArray[np.float64]
_LARGER_SETS = Note(
    "larger-sets", "Some sets have more than two people, so each set is analysed as a stratum."
)


def _by_side(sets: SetCounts, *, case_control: bool) -> SetCounts:
    """Each set's first side with and without what is counted, then its second side.

    The sides are cases and controls, whose exposure is counted; or else the exposed and the
    unexposed, whose events are.
    """
    return sets[:, [0, 2, 1, 3]] if case_control else sets


def _complete(sides: SetCounts) -> NDArray[np.bool_]:
    return (sides[:, 0] + sides[:, 1] > 0) & (sides[:, 2] + sides[:, 3] > 0)


def analyse_sets(
    sets: SetCounts, names: Sequence[str], labels: Labels, method: str | None, level: float
) -> tuple[MatchedResult | StrataResult, Table, list[str], list[Note]]:
    """The analysis of the complete sets, their people, the names of the others, and notes."""
    sides = _by_side(sets, case_control=labels.case_control)
    complete = _complete(sides)
    table, lacking = Table.of(sets[complete].sum(axis=0)), list(compress(names, ~complete))
    are_pairs = bool((sides[complete].sum(axis=1) == 2).all())
    notes = [_left_out(lacking, "pair" if are_pairs else "set", labels)] if lacking else []
    if are_pairs:
        kinds = ((1, 1), (1, 0), (0, 1), (0, 0))
        marked = sides[complete][:, [0, 2]]
        pairs = Pairs(*(int((marked == kind).all(axis=1).sum()) for kind in kinds))
        return analyse_pairs(pairs, labels, method or "exact", level), table, lacking, notes
    whole, method = list(compress(names, complete)), method or "mantel-haenszel"
    pooled = analyse_strata(sets[complete], whole, labels, method, level, matched=True)
    return pooled, table, lacking, [*notes, _LARGER_SETS]


def _left_out(names: Sequence[str], kind: str, labels: Labels) -> Note:
    counted = rounding.counted(len(names), f"incomplete {kind}")
    lack = "a case or a control in these two groups"
    if not labels.case_control:
        lack = "a known outcome in both groups"
    return Note("incomplete-sets", f"{counted} left out, for lack of {lack}: {listed(names, 20)}.")


def pair_design_doubt(sets: SetCounts) -> Doubt | None:
    """The doubt about sets that are better made of exposed and unexposed than of cases."""
    as_cases = int(_complete(_by_side(sets, case_control=True)).sum())
    as_cohort = int(_complete(sets).sum())
    several_people = int((sets.sum(axis=1) > 1).sum())
    if as_cohort <= as_cases or as_cohort < 0.9 * several_people:
        return None
    return doubt_between(
        "pair-design",
        f"The sets were read as cases with their controls, which {as_cases:,} of them have. But "
        f"{as_cohort:,} have a member of each group, as before-and-after and matched cohort data "
        "do. The odds ratio is the same, but the counts and the wording are not.",
        "What does each pair or set hold?",
        ("For those, ", Answer("One of each group, or before and after", {"design": ["cohort"]})),
        ("For cases, ", Answer("A case and its controls", {"design": ["case-control"]})),
    )
