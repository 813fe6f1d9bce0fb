"""What is found in matched pairs."""

from collections.abc import Mapping
from dataclasses import dataclass

from oddsratio.analyses.common.second_opinion import SecondOpinion
from oddsratio.core.frozen import Frozen
from oddsratio.core.labels import Labels
from oddsratio.core.results import Result, Significance
from oddsratio.stats.matched import Pairs


@dataclass(frozen=True)
class PairedRisks:
    """The risks in `group1` and `group2`, and Newcombe's paired `difference`.

    It is `borderline` if only one of the difference and the odds ratio is significant.
    """

    group1: float
    group2: float
    difference: Result
    borderline: bool


@dataclass(frozen=True, kw_only=True)
class MatchedResult(Frozen):
    """The analysis of matched pairs.

    pairs, labels: the counts, and their names and design.
    odds_ratio, methods: by the chosen method, and by every method.
    second_opinion: the exact result, where few pairs are discordant and its verdict differs.
    tests: McNemar's tests by name; none without a discordant pair.
    risks: None for cases and controls.
    notes: what a reader must be told, each with a `code`.
    """

    pairs: Pairs
    labels: Labels
    odds_ratio: Result
    methods: tuple[Result, ...]
    second_opinion: SecondOpinion | None
    tests: Mapping[str, Significance]
    risks: PairedRisks | None
    notes: tuple[str, ...]
