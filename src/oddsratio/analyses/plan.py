"""The report on a planned study."""

import math

from oddsratio import rounding
from oddsratio.document import Grid, Headline, Section, notes, paragraphs
from oddsratio.errors import InputError
from oddsratio.labels import Labels
from oddsratio.output.report import Report
from oddsratio.parsing import check_level, read_count, read_real
from oddsratio.stats.plan import Study
from oddsratio.wording import common
from oddsratio.wording.plan import plan_cautions, plan_explanation, planning_curve, power_text


def plan(
    odds_ratio: object,
    baseline: object,
    *,
    power: object = None,
    size: object = None,
    width: object = None,
    ratio: object = 1,
    level: float = 0.95,
    design: str = "cohort",
    continuity: bool = False,
) -> Report:
    """The size for a `power`, the power of a `size`, or the size for an interval `width`.

    Give one of the three; with none, the power is 0.8. `baseline` is the proportion with the event
    in group 2, or of controls exposed. `size` is that of group 1, or the cases; `ratio` is the
    other group's size over it. `width` is the upper limit divided by the lower.
    """
    if sum(goal is not None for goal in (power, size, width)) > 1:
        raise InputError("Give only one of power, size and width.", "power")
    study = Study(
        read_real(odds_ratio, "The odds ratio", "odds_ratio"),
        read_real(baseline, "The baseline", "baseline"),
        read_real(ratio, "The allocation ratio", "ratio"),
        check_level(level),
        continuity,
    )
    if size is not None:
        goal, first = "size", int(read_count(size, "The size", "size"))
        if not first:
            raise InputError("The size must be at least 1.", "size")
    elif width is not None:
        goal, first = "width", study.size_for_width(read_real(width, "The width", "width"))
    else:
        wanted = read_real(0.8 if power is None else power, "The power", "power")
        goal, first = "power", study.size_for_power(wanted)
    return _plan_report(study, first, goal, Labels(design=design))


def _plan_report(study: Study, first: int, goal: str, labels: Labels) -> Report:
    second, power, width = study.second_size(first), study.power(first), study.width(first)
    nouns = ("cases", "controls") if labels.case_control else ("in group 1", "in group 2")
    sizes = f"{rounding.count(first)} {nouns[0]} and {rounding.count(second)} {nouns[1]}"
    explanation = plan_explanation(study, first, sizes, labels)
    cautions = plan_cautions(study, first)
    headline = Headline("Sample size", sizes, detail=f"{rounding.count(first + second)} in all")
    if goal == "size":
        headline = Headline("Power", power_text(power), detail=f"With {sizes}")
    figure = planning_curve(study, first, goal, nouns[0])
    rows = [
        {"n1": n, "n2": study.second_size(n), "power": study.power(n), "width": study.width(n)}
        for n in sorted({math.ceil(first * share) for share in (0.25, 0.5, 0.75, 1, 1.5, 2)})
    ]
    grid = Grid(
        (nouns[0].capitalize(), nouns[1].capitalize(), "Power", "Upper / lower limit"),
        [
            (f"{n1:,}", f"{n2:,}", power_text(chance), rounding.ratio(spread))
            for n1, n2, chance, spread in (row.values() for row in rows)
        ],
    )
    quoted = 2 if goal == "width" else 1
    sentence = " ".join(explanation[:quoted])
    if min(study.expected(first)) < 5:
        sentence += " An expected count is under 5, so this is a rough figure."
    sections = [
        Section("", [*notes(cautions), *paragraphs(explanation[quoted:])]),
        common.for_paper(sentence),
        Section("Smaller and larger studies", [figure, grid]),
    ]
    values = {
        "n1": first,
        "n2": second,
        "total": first + second,
        "power": power,
        "width": width,
        "assumptions": vars(study) | {"proportion": study.proportion, "design": labels.design},
        "notes": cautions,
        "explanation": explanation,
        "curve": rows,
    }
    return Report(headline, sections, figure, values, rows)
