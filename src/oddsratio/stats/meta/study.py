"""One study as a sheet gives it, and its own odds ratio."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass, field, replace

import numpy as np

from oddsratio.core.frozen import Frozen
from oddsratio.core.results import Result
from oddsratio.core.table import Table
from oddsratio.stats.explain import implied_result
from oddsratio.stats.meta.effects import Effects, Studies, peto_effects
from oddsratio.stats.meta.pooling import PoolingModel, wald_result
from oddsratio.stats.one_table import table_odds_ratio
from oddsratio.text.printed import Printed

USUAL_LEVEL = 0.95


@dataclass(frozen=True)
class LogEstimate:
    """A natural `log_odds_ratio` with its `standard_error`."""

    log_odds_ratio: float
    standard_error: float


@dataclass(frozen=True)
class Study(Frozen):
    """It has a table, a printed result or a log estimate, or else an error."""

    name: str
    row: int
    table: Table | None = None
    printed: Printed | None = None
    log_estimate: LogEstimate | None = None
    error: str | None = None
    subgroup: str | None = None
    moderator: float | None = None
    # The sheet's cells, by column.
    input: Mapping[str, object] = field(default_factory=dict)

    @property
    def lacks_counts(self) -> bool:
        """Whether it gives a result, but not the counts behind it."""
        return bool(self.printed or self.log_estimate)

    @property
    def figures(self) -> tuple[float, ...] | None:
        """That result's numbers, if they are too many digits for two studies to share by chance."""
        if self.log_estimate is None:
            return self.printed.values if self.printed else None
        both = astuple(self.log_estimate)
        return both if any(round(each, 2) != each for each in both) else None


def _as_printed(printed: Printed) -> tuple[Result, float]:
    return implied_result(*printed.values, printed.level or USUAL_LEVEL)


def as_arrays(studies: Sequence[Study]) -> Studies:
    """A study with an error is one that is not used."""
    cells = np.zeros((len(studies), 4))
    logs, variances = np.full((2, len(studies)), math.nan)
    for index, study in enumerate(studies):
        if study.table:
            cells[index] = study.table.counts
        elif study.printed:
            result, error = _as_printed(study.printed)
            cells[index], logs[index] = math.nan, math.log(result.estimate)
            variances[index] = error**2
        elif given := study.log_estimate:
            cells[index], logs[index] = math.nan, given.log_odds_ratio
            variances[index] = given.standard_error**2
    return Studies.of(cells, Effects(logs, variances))


def own_result(study: Study, model: PoolingModel) -> Result | None:
    """Printed limits stay as they are, unless another level is asked for."""
    if study.printed:
        result, error = _as_printed(study.printed)
        if result.level == model.level:
            return result
        return wald_result(math.log(result.estimate), error, result.method, model.level)
    if given := study.log_estimate:
        return wald_result(given.log_odds_ratio, given.standard_error, "log-estimate", model.level)
    if study.table is None:
        return None
    if model.method == "peto" and study.table.smallest_margin > 0:
        effects = peto_effects(np.array([study.table.cells]))
        return wald_result(effects.logs[0], math.sqrt(effects.variances[0]), "peto", model.level)
    result = table_odds_ratio(Table(*study.table.counts), "woolf", model.level)
    return replace(result, notes=())
