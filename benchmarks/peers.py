"""The exact interval beside R, SciPy and exactcis, and the other conditional methods beside it."""

import shutil
import subprocess
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial

import exactcis
import numpy as np
from scipy.stats.contingency import odds_ratio as scipy_odds_ratio

from benchmarks.measuring import Row, medians
from benchmarks.workloads import KINDS, Tables, distinct_tables
from oddsratio import odds_ratios

_OURS = {"small": 500_000, "large": 60_000, "sparse": 500_000}
_FOR_R = {"small": 5000, "large": 300, "sparse": 1000}
_PEER_SECONDS = 20
_WITHIN = {"midp": 2, "baptista-pike": 10, "baptista-pike-midp": 10, "blaker": 10}

_R_LOOP = """
tables <- as.matrix(read.table(file("stdin")))
test <- function(i) fisher.test(matrix(tables[i, ], 2, byrow = TRUE))
invisible(test(1))
cat(system.time(for (i in seq_len(nrow(tables))) test(i))[["elapsed"]] / nrow(tables))
"""


def run() -> Iterator[Row]:
    for kind, described in KINDS.items():
        tables = _tables(kind)
        ours = partial(odds_ratios, *tables, method="exact", threads=1)
        works = [ours, *(partial(ours, method=m) for m in _WITHIN)]
        exact, *others = (seconds / tables.shape[1] for seconds in medians(*works))
        yield Row(f"**{described.capitalize()}**: `exact`, one thread", f"{_shown(exact)} a table")
        if shutil.which("Rscript"):
            r = _r_seconds(tables[:, : _FOR_R[kind]])
            result = f"{_shown(r)}: {r / exact:,.0f} times ours"
            yield Row("R's `fisher.test`", result, "at least 200", r / exact >= 200)
        else:
            yield Row("R's `fisher.test`", "not measured: Rscript is not installed")
        yield _peer("SciPy's `odds_ratio`", _scipy, tables, exact)
        yield _peer("exactcis's `exact_ci_conditional`", _exactcis, tables, exact)
        yield from _second_core(kind, ours)
        for (name, limit), seconds in zip(_WITHIN.items(), others, strict=True):
            ratio = seconds / exact
            yield Row(f"`{name}`", f"{ratio:.1f} times `exact`", f"at most {limit}", ratio <= limit)


@cache
def _tables(kind: str) -> Tables:
    return distinct_tables(kind, _OURS[kind])


def _solve_half(kind: str, half: int) -> None:
    odds_ratios(*np.array_split(_tables(kind), 2, axis=1)[half], method="exact", threads=1)


def _second_core(kind: str, ours: Callable[..., object]) -> Iterator[Row]:
    """Processes share nothing, so their gain shows what the machine's second core is worth."""
    with ProcessPoolExecutor(2) as pool:
        # Many rounds, because any other load on the second core spoils one.
        alone, threads, processes = medians(
            ours,
            partial(ours, threads=2),
            lambda: list(pool.map(partial(_solve_half, kind), (0, 1))),
            rounds=21,
        )
    gain = alone / threads
    yield Row("Two threads", f"{gain:.2f} times as fast", "at least 1.7", gain >= 1.7)
    yield Row("Two processes, as a control", f"{alone / processes:.2f} times as fast")


def _shown(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")
    return f"{seconds * scale:.3g} {unit}"


def _r_seconds(tables: Tables) -> float:
    text = "".join(f"{a} {b} {c} {d}\n" for a, b, c, d in tables.T)
    command = ["Rscript", "--vanilla", "-e", ";".join(_R_LOOP.strip().splitlines())]
    return float(subprocess.check_output(command, input=text, text=True))


def _scipy(a: int, b: int, c: int, d: int) -> None:
    scipy_odds_ratio([[a, b], [c, d]]).confidence_interval()


def _exactcis(a: int, b: int, c: int, d: int) -> None:
    exactcis.exact_ci_conditional(a, b, c, d, design=exactcis.Design.CASE_CONTROL_FIXED_MARGIN)


def _peer(name: str, solve: Callable[..., None], tables: Tables, ours: float) -> Row:
    """As many of the same tables as it gets through in its time. Failures are counted apart."""
    deadline, times, failures = time.perf_counter() + _PEER_SECONDS, [], 0
    for table in tables.T.tolist():
        start = time.perf_counter()
        if start > deadline:
            break
        try:
            solve(*table)
            times.append(time.perf_counter() - start)
        except (ArithmeticError, ValueError, exactcis.ExactCIsError):
            failures += 1
    if not times:
        return Row(name, f"failed on all {failures:,} tables tried")
    mean = sum(times) / len(times)
    failed = f", failed on {failures:,}" if failures else ""
    return Row(
        name, f"{_shown(mean)}: {mean / ours:,.0f} times ours ({len(times):,} tables{failed})"
    )
