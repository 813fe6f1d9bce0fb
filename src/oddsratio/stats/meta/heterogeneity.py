"""How far the studies differ beyond chance: Q, tau² and I²."""

from dataclasses import dataclass

from scipy.special import chdtri

from oddsratio.core.results import Significance
from oddsratio.stats.chi_square import chi_square
from oddsratio.stats.meta.effects import Effects
from oddsratio.stats.meta.reml import reml
from oddsratio.stats.meta.roots import root_between


class WeakTest:
    """A test of heterogeneity or of a funnel. These are weak, so by custom 10% raises suspicion."""

    p_value: float
    log10_p: float

    @property
    def is_clear(self) -> bool:
        return self.p_value < 0.05

    @property
    def is_suspected(self) -> bool:
        return self.p_value < 0.1


@dataclass(frozen=True)
class Heterogeneity(WeakTest):
    """How far the studies differ.

    q, df, p_value, log10_p: Cochran's Q and its test.
    tau2, estimator: the variance between the studies' log odds ratios, and how it was estimated.
    i2: I², in per cent.
    tau2_lower, tau2_upper, i2_lower, i2_upper: by Q-profile (Viechtbauer 2007), for any estimator.
    """

    q: float
    df: int
    p_value: float
    tau2: float
    tau2_lower: float
    tau2_upper: float
    i2: float
    i2_lower: float
    i2_upper: float
    log10_p: float
    estimator: str

    @property
    def i2_from_q(self) -> float:
        """I² as some programs give it, whatever the estimator."""
        return 100 * (1 - self.df / self.q) if self.q > self.df else 0.0


def dersimonian_laird(effects: Effects) -> float:
    common = effects.weighted(0.0)
    return max(0.0, (common.q - (len(effects) - 1)) / common.trace)


def paule_mandel(effects: Effects) -> float:
    return _tau2_at(effects, q=len(effects) - 1)


ESTIMATORS = {"reml": reml, "dersimonian-laird": dersimonian_laird, "paule-mandel": paule_mandel}


def _tau2_at(effects: Effects, q: float) -> float:
    """Where the generalised Q, which falls as tau² grows, has this value; 0 if it starts below."""
    if effects.weighted(0.0).q <= q:
        return 0.0
    # Q is below the unweighted sum of squares over tau².
    beyond = 2 * len(effects) * float(effects.logs.var()) / q
    return root_between(lambda tau2: effects.weighted(tau2).q - q, 0.0, beyond)


def q_test(effects: Effects) -> Significance:
    q, df = effects.weighted(0.0).q, len(effects) - 1
    return chi_square(q, df)


def is_pooled_from(studies: Effects, one: Effects) -> bool:
    """Whether one result is nearly what a common effect or random effects make of the studies."""
    log, error = float(one.logs[0]), float(one.variances[0]) ** 0.5
    fits = (studies.weighted(tau2) for tau2 in (0.0, dersimonian_laird(studies), reml(studies)))
    return any(
        abs(log - fit.mean) < 0.3 * error and 0.85 < error * fit.total**0.5 < 1.15 for fit in fits
    )


def heterogeneity(effects: Effects, estimator: str, level: float) -> Heterogeneity:
    """For two studies or more."""
    common, df, tail = effects.weighted(0.0), len(effects) - 1, (1 - level) / 2
    test = q_test(effects)
    tau2 = ESTIMATORS[estimator](effects)
    lower = _tau2_at(effects, q=float(chdtri(df, tail)))
    upper = _tau2_at(effects, q=float(chdtri(df, 1 - tail)))
    typical_variance = df / common.trace

    def i2(between: float) -> float:
        return 100 * between / (between + typical_variance)

    return Heterogeneity(
        q=common.q,
        df=df,
        p_value=test.p_value,
        tau2=tau2,
        tau2_lower=lower,
        tau2_upper=upper,
        i2=i2(tau2),
        i2_lower=i2(lower),
        i2_upper=i2(upper),
        log10_p=test.log10_p,
        estimator=estimator,
    )
