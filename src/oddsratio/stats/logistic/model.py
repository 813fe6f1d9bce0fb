"""A whole regression: the adjusted and crude odds ratios of every exposure, with their tests."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from oddsratio.core.results import Significance
from oddsratio.stats.blas import one_blas_thread
from oddsratio.stats.logistic.coefficients import Coefficients, coefficients_of
from oddsratio.stats.logistic.collinearity import check_collinearity, require_variation
from oddsratio.stats.logistic.design import build_design
from oddsratio.stats.logistic.goodness import Goodness, goodness_of
from oddsratio.stats.logistic.inference import FitKind, FitMethod, Inference, TermEffects, infer
from oddsratio.stats.logistic.linearity import curvature_tests
from oddsratio.stats.logistic.refusals import accurately, require_few_terms
from oddsratio.stats.logistic.risks import LevelRisks, standardised_risks
from oddsratio.stats.logistic.sample import Sample, Term
from oddsratio.stats.logistic.score import ScoreTests
from oddsratio.stats.logistic.screen import Modifier, find_modifiers
from oddsratio.stats.logistic.separation import Cause, find_separation
from oddsratio.stats.logistic.survey import Survey

# The adjusted model's share of the work.
_ADJUSTED_SHARE = 0.8


@dataclass(frozen=True)
class Model:
    # After any separation has changed it.
    method: FitMethod
    adjusted: Sequence[TermEffects]
    crude: Sequence[TermEffects]
    # With the penalty, in Firth's method. A survey has none: NaN.
    log_likelihood: float
    # Of all the exposures together: by the likelihood ratio, or in a survey by F.
    test: Significance
    separation: Sequence[Cause]
    nearly_collinear: Sequence[str]
    # By number: the test against a straight line.
    bends: Mapping[str, Significance]
    modifiers: Sequence[Modifier]
    # None under separation, where they would rest on the penalty and their limits fail.
    risks: Sequence[LevelRisks] | None
    goodness: Goodness
    coefficients: Coefficients

    @property
    def kind(self) -> FitKind:
        return self.method.kind


@one_blas_thread()
def fit_model(
    sample: Sample,
    *,
    wald: bool = False,
    firth: bool = False,
    level: float = 0.95,
    survey: Survey | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> Model:
    """The sample must have both outcomes; with matched sets, within some set.

    Separation turns an unmatched model into Firth's, crude figures and all. With a survey every
    figure is design-based, and separation raises `SeparatedError`. A survey goes with neither
    matched sets nor Firth's method.
    """
    kind: FitKind = "firth" if firth else "maximum-likelihood"
    method = FitMethod("conditional" if sample.sets else kind, wald or bool(survey), level, survey)
    sample = sample.informative()
    require_few_terms(sample, survey, "model", "exposure")
    require_variation(sample)
    if survey:
        sample = survey.weigh(sample)
    with accurately([term.name for term in sample.terms]):
        return _fit_model(sample, method, progress)


def _fit_model(sample: Sample, method: FitMethod, progress: Callable[[float], None]) -> Model:
    progress(0.0)
    design = build_design(sample)
    nearly_collinear = check_collinearity(design)
    causes, start = find_separation(design)
    method = method.given(causes)
    full, adjusted, test = infer(design, method, start, lambda model: _adjusted(model, progress))
    crude = []
    for done, term in enumerate(sample.terms, 1):
        crude.append(_crude(sample, term, method) if len(sample.terms) > 1 else adjusted[0])
        progress(_ADJUSTED_SHARE + (1 - _ADJUSTED_SHARE) * done / len(sample.terms))
    scores = ScoreTests(full)
    return Model(
        method=method,
        adjusted=adjusted,
        crude=crude,
        log_likelihood=math.nan if method.survey else full.log_likelihood,
        test=test,
        separation=causes,
        nearly_collinear=nearly_collinear,
        bends={} if method.unbounded else curvature_tests(scores),
        modifiers=[] if method.unbounded else find_modifiers(scores),
        risks=None if causes else standardised_risks(full),
        goodness=goodness_of(full),
        coefficients=coefficients_of(full, adjusted),
    )


def _adjusted(
    model: Inference, progress: Callable[[float], None]
) -> tuple[Inference, list[TermEffects], Significance]:
    """The model, with its terms and the test of them all."""
    design, done = model.design, count(1)
    slopes = np.eye(design.size)[design.spans[0].start :]

    def advance() -> None:
        progress(_ADJUSTED_SHARE * next(done) / len(slopes))

    terms = [model.term(index, advance) for index in range(len(design.spans))]
    test = model.test(slopes) if model.method.survey else model.likelihood_ratio_test(slopes)
    return model, terms, test


def _crude(sample: Sample, term: Term, method: FitMethod) -> TermEffects:
    if sample.sets is None:
        merged, places = term.merged()
        design, unmerged = build_design(sample.merged(merged, places)), (sample, places)
    else:
        design, unmerged = build_design(sample.with_terms([term])), None
    if method.unbounded:
        method = replace(method, unbounded=bool(find_separation(design)[0]))
    start = design.null_position()
    return infer(design, method, start, lambda model: replace(model, unmerged=unmerged).term(0))
