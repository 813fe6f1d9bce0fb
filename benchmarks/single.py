"""One analysis at a time: start-up, huge tables, first compilation and pooling."""

import os
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.measuring import COMMAND, Row, medians, usage, usages
from oddsratio import odds_ratio
from oddsratio.stats.methods import METHODS

_SCIPY = (
    "from scipy.stats.contingency import odds_ratio; "
    "print(odds_ratio([[60, 40], [30, 70]], kind='sample').confidence_interval())"
)


def run() -> Iterator[Row]:
    ours, scipy = usages([COMMAND, 60, 40, 30, 70], [sys.executable, "-c", _SCIPY], rounds=15)
    share = ours.seconds / scipy.seconds
    yield Row(
        "`oddsratio 60 40 30 70` against a SciPy one-liner",
        f"{ours.seconds:.3f} s against {scipy.seconds:.3f} s: {share:.2f}",
        "at most 0.3",
        share <= 0.3,
    )
    yield from _huge_tables()
    yield _first_compilation()
    yield from _pooling()


def _huge_tables() -> Iterator[Row]:
    for power, limit in ((9, 1), (12, 10)):
        n = 10**power
        shapes = [(n, n, n, n), (n, n - n // 10**4, n - 7, n), (n, n // 3, n // 7, n), (3, n, n, n)]
        slowest, method = max(
            (medians(partial(odds_ratio, *table, method=name), rounds=1)[0], name)
            for name in METHODS
            for table in shapes
        )
        measure = f"One table with cells up to 10^{power}, slowest method"
        yield Row(measure, f"{slowest:.2f} s (`{method}`)", f"at most {limit} s", slowest <= limit)


def _first_compilation() -> Row:
    times = {}
    for name in METHODS:
        code = f"import oddsratio; oddsratio.odds_ratios([1], [2], [3], [4], method={name!r})"
        with tempfile.TemporaryDirectory() as cache:
            env = os.environ | {"NUMBA_CACHE_DIR": cache}
            times[name] = [usage([sys.executable, "-c", code], env).seconds for _ in range(2)]
    slowest = max(times, key=lambda name: times[name][0])
    cold, cached = times[slowest]
    return Row(
        "First compilation, whole process, slowest method",
        f"{cold:.1f} s (`{slowest}`); then {cached:.1f} s",
        "under 10 s",
        cold < 10,
    )


def _pooling() -> Iterator[Row]:
    random = np.random.default_rng(1)
    for count, largest, risk in ((50, 3000, 0.005), (15, 90_000, 0.01)):
        sizes = random.integers(100, largest, (2, count))
        events = random.binomial(sizes, risk)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "trials.csv")
            rows = np.vstack([events, sizes]).T
            np.savetxt(path, rows, "%d", ",", header="e1,e2,n1,n2", comments="")
            pool = [COMMAND, "tables", path, "--pool", "--method"]
            slower = max(each.seconds for each in usages([*pool, "exact"], [*pool, "midp"]))
        measure = f"`tables --pool`, slower of `exact` and `midp`, {count} trials"
        yield Row(f"{measure} of up to {largest:,} an arm", f"{slower:.2f} s", "2 s", slower <= 2)
