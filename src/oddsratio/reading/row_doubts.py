"""Doubts whose closing sentences are made from their answers, such as to skip or keep rows."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from oddsratio.core.doubts import TICKED, Answer, Doubt
from oddsratio.core.errors import listed
from oddsratio.core.messages import Joiner, Message, Note, Part, Setting
from oddsratio.core.options import written_list

CONFIRM = "To confirm this reading, "

ROW_OPTIONS = ("skip_rows", "keep_rows")

_MOST_SHOWN = 12
# Options that take their several values as one list.
_LISTS = {"columns", "events", "non_events", "totals", "estimates", "log_estimates"}
_WHOLE_NUMBERS = {"axis"}


def doubt_between(
    code: str, finding: str, question: str, *ways: tuple[str, Answer], subject: str = ""
) -> Doubt:
    """A doubt whose message ends with a sentence for each way to settle it.

    A way is the start of its sentence, such as "If they count pairs, ", and an answer. One with no
    start is only a button on the page. The other reading comes first, as answers are tried in turn.
    """
    answers = tuple(replace(answer, start=start) for start, answer in ways)
    message = Message(finding, *(_sentence(answer) for answer in answers if answer.start))
    return Doubt(message, question, answers, code=code, finding=finding, subject=subject)


def with_figure(doubt: Doubt, tried: Answer, effect: str) -> Doubt:
    """The doubt, with what one answer does in that answer's sentence: "gives an odds ratio of"."""
    sentences = (
        _sentence(answer, Message(", which ", effect)) if answer is tried else _sentence(answer)
        for answer in doubt.answers
        if answer.start or answer is tried
    )
    return replace(doubt, message=Message(doubt.finding, *sentences))


def _sentence(answer: Answer, ending: str = "") -> Message:
    return Message(" ", answer.start or "You can ", adding(answer.options), ending, ".")


def row_doubt(
    code: str,
    opening: str,
    rows: Sequence[int],
    *,
    question: str,
    skip: str,
    keep: str | Answer | None,
    if_skipped: str = "",
    if_kept: str = "",
    named_as: str = "",
    subject: str = "",
) -> Doubt:
    """A doubt that is settled by leaving rows out or by keeping them.

    `skip` and `keep` label the answers. `keep` may be a whole answer that has another option, or
    None where the rows cannot be right. `if_skipped` and `if_kept` start the sentences, as
    "If it is a total, " does. `named_as` stands for the rows' numbers, as "hidden" does.
    """
    numbers = named_as or ",".join(map(str, rows))
    them = "it" if len(rows) == 1 else "them"
    ways = [(if_skipped or f"To leave {them} out, ", Answer(skip, {"skip_rows": [numbers]}))]
    if keep is not None:
        answer = Answer(keep, {"keep_rows": [numbers]}) if isinstance(keep, str) else keep
        ways.append((if_kept or f"To keep {them}, ", answer))
    return doubt_between(code, opening, question, *ways, subject=subject)


def total_note(*rows: int) -> Note:
    if len(rows) > 1:
        return Note("summary-dropped", f"Rows {listed(rows)} are totals, and were not counted.")
    return Note("summary-dropped", f"Row {rows[0]} is a total, and was not counted.")


def adding(options: Mapping[str, Sequence[str]], verb: str = "add") -> Message:
    """An answer's options as advice: "add --events Ill --totals All"."""
    parts: list[Part] = []
    for name, values in options.items():
        if values:
            parts += [Joiner(), *_written(name, values, "" if parts else verb)]
    advice = Message(*parts[1:])
    if cleared := [Setting(name) for name, values in options.items() if not values]:
        return Message(advice, " in place of ", *cleared)
    return advice


def _written(name: str, values: Sequence[str], verb: str) -> list[Part]:
    if values is TICKED:
        return [Setting(name, True, verb)]
    if name in _WHOLE_NUMBERS:
        return [Setting(name, int(values[0]), verb)]
    if name in _LISTS:
        return [Setting(name, written_list([text.strip() for text in values]), verb)]
    if name in ROW_OPTIONS:
        rows = ",".join(values)
        if rows.count(",") >= _MOST_SHOWN:
            return [Setting(name, verb=verb), " and their numbers"]
        return [Setting(name, rows, verb)]
    if len(values) > _MOST_SHOWN:
        # Some of them would be pasted, and give another figure than the one that is promised.
        return [Setting(name, verb=verb), f" for each of the {len(values):,} values"]
    return [Setting(name, values[0] if len(values) == 1 else tuple(values), verb)]
