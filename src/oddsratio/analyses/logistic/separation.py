"""Separation and Firth's method, in words."""

from collections.abc import Iterator, Sequence

from oddsratio.analyses.logistic.naming import plain_number
from oddsratio.analyses.logistic.result import LogisticResult
from oddsratio.core.errors import listed
from oddsratio.core.messages import Note
from oddsratio.reading.records.names import OWN_NAMES, Names
from oddsratio.stats.logistic.inference import FitKind
from oddsratio.stats.logistic.separation import Cause, SeparatingLevel, SeparatingNumber

_CAUSES_SHOWN = 8


def method_notes(result: LogisticResult) -> Iterator[Note]:
    """Separation and Firth's method, which every output must mention."""
    if causes := result.separation:
        said = separation(causes, result.kind, result.names)
        yield Note("separation", f"{said} {_consequence(result)}")
    elif result.kind == "firth":
        asked = "Fitted by Firth's penalised likelihood, as asked, the crude odds ratios too."
        yield Note("firth", asked)


def _consequence(result: LogisticResult) -> str:
    if result.matching:
        advice = "Wald's method then gives no limits or test; the profile method does. "
        return (
            "The odds ratios concerned have no finite estimate, and are shown as 0, infinity or "
            f"undefined. {advice if result.method == 'wald' else ''}"
            "The others are the values that they tend to."
        )
    advice = ": rely on the interval"
    if result.method == "wald":
        advice = ", and Wald's limits are less reliable than the profile method's"
    return (
        "Maximum likelihood has no finite answer then, so every odds ratio here is by Firth's "
        "penalised likelihood. For the columns named, the size of the estimate owes much to the "
        f"method{advice}."
    )


def separation(causes: Sequence[Cause], kind: FitKind, names: Names = OWN_NAMES) -> str:
    said = [_cause(cause, names, matched=kind == "conditional") for cause in causes[:_CAUSES_SHOWN]]
    if more := len(causes[_CAUSES_SHOWN:]):
        said.append(f"and {more} more like these")
    return f"Separation: {'; '.join(said)}."


def _cause(cause: Cause, names: Names, *, matched: bool) -> str:
    if isinstance(cause, SeparatingLevel):
        group = names.condition(cause.column, cause.level)
        if matched:
            first, second = ("control", "case") if cause.event else ("case", "control")
            return f"in no set does a {first} have {group} while a {second} does not"
        return f"{'everyone' if cause.event else 'nobody'} with {group} had the event"
    if isinstance(cause, SeparatingNumber):
        column = names.column(cause.column)
        if matched:
            side = "lower" if cause.events_higher else "higher"
            return f"in no set is {column} {side} in a case than in a control"
        low, high = ("without", "with") if cause.events_higher else ("with", "without")
        return (
            f"{column} is at most {plain_number(cause.top_of_lower)} in everyone {low} the "
            f"event, and at least {plain_number(cause.bottom_of_higher)} in everyone {high} it"
        )
    columns = listed(map(names.column, cause.columns))
    subject = f"{columns} together predict"
    if len(cause.columns) == 1:
        subject = f"the levels of {columns} predict"
    examples = [
        f"{'everyone' if event else 'nobody'} with "
        + listed(map(names.condition, cause.columns, levels))
        + " had the event"
        for levels, event in cause.cells[:3]
    ]
    detail = f" ({', and '.join(examples)})" if examples else ""
    return f"{subject} the outcome without error for some or all of the rows{detail}"
