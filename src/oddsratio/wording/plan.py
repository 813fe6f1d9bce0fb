"""What the report on a planned study says."""

import math

from oddsratio import rounding
from oddsratio.document import Curve
from oddsratio.stats.plan import Study

SMALL_COUNTS = (
    "An expected count is under 5, where these large-sample formulas are rough. "
    "Treat the figures as a first guess."
)


def power_text(power: float) -> str:
    return "over 99.9%" if power > 0.999 else rounding.percent(power)


def planning_curve(study: Study, size: int, goal: str, noun: str) -> Curve:
    sizes = sorted({math.ceil(size * step / 40) for step in range(1, 101)})
    x_title = "Number of cases" if noun == "cases" else "Size of group 1"
    if goal == "width":
        width = study.width(size)
        # Very small studies would stretch the axis until the rest looked flat.
        points = [(n, study.width(n)) for n in sizes if study.width(n) <= 4 * width]
        label = f"{size:,}: {rounding.number(width, 3)}"
        return Curve(x_title, "Upper limit / lower limit", points, (size, width), label)
    points, power = [(n, 100 * study.power(n)) for n in sizes], study.power(size)
    return Curve(
        x_title, "Power (%)", points, (size, 100 * power), f"{size:,}: {power_text(power)}"
    )
