"""Studies as log odds ratios with their variances."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Effects:
    logs: Floats
    variances: Floats

    def __len__(self) -> int:
        return len(self.logs)

    def __getitem__(self, chosen: NDArray[Any]) -> "Effects":
        return Effects(self.logs[chosen], self.variances[chosen])

    @cached_property
    def _offsets(self) -> tuple[float, Floats]:
        # Measured from the heaviest study, whose tiny residual would otherwise be all rounding.
        origin = float(self.logs[self.variances.argmin()])
        return origin, self.logs - origin

    def weighted(self, tau2: float) -> "Weighted":
        """By the inverse of each study's variance plus tau²."""
        origin, offsets = self._offsets
        weights = 1 / (self.variances + tau2)
        total = float(weights.sum())
        shift = float(weights @ offsets) / total
        return Weighted(weights, total, origin + shift, offsets - shift)


@dataclass(frozen=True, eq=False)
class Weighted:
    weights: Floats
    total: float
    mean: float
    residuals: Floats

    @property
    def q(self) -> float:
        """Cochran's Q, generalised to any tau²."""
        return float(self.weights @ self.residuals**2)

    @property
    def trace(self) -> float:
        """Σw - Σw²/Σw, summed over pairs so that one huge weight cancels nothing."""
        return 2 * float(self.weights[1:] @ self.weights.cumsum()[:-1]) / self.total


@dataclass(frozen=True, eq=False)
class Studies:
    """Each has a row of `cells` (a, b, c, d), or NaN there and a printed result as its effect.

    A study with an empty row or column says nothing of the odds ratio: its effect is NaN.
    """

    cells: Floats
    effects: Effects

    @classmethod
    def of(cls, cells: Floats, printed: Effects | None = None) -> "Studies":
        """0.5 is added to a study's four cells if, and only if, one of them is zero."""
        a, b, c, d = cells.T
        informative = (a + b > 0) & (c + d > 0) & (a + c > 0) & (b + d > 0)
        a, b, c, d = (cells + 0.5 * (cells == 0).any(axis=1, keepdims=True)).T
        logs = np.where(informative, np.log(a * d / (b * c)), np.nan)
        variances = np.where(informative, 1 / a + 1 / b + 1 / c + 1 / d, np.nan)
        if printed is not None:
            logs = np.where(np.isnan(a), printed.logs, logs)
            variances = np.where(np.isnan(a), printed.variances, variances)
        return cls(cells, Effects(logs, variances))

    def __len__(self) -> int:
        return len(self.cells)

    def __getitem__(self, chosen: NDArray[Any]) -> "Studies":
        return Studies(self.cells[chosen], self.effects[chosen])

    @property
    def used(self) -> Flags:
        return ~np.isnan(self.effects.logs)

    @property
    def printed(self) -> Flags:
        return np.isnan(self.cells[:, 0])

    @property
    def with_zero_cell(self) -> Flags:
        """Among those that are used."""
        flags: Flags = self.used & (self.cells.min(axis=1) == 0)
        return flags

    @property
    def sparse(self) -> bool:
        """Whether half have a cell under 5, or a fifth a zero: inverse variances are then poor."""
        smallest = self.cells[self.used].min(axis=1)
        return bool(np.mean(smallest < 5) >= 0.5 or np.mean(smallest == 0) >= 0.2)


def peto_effects(cells: Floats) -> Effects:
    """(O - E)/V, with the variance 1/V, for tables with no empty row or column."""
    excess, variance = scores(cells)
    return Effects(excess / variance, 1 / variance)


def scores(cells: Floats) -> tuple[Floats, Floats]:
    a, b, c, d = cells.T
    total = a + b + c + d
    variance = (a + b) * (c + d) * (a + c) * (b + d) / (total**2 * (total - 1))
    return (a * d - b * c) / total, variance
