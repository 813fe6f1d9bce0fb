"""The distribution of a table given its margins.

Step k is the table (a + k, b - k, c - k, d + k), and a term is its probability over that of the
observed table. Steps downward are steps upward in the table with its columns swapped, at the
reciprocal odds ratio, so only one direction is written.
"""

import math
from itertools import accumulate

from oddsratio.stats.kernels.numerics import half_deviance

# The sums of term, k * term, k^2 * term and k^3 * term.
Moments = tuple[float, float, float, float]

_NEGLIGIBLE = 1e-16
_HUGE = 1e200
_SERIES_FROM = 16
_SMALL_STIRLING_ERRORS = (
    0.0,
    *(
        math.log(math.factorial(n) / n**n * math.exp(n) / math.sqrt(math.tau * n))
        for n in range(1, _SERIES_FROM)
    ),
)
# n! / 256^n, which stays far inside the range of a float. More would be slow to compile.
_SCALED_FACTORIALS = tuple(accumulate(range(1, 512), lambda last, n: last * n / 256, initial=1.0))


def walk(
    a: float, b: float, c: float, d: float, psi: float, term: float, start: float, stop: float
) -> tuple[Moments, float]:
    """Moments of steps start + 1 to stop, given the term at `start`; and the term at `stop`.

    It ends early once terms no longer count, so the cost follows the standard deviation and not
    the counts. It also ends before they overflow, which happens only so far from a root that the
    partial sums still point the right way. After an early end the last term is given as 0.
    """
    total = first = second = third = 0.0
    # A walk that stops short is continued by another, which needs its last term however small.
    negligible = _NEGLIGIBLE if stop >= min(b, c) else 0.0
    k = start
    while k < stop:
        following = k + 1.0
        term *= psi * (b - k) * (c - k) / ((a + following) * (d + following))
        k = following
        total += term
        weighted = k * term
        first += weighted
        weighted *= k
        second += weighted
        third += weighted * k
        if term <= negligible * total or term > _HUGE:
            term = 0.0
            break
    return (total, first, second, third), term


def above(a: float, b: float, c: float, d: float, psi: float) -> Moments:
    """Moments of all the steps upward."""
    return walk(a, b, c, d, psi, 1.0, 0.0, min(b, c))[0]


def _stirling_error(n: float) -> float:
    """ln n! less Stirling's approximation to it."""
    if n < _SERIES_FROM:
        return _SMALL_STIRLING_ERRORS[int(n)]
    inverse = 1.0 / n
    w = inverse * inverse
    return inverse * (1 / 12 - w * (1 / 360 - w * (1 / 1260 - w * (1 / 1680 - w * (1 / 1188)))))


def _scaled_factorial(n: float) -> float:
    return _SCALED_FACTORIALS[int(n)]


def _binomial(x: float, y: float) -> float:
    """The ways to choose x of x + y."""
    return _scaled_factorial(x + y) / (_scaled_factorial(x) * _scaled_factorial(y))


def log_probability(a: float, b: float, c: float, d: float) -> float:
    """ln P(table) at an odds ratio of 1, with no margin empty.

    Past the listed factorials it takes Loader's saddle-point form, because differences of lgamma
    lose six digits near 10^9.
    """
    total = a + b + c + d
    if total < len(_SCALED_FACTORIALS):
        return math.log(_binomial(a, b) * _binomial(c, d) / _binomial(a + c, b + d))
    errors = -_stirling_error(total)
    numerator, denominator = 1.0, math.tau * total
    for margin in (a + b, c + d, a + c, b + d):
        errors += _stirling_error(margin)
        numerator *= math.tau * margin
    for cell in (a, b, c, d):
        if cell > 0.0:
            errors -= _stirling_error(cell)
            denominator *= math.tau * cell
    return errors + 0.5 * math.log(numerator / denominator) - half_deviance(a, b, c, d)


def log_tail(a: float, b: float, c: float, d: float, weight: float) -> float:
    """ln(P(X > a) + weight * P(X = a)) at an odds ratio of 1, for a not far below its mean."""
    return log_probability(a, b, c, d) + math.log(weight + above(a, b, c, d, 1.0)[0])
