"""What is found in one table."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple

from oddsratio.analyses.common.second_opinion import SecondOpinion
from oddsratio.core.frozen import Frozen
from oddsratio.core.labels import Labels
from oddsratio.core.results import Result, Significance
from oddsratio.core.table import Cells, Table

if TYPE_CHECKING:
    from oddsratio.analyses.one_table.check import Check
    from oddsratio.stats.explain import Absolute


@dataclass(frozen=True)
class NumberNeeded:
    """An `estimate` of the number needed to treat or harm, after Altman (1998).

    `kind` is "harm" where group 1 has the higher risk, and None where the risks are equal.
    `limits` has the smaller first; the interval runs `through_infinity` between them where the
    risk difference's holds 0.
    """

    estimate: float
    kind: Literal["treat", "harm"] | None
    limits: tuple[float, float]
    through_infinity: bool


@dataclass(frozen=True)
class Risks:
    """The risks in `group1` and `group2`, their `ratio` and `difference`, and the `number_needed`.

    `sample_odds_ratio` is ad/bc, or None with a zero cell. It is `close` within 10% of the ratio.
    """

    group1: float
    group2: float
    ratio: Result
    difference: Result
    number_needed: NumberNeeded
    sample_odds_ratio: float | None
    close: bool


class Working(NamedTuple):
    """For a calculation by hand: `z`, and the `standard_error` of Woolf's and Gart's methods."""

    z: float
    standard_error: float | None


class ScaledSample(NamedTuple):
    """Woolf's `odds_ratio` for the same proportions in `factor` times as many `people`."""

    factor: float
    people: int
    odds_ratio: Result


@dataclass(frozen=True, kw_only=True)
class OneTableResult(Frozen):
    """The analysis of one 2x2 table.

    table, labels: the counts, and their names and design.
    odds_ratio: by the chosen method, which worked on `cells`: the counts with any 0.5 added.
    against_counts: the estimate lies on the other side of 1 from the counts themselves.
    exact: the exact result where counts are small, else None.
    second_opinion: how that compares, unless it is the chosen method.
    tests: the chi-square and Fisher tests by name; none with an empty column.
    risks: None for a case-control study.
    notes: what a reader must be told, each with a `code`.

    The rest are empty unless asked for.

    working: figures for the steps.
    methods, sample_sizes: the odds ratio by every method, and in samples of other sizes.
    check: what reproduces a printed result.
    baseline, absolute: a risk in group 2 and, if the odds ratio is defined, the effect there.
    """

    table: Table
    labels: Labels
    odds_ratio: Result
    cells: Cells
    against_counts: bool
    exact: Result | None
    second_opinion: SecondOpinion | None
    tests: Mapping[str, Significance]
    risks: Risks | None
    notes: tuple[str, ...]
    working: Working | None = None
    methods: tuple[Result, ...] = ()
    sample_sizes: tuple[ScaledSample, ...] = ()
    check: "Check | None" = None
    baseline: float | None = None
    absolute: "Absolute | None" = None
