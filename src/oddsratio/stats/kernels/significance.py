"""The usual tests of a 2x2 table, as natural logarithms of their p-values."""

import math

from oddsratio.stats.kernels.conditional import central_log_p
from oddsratio.stats.kernels.hypergeometric import log_tail
from oddsratio.stats.kernels.likelihood import pearson_statistic
from oddsratio.stats.kernels.numerics import Interval, cross_difference
from oddsratio.stats.kernels.two_sided import two_sided_log_p


def chi_squares(a: float, b: float, c: float, d: float) -> tuple[float, float, float]:
    """Pearson's statistic, Yates's and the N-1 form."""
    pearson = pearson_statistic(a, b, c, d, 0.0)
    return pearson, pearson_statistic(a, b, c, d, 0.5), pearson * (1.0 - 1.0 / (a + b + c + d))


def _log_greater(a: float, b: float, c: float, d: float) -> float:
    if cross_difference(a, b, c, d) >= 0.0:
        return log_tail(a, b, c, d, 1.0)
    if a * d == 0.0:
        return 0.0
    return math.log1p(-math.exp(log_tail(b + 1.0, a - 1.0, d - 1.0, c + 1.0, 1.0)))


def fisher_tests(a: float, b: float, c: float, d: float, alpha: float, z: float) -> Interval:
    """Two-sided, greater, less and mid-P. It has a kernel's shape so that it can be compiled."""
    return (
        two_sided_log_p(a, b, c, d, 1.0, False),
        _log_greater(a, b, c, d),
        _log_greater(b, a, d, c),
        central_log_p(a, b, c, d, 0.5),
    )
