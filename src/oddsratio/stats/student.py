"""Student's t distribution and its square, F, however small their p-values."""

import math
from dataclasses import dataclass

from scipy.special import betaln, fdtrc, stdtr, stdtrit

from oddsratio.core.results import Significance

_SMALLEST_P = 1e-290


@dataclass(frozen=True, kw_only=True)
class FTest(Significance):
    """A test whose `statistic` is F, on `df` and `denominator_df` degrees of freedom.

    `log10_p` holds a `p_value` that is too small for a float.
    """

    denominator_df: int


def t_quantile(level: float, df: int) -> float:
    """For a two-sided interval."""
    return -float(stdtrit(df, (1 - level) / 2))


def log_t_p(t: float, df: int) -> float:
    """ln P(|T| >= |t|), finite however large t is."""
    p = 2 * float(stdtr(df, -abs(t)))
    return math.log(p) if p > _SMALLEST_P else _log_far_tail(t * t, 1, df)


def f_test(statistic: float, df: int, denominator_df: int) -> FTest:
    if df == 1:
        log_p = log_t_p(math.sqrt(statistic), denominator_df)
    elif (p := float(fdtrc(df, denominator_df, statistic))) > _SMALLEST_P:
        log_p = math.log(p)
    else:
        log_p = _log_far_tail(statistic, df, denominator_df)
    test = Significance.from_log(log_p)
    return FTest(test.p_value, test.log10_p, statistic, df, denominator_df=denominator_df)


def _log_far_tail(statistic: float, df: int, denominator_df: int) -> float:
    """Of F, by a series of the incomplete beta function that is short where the tail underflows."""
    a, b, odds = denominator_df / 2, df / 2, denominator_df / (df * statistic)
    total, term, n = 1.0, 1.0, 1
    while abs(term) > 1e-17:
        term *= odds * (b - n) / (a + n)
        total, n = total + term, n + 1
    leading = -a * math.log1p(1 / odds) - (b - 1) * math.log1p(odds) - float(betaln(a, b))
    return leading + math.log(total / a)
