"""Conditional estimates, and the intervals with equal tails (Cornfield 1956; Lancaster 1961).

Every equation is solved in theta = ln(odds ratio) as ln(one sum / another) = target. That is
nearly a straight line, and the walk that gives the sums also gives its derivatives.
"""

import math

from oddsratio.stats.kernels.hypergeometric import above, log_tail, walk
from oddsratio.stats.kernels.numerics import (
    LOG_2,
    Interval,
    cross_difference,
    guarded_step,
    reciprocal,
)
from oddsratio.stats.kernels.wald import standard_error

# The equations: what is weighed against what. `reach` splits the steps downward into a middle
# (before it) and a far tail (from it on); `weight` is the observed table's share of its tail.
MEAN = 0  # the first moments above and below
ONE_TAIL = 1  # the upper tail against the rest
BOTH_TAILS = 2  # the upper and far tails against the middle
EQUAL_TAILS = 3  # the upper tail against the far tail

_Sums = tuple[float, float, float]


def sides(
    a: float, b: float, c: float, d: float, theta: float, equation: int, weight: float, reach: float
) -> tuple[_Sums, _Sums]:
    """An equation's two sums, each with its first two derivatives in theta."""
    psi = math.exp(theta)
    up = above(a, b, c, d, psi)
    if equation in (MEAN, ONE_TAIL):
        down = above(b, a, d, c, 1.0 / psi)
        if equation == MEAN:
            return (up[1], up[2], up[3]), (down[1], -down[2], down[3])
        return (up[0] + weight, up[1], up[2]), (down[0] + (1.0 - weight), -down[1], down[2])
    middle, term = walk(b, a, d, c, 1.0 / psi, 1.0, 0.0, reach - 1.0)
    far = walk(b, a, d, c, 1.0 / psi, term, reach - 1.0, min(a, d))[0]
    if equation == EQUAL_TAILS:
        return (up[0] + weight, up[1], up[2]), (far[0], -far[1], far[2])
    tails = (up[0] + weight + far[0], up[1] - far[1], up[2] + far[2])
    return tails, (middle[0] + (1.0 - weight), -middle[1], middle[2])


def solve(
    table: tuple[float, float, float, float],
    equation: int,
    weight: float,
    reach: float,
    target: float,
    theta: float,
    low: float,
    high: float,
) -> float:
    """The equation's root between low and high, by Halley's method from `theta`."""
    a, b, c, d = table
    # Halley's error is the cube of the last step, unless the curve is nearly flat, as the
    # sum of both tails can be.
    tolerance = 1e-7 if equation == BOTH_TAILS else 4e-4
    for _ in range(200):
        top, bottom = sides(a, b, c, d, theta, equation, weight, reach)
        value, step = top[0] - bottom[0], math.inf
        if top[0] > 0.0 and bottom[0] > 0.0:
            top_mean, bottom_mean = top[1] / top[0], bottom[1] / bottom[0]
            top_square, bottom_square = top[2] / top[0], bottom[2] / bottom[0]
            value = math.log(top[0] / bottom[0]) - target
            slope = top_mean - bottom_mean
            curve = top_square - top_mean * top_mean - bottom_square + bottom_mean * bottom_mean
            if slope > 0.0:
                step = -value * slope / max(slope * slope - 0.5 * value * curve, 0.5 * slope**2)
                if step * step * (1.0 + top_square + bottom_square) < tolerance * tolerance:
                    return theta + step
        if step == math.inf and value > 0.0:
            step = -math.inf
        theta, low, high = guarded_step(theta, value, step, low, high)
        if high - low < 1e-15 * (1.0 + abs(theta)):
            return theta
    return math.nan


def _start(a: float, b: float, c: float, d: float, shift: float, z: float) -> float:
    """A Woolf limit for the table moved down by a continuity correction."""
    a, b, c, d = a - shift + 0.17, b + shift + 0.17, c + shift + 0.17, d - shift + 0.17
    skew = (1.0 / (a * a) + 1.0 / (d * d)) - (1.0 / (b * b) + 1.0 / (c * c))
    error = standard_error(a, b, c, d)
    # The score of a small cell is lopsided; this is the first term of its correction.
    bend = max(-0.4, min(0.4, z * skew / (6.0 * error**3)))
    return math.log(a * d / (b * c)) - z * error * (1.0 + bend)


def conditional_estimate(a: float, b: float, c: float, d: float, equation: int) -> float:
    """The maximum likelihood estimate for MEAN, the median-unbiased one for ONE_TAIL."""
    if a * d == 0.0:
        return 0.0
    if b * c == 0.0:
        return math.inf
    # The maximum is at (ad + v) / (bc + v), where v is the variance of a cell there. With the
    # large-sample v, one step nearly always finishes.
    variance = 1.0 / (standard_error(a, b, c, d) ** 2 * (1.0 - 1.0 / (a + b + c + d)))
    theta = math.log((a * d + variance) / (b * c + variance))
    theta = solve((a, b, c, d), equation, 0.5, 0.0, 0.0, theta, -math.inf, math.inf)
    return 1.0 if abs(theta) < 1e-14 else math.exp(theta)


def _lower_limit(
    a: float, b: float, c: float, d: float, weight: float, log_odds: float, z: float
) -> float:
    if a * d == 0.0:
        return 0.0
    theta = _start(a, b, c, d, weight - 0.5, z)
    return math.exp(
        solve((a, b, c, d), ONE_TAIL, weight, 0.0, log_odds, theta, -math.inf, math.inf)
    )


def central_log_p(a: float, b: float, c: float, d: float, weight: float) -> float:
    """Twice the smaller tail."""
    if cross_difference(a, b, c, d) < 0.0:
        a, b, c, d = b, a, d, c
    log_p = log_tail(a, b, c, d, weight)
    if log_p <= -LOG_2:
        return log_p + LOG_2
    # Past a half, the other exact tail is past a half too; the mid-P tails add up to 1.
    return 0.0 if weight == 1.0 else math.log1p(-math.exp(log_p)) + LOG_2


def _central(
    a: float, b: float, c: float, d: float, alpha: float, z: float, weight: float, equation: int
) -> Interval:
    log_odds = math.log(alpha / (2.0 - alpha))
    return (
        conditional_estimate(a, b, c, d, equation),
        _lower_limit(a, b, c, d, weight, log_odds, z),
        reciprocal(_lower_limit(b, a, d, c, weight, log_odds, z)),
        central_log_p(a, b, c, d, weight),
    )


def exact(a: float, b: float, c: float, d: float, alpha: float, z: float) -> Interval:
    return _central(a, b, c, d, alpha, z, 1.0, MEAN)


def midp(a: float, b: float, c: float, d: float, alpha: float, z: float) -> Interval:
    return _central(a, b, c, d, alpha, z, 0.5, ONE_TAIL)
