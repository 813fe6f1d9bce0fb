"""Which value of a line list's outcome is the event, and which are the non-events."""

from collections.abc import Sequence
from dataclasses import dataclass

from oddsratio.core.doubts import Answer, Doubt
from oddsratio.core.errors import InputError, either, listed, quoted
from oddsratio.core.messages import Message, Setting
from oddsratio.reading import words
from oddsratio.reading.coding import Coding
from oddsratio.reading.natural_reference import natural_reference
from oddsratio.reading.records.instructions import Instructions
from oddsratio.reading.records.values import single_value
from oddsratio.reading.row_doubts import doubt_between


@dataclass(frozen=True)
class Outcome:
    """The outcome's column, with its levels sorted into the events and the non-events."""

    coding: Coding
    events: list[str]
    non_events: list[str]
    doubts: Sequence[Doubt] = ()

    def __str__(self) -> str:
        return f"{self.coding.column.strip()} = {self.event}"

    @property
    def event(self) -> str:
        """The events as one text, such as "1, 2 or 3"."""
        return either(self.events)

    @property
    def case_control(self) -> bool:
        """Whether the levels are named as cases and controls."""
        if words.folded(self.event) in ("case", "cases"):
            return True
        # In other languages a case needs its control: a German "Fall" is an English fall.
        controls = any(words.is_word(level, "control") for level in self.non_events)
        return controls and words.is_word(self.event, "case")


def read_outcome(coding: Coding, told: Instructions) -> Outcome:
    """The events and the non-events, as named or as a known coding has them: never guessed."""
    if not coding.levels:
        raise InputError(f"The outcome {quoted(coding.column)} is missing in every row.", "outcome")
    chosen = [coding.require(value, "event") for value in told.events]
    named = [coding.require(value, "non_event") for value in told.non_events]
    if both := [level for level in chosen if level in named]:
        raise InputError(f"{quoted(both[0])} cannot be both event and non-event.", "non_event")
    if named and not chosen:
        chosen = [level for level in coding.levels if level not in (*named, *coding.strays)]
    wanted: Sequence[str | None] = chosen or [coding.yes]
    events = [level for level in coding.levels if level in wanted]
    others = [level for level in coding.levels if level not in events]
    _require_event(coding, events, told)
    unplaced = [level for level in others if level in coding.strays]
    if named:
        unplaced = [level for level in others if level not in named]
    elif coding.yes and coding.no and (coding.yes in events or coding.no in events):
        unplaced = [level for level in others if level not in (coding.yes, coding.no)]
    if unplaced:
        said = (
            f"In {quoted(coding.column)}, neither the event ({listed(map(quoted, events))}) nor a "
            f"non-event: {listed(map(quoted, unplaced))}. {coding.listing} Leave a value out with "
        )
        raise InputError(Message(said, Setting("missing"), ".", _ways(coding, told)), "missing")
    doubts = []
    if len(others) > 1 and not named:
        doubts.append(_swept_together(coding.column, others, "non_event"))
    if len(events) > 1 and not told.events and any(map(_is_unknown, events)):
        doubts.append(_swept_together(coding.column, events, "event"))
    if not chosen and coding.by_codes and _labels_disagree(coding):
        doubts.append(_event_by_code(coding.column, events[0], others[0]))
    return Outcome(coding, events, others, doubts)


def _require_event(coding: Coding, events: list[str], told: Instructions) -> None:
    column = quoted(coding.column)
    if not events and coding.no and len(coding.levels) == 1:
        raise InputError(f"Nobody has the event: {column} is {quoted(coding.no)} throughout.")
    if len(coding.levels) == 1 and coding.has_empty_cells:
        raise InputError(Message(f"{column} has ", single_value(coding), "."), "blank")
    if not events:
        said = f"Which value of {column} is the event? {coding.listing} Name it with "
        ways = _ways(coding, told) if len(coding.levels) > 2 else ""
        raise InputError(Message(said, Setting("event"), ".", ways), "event")


def _ways(coding: Coding, told: Instructions) -> Message:
    """What can be done with an outcome of several values."""
    if told.non_events:
        return Message(" If it is an event, name every event with ", Setting("event"), ".")
    levels, natural = coding.levels, natural_reference(coding.levels)
    first = levels[0] if coding.ordered else None
    lowest = coding.no or (first if natural is None else levels[natural])
    alone = Message("name only the non-events, with ", Setting("non_event"))
    if lowest:
        alone = Message(Setting("non_event", lowest, verb="give"), " alone")
    ways = Message(" For several events, repeat ", Setting("event"), ", or ", alone, ".")
    if not all(map(str.isdecimal, coding.levels)):
        return ways
    counts = told.model_advice(Setting("totals", verb="give"), " or ", Setting("non_events"))
    return Message(ways, " If it counts each row's events, ", counts, ".")


def _is_unknown(level: str) -> bool:
    return words.has_word(level, "unknown") or not any(map(str.isalnum, level))


def _swept_together(column: str, levels: list[str], option: str) -> Doubt:
    kind, unknown = f"{option.replace('_', '-')}s", list(filter(_is_unknown, levels))
    said = f"In {quoted(column)}, {listed(map(quoted, levels))} were all counted as {kind}."
    ways = [("To confirm that, ", Answer(f"All are {kind}", {option: levels}))]
    if 0 < len(unknown) < len(levels):
        names, known = (
            listed(map(quoted, unknown)),
            [each for each in levels if each not in unknown],
        )
        options = {"missing": [f"{column.strip()}={level}" for level in unknown], option: known}
        without = Answer(f"Leave out {names}", options)
        ways.insert(0, (f"If the outcome is unknown for {names}, ", without))
    else:
        said = Message(said, " An unknown outcome is left out with ", Setting("missing"), ".")
    return doubt_between(kind, said, f"Which values of {quoted(column)} are {kind}?", *ways)


def _labels_disagree(coding: Coding) -> bool:
    """Whether the 1 is labelled as a non-event, or the 0 as an event, in a column not named so."""
    name = words.key(coding.column)
    if not coding.yes or not coding.no or words.has_word(name, "non_event"):
        return False

    def leaning(level: str) -> int:
        if words.is_negated(level) or words.made_of(level, "non_event", "control"):
            return -1
        return int(words.made_of(level, "event", "case"))

    return leaning(coding.yes) < leaning(coding.no) and words.key(coding.yes) not in name


def _event_by_code(column: str, event: str, other: str) -> Doubt:
    return doubt_between(
        "event",
        f"In {quoted(column)}, {quoted(event)} was taken as the event because its code is 1, but "
        f"the labels suggest {quoted(other)}.",
        f"Which value of {quoted(column)} is the event?",
        ("If so, ", Answer(other, {"event": [other]})),
        ("If not, ", Answer(event, {"event": [event]})),
    )
