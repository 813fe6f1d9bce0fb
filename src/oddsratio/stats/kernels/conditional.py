"""Conditional estimates, and the intervals with equal tails (Cornfield 1956; Lancaster 1961).

Every equation is solved in theta = ln(odds ratio) as ln(one sum / another) = target. That is
nearly a straight line, and the walk that gives the sums also gives its derivatives.
"""

import math

from oddsratio.stats.kernels.hypergeometric import Moments, above, log_tail, walk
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

# For each equation, the step that is short enough to be the last. Halley's error is the cube of
# that step, and for ONE_TAIL its fourth power. The sum of both tails can be too flat for either.
_LAST_STEPS = (4e-4, 5e-3, 1e-7, 4e-4)


def sides(
    a: float, b: float, c: float, d: float, theta: float, equation: int, weight: float, reach: float
) -> tuple[Moments, Moments]:
    """An equation's two sums, each with its first three derivatives in theta; two for MEAN."""
    psi = math.exp(theta)
    up = above(a, b, c, d, psi)
    tail = (up[0] + weight, up[1], up[2], up[3])
    if equation in (MEAN, ONE_TAIL):
        down = above(b, a, d, c, 1.0 / psi)
        if equation == MEAN:
            return (up[1], up[2], up[3], math.nan), (down[1], -down[2], down[3], math.nan)
        return tail, _downward(down, 1.0 - weight)
    middle, term = walk(b, a, d, c, 1.0 / psi, 1.0, 0.0, reach - 1.0)
    far = _downward(walk(b, a, d, c, 1.0 / psi, term, reach - 1.0, min(a, d))[0], 0.0)
    if equation == EQUAL_TAILS:
        return tail, far
    tails = (tail[0] + far[0], tail[1] + far[1], tail[2] + far[2], tail[3] + far[3])
    return tails, _downward(middle, 1.0 - weight)


def _downward(sums: Moments, observed: float) -> Moments:
    """With the steps counted as negative, and this share of the observed table added."""
    return sums[0] + observed, -sums[1], sums[2], -sums[3]


def _log_derivatives(sums: Moments) -> tuple[float, float, float]:
    """The first three derivatives of a sum's logarithm."""
    mean, square, cube = sums[1] / sums[0], sums[2] / sums[0], sums[3] / sums[0]
    variance = square - mean * mean
    return mean, variance, cube - mean * (square + 2.0 * variance)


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
    for _ in range(200):
        top, bottom = sides(a, b, c, d, theta, equation, weight, reach)
        value, step = top[0] - bottom[0], math.inf
        if top[0] > 0.0 and bottom[0] > 0.0:
            value = math.log(top[0] / bottom[0]) - target
            over, under = _log_derivatives(top), _log_derivatives(bottom)
            slope, curve, twist = over[0] - under[0], over[1] - under[1], over[2] - under[2]
            if slope > 0.0:
                step = -value * slope / max(slope * slope - 0.5 * value * curve, 0.5 * slope**2)
                squares = 1.0 + top[2] / top[0] + bottom[2] / bottom[0]
                if step * step * squares < _LAST_STEPS[equation] ** 2:
                    if equation == ONE_TAIL:
                        # The leading term of Halley's error.
                        step += step**3 * ((0.5 * curve / slope) ** 2 - twist / (6.0 * slope))
                    return theta + step
        if step == math.inf and value > 0.0:
            step = -math.inf
        theta, low, high = guarded_step(theta, value, step, low, high)
        if high - low < 1e-15 * (1.0 + abs(theta)):
            return theta
    return math.nan


def _start(a: float, b: float, c: float, d: float, weight: float, z: float) -> float:
    """A guess at a lower limit, mostly so close that one step finishes. Only speed rests on it.

    Each cell is taken as a gamma variable, and the guess is the Cornish-Fisher quantile of their
    log odds ratio. The terms in ad and bc allow for the fixed margins, and were fitted.
    """
    shift = weight - 0.5
    per_a, per_b = 1.0 / max(a - shift, 0.5), 1.0 / max(b + shift, 0.5)
    per_c, per_d = 1.0 / max(c + shift, 0.5), 1.0 / max(d - shift, 0.5)
    per_ad, per_bc = per_a * per_d, per_b * per_c
    variance = per_a + per_b + per_c + per_d
    error = math.sqrt(variance)
    skew = (per_a**2 + per_d**2 - per_b**2 - per_c**2) / (variance * error)
    kurtosis = 2.0 * (per_a**3 + per_b**3 + per_c**3 + per_d**3) / variance**2
    shrinkage = (per_ad - per_bc) / variance
    centre = math.log(per_bc / per_ad) + skew * error / 6.0 + shrinkage
    bend = z * skew / 6.0 + (z * z - 3.0) * kurtosis / 24.0 - (2.0 * z * z - 5.0) * skew**2 / 36.0
    bend += 0.5 * (shrinkage * skew / error - (per_ad + per_bc) / variance)
    # Splitting the observed table between the tails widens the distribution.
    bend += 0.5 * weight * (1.0 - weight) * variance
    # The series fails for a tiny cell at a high level.
    return centre - z * error * (1.0 + max(-0.5, min(0.5, bend)))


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
    theta = _start(a, b, c, d, weight, z)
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
