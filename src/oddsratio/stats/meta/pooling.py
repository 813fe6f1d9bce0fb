"""One odds ratio for several studies, by any of the methods."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from oddsratio.core.frozen import Frozen
from oddsratio.core.results import Result
from oddsratio.stats.explain import implied_standard_error
from oddsratio.stats.kernels.numerics import critical_values, log_normal_p
from oddsratio.stats.kernels.settle import settle
from oddsratio.stats.meta.effects import Effects, Floats, Studies, peto_effects
from oddsratio.stats.meta.heterogeneity import ESTIMATORS, Heterogeneity, heterogeneity
from oddsratio.stats.meta.methods import RANDOM_EFFECTS
from oddsratio.stats.strata import pool_strata
from oddsratio.stats.student import log_t_p, t_quantile


@dataclass(frozen=True)
class PoolingModel:
    """A `method` of pooling, at a confidence `level`. Only random effects heed `interval`."""

    method: str
    interval: str
    level: float

    @property
    def random(self) -> bool:
        return self.method in RANDOM_EFFECTS


@dataclass(frozen=True)
class Prediction:
    """The range of the true odds ratio in a new study, from `lower` to `upper`."""

    lower: float
    upper: float

    @property
    def includes_one(self) -> bool:
        return self.lower <= 1 <= self.upper


@dataclass(frozen=True, eq=False)
class PooledFit(Frozen):
    """A pooled `odds_ratio`, with the figures behind it.

    standard_error: of the log odds ratio, as the interval uses it. An exact interval has none.
    weights: each study's share of the whole; 0 for one that is left out.
    wald, wald_error: the estimate with Wald's interval, and its standard error. For "exact", they
        are Mantel-Haenszel's.
    tau2: the variance between studies that the weights allow for; 0 under a common effect.
    prediction: the range for a new study, if there is one.
    hartung_knapp_error: under random effects, whichever interval was asked for.
    df: of Student's t, where the interval is Hartung and Knapp's.
    """

    odds_ratio: Result
    standard_error: float
    weights: Floats
    wald: Result
    wald_error: float
    tau2: float = 0.0
    prediction: Prediction | None = None
    hartung_knapp_error: float = math.nan
    df: int | None = None

    @property
    def statistic(self) -> float:
        """The z or t of the test for an effect; NaN where there is none."""
        estimate = self.odds_ratio.estimate
        return math.log(estimate) / self.standard_error if 0 < estimate < math.inf else math.nan

    @property
    def predicts_more_widely(self) -> bool:
        """Whether the prediction is wider than the interval, which Hartung-Knapp's can exceed."""
        widest = self.prediction.upper if self.prediction else 0
        return self.tau2 > 0 and widest >= self.odds_ratio.upper

    def share_of(self, positions: Sequence[int]) -> float:
        return float(self.weights[list(positions)].sum())


def effects_under(studies: Studies, method: str) -> Effects:
    """Of the studies that are used."""
    used = studies[studies.used]
    return peto_effects(used.cells) if method == "peto" else used.effects


def heterogeneity_under(studies: Studies, model: PoolingModel) -> Heterogeneity | None:
    """Under a common effect tau² is DerSimonian and Laird's, which makes I² (Q - df)/Q."""
    effects = effects_under(studies, model.method)
    if len(effects) < 2:
        return None
    return heterogeneity(
        effects, model.method if model.random else "dersimonian-laird", model.level
    )


def wald_result(log_estimate: float, error: float, method: str, level: float) -> Result:
    alpha, z = critical_values(level)
    interval = (*_ratios(log_estimate, z * error), log_normal_p(log_estimate / error))
    return Result(*settle(interval, alpha), method, level)


def t_result(log_estimate: float, error: float, df: int, method: str, level: float) -> Result:
    limits = _ratios(log_estimate, t_quantile(level, df) * error)
    return Result(*settle((*limits, log_t_p(log_estimate / error, df)), 1 - level), method, level)


def _ratios(centre: float, margin: float) -> tuple[float, float, float]:
    """An estimate and its limits from their logarithms, which may be beyond any float's."""
    with np.errstate(over="ignore"):
        estimate, lower, upper = np.exp([centre, centre - margin, centre + margin]).tolist()
    return estimate, lower, upper


def prediction_around(centre: float, critical: float, tau2: float, error: float) -> Prediction:
    """From the log of the average odds ratio and its standard error."""
    return Prediction(*_ratios(centre, critical * math.sqrt(tau2 + error**2))[1:])


def pool_studies(studies: Studies, model: PoolingModel) -> PooledFit:
    """At least one study must be used. The methods that work from counts need them for all."""
    if model.method in ("mantel-haenszel", "exact"):
        return _as_strata(studies, model)
    effects = effects_under(studies, model.method)
    df = len(effects) - 1
    random = model.random and df > 0
    tau2 = ESTIMATORS[model.method](effects) if random else 0.0
    fit = effects.weighted(tau2)
    weights = np.zeros(len(studies))
    weights[studies.used] = fit.weights / fit.total
    # Studies that balance exactly must not be given a direction by rounding.
    mean = 0.0 if abs(fit.mean) < 1e-15 else fit.mean
    wald_error = fit.total**-0.5
    wald = wald_result(mean, wald_error, model.method, model.level)
    if not random:
        return PooledFit(wald, wald_error, weights, wald, wald_error)
    t = t_quantile(model.level, df)
    prediction = prediction_around(mean, t, tau2, wald_error)
    # Never below Wald's: studies that agree by luck would otherwise look too certain.
    error = wald_error * math.sqrt(max(1.0, fit.q / df))
    by_wald = PooledFit(wald, wald_error, weights, wald, wald_error, tau2, prediction, error)
    if model.interval == "wald":
        return by_wald
    result = t_result(mean, error, df, model.method, model.level)
    return replace(by_wald, odds_ratio=result, standard_error=error, df=df)


def _as_strata(studies: Studies, model: PoolingModel) -> PooledFit:
    pooled = pool_strata(studies.cells, "mantel-haenszel", model.level)
    wald, error = pooled.odds_ratio, math.nan
    if wald.lower > 0 and wald.upper < math.inf:
        error = implied_standard_error(wald.lower, wald.upper, model.level)
    if model.method == "mantel-haenszel":
        return PooledFit(wald, error, pooled.weights, wald, error)
    exact = pool_strata(studies.cells, "exact", model.level).odds_ratio
    return PooledFit(exact, math.nan, pooled.weights, wald, error)
