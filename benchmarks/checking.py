"""How often `--check` accuses a correct result, as other programs really print it."""

import math
import shutil
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from benchmarks.measuring import Row
from oddsratio import report

Counts = tuple[int, int, int, int]

_TABLES = 300
_DECIMALS = (1, 2, 3)
_MISPRINT = 1.15

_R_SCRIPT = """
tables <- as.matrix(read.table(file("stdin")))
for (i in seq_len(nrow(tables))) {
  n <- tables[i, ]
  show <- function(peer, figures) cat(peer, n, sprintf("%.10g", figures), "\\n", sep = ";")
  exact <- fisher.test(matrix(n, 2, byrow = TRUE))
  show("R fisher.test", c(exact$estimate, exact$conf.int))
  if (all(n > 0)) {
    fit <- glm(matrix(n, 2, byrow = TRUE) ~ c(1, 0), family = binomial)
    show("R confint(glm)", exp(c(coef(fit)[2], suppressMessages(confint(fit, 2)))))
    show("R confint.default(glm)", exp(c(coef(fit)[2], confint.default(fit, 2))))
    rows <- glm(c(1, 0, 1, 0) ~ c(1, 1, 0, 0), weights = n, family = binomial)
    show("R confint(glm) by person", exp(c(coef(rows)[2], suppressMessages(confint(rows, 2)))))
  }
}
"""


@dataclass(frozen=True)
class Output:
    peer: str
    counts: Counts
    figures: tuple[float, ...]


def tables(size: int, seed: int = 1) -> list[Counts]:
    """Groups of 8 to 3,000 with rare to common events, so that many tables are lopsided."""
    random = np.random.default_rng(seed)
    found: list[Counts] = []
    while len(found) < size:
        sizes = np.exp(random.uniform(math.log(8), math.log(3000)) + random.normal(0, 0.5, 2))
        first, second = (int(each) + 2 for each in sizes)
        logits = random.normal(-1, 1.3) + np.array([random.normal(0, 1.5), 0])
        a, c = map(int, random.binomial([first, second], 1 / (1 + np.exp(-logits))))
        if 0 < a + c < first + second:
            found.append((a, first - a, c, second - c))
    return found


def outputs(counts: list[Counts]) -> Iterator[Output]:
    if shutil.which("Rscript"):
        given = "\n".join(" ".join(map(str, table)) for table in counts)
        text = subprocess.check_output(["Rscript", "-e", _R_SCRIPT], input=given, text=True)
        for line in text.splitlines():
            peer, *values, _ = line.split(";")
            a, b, c, d = map(int, values[:4])
            yield Output(peer, (a, b, c, d), tuple(map(float, values[4:])))
    for table in counts:
        for peer, figures in _python_peers(*table):
            yield Output(peer, table, tuple(map(float, figures)))


def _python_peers(a: int, b: int, c: int, d: int) -> Iterator[tuple[str, tuple[float, ...]]]:
    from scipy.stats.contingency import odds_ratio
    from statsmodels.stats.contingency_tables import Table2x2

    exact = odds_ratio([[a, b], [c, d]])
    yield "SciPy conditional", (exact.statistic, *exact.confidence_interval())
    table = Table2x2([[a, b], [c, d]])
    yield "statsmodels Table2x2", (table.oddsratio, *table.oddsratio_confint())
    if a * b * c * d:
        sample = odds_ratio([[a, b], [c, d]], kind="sample")
        yield "SciPy sample", (sample.statistic, *sample.confidence_interval())
        factor = math.exp(1.96 * math.sqrt(1 / a + 1 / b + 1 / c + 1 / d))
        estimate = a * d / (b * c)
        yield "By hand, z = 1.96", (estimate, estimate / factor, estimate * factor)


def accused(counts: Counts, figures: tuple[float, ...], decimals: int) -> bool:
    text = "OR {:.{n}f} (95% CI {:.{n}f}-{:.{n}f})".format(*figures, n=decimals)
    return report(*counts, check=text).data["check"]["outcome"] not in ("match", "near")


def run() -> Iterator[Row]:
    every = list(outputs(tables(_TABLES)))
    for peer in dict.fromkeys(output.peer for output in every):
        verdicts = [
            accused(output.counts, output.figures, decimals)
            for output in every
            if output.peer == peer
            for decimals in _DECIMALS
        ]
        result = f"{sum(verdicts)} of {len(verdicts):,}"
        yield Row(f"{peer}: falsely accused", result, "0", not any(verdicts))
    caught = [
        accused(output.counts, (output.figures[0] * _MISPRINT, *output.figures[1:]), 2)
        for output in every
        if 0.1 < output.figures[0] < math.inf
    ]
    yield Row("Estimate misprinted 15% too high: caught", f"{sum(caught):,} of {len(caught):,}")
