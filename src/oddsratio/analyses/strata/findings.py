"""What comparing strata with each other, and with the crude table, gives ground to say."""

import math
from collections.abc import Iterator, Sequence

from oddsratio.analyses.common import phrases
from oddsratio.analyses.strata.result import Disagreement, Gap
from oddsratio.core import rounding
from oddsratio.core.errors import listed
from oddsratio.core.messages import Command, Note
from oddsratio.core.results import Result
from oddsratio.core.table import Table
from oddsratio.stats.kernels.numerics import sample_odds_ratio
from oddsratio.stats.strata import Pooled

# How far from 1 an odds ratio must lie to be said to point one way.
_POINTS = 1.05


def find_gap(pooled: Pooled, totals: Table) -> Gap | None:
    """Compare like with like: an added 0.5, or conditioning, would open a gap of its own."""
    crude, adjusted = sample_odds_ratio(*totals.cells), pooled.mantel_haenszel
    figures = crude, adjusted, pooled.standardised
    if math.isnan(adjusted) or not _differ(crude, adjusted):
        return None
    if not _confounded(*figures):
        return Gap(*figures, "non-collapsibility")
    opposite = min(crude, adjusted) < 1 / _POINTS and max(crude, adjusted) > _POINTS
    return Gap(*figures, "reversal" if opposite else "confounding")


def _differ(value: float, standard: float) -> bool:
    # A change of 10% is the usual rule of thumb for confounding.
    return not 0.9 * standard <= value <= 1.1 * standard


def _confounded(crude: float, adjusted: float, standardised: float) -> bool:
    """Whether standardising moves the crude figure by over 10%, or over half of the way."""
    if _differ(crude, standardised):
        return True
    if not 0 < adjusted < math.inf:
        return False
    return math.log(standardised / crude) / math.log(adjusted / crude) > 0.5


def find_disagreement(pooled: Pooled) -> Disagreement | None:
    if pooled.homogeneity and pooled.homogeneity.p_value < 0.05:
        return Disagreement(pooled.homogeneity, sparse=pooled.sparse)
    return None


def finding_notes(
    gap: Gap | None, disagreement: Disagreement | None, adjusted: Result
) -> Iterator[Note]:
    if gap and gap.kind == "confounding":
        sign = _sign_of_confounding(gap, adjusted)
        yield Note("confounding", f"{both_figures(gap)} differ by more than 10%. {sign}")
    if gap and gap.kind == "reversal":
        text = f"{both_figures(gap)} point in opposite directions (Simpson's paradox)."
        if not adjusted.significant:
            text = (
                f"{both_figures(gap)} point in opposite directions, which may be Simpson's "
                "paradox. The adjusted interval includes 1, so its direction is uncertain."
            )
        yield Note("reversal", text)
        yield Note("confounding", _sign_of_confounding(gap, adjusted))
    if disagreement:
        yield Note(
            "heterogeneity",
            disagreement_warning(disagreement),
            " Report each stratum's odds ratio or, if these are separate studies, use ",
            Command("meta"),
            ", which allows for the differences.",
        )


def _sign_of_confounding(gap: Gap, adjusted: Result) -> str:
    sign = "That is a sign of confounding by what defines the strata."
    if adjusted.lower <= gap.crude <= adjusted.upper:
        sign = (
            "That may be confounding by what defines the strata, but the adjusted interval holds "
            "the crude figure, so these data cannot show how much there is."
        )
    return f"{sign} If the strata follow from the exposure, adjusting for them misleads."


def both_figures(gap: Gap) -> str:
    return (
        f"The crude odds ratio ({rounding.ratio(gap.crude)}, as ad/bc) and the adjusted one "
        f"({rounding.ratio(gap.adjusted)}, by Mantel-Haenszel)"
    )


def disagreement_warning(disagreement: Disagreement) -> str:
    p = phrases.p_for_paper(disagreement.test)
    opening = f"The strata disagree (Breslow-Day-Tarone {p})"
    if disagreement.sparse:
        return (
            f"{opening}, though that test is rough with counts this small. One pooled figure may "
            "mislead."
        )
    return f"{opening}, so one pooled figure misleads."


def information_notes(idle: Sequence[str], total: int, *, matched: bool) -> Iterator[Note]:
    """Notes on strata that add nothing. `idle` names those that carry no information."""
    carry = f"{'carries' if len(idle) == 1 else 'carry'} no information about the odds ratio"
    if idle and matched:
        yield Note(
            "uninformative-sets",
            f"Of {rounding.counted(total, 'matched set')}, {len(idle):,} {carry}, since their "
            f"members do not differ: {listed(idle, 20)}.",
        )
    elif idle:
        yield Note(
            "uninformative-strata",
            f"{rounding.counted(len(idle), 'stratum', 'strata')} with an empty row or column "
            f"{carry}: {listed(idle, 20)}.",
        )
    if total == 1 and not matched:
        yield Note("one-stratum", "There is only one stratum, so nothing is adjusted for.")
