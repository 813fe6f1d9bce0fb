"""Score and profile likelihood intervals (Cornfield 1956; Miettinen and Nurminen 1985).

The table fitted at a lower odds ratio is (a - shift, b + shift, c + shift, d - shift), so a
limit is the shift at which the test statistic reaches its critical value.
"""

import math

from oddsratio.stats.kernels.numerics import (
    Interval,
    cell_deviance,
    cross_difference,
    guarded_step,
    half_deviance,
    log_normal_p,
    reciprocal,
    sample_odds_ratio,
)
from oddsratio.stats.kernels.wald import standard_error


def pearson_statistic(a: float, b: float, c: float, d: float, correction: float) -> float:
    """Chi-square, with each cell moved `correction` towards its expected count."""
    total = a + b + c + d
    difference = max(0.0, abs(cross_difference(a, b, c, d)) - correction * total)
    return total * difference * difference / ((a + b) * (c + d) * (a + c) * (b + d))


def _lower_limit(a: float, b: float, c: float, d: float, critical: float, profiled: bool) -> float:
    if a * d == 0.0:
        return 0.0
    # The unknown is the logit of shift / room, so that both the shift and what it leaves of
    # the smaller cell keep their precision.
    room = min(a, d)
    guess = math.sqrt(critical) / standard_error(a + 0.5, b + 0.5, c + 0.5, d + 0.5)
    logit, low, high, converged = math.log(guess / room), -math.inf, math.inf, False
    for _ in range(200):
        odds = math.exp(logit)
        left = room / (1.0 + odds)
        shift = left * odds
        fit_a, fit_b, fit_c, fit_d = a - room + left, b + shift, c + shift, d - room + left
        if converged:
            return fit_a * fit_d / (fit_b * fit_c)
        precision = 1.0 / fit_a + 1.0 / fit_b + 1.0 / fit_c + 1.0 / fit_d
        derivative = 2.0 * shift * precision
        if profiled:
            statistic = 2.0 * (
                cell_deviance(a, fit_a, shift)
                + cell_deviance(b, fit_b, -shift)
                + cell_deviance(c, fit_c, -shift)
                + cell_deviance(d, fit_d, shift)
            )
        else:
            statistic = shift * shift * precision
            derivative += (shift / fit_a) ** 2 + (shift / fit_d) ** 2
            derivative -= (shift / fit_b) ** 2 + (shift / fit_c) ** 2
        value = math.log(statistic / critical)
        step = -value * statistic * room / (derivative * shift * left)
        converged = abs(step) < 1e-8
        if converged:
            logit += step
        else:
            logit, low, high = guarded_step(logit, value, step, low, high)
    return math.nan


def _interval(
    a: float, b: float, c: float, d: float, critical: float, statistic: float, profiled: bool
) -> Interval:
    return (
        sample_odds_ratio(a, b, c, d),
        _lower_limit(a, b, c, d, critical, profiled),
        reciprocal(_lower_limit(b, a, d, c, critical, profiled)),
        log_normal_p(math.sqrt(statistic)),
    )


def cornfield(a: float, b: float, c: float, d: float, alpha: float, z: float) -> Interval:
    return _interval(a, b, c, d, z * z, pearson_statistic(a, b, c, d, 0.0), False)


def score(a: float, b: float, c: float, d: float, alpha: float, z: float) -> Interval:
    factor = 1.0 - 1.0 / (a + b + c + d)
    return _interval(a, b, c, d, z * z / factor, pearson_statistic(a, b, c, d, 0.0) * factor, False)


def profile(a: float, b: float, c: float, d: float, alpha: float, z: float) -> Interval:
    return _interval(a, b, c, d, z * z, 2.0 * half_deviance(a, b, c, d), True)
