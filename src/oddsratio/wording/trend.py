"""What the report on a trend says."""

from oddsratio.wording import common


def trend_explanation(direction: str, significant: bool, outcome: str, level: float) -> list[str]:
    movement = {"flat": "neither rise nor fall", "rising": "rise", "falling": "fall"}[direction]
    at_level = f"statistically significant at the {common.significance_level(level)} level"
    verdict = f"The trend is not {at_level}. That is no proof that there is none."
    return [
        f"In these data the odds of {outcome} {movement} with the score, taken overall.",
        f"The trend is {at_level}." if significant else verdict,
        "The test looks for a straight line over the scores: it does not show that every step "
        "goes the same way, and other scores give another result.",
    ]
