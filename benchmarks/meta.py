"""Meta-analysis: 10,000 studies, and whether REML always finds the highest peak."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.measuring import COMMAND, Row, against, usages
from oddsratio.stats.meta.effects import Effects, Floats
from oddsratio.stats.meta.reml import reml

_STATSMODELS = """
import sys, pandas
from statsmodels.stats.meta_analysis import combine_effects, effectsize_2proportions
rows = pandas.read_csv(sys.argv[1])
counts = rows.e1, rows.n1, rows.e2, rows.n2
effects = effectsize_2proportions(*counts, "odds-ratio", zero_correction=0.5)
print(combine_effects(*effects, method_re="pm").summary_frame().to_string())
"""
_GRID = np.concatenate([[0.0], np.geomspace(1e-10, 1e5, 3000)])


def run() -> Iterator[Row]:
    yield _many_studies(10_000)
    yield sweep(20_000)


def _many_studies(count: int) -> Row:
    random = np.random.default_rng(1)
    sizes = random.integers(30, 2000, (2, count))
    odds = 0.1 * np.exp([random.normal(-0.3, 0.4, count), np.zeros(count)])
    rows = np.vstack([random.binomial(sizes, odds / (1 + odds)), sizes]).T
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "trials.csv")
        np.savetxt(path, rows, "%d", ",", header="e1,e2,n1,n2", comments="")
        peer = [sys.executable, "-c", _STATSMODELS, path]
        ours, theirs = usages([COMMAND, "meta", path], peer, rounds=3)
    return against(
        f"`meta`'s whole report on {count:,} studies, against one statsmodels fit", ours, theirs, 2
    )


def sweep(cases: int) -> Row:
    """Few studies of very unequal size, with outliers: where the likelihood has several peaks."""
    random = np.random.default_rng(2)
    missed = peaked = 0
    for _ in range(cases):
        count = int(random.choice([2, 3, 4, 5, 8, 15, 40]))
        variances = 10 ** random.uniform(-random.uniform(0, 8), 1, count)
        tau2 = random.choice([0, 10 ** random.uniform(-4, 1)])
        logs = np.clip(random.standard_t(2, count) * np.sqrt(variances + tau2), -50, 50)
        found = reml(Effects(logs, variances))
        on_grid = _deviances(logs, variances, _GRID)
        missed += _deviances(logs, variances, np.array([found]))[0] > on_grid.min() + 1e-7
        steps = np.diff(on_grid, prepend=np.inf)
        rising = steps[np.abs(steps) > 1e-9] > 0
        peaked += np.sum(~rising[:-1] & rising[1:]) > 1
    return Row(
        f"REML against a grid of {len(_GRID):,} values of tau², {cases:,} seeded cases",
        f"{missed} below the grid's best; {peaked:,} have several peaks",
        "none",
        missed == 0,
    )


def _deviances(logs: Floats, variances: Floats, tau2: Floats) -> Floats:
    """Minus twice the restricted log likelihood, from its definition."""
    weights = 1 / (variances + tau2[:, None])
    total = weights.sum(axis=1)
    residuals = logs - (weights @ logs / total)[:, None]
    deviances: Floats = np.log(total) + (weights * residuals**2 - np.log(weights)).sum(axis=1)
    return deviances
