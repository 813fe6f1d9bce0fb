"""What is found in stratified tables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from oddsratio.core.doubts import Doubt
from oddsratio.core.frozen import Frozen
from oddsratio.core.labels import Labels
from oddsratio.core.results import Result, Significance
from oddsratio.core.table import Table


@dataclass(frozen=True)
class Stratum:
    """A stratum's `name`, `table` and `odds_ratio`, and share of the Mantel-Haenszel `weight`."""

    name: str
    table: Table
    odds_ratio: Result
    weight: float


@dataclass(frozen=True)
class Gap:
    """A difference of over 10% between the `crude` ad/bc and Mantel-Haenszel's `adjusted` figure.

    `standardised` is what the crude figure would be if both groups were spread alike over the
    strata, which tells the `kind` of gap. A "reversal" is confounding that turns the direction.
    """

    crude: float
    adjusted: float
    standardised: float
    kind: Literal["confounding", "reversal", "non-collapsibility"]


@dataclass(frozen=True)
class Disagreement:
    """Odds ratios that differ by Breslow-Day-Tarone's `test`, which is rough in `sparse` strata."""

    test: Significance
    sparse: bool


@dataclass(frozen=True, kw_only=True)
class StrataResult(Frozen):
    """The analysis of tables that are pooled over strata.

    table, labels: the counts of all strata added up, and their names and design.
    odds_ratio, crude: adjusted for the strata, and ignoring them.
    strata: each on its own, computed when it is read. Empty for `matched` sets, which are too
        small to show or to compare.
    count, uninformative: how many there are, and the names of those with an empty row or column.
    tests: of association and of homogeneity by name, where they exist.
    risk_ratio, risk_difference: Mantel-Haenszel's; None for a case-control study.
    gap, disagreement: None unless crude and adjusted differ, or the strata do.
    findings: which of "reversal", "confounding" and "heterogeneity" were found.
    notes: what a reader must be told, each with a `code`.
    doubts: other ways to read the input, which would change the answer.
    """

    table: Table
    labels: Labels
    odds_ratio: Result
    crude: Result
    strata: Sequence[Stratum]
    matched: bool
    count: int
    uninformative: tuple[str, ...]
    tests: Mapping[str, Significance]
    risk_ratio: Result | None
    risk_difference: Result | None
    gap: Gap | None
    disagreement: Disagreement | None
    findings: tuple[str, ...]
    notes: tuple[str, ...]
    doubts: tuple[Doubt, ...] = ()
