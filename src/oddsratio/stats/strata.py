"""Mantel-Haenszel estimates and tests for stratified tables."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from oddsratio.errors import choose
from oddsratio.results import Result, Significance
from oddsratio.stats import notes
from oddsratio.stats.common_odds_ratio import conditional_interval
from oddsratio.stats.kernels.numerics import Interval, critical_values
from oddsratio.stats.kernels.settle import UNDEFINED, settle
from oddsratio.stats.kernels.wald import log_normal_interval
from oddsratio.stats.methods import POOLED_METHODS
from oddsratio.stats.one_table import chi_square_test

# One row for each stratum: a, b, c, d.
Strata = NDArray[np.float64]


@dataclass(frozen=True)
class Pooled:
    odds_ratio: Result
    risk_ratio: Result
    association: Significance | None
    homogeneity: Significance | None
    informative: NDArray[np.bool_]
    weights: NDArray[np.float64]
    # The estimate that is comparable with the crude ad/bc, whatever the method.
    mantel_haenszel: float = math.nan


def pool_strata(strata: Strata, method: str, level: float) -> Pooled:
    """The common odds ratio and its tests. No correction is added to any cell."""
    method = choose(method, POOLED_METHODS, "method")
    alpha, z = critical_values(level)
    a, b, c, d = strata.T
    informative = (a + b > 0) & (c + d > 0) & (a + c > 0) & (b + d > 0)
    used, weights = strata[informative], np.zeros(len(strata))
    risk_ratio = _risk_ratio(strata[(a + b > 0) & (c + d > 0)], level)
    if not len(used):
        undefined = Result(*UNDEFINED, method, level, (notes.NO_INFORMATION,))
        return Pooled(undefined, risk_ratio, None, None, informative, weights)
    interval = mantel_haenszel = _odds_ratio(used, z)
    bounded = 0 < mantel_haenszel[0] < math.inf
    remarks: tuple[str, ...] = ()
    if method == "mantel-haenszel" and not bounded:
        method, remarks = "exact", (notes.NO_POOLED_INTERVAL,)
    if method != "mantel-haenszel":
        interval = conditional_interval(used, 1.0 if method == "exact" else 0.5, alpha, z)
    weights[informative] = used[:, 1] * used[:, 2] / used.sum(axis=1)
    return Pooled(
        Result(*settle(interval, alpha), method, level, remarks),
        risk_ratio,
        _cochran_mantel_haenszel(used),
        _breslow_day_tarone(used, mantel_haenszel[0]) if bounded and len(used) > 1 else None,
        informative,
        weights / (weights.sum() or math.nan),
        mantel_haenszel[0],
    )


def _quotient(top: float, bottom: float) -> float:
    """Equal sums can differ in their last digit, which must not give the result a direction."""
    if not bottom:
        return math.inf if top else math.nan
    return 1.0 if math.isclose(top, bottom, rel_tol=1e-14) else top / bottom


def _odds_ratio(strata: Strata, z: float) -> Interval:
    """With the variance of Robins, Breslow and Greenland (1986)."""
    a, b, c, d = strata.T
    total = a + b + c + d
    r, s, p, q = a * d / total, b * c / total, (a + d) / total, (b + c) / total
    top, bottom = float(r.sum()), float(s.sum())
    if top * bottom == 0:
        return _quotient(top, bottom), 0.0, math.inf, 0.0
    variance = (p @ r / top**2 + (p @ s + q @ r) / (top * bottom) + q @ s / bottom**2) / 2
    return log_normal_interval(_quotient(top, bottom), math.sqrt(variance), z)


def _risk_ratio(strata: Strata, level: float) -> Result:
    """With the variance of Greenland and Robins (1985)."""
    alpha, z = critical_values(level)
    a, b, c, d = strata.T
    total = a + b + c + d
    top, bottom = float(a @ ((c + d) / total)), float(c @ ((a + b) / total))
    spread = float(np.sum(((a + b) * a * d + (c + d) * c * b) / total**2))
    estimate = _quotient(top, bottom)
    if top * bottom * spread == 0:
        values, remarks = (estimate, *UNDEFINED[1:]), [notes.NO_POOLED_RISK_INTERVAL]
    else:
        error = math.sqrt(spread / (top * bottom))
        values, remarks = settle(log_normal_interval(estimate, error, z), alpha), []
    return Result(*values, "mantel-haenszel", level, tuple(remarks), "risk ratio")


def _cochran_mantel_haenszel(strata: Strata) -> Significance:
    a, b, c, d = strata.T
    total = a + b + c + d
    variance = (a + b) * (c + d) * (a + c) * (b + d) / (total**2 * (total - 1))
    return chi_square_test(float(np.sum((a * d - b * c) / total) ** 2 / variance.sum()))


def _fitted_first_cell(strata: Strata, psi: float) -> NDArray[np.float64]:
    """Cell a of the table with these margins and the odds ratio psi, without cancellation."""
    a, b, c, d = strata.T
    linear = d - a + psi * (2 * a + b + c)
    root = np.sqrt(
        (a - d) ** 2 + (psi * (b - c)) ** 2 + 2 * psi * ((a + d) * (b + c) + 2 * (a * d + b * c))
    )
    with np.errstate(divide="ignore", invalid="ignore"):
        cell: NDArray[np.float64] = np.where(
            linear > 0,
            2 * psi * (a + b) * (a + c) / (linear + root),
            (root - linear) / (2 * (1 - psi)),
        )
    return cell


def _breslow_day_tarone(strata: Strata, psi: float) -> Significance:
    turns = (([0, 1, 2, 3], psi), ([1, 0, 3, 2], 1 / psi), ([2, 3, 0, 1], 1 / psi))
    fitted = [_fitted_first_cell(strata[:, order], at) for order, at in turns]
    fitted.append(_fitted_first_cell(strata[:, ::-1], psi))
    variance = 1 / np.sum(1 / np.array(fitted), axis=0)
    excess = strata[:, 0] - fitted[0]
    statistic = max(0.0, float(np.sum(excess**2 / variance) - excess.sum() ** 2 / variance.sum()))
    df = len(strata) - 1
    return Significance.from_log(_log_chi_square_tail(statistic, df), statistic, df)


def _log_chi_square_tail(statistic: float, df: int) -> float:
    from scipy.special import chdtrc

    if (p := float(chdtrc(df, statistic))) > 1e-300:
        return math.log(p)
    # The asymptotic series of the incomplete gamma function, where the tail itself underflows.
    shape, x = df / 2, statistic / 2
    total, term, k = 1.0, 1.0, 1
    while abs(term) > 1e-16:
        term *= (shape - k) / x
        total, k = total + term, k + 1
    return (shape - 1) * math.log(x) - x - math.lgamma(shape) + math.log(total)
