"""The first exposure's odds ratios within each level of another column, and whether they differ."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from oddsratio.core.errors import quoted
from oddsratio.core.results import Significance
from oddsratio.stats.blas import one_blas_thread
from oddsratio.stats.logistic.collinearity import check_collinearity
from oddsratio.stats.logistic.design import Design, build_design
from oddsratio.stats.logistic.inference import FitKind, FitMethod, Inference, infer
from oddsratio.stats.logistic.products import ExposureWithin, Products, products_of
from oddsratio.stats.logistic.refusals import accurately, require_few_terms
from oddsratio.stats.logistic.sample import Factor, Floats, Sample
from oddsratio.stats.logistic.separation import (
    Cause,
    SeparatingCombination,
    find_separation,
    open_sides,
)
from oddsratio.stats.logistic.wald import Effect

# Why a subgroup has no odds ratio: one of the two groups is empty; all its people have the same
# outcome; the exposure does not vary in it (with matched sets, within any informative set); or
# each group lies in one cluster, which leaves nothing to measure the variance by.
NoEstimate = Literal["empty", "one-outcome", "no-variation", "one-cluster"]


@dataclass(frozen=True)
class Within:
    """One odds ratio in one level of `by`. It has either an effect or a gap."""

    level: str
    # The level of the exposure that is compared with its reference. None for a number.
    group: str | None
    # Events and non-events, unweighted: of the group and then the reference, or of all the level.
    counts: Sequence[tuple[float, float]]
    effect: Effect | None = None
    gap: NoEstimate | None = None
    # Whether the plain estimate is infinite or undefined, so that Firth's rests on its penalty.
    separated: bool = False
    # Whether either group lies in one cluster, so that the interval is too narrow.
    in_one_cluster: bool = False


@dataclass(frozen=True)
class InteractionFit:
    """The fit of the model with products."""

    by: str
    # Products can separate the outcomes where the exposures alone do not.
    kind: FitKind
    separation: Sequence[Cause]
    within: Sequence[Within]
    # None without two subgroups to compare, or where Wald's test would rest on a false variance.
    test: Significance | None


@one_blas_thread()
def fit_interaction(sample: Sample, by: Factor, method: FitMethod) -> InteractionFit:
    """From one model with the products and all the other exposures, by the main model's method.

    `by` has a code for each of the sample's patterns, and is not its first term. Matched sets may
    have been matched on it.
    """
    survey = method.survey
    products = everyone = products_of(sample, by, survey)
    if survey:
        products = replace(everyone, sample=survey.weigh(everyone.sample))
    elif sample.sets is not None:
        rows = sample.informative_rows()
        products = products_of(sample.take(rows), by.take(rows))
    gaps = [each for subgroup in everyone.subgroups for each in _gaps(everyone, subgroup)]
    if not products.terms:
        return InteractionFit(by.name, method.kind, [], gaps, None)
    require_few_terms(products.sample, survey, f"model of the subgroups of {quoted(by.name)}", "by")
    with accurately([sample.terms[0].name, by.name]):
        design, causes, start = _prepared(products)
        method = method.given(causes)
        return infer(
            design, method, start, lambda model: _interaction(model, products, causes, gaps)
        )


def likelihood_ratio_test(sample: Sample, by: Factor, method: FitMethod) -> Significance | None:
    """The test of interaction alone, as if the rows were independent. Sets must be informative."""
    products = products_of(sample, by)
    if len(products.terms) < 2:
        return None
    design, causes, start = _prepared(products)
    method = replace(method, wald=False, survey=None).given(causes)
    return infer(design, method, start, lambda model: _test(model, products))


def _prepared(products: Products) -> tuple[Design, list[Cause], Floats]:
    """The design, what separates its outcomes, and a start for the fit."""
    design = build_design(products.sample)
    check_collinearity(design)
    causes, start = find_separation(design)
    return design, list(dict.fromkeys(_in_own_names(each, products) for each in causes)), start


def _in_own_names(cause: Cause, products: Products) -> Cause:
    """A cause among the subgroups' terms is one of the exposure and `by` together."""
    columns = cause.columns if isinstance(cause, SeparatingCombination) else (cause.column,)
    made = {term.name for term in products.terms}
    if made.isdisjoint(columns):
        return cause
    exposure, by = products.exposure, products.by
    others = [name for name in columns if name not in made and name != by.name]
    if others or not isinstance(exposure, Factor) or products.sample.sets is not None:
        return SeparatingCombination((exposure.name, by.name, *others), ())
    cells = [
        ((exposure.levels[group], subgroup.level), bool(subgroup.events[group]))
        for subgroup in products.subgroups
        for group in np.flatnonzero((subgroup.events > 0) != (subgroup.non_events > 0)).tolist()
    ]
    return SeparatingCombination((exposure.name, by.name), tuple(cells))


def _gaps(products: Products, subgroup: ExposureWithin) -> Iterator[Within]:
    """Each odds ratio of a subgroup, with the reason to give if the model has none for it."""
    exposure = products.exposure
    compared: list[tuple[str | None, list[int]]] = [(None, [0])]
    if isinstance(exposure, Factor):
        reference = exposure.reference
        compared = [(group, [exposure.levels.index(group), reference]) for group in exposure.groups]
    for group, cells in compared:
        counts = [(float(subgroup.events[at]), float(subgroup.non_events[at])) for at in cells]
        confined = subgroup.in_one_cluster[cells]
        gap: NoEstimate = "no-variation"
        if (0, 0) in counts:
            gap = "empty"
        elif not (subgroup.events.any() and subgroup.non_events.any()):
            gap = "one-outcome"
        elif subgroup.term and confined.all():
            gap = "one-cluster"
        yield Within(subgroup.level, group, counts, gap=gap, in_one_cluster=bool(confined.any()))


def _interaction(
    model: Inference, products: Products, causes: Sequence[Cause], gaps: Sequence[Within]
) -> InteractionFit:
    contrasts = products.contrasts(model.design)
    within = []
    for each in gaps:
        contrast = contrasts.get((each.level, each.group))
        if contrast and each.gap != "one-cluster":
            separated = bool(causes and open_sides(model.design, contrast))
            each = replace(each, effect=model.effect(contrast), gap=None, separated=separated)
        within.append(each)
    infinite = model.method.unbounded and any(each.separated for each in within)
    false_variance = infinite or any(each.gap == "one-cluster" for each in within)
    test = None if model.method.wald and false_variance else _test(model, products)
    return InteractionFit(products.by.name, model.method.kind, causes, within, test)


def _test(model: Inference, products: Products) -> Significance | None:
    constraints = products.equal_effects(model.design)
    return model.test(constraints) if len(constraints) else None
