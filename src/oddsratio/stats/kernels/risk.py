"""Risk ratios (Katz 1978; Koopman 1984) and risk differences (Newcombe 1998)."""

import math
from collections.abc import Callable
from functools import partial

from oddsratio.stats.kernels.likelihood import pearson_statistic
from oddsratio.stats.kernels.numerics import Interval, cross_difference, log_normal_p, reciprocal
from oddsratio.stats.kernels.wald import log_normal_interval


def _upward_crossing(function: Callable[[float], float]) -> float:
    """The positive x at which a rising function passes zero, by bisection on a log scale."""
    low, high = 1e-100, 1e100
    while low < (middle := math.sqrt(low * high)) < high:
        if function(middle) > 0.0:
            high = middle
        else:
            low = middle
    return middle


def _ratio(a: float, b: float, c: float, d: float) -> float:
    return a * (c + d) / (c * (a + b)) if c > 0.0 else math.inf


def katz(a: float, b: float, c: float, d: float, z: float) -> Interval:
    estimate = _ratio(a, b, c, d)
    if a * c == 0.0:
        return estimate, 0.0, math.inf, 0.0
    error = math.sqrt(b / (a * (a + b)) + d / (c * (c + d)))
    if error == 0.0:
        return 1.0, 1.0, 1.0, 0.0
    return log_normal_interval(estimate, error, z)


def _koopman_lower(a: float, b: float, c: float, d: float, z: float) -> float:
    """The fitted risks are (a - shift) / (n1 - shift) and (c + shift) / (n2 + shift)."""
    if a == 0.0:
        return 0.0

    def second_group(shift: float) -> float:
        return shift * shift * d / ((c + d) * (c + shift))

    if b == 0.0 and second_group(a) < z * z:
        # The shift has run out, and the first fitted risk alone moves away from 1.
        return a / (a + z * z - second_group(a)) * (c + d + a) / (c + a)

    def beyond_critical(odds: float) -> float:
        left = a / (1.0 + odds)
        shift = left * odds
        return shift * shift * b / ((a + b) * left) + second_group(shift) - z * z

    odds = _upward_crossing(beyond_critical)
    left = a / (1.0 + odds)
    return left / (b + left) * (c + d + left * odds) / (c + left * odds)


def koopman(a: float, b: float, c: float, d: float, z: float) -> Interval:
    statistic = pearson_statistic(a, b, c, d, 0.0) if b + d > 0.0 else 0.0
    return (
        _ratio(a, b, c, d),
        _koopman_lower(a, b, c, d, z),
        reciprocal(_koopman_lower(c, d, a, b, z)),
        log_normal_p(math.sqrt(statistic)),
    )


def _difference(a: float, b: float, c: float, d: float) -> float:
    return cross_difference(a, b, c, d) / ((a + b) * (c + d))


def wald_difference(a: float, b: float, c: float, d: float, z: float) -> Interval:
    estimate = _difference(a, b, c, d)
    error = math.sqrt(a * b / (a + b) ** 3 + c * d / (c + d) ** 3)
    log_p = log_normal_p(estimate / error) if error > 0.0 else math.nan
    return estimate, estimate - z * error, estimate + z * error, log_p


def _wilson_drop(events: float, others: float, z: float) -> float:
    """How far Wilson's lower limit lies below the observed proportion."""
    size = events + others
    spread = z * z / 2.0 + z * math.sqrt(events * others / size + z * z / 4.0)
    return events / size * spread / (events + spread)


def _newcombe_drop(a: float, b: float, c: float, d: float, z: float) -> float:
    return math.hypot(_wilson_drop(a, b, z), _wilson_drop(d, c, z))


def _newcombe_paired_drop(a: float, b: float, c: float, d: float, z: float) -> float:
    first, second = _wilson_drop(a + b, c + d, z), _wilson_drop(b + d, a + c, z)
    margins, excess = (a + b) * (c + d) * (a + c) * (b + d), cross_difference(a, b, c, d)
    if excess > 0.0:
        # Without this correction, pairs that all agree could get an interval of no width.
        excess = max(0.0, excess - (a + b + c + d) / 2.0)
    correlation = excess / math.sqrt(margins) if margins else 0.0
    return math.sqrt((first - second) ** 2 + 2.0 * (1.0 - correlation) * first * second)


def _squared_and_added(
    estimate: float, below: Callable[[float], float], above: Callable[[float], float], z: float
) -> Interval:
    """`below` and `above` give the distance to each limit at a z."""
    # No named test goes with this interval: p is the alpha at which a limit reaches 0.
    toward_zero = below if estimate > 0.0 else above
    z_at_zero = _upward_crossing(lambda z: toward_zero(z) - abs(estimate))
    log_p = log_normal_p(z_at_zero) if estimate else 0.0
    return estimate, estimate - below(z), estimate + above(z), log_p


def newcombe_paired(a: float, b: float, c: float, d: float, z: float) -> Interval:
    """Of the pairs, a have the event in both members, b in the first only, c in the second only."""
    return _squared_and_added(
        (b - c) / (a + b + c + d),
        partial(_newcombe_paired_drop, a, b, c, d),
        partial(_newcombe_paired_drop, a, c, b, d),
        z,
    )


def newcombe(a: float, b: float, c: float, d: float, z: float) -> Interval:
    below, above = partial(_newcombe_drop, a, b, c, d), partial(_newcombe_drop, c, d, a, b)
    return _squared_and_added(_difference(a, b, c, d), below, above, z)
