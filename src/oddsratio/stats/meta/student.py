"""Student's t distribution."""

import math

from scipy.special import betaln, stdtr, stdtrit


def t_quantile(level: float, df: int) -> float:
    """For a two-sided interval."""
    return -float(stdtrit(df, (1 - level) / 2))


def log_t_p(t: float, df: int) -> float:
    """ln P(|T| >= |t|), finite however large t is."""
    if (p := 2 * float(stdtr(df, -abs(t)))) > 1e-300:
        return math.log(p)
    # The series of the incomplete beta function, where the tail itself underflows.
    shape, x = df / 2, df / (df + t * t)
    total, term, n = 1.0, 1.0, 0
    while term > 1e-17 * total:
        term *= x * (shape + 0.5 + n) / (shape + 1 + n)
        total, n = total + term, n + 1
    leading = shape * math.log(x) + 0.5 * math.log1p(-x) - float(betaln(shape, 0.5))
    return leading + math.log(total / shape)
