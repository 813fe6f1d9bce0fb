"""The methods' definitions, written naively in 50-digit arithmetic for tests to compare with."""

from itertools import accumulate
from math import comb

import mpmath as mp

mp.mp.dps = 50
TIE = 1 + mp.mpf(10) ** -30

METHODS = [
    *("woolf", "gart", "exact", "midp", "baptista-pike", "baptista-pike-midp", "blaker"),
    *("score", "cornfield", "profile"),
]
CONDITIONAL = ["exact", "midp", "baptista-pike", "baptista-pike-midp", "blaker"]
TWO_SIDED = CONDITIONAL[2:]


def support(a, b, c, d):
    return range(max(0, a - d), a + min(b, c) + 1)


def weight(table, x):
    a, b, c, d = table
    return mp.mpf(comb(a + b, x) * comb(c + d, a + c - x))


def distribution(table, psi):
    terms = {x: weight(table, x) * mp.mpf(psi) ** x for x in support(*table)}
    total = sum(terms.values())
    return {x: term / total for x, term in terms.items()}


def conditional_p(table, psi, method):
    a, pmf = table[0], distribution(table, psi)
    below = dict(zip(pmf, accumulate(pmf.values()), strict=True))
    above = dict(zip(reversed(pmf), accumulate(reversed(pmf.values())), strict=True))
    half = pmf[a] / 2 if method.endswith("midp") else 0
    if method in ("exact", "midp"):
        return min(1, 2 * (min(below[a], above[a]) - half))
    extremity = {x: min(below[x], above[x]) for x in pmf} if method == "blaker" else pmf
    return sum(pmf[x] for x in pmf if extremity[x] <= extremity[a] * TIE) - half


def fitted(table, psi):
    """The table with the same margins and the odds ratio psi."""
    a, b, c, d = map(mp.mpf, table)
    low, high = -min(b, c), min(a, d)
    for _ in range(200):
        shift = (low + high) / 2
        if (a - shift) * (d - shift) > psi * (b + shift) * (c + shift):
            low = shift
        else:
            high = shift
    return a - shift, b + shift, c + shift, d - shift


def asymptotic_p(table, psi, method):
    if method in ("woolf", "gart"):
        a, b, c, d = (mp.mpf(x) + 0.5 * (method == "gart" or 0 in table) for x in table)
        statistic = mp.log(a * d / (b * c) / psi) ** 2 / (1 / a + 1 / b + 1 / c + 1 / d)
    elif method == "profile":
        pairs = zip(table, fitted(table, psi), strict=True)
        statistic = 2 * sum(x * mp.log(x / e) for x, e in pairs if x)
    else:
        statistic = sum((x - e) ** 2 / e for x, e in zip(table, fitted(table, psi), strict=True))
        statistic *= 1 - mp.mpf(method == "score") / sum(table)
    return mp.erfc(mp.sqrt(abs(statistic) / 2))


def p_value(table, psi, method):
    """The p-value of the test that the odds ratio is psi."""
    return (conditional_p if method in CONDITIONAL else asymptotic_p)(table, psi, method)


def jumps_below(table, method):
    """Every odds ratio at which a table with a smaller a ties with the observed one."""
    a = table[0]
    for x in range(support(*table).start, a):
        if method != "blaker":
            yield (weight(table, x) / weight(table, a)) ** (mp.mpf(1) / (a - x))
            continue

        def tails(theta, *, x=x):
            pmf = distribution(table, mp.exp(theta))
            upper = sum(p for y, p in pmf.items() if y >= a)
            return mp.log(upper / sum(p for y, p in pmf.items() if y <= x))

        yield mp.exp(mp.findroot(tails, (-30, 30), solver="anderson"))
