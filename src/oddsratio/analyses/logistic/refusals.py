"""Options that do not go together, and models that a design cannot support."""

from collections.abc import Iterator
from contextlib import contextmanager

from oddsratio.analyses.logistic import LogisticOptions
from oddsratio.analyses.logistic.naming import plain_number
from oddsratio.analyses.logistic.separation import separation
from oddsratio.core.errors import InputError, quoted
from oddsratio.core.messages import Message, Setting
from oddsratio.core.options import several
from oddsratio.reading.records.instructions import NO_WEIGHT
from oddsratio.reading.words import folded
from oddsratio.stats.logistic.sample import Factor, Sample
from oddsratio.stats.logistic.separation import SeparatedError

_DESIGN, _COUNTS = ("cluster", "survey_weight", "survey_stratum"), ("totals", "non_events")
# An option, those that it cannot go with, and why.
_RIVALS = (
    ("firth", ("pair",), "Firth's method is for unmatched data."),
    ("firth", _DESIGN, "Firth's method is for independent rows, and has no design-based form."),
    ("pair", _DESIGN, "A model of matched sets has no design-based form."),
    ("totals", ("non_events",), "A count of events needs one other count."),
    ("event", _COUNTS, "A count of events has no value that is the event."),
    ("non_event", _COUNTS, "A count of events has no value that is a non-event."),
    ("weight", _COUNTS, "The counts already say how many people each row stands for."),
)


def check_options(options: LogisticOptions) -> None:
    def is_given(name: str) -> bool:
        value = getattr(options, name)
        if name == "weight" and folded(str(value)) == NO_WEIGHT:
            return False
        return options.firth if name == "firth" else bool(several(value))

    for option, rivals, reason in _RIVALS:
        if is_given(option) and (rival := next(filter(is_given, rivals), None)):
            first = Setting(option, True if option == "firth" else None, verb="Use")
            raise InputError(Message(reason, " ", first, " or ", Setting(rival), "."), option)
    if not is_given("exposure"):
        message = Message("Name at least one column with ", Setting("exposure"), ".")
        raise InputError(message, "exposure")


def subgroup_column(sample: Sample, column: str) -> Factor:
    """The term that `by` names, which must have levels and cannot be the first."""
    by = next(term for term in sample.terms if term.name == column.strip())
    if by is sample.terms[0]:
        said = f" names {quoted(column)}, the first exposure. Name the column of the subgroups."
        raise InputError(Message(Setting("by"), said), "by")
    if isinstance(by, Factor):
        return by
    middle = plain_number(sample.median(by.values))
    bands = Message("For bands, ", Setting("cut", f"{by.name}={middle}", verb="give"))
    levels = Message("for a level for each value, ", Setting("categorical", by.name, verb="give"))
    said = f"Subgroups need levels, but {quoted(column)} is taken as a number. "
    raise InputError(Message(said, bands, "; ", levels, "."), "by")


@contextmanager
def refusing_separation(*, by: str | None = None) -> Iterator[None]:
    """Around a survey's fit, or that of the subgroups of `by`."""
    model = "the model" if by is None else f"the model of the subgroups of {quoted(by)}"
    try:
        yield
    except SeparatedError as error:
        said = (
            f"{separation(error.causes, 'maximum-likelihood')} So {model} has no finite estimate, "
            "and Firth's method has no design-based form. Merge the levels concerned, leave one "
            "out with "
        )
        advice = Message(said, Setting("missing"), ", or leave out the column.")
        raise InputError(advice, "exposure" if by is None else "by") from None
