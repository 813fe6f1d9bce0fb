"""What a regression's sentences call its outcome, its people and its methods."""

import math

from oddsratio.analyses.common import english, phrases
from oddsratio.analyses.common.traits import trait_of
from oddsratio.analyses.logistic.result import Interaction, LogisticResult
from oddsratio.core import rounding
from oddsratio.core.errors import listed, quoted
from oddsratio.core.messages import Setting
from oddsratio.stats.logistic.inference import FitKind

# Under these doubts, several rows may be of one person.
_SAME_PEOPLE = ("repeated-people", "stacked-imputations")


def plain_number(value: float) -> str:
    """A value of the data, as its user would type it."""
    return f"{value:.15g}" if value % 1 == 0 else f"{value:.7g}"


def step_setting(name: str, step: float, verb: str = "") -> Setting:
    """The option for the nearest power of ten."""
    return Setting("per", f"{name}={plain_number(10.0 ** round(math.log10(step)))}", verb)


def step_title(step: str) -> str:
    return "per unit" if step == "per 1" else step


def odds_of(result: LogisticResult) -> str:
    """What the odds are of, inside a sentence."""
    names, outcome = result.names, result.outcome.strip()
    if result.events:
        return english.event(names, outcome, result.events)
    if result.case_control:
        return english.A_CASE
    if outcome in names.columns:
        return trait_of(names.column(outcome)).event
    return f"the event counted in {quoted(outcome)}"


def topic(result: LogisticResult, column: str = "") -> str:
    """A column inside a sentence; by default, the first exposure."""
    return english.topic(result.names, column or result.exposures[0].name)


def people_with(result: LogisticResult, level: str | None) -> str:
    """Those at one level of the first exposure."""
    return english.group(result.names, result.exposures[0].name, str(level))


def value_of(result: LogisticResult, level: str | None) -> str:
    """One level of the first exposure, where its name is at hand."""
    return english.value(result.names, result.exposures[0].name, str(level))


def contrast(result: LogisticResult, group: str) -> str:
    """One of the first exposure's comparisons, or its step."""
    if (reference := result.exposures[0].reference) is None:
        return step_title(group)
    return f"{value_of(result, group)} against {value_of(result, reference)}"


def others(result: LogisticResult, but: str = "") -> list[str]:
    """The exposures that the first is adjusted for, inside a sentence."""
    return [topic(result, each.name) for each in result.exposures[1:] if each.name != but]


def model_title(result: LogisticResult) -> str:
    kinds = {"firth": "Firth's penalised ", "conditional": "conditional "}
    kind = "survey-weighted " if result.is_weighted else kinds.get(result.kind, "")
    return f"{kind}logistic regression"


def _likelihood(kind: FitKind) -> str:
    return "penalised likelihood" if kind == "firth" else "likelihood"


def _wald(result: LogisticResult) -> str:
    if result.sampling is None:
        return "Wald"
    is_survey = result.sampling.weight or result.sampling.stratum
    return "design-based Wald" if is_survey else "cluster-robust Wald"


def test_title(result: LogisticResult, kind: FitKind | None = None) -> str:
    """`kind` is that of a model of subgroups, where it is not the main model that is meant."""
    return _wald(result) if result.method == "wald" else f"{_likelihood(kind or result.kind)}-ratio"


def interval_title(result: LogisticResult, kind: FitKind | None = None) -> str:
    profile = f"profile {_likelihood(kind or result.kind)}"
    return _wald(result) if result.method == "wald" else profile


def unit(result: LogisticResult) -> tuple[str, str]:
    """What is counted, in the singular and the plural. A cluster's rows may all be one person's."""
    may_repeat = any(doubt.code in _SAME_PEOPLE for doubt in result.doubts)
    if not (result.is_clustered or may_repeat):
        return "person", "people"
    is_counted = result.coverage.weight or result.event is None
    return ("observation", "observations") if is_counted else ("row", "rows")


def sample(result: LogisticResult) -> str:
    """Who is in the model, such as "74 people, 45 with the event"."""
    events, controls = result.people.events, result.people.non_events
    everyone = rounding.counted(result.people.total, *unit(result))
    if result.sampling and result.is_clustered:
        which = "of cases" if result.case_control else "with the event"
        return f"{everyone} ({events:,} {which}) in {result.sampling.clusters:,} clusters"
    if result.case_control:
        return f"{rounding.counted(events, 'case')} and {rounding.counted(controls, 'control')}"
    return f"{everyone}, {events:,} with the event"


def selection(result: LogisticResult) -> list[str]:
    """The sentence that says a table is of some rows only, if it is."""
    within = ", as a subpopulation of the whole design" if result.sampling else ""
    names, pairs = result.names, (each.partition("=")[::2] for each in result.conditions)
    shown = listed(f"{names.column(name)}={names.value(name, level)}" for name, level in pairs)
    return [f"Rows were selected by {shown}{within}."] if shown else []


def degrees_of_freedom(df: int) -> str:
    return f"{rounding.counted(df, 'degree')} of freedom"


def p_for_interaction(interaction: Interaction, result: LogisticResult) -> str:
    """In brackets and after a space, if there is a test."""
    return (
        f" ({phrases.p_for_paper(interaction.test, result.level)} for interaction)"
        if interaction.test
        else ""
    )
