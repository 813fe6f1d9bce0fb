"""The last step of every method: from a kernel's interval to the five published figures."""

import math

from oddsratio.stats.kernels.numerics import Interval

# Estimate, lower limit, upper limit, p-value and log10 of the p-value.
Figures = tuple[float, float, float, float, float]

UNDEFINED = (math.nan, 0.0, math.inf, 1.0, 0.0)

_LOG10_E = 1.0 / math.log(10.0)
_ROUNDING = 1e-10


def settle(interval: Interval, alpha: float) -> Figures:
    """Keep rounding from putting the p-value and a limit on different sides of the verdict.

    A p-value of exactly alpha goes with a limit of exactly 1, and is not significant.
    """
    estimate, lower, upper, log_p = interval
    if log_p > -1e-13:
        log_p = 0.0
    p = math.exp(log_p)
    if abs(p - alpha) < 1e-12 * alpha:
        # Just above both 1 - level and the decimal that it stands for.
        p = alpha + min(1.2e-16, 1e-12 * alpha)
    if abs(lower - 1.0) < _ROUNDING:
        lower = max(lower, 1.0 + 3e-16) if p < alpha else _at_most_one(lower)
    if abs(upper - 1.0) < _ROUNDING:
        upper = min(upper, 1.0 - 2e-16) if p < alpha else 1.0 / _at_most_one(1.0 / upper)
    return estimate, lower, upper, p, log_p * _LOG10_E


def _at_most_one(limit: float) -> float:
    return 1.0 if limit > 1.0 - 1e-12 else limit
