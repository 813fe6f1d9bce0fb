"""Intervals that invert a two-sided conditional test (Baptista and Pike 1977; Blaker 2000).

Below the estimate, the p-value is the upper tail plus a far tail that begins `reach` steps
down. As the odds ratio rises the reach shortens, and each time the p-value jumps. Its values
just after the jumps rise steadily, and between jumps it falls and then rises. So the lower limit
is the first jump that is accepted, or the one upward crossing in the piece before that jump.
"""

import math

from oddsratio.stats.kernels.conditional import (
    BOTH_TAILS,
    EQUAL_TAILS,
    MEAN,
    conditional_estimate,
    sides,
    solve,
)
from oddsratio.stats.kernels.hypergeometric import log_probability, log_tail
from oddsratio.stats.kernels.numerics import Interval, cross_difference, next_probe, reciprocal
from oddsratio.stats.kernels.wald import standard_error


def _equally_likely(a: float, b: float, c: float, d: float, reach: float) -> float:
    """The theta at which the table `reach` steps down is as likely as the observed one."""
    # Dividing by the middle ratio keeps the product near 1, and its logarithm precise.
    half = 0.5 * (reach - 1.0)
    typical = (a - half) * (d - half) / ((b + half + 1.0) * (c + half + 1.0))
    product, logged, k = 1.0, 0.0, 0.0
    while k < reach:
        product *= (a - k) * (d - k) / ((b + k + 1.0) * (c + k + 1.0) * typical)
        if not 1e-200 < product < 1e200:
            product, logged = 1.0, logged + math.log(product)
        k += 1.0
    return math.log(typical) + (logged + math.log(product)) / reach


def _p_at(
    a: float, b: float, c: float, d: float, theta: float, weight: float, reach: float
) -> float:
    tails, middle = sides(a, b, c, d, theta, BOTH_TAILS, weight, reach)
    return tails[0] / (tails[0] + middle[0])


def _lower_limit(
    a: float, b: float, c: float, d: float, alpha: float, z: float, weight: float, by_tail: bool
) -> float:
    if a * d == 0.0:
        return 0.0
    table = (a, b, c, d)
    accepted, rejected = 0.0, min(a, d) + 1.0
    accepted_theta, rejected_theta = math.inf, -math.inf
    guess = 2.0 * z / standard_error(a + 0.5, b + 0.5, c + 0.5, d + 0.5)
    reach, stride = max(1.0, min(guess // 1.0, a, d)), 1.0
    while rejected - accepted > 1.0:
        theta = _equally_likely(a, b, c, d, reach)
        if by_tail:
            theta = solve(table, EQUAL_TAILS, 1.0, reach, 0.0, theta, -math.inf, math.inf)
        if _p_at(a, b, c, d, theta, weight, reach) >= alpha * (1.0 - 1e-12):
            accepted, accepted_theta = reach, theta
        else:
            rejected, rejected_theta = reach, theta
        reach = next_probe(reach, stride, accepted, rejected)
        stride *= 2.0
    theta = accepted_theta
    if _p_at(a, b, c, d, theta, weight, rejected) > alpha:
        target = math.log(alpha / (1.0 - alpha))
        theta = solve(table, BOTH_TAILS, weight, rejected, target, theta, rejected_theta, theta)
    return math.exp(theta)


def _extremity(a: float, b: float, c: float, d: float, by_tail: bool) -> float:
    return log_tail(a, b, c, d, 1.0) if by_tail else log_probability(a, b, c, d)


def two_sided_log_p(a: float, b: float, c: float, d: float, weight: float, by_tail: bool) -> float:
    """The observed tail, and the tables on the other side that are at least as extreme."""
    if cross_difference(a, b, c, d) < 0.0:
        a, b, c, d = b, a, d, c
    observed = _extremity(a, b, c, d, by_tail)
    # Ties are judged by relative size, with room for rounding and no more.
    threshold = observed + 4e-15 * (50.0 - observed)
    excess = cross_difference(a, b, c, d) / (a + b + c + d)
    # Tables still above the mean are less extreme, and their lower tails costly to sum.
    inside, outside = max(0.0, (excess - 1.0) // 1.0), min(a, d) + 1.0
    reach, stride = max(inside + 1.0, min(2.0 * excess // 1.0, a, d)), 1.0
    while outside - inside > 1.0:
        if _extremity(b + reach, a - reach, d - reach, c + reach, by_tail) > threshold:
            inside = reach
        else:
            outside = reach
        reach = next_probe(reach, stride, inside, outside)
        stride *= 2.0
    near = log_tail(a, b, c, d, weight)
    if outside > min(a, d):
        return near
    far = log_tail(b + outside, a - outside, d - outside, c + outside, 1.0)
    return max(near, far) + math.log1p(math.exp(-abs(near - far)))


def _interval(
    a: float, b: float, c: float, d: float, alpha: float, z: float, weight: float, by_tail: bool
) -> Interval:
    return (
        conditional_estimate(a, b, c, d, MEAN),
        _lower_limit(a, b, c, d, alpha, z, weight, by_tail),
        reciprocal(_lower_limit(b, a, d, c, alpha, z, weight, by_tail)),
        two_sided_log_p(a, b, c, d, weight, by_tail),
    )


def baptista_pike(a: float, b: float, c: float, d: float, alpha: float, z: float) -> Interval:
    return _interval(a, b, c, d, alpha, z, 1.0, False)


def baptista_pike_midp(a: float, b: float, c: float, d: float, alpha: float, z: float) -> Interval:
    return _interval(a, b, c, d, alpha, z, 0.5, False)


def blaker(a: float, b: float, c: float, d: float, alpha: float, z: float) -> Interval:
    return _interval(a, b, c, d, alpha, z, 1.0, True)
