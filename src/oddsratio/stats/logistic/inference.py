"""The estimates, limits and tests of one model, by the likelihood ratio or by Wald's method."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, TypeVar

import numpy as np

from oddsratio.core.errors import InputError, listed, quoted
from oddsratio.core.results import Significance
from oddsratio.stats.chi_square import chi_square
from oddsratio.stats.logistic.binomial import Binomial, probabilities
from oddsratio.stats.logistic.covariance import has_spread, scatter
from oddsratio.stats.logistic.design import Contrast, Design
from oddsratio.stats.logistic.firth import Firth
from oddsratio.stats.logistic.fitting import (
    AT_ESTIMATE,
    FOR_VALUE,
    Fit,
    HigherPeakError,
    climb,
    plain_likelihood,
)
from oddsratio.stats.logistic.sample import Floats, Indices, Sample
from oddsratio.stats.logistic.search import NotConvergedError, inverse
from oddsratio.stats.logistic.separation import Cause, SeparatedError, open_sides
from oddsratio.stats.logistic.survey import Survey
from oddsratio.stats.logistic.wald import ONLY_ROUNDING, Distribution, Effect

FitKind = Literal["maximum-likelihood", "firth", "conditional"]
T = TypeVar("T")


@dataclass(frozen=True)
class FitMethod:
    """How a model is fitted and its intervals are found. A survey's are always Wald's."""

    kind: FitKind
    wald: bool
    level: float
    survey: Survey | None = None
    # Whether the likelihood has no top, and is followed until it rises no more.
    unbounded: bool = False

    @cached_property
    def distribution(self) -> Distribution:
        return Distribution(self.level, self.survey.df if self.survey else None)

    def given(self, separation: Sequence[Cause]) -> "FitMethod":
        """Separation turns an unmatched model into Firth's, and a matched one unbounded."""
        if self.kind == "conditional":
            return replace(self, unbounded=bool(separation))
        if separation and self.survey:
            raise SeparatedError(separation)
        return replace(self, kind="firth") if separation else self


@dataclass(frozen=True)
class TermEffects:
    """In the order of the levels, less the reference; and the test of all of them together."""

    effects: Sequence[Effect]
    test: Significance


@dataclass(frozen=True, eq=False)
class Inference:
    """A fitted model, of which any odds ratio or test may be asked."""

    method: FitMethod
    fit: Fit
    log_likelihood: float
    # The inverse of the information, without Firth's penalty.
    model_covariance: Floats
    # Where the design merges a survey's patterns: their own sample, and each one's place.
    unmerged: tuple[Sample, Indices] | None = None

    @property
    def design(self) -> Design:
        return self.fit.design

    @property
    def position(self) -> Floats:
        return self.fit.top.position

    @cached_property
    def log_odds(self) -> Floats:
        return self.position @ self.design.matrix

    @cached_property
    def chances(self) -> tuple[Floats, Floats]:
        """Without matched sets: each pattern's chance of the event, and of the non-event."""
        return probabilities(self.log_odds)

    @cached_property
    def covariance(self) -> Floats:
        if self.method.survey is None:
            return self.model_covariance
        sample, matrix, (event, non_event) = self.design.sample, self.design.matrix, self.chances
        if self.unmerged:
            sample, places = self.unmerged
            matrix, event, non_event = matrix.take(places, axis=1), event[places], non_event[places]
        middle = scatter(self.method.survey, sample, matrix, (event, non_event))
        return self.model_covariance @ middle @ self.model_covariance

    def effect(self, contrast: Contrast) -> Effect:
        vector = contrast.vector(self.design.size)
        estimate, error = float(self._estimates(vector[None])[0]), self.standard_error(vector)
        # The sides on which separation leaves the contrast without a limit.
        endless = open_sides(self.design, contrast) if self.method.unbounded else []
        if endless:
            estimate, error = (endless[0] * math.inf if len(endless) == 1 else math.nan), math.inf
        if len(endless) == 2 or (endless and self.method.wald):
            test, limits = chi_square(0.0, 1), [-math.inf, math.inf]
        elif self.method.wald:
            wald = self.method.distribution.effect(estimate, error)
            test, limits = wald.test, [wald.lower, wald.upper]
        else:
            z, no_effect = self.method.distribution.critical, self.fit.at_no_effect(contrast)
            test = chi_square(0.0 if estimate == 0 else self.fit.statistic(no_effect), 1)
            limits = [
                side * math.inf
                if side in endless
                else self.fit.limit(contrast, side, z, no_effect, finite=not endless)
                for side in (-1, 1)
            ]
        unit = contrast.unit
        lower, upper = sorted(unit * limit for limit in limits)
        return Effect(unit * estimate, abs(unit) * error, lower, upper, test)

    def term(self, index: int, progress: Callable[[], None] = lambda: None) -> TermEffects:
        """Of one of the sample's terms. `progress` is called after each odds ratio."""
        effects = []
        for contrast in self.design.contrasts[index]:
            effects.append(self.effect(contrast))
            progress()
        if len(effects) == 1:
            return TermEffects(effects, effects[0].test)
        return TermEffects(effects, self.test(np.eye(self.design.size)[self.design.spans[index]]))

    def test(self, constraints: Floats) -> Significance:
        """That each row, times the coefficients, is 0. No row may follow from the others."""
        if not self.method.wald:
            return self.likelihood_ratio_test(constraints)
        estimates = self._estimates(constraints)
        statistic = estimates @ inverse(self._covariance_of(constraints)) @ estimates
        return self.method.distribution.test(float(statistic), len(constraints))

    def likelihood_ratio_test(self, constraints: Floats) -> Significance:
        if not self._estimates(constraints).any():
            return chi_square(0.0, len(constraints))
        return chi_square(self.fit.statistic(self.fit.under(constraints)), len(constraints))

    def _estimates(self, rows: Floats) -> Floats:
        estimates = rows @ self.position
        errors = np.sqrt(np.abs((rows @ self.model_covariance * rows).sum(axis=1)))
        # Where the likelihood is flat, a vast error says nothing of the last digits.
        return np.where(np.abs(estimates) < ONLY_ROUNDING * np.minimum(errors, 10), 0.0, estimates)

    def standard_error(self, gradient: Floats) -> float:
        """Of a function of the coefficients, by the delta method."""
        return math.sqrt(self._covariance_of(gradient[None])[0, 0])

    def _covariance_of(self, rows: Floats) -> Floats:
        covariance = rows @ self.covariance @ rows.T
        if self.method.survey and not has_spread(covariance, rows @ self.model_covariance @ rows.T):
            names = self.design.names(np.flatnonzero(rows.any(axis=0)).tolist())
            raise InputError(
                f"The clusters do not differ in some comparison of {listed(map(quoted, names))}, "
                "so it has no standard error. Each level needs several clusters: merge levels, or "
                "leave out the column.",
                "exposure",
            )
        return covariance


def infer(design: Design, method: FitMethod, start: Floats, ask: Callable[[Inference], T]) -> T:
    """Fit the model and put questions to it; afresh, if one of them leads to a higher peak."""
    for _ in range(10):
        try:
            return ask(_fitted(design, method, start))
        except HigherPeakError as higher:
            start = higher.position
    raise NotConvergedError


def _fitted(design: Design, method: FitMethod, start: Floats) -> Inference:
    firth = method.kind == "firth"
    likelihood = Firth(Binomial.of(design)) if firth else plain_likelihood(design)
    peak = climb(likelihood, start, FOR_VALUE / 10 if method.unbounded else AT_ESTIMATE)
    fit = Fit.at(design, likelihood, peak.position)
    if not firth:
        return Inference(method, fit, peak.value, inverse(fit.curvature))
    fit.look_for_higher_peak()
    information = Binomial.of(design).curvature(peak.position)
    return Inference(method, fit, peak.value + design.log_scale, inverse(information))
