"""What a regression found, under the file's own names."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from oddsratio.core.doubts import Doubt
from oddsratio.core.errors import either
from oddsratio.core.frozen import Frozen
from oddsratio.core.messages import Note
from oddsratio.core.results import Result, Significance
from oddsratio.reading.model.counts import Counts, Coverage, Matching
from oddsratio.reading.records.names import Names
from oddsratio.stats.logistic.goodness import Goodness
from oddsratio.stats.logistic.inference import FitKind
from oddsratio.stats.logistic.interaction import NoEstimate
from oddsratio.stats.logistic.sample import Floats
from oddsratio.stats.logistic.separation import Cause


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """The odds ratios of one level against its reference, or of one step of a number.

    group: the level, or the step, as in "per 10".
    counts: the people at that level; for a number, everyone in the model.
    crude, adjusted: without and with the other exposures, in the same people.
    standard_error: of the log of the adjusted odds ratio.
    rests_on_penalty: whether, but for Firth's method, separation would leave it no estimate.
    """

    group: str
    counts: Counts
    crude: Result
    adjusted: Result
    standard_error: float
    rests_on_penalty: bool

    @property
    def change(self) -> Literal["reversed", "weakened", "unclear"] | None:
        """What adjustment did to a significant crude figure, if anything."""
        crude, adjusted = self.crude, self.adjusted
        if not crude.significant or not adjusted.defined:
            return None
        if adjusted.significant:
            return "reversed" if (crude.lower > 1) != (adjusted.lower > 1) else None
        is_above = crude.lower > 1
        # A wider interval alone is no sign of confounding.
        if adjusted.estimate >= crude.lower if is_above else adjusted.estimate <= crude.upper:
            return None
        return "unclear" if adjusted.lower <= crude.estimate <= adjusted.upper else "weakened"


@dataclass(frozen=True, kw_only=True)
class FittedExposure:
    """One column of the model, taken either as levels or as a number.

    name: the column.
    estimates: one for each level but the reference, or one for a number.
    test, crude_test: of all its estimates together, with and without the other exposures.
    remarks: notes on how it was read.
    levels, reference, reference_counts: its levels in order, the one that the others are compared
        with, and the people there. A number has none of these.
    per, span, linearity: a number's step, its lowest and highest value, and the test of a straight
        line against a spline, where that can be made.
    bend: the same test, where the effect is plainly no straight line in the log odds.
    """

    name: str
    estimates: tuple[Estimate, ...]
    test: Significance
    crude_test: Significance
    remarks: tuple[str, ...]
    levels: tuple[str, ...] = ()
    reference: str | None = None
    reference_counts: Counts | None = None
    per: float | None = None
    span: tuple[float, float] | None = None
    linearity: Significance | None = None
    bend: Significance | None = None


@dataclass(frozen=True, kw_only=True)
class Sampling:
    """The design that the intervals allow for, where the rows are not an independent sample.

    cluster, weight, stratum: the columns that were given.
    clusters, strata: the numbers that have rows in the model. Without a column of clusters each
        person is one, and without a column of strata there is one.
    df: of t and F; the clusters less the strata.
    """

    cluster: str | None
    weight: str | None
    stratum: str | None
    clusters: int
    strata: int
    df: int


@dataclass(frozen=True, kw_only=True)
class SubgroupEstimate:
    """One of the first exposure's odds ratios, within one level of another column.

    level, group: the level of that column; and the exposure's, or its step.
    counts, reference_counts: the people compared there. A number has no reference.
    odds_ratio: adjusted for the other exposures. It is undefined where there is a `gap`.
    gap: why there is none: "empty", "one-outcome", "no-variation" or "one-cluster".
    separated: whether maximum likelihood gives it no finite estimate.
    in_one_cluster: whether either group lies in one cluster, so that the interval is too narrow.
    """

    level: str
    group: str
    counts: Counts
    reference_counts: Counts | None
    odds_ratio: Result
    gap: NoEstimate | None
    separated: bool
    in_one_cluster: bool


@dataclass(frozen=True, kw_only=True)
class Interaction:
    """Whether the first exposure's odds ratios differ between the levels of the column `by`.

    test: of interaction; None where there are not two subgroups to compare.
    differs: whether they differ, so that one odds ratio for all is only an average.
    within: from one model with the products of the two columns, and all the other exposures.
    kind, separation: of that model, in which Firth's method may be needed though not elsewhere.
    """

    by: str
    test: Significance | None
    differs: bool
    within: tuple[SubgroupEstimate, ...]
    kind: FitKind
    separation: tuple[Cause, ...]


@dataclass(frozen=True, kw_only=True)
class StandardisedRisks:
    """The model's mean risks, had everyone this `group` of the first exposure, or its reference.

    risk, reference_risk: those two, as fractions.
    risk_ratio, risk_difference: the first against the second, with limits by the delta method.
    """

    group: str
    risk: float
    reference_risk: float
    risk_ratio: Result
    risk_difference: Result


@dataclass(frozen=True, kw_only=True, eq=False)
class LogisticResult(Frozen):
    """A logistic regression: the crude and adjusted odds ratios of every exposure.

    exposures: in the order given, each with its odds ratios and tests.
    coefficients: the log odds of each term, such as "(Intercept)", "age" or "smoker=yes". That of
        a number is for one unit of its column, whatever `per` is. The intercept is for reference
        levels and numbers at 0; matched sets have none.
    covariance: their matrix, in the same order: the inverse of the information, which leaves out
        Firth's penalty. A term that is separated in matched sets has an infinite or NaN
        coefficient, an infinite variance and NaN covariances. With `sampling` it is design-based.
    kind: "maximum-likelihood", "firth" or "conditional".
    firth_asked: whether Firth's method was asked for. Separation brings it on too.
    separation: the levels, numbers or combinations that predict the outcome without error.
    method, level: of the confidence intervals; "profile" or "wald".
    log_likelihood: at the estimate, with the penalty in Firth's method. NaN with `sampling`.
    test: of all the exposures together, by the likelihood ratio; with `sampling`, by Wald's F.
    sampling: the clusters, survey weights and strata, if there are any.
    interaction: the subgroups of `by`, if they were asked for.
    modifiers: the other factors between whose levels the first exposure's effect plainly differs,
        the plainest first. Only that one has its odds ratios `within`.
    risks: for a first exposure with levels. None for case-control, matched or separated data.
    fit: `c_statistic`, `nagelkerke_r2` and `hosmer_lemeshow`, each None where it does not apply.
    outcome, events, non_events: the outcome's column, and its values. A count of events has none.
    totals_column, non_events_column: the other count, where the outcome is one.
    design, design_stated: "cohort" or "case-control", and whether the user said so.
    people: those in the model, without survey weights. In clusters they may be visits or the like.
    matching: the matched sets, if there are any.
    coverage: the rows that were read, and those left out for a missing value.
    conditions: those of `where`, such as "sex=female".
    names: what the report calls the columns and values.
    cautions, notes, doubts: about the model, about the reading, and about other readings.
        Each has a `code`, such as "few-events".
    """

    exposures: tuple[FittedExposure, ...]
    coefficients: Mapping[str, float]
    covariance: Floats
    kind: FitKind
    firth_asked: bool
    separation: tuple[Cause, ...]
    method: str
    level: float
    log_likelihood: float
    test: Significance
    sampling: Sampling | None
    interaction: Interaction | None
    modifiers: tuple[Interaction, ...]
    risks: tuple[StandardisedRisks, ...] | None
    fit: Goodness
    outcome: str
    events: tuple[str, ...]
    non_events: tuple[str, ...]
    totals_column: str | None
    non_events_column: str | None
    design: str
    design_stated: bool
    people: Counts
    matching: Matching | None
    coverage: Coverage
    conditions: tuple[str, ...]
    names: Names
    cautions: tuple[Note, ...]
    notes: tuple[str, ...]
    doubts: tuple[Doubt, ...]

    @property
    def event(self) -> str | None:
        """The events as one text, such as "1, 2 or 3"."""
        return either(self.events) or None

    @property
    def is_adjusted(self) -> bool:
        return len(self.exposures) > 1

    @property
    def case_control(self) -> bool:
        return self.design == "case-control"

    @property
    def is_weighted(self) -> bool:
        return bool(self.sampling and self.sampling.weight)

    @property
    def is_clustered(self) -> bool:
        return bool(self.sampling and self.sampling.cluster)

    @property
    def differences(self) -> list[Interaction]:
        """The interactions, asked for or found, that make the first odds ratio only an average."""
        return [each for each in (self.interaction, *self.modifiers) if each and each.differs]
