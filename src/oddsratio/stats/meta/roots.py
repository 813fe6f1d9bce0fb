"""The one root finder of this package."""

from collections.abc import Callable

from scipy.optimize import brentq


def root_between(equation: Callable[[float], float], low: float, high: float) -> float:
    """Brent's method keeps its bracket, so it converges whatever the scale of the root."""
    return float(brentq(equation, low, high, xtol=1e-30, rtol=1e-13, maxiter=10_000))
