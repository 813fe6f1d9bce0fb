"""What the report on stratified tables says."""

import math
from collections.abc import Iterator, Sequence

from oddsratio import rounding
from oddsratio.document import Forest, ForestRow, Lazy
from oddsratio.errors import listed
from oddsratio.labels import Labels
from oddsratio.results import Result
from oddsratio.stats.kernels.numerics import sample_odds_ratio
from oddsratio.stats.methods import METHODS, POOLED_METHODS
from oddsratio.stats.strata import Pooled
from oddsratio.table import Table
from oddsratio.wording import common

DESCRIBED = {
    "mantel-haenszel": "Mantel-Haenszel estimate, Robins-Breslow-Greenland interval, Wald test",
    "exact": "conditional maximum likelihood estimate, exact interval and test",
    "midp": "median-unbiased estimate, mid-P interval and test",
}


def strata_forest(
    strata: Sequence[tuple[str, Table, Result, float]],
    totals: Table,
    crude: Result,
    adjusted: Result,
    labels: Labels,
) -> Forest:
    def rows(start: int, stop: int) -> Iterator[ForestRow]:
        for name, table, result, weight in strata[start:stop]:
            share = rounding.percent(weight) if weight >= 0 else ""
            note = " ".join(result.notes) if result.defined else "Carries no information."
            yield ForestRow(
                name,
                result,
                common.fractions(*table.counts),
                [share],
                note,
                weight if share else None,
            )
        title = POOLED_METHODS[adjusted.method]
        summaries = (
            ForestRow("Crude", crude, common.fractions(*totals.counts), note=" ".join(crude.notes)),
            ForestRow(f"Adjusted ({title})", adjusted, kind="pooled"),
        )
        yield from summaries[max(0, start - len(strata)) : max(0, stop - len(strata))]

    caption = (
        f"{labels.direction} Strata and crude: {METHODS[crude.method].title} intervals. Weights "
        "are Mantel-Haenszel's. No 0.5 enters the adjusted estimate."
    )
    shown = Lazy(len(strata) + 2, rows)
    return Forest("Stratum", shown, adjusted.level, labels.count_titles, ["Weight"], caption)


def no_information(names: list[str], matched: bool) -> list[str]:
    if not names:
        return []
    counted = rounding.counted(len(names), *(("set",) if matched else ("stratum", "strata")))
    return [
        f"{counted} with an empty row or column {'carries' if len(names) == 1 else 'carry'} no "
        f"information about the odds ratio: {listed(names, 20)}."
    ]


def risk_ratio_text(ratio: Result) -> str:
    shown = rounding.ratio(ratio.estimate) if ratio.notes else common.interval(ratio)
    return " ".join((f"The Mantel-Haenszel risk ratio is {shown}.", *ratio.notes))


def findings_of(pooled: Pooled, totals: Table) -> dict[str, str]:
    # Like with like: an added 0.5, or conditioning, would open a gap that no stratum explains.
    adjusted, found = pooled.mantel_haenszel, dict[str, str]()
    if math.isnan(adjusted):
        return found
    crude = sample_odds_ratio(*totals.cells)
    both = (
        f"The crude odds ratio ({rounding.ratio(crude)}, as ad/bc) and the adjusted one "
        f"({rounding.ratio(adjusted)}, by Mantel-Haenszel)"
    )
    if (crude - 1) * (adjusted - 1) < 0:
        found["reversal"] = (
            f"{both} point in opposite directions (Simpson's paradox). The crude one misleads."
        )
    if not 0.9 * adjusted <= crude <= 1.1 * adjusted:
        found["confounding"] = (
            f"{both} differ by more than 10%, a sign of confounding by what defines the strata."
        )
    if pooled.homogeneity and pooled.homogeneity.p_value < 0.05:
        p = common.p_text(pooled.homogeneity, 0.95)
        found["heterogeneity"] = (
            f"The strata disagree (Breslow-Day-Tarone p = {p}), so one pooled figure misleads. "
            "Report each stratum's odds ratio."
        )
    return found
