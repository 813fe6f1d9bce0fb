"""Normal intervals for the log odds ratio (Woolf 1955; Gart 1966)."""

import math

from oddsratio.stats.kernels.numerics import Interval, cross_difference, log_normal_p


def standard_error(a: float, b: float, c: float, d: float) -> float:
    return math.sqrt((a + d) / (a * d) + (b + c) / (b * c))


def _limits_and_score(estimate: float, log_estimate: float, error: float, z: float) -> Interval:
    factor = math.exp(z * error)
    return estimate, estimate / factor, estimate * factor, log_estimate / error


def log_normal_interval(estimate: float, error: float, z: float) -> Interval:
    """For any ratio, from the standard error of its logarithm."""
    if z * error > 700.0:  # The limits are beyond the range of a float.
        return estimate, 0.0, math.inf, log_normal_p(math.log(estimate) / error)
    _, lower, upper, score = _limits_and_score(estimate, math.log(estimate), error, z)
    return estimate, lower, upper, log_normal_p(score)


def woolf(a: float, b: float, c: float, d: float, alpha: float, z: float) -> Interval:
    """The fourth value is the Wald statistic: the registry names the tail that makes it ln p."""
    if a * b * c * d == 0.0:
        a, b, c, d = a + 0.5, b + 0.5, c + 0.5, d + 0.5
    estimate = a * d / (b * c)
    if abs(estimate - 1.0) < 1e-3:
        log_estimate = math.log1p(cross_difference(a, b, c, d) / (b * c))
    else:
        log_estimate = math.log(estimate)
    return _limits_and_score(estimate, log_estimate, standard_error(a, b, c, d), z)


def gart(a: float, b: float, c: float, d: float, alpha: float, z: float) -> Interval:
    return woolf(a + 0.5, b + 0.5, c + 0.5, d + 0.5, alpha, z)
