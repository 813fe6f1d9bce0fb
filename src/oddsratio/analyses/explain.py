"""`explain`: a printed odds ratio in plain words, and in people."""

from dataclasses import replace

from oddsratio import rounding
from oddsratio.document import Forest, ForestRow, Section, notes, paragraphs
from oddsratio.doubts import Doubt
from oddsratio.errors import InputError
from oddsratio.labels import UNSTATED, Labels
from oddsratio.output.report import Report, doubted
from oddsratio.parsing import check_level
from oddsratio.printed import Printed, read_printed
from oddsratio.stats.explain import absolute_effect, implied_result, read_baseline
from oddsratio.wording import common
from oddsratio.wording import printed as wording
from oddsratio.wording.explain import in_people

# In a row, these would clash with the odds ratio's limits.
_COLUMNS = {"lower": "risk_lower", "upper": "risk_upper"}


def explain(
    result: str,
    *,
    baseline: float | str | None = None,
    level: float | None = None,
    design: str = UNSTATED,
    group1: str = "",
    group2: str = "",
    outcome: str = "",
) -> Report:
    """What a printed odds ratio, such as "2.3 (1.1 to 4.8)", means and implies.

    `level` is that of the printed interval: by default what the text says, or else 0.95.
    `baseline`, the risk without the exposure (0.1 or "10%"), adds the effect in people.
    """
    labels = Labels(group1, group2, outcome, design)
    printed = read_printed(str(result), "result")
    if problem := wording.objection(printed):
        raise InputError(problem, "result")
    implied, error = implied_result(*printed.values, _level_of(printed, level))
    implied = replace(implied, notes=wording.cautions(printed, implied))
    explanation = wording.reading(printed, implied, labels)
    values: dict[str, object] = {"odds_ratio": implied, "standard_error": error}
    row = {**common.result_columns(implied), "standard_error": error}
    sections = [Section("", [*notes(implied.notes), *paragraphs(explanation)])]
    if baseline is None:
        sections.append(wording.NEEDS_BASELINE)
    else:
        adjusted = True if printed.adjusted else None
        risk = read_baseline(baseline)
        section, absolute = in_people(implied, risk, labels, adjusted=adjusted)
        sections.append(section)
        values |= absolute
        effect = vars(absolute_effect(implied, risk))
        row |= {_COLUMNS.get(name, name): value for name, value in effect.items()}
    sections.append(wording.implied_figures(implied, error))
    drawn = ForestRow("As printed", implied, instead=str(printed))
    figure = Forest("Result", [drawn], implied.level, caption=labels.direction)
    made = Report(
        wording.headline(printed, implied),
        sections,
        figure,
        {**values, "explanation": explanation, "warnings": []},
        [row],
        implied,
    )
    doubt = wording.doubt(printed)
    return doubted(made, [Doubt(doubt)] if doubt else [])


def _level_of(printed: Printed, asked: float | None) -> float:
    if asked is None:
        return printed.level or 0.95
    level = check_level(asked)
    if printed.level not in (None, level):
        raise InputError(
            f"The text says that its interval is at {rounding.level(printed.level or level)}, but "
            f"the level given is {rounding.level(level)}. The level is that of the printed "
            "interval: leave it out, or make the two agree.",
            "level",
        )
    return level
