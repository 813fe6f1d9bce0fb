"""Readings that rest on no evidence, where another would change the answer."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from oddsratio.core.errors import InputError
from oddsratio.core.frozen import Frozen
from oddsratio.core.messages import Message, Setting

# A flag's value in an answer. It is known by identity, since a user's value may be "on" too.
TICKED: Sequence[str] = ("on",)


@dataclass(frozen=True)
class Answer(Frozen):
    """One way to settle a doubt: options by their names in the library, with values as typed.

    A value is added to those given before where the option takes several, and no value clears it.
    `label` is its button's text. `start` opens its sentence, as "If it is a total, " does.
    """

    label: str
    options: Mapping[str, Sequence[str]]
    start: str = ""


@dataclass(frozen=True)
class Doubt:
    """Another way in which the input could be read, with the options that settle it.

    message: stands alone, with what was assumed, the other reading and those options.
    question, answers: what the page asks too, with a button for each answer.
    code: names its kind, such as "hidden-rows". It is published, so it never changes.
    finding: the message without its answers' sentences.
    subject: what it is about, such as a study's name, where the values in its answers do not say.
    """

    message: str
    question: str = ""
    answers: Sequence[Answer] = ()
    code: str = field(kw_only=True)
    finding: str = field(default="", kw_only=True)
    subject: str = field(default="", kw_only=True)

    def __post_init__(self) -> None:
        if not self.finding:
            object.__setattr__(self, "finding", self.message)

    @property
    def options_named(self) -> set[str]:
        return {name for answer in self.answers for name in answer.options}


def warnings_of(doubts: Iterable[Doubt], notes: Iterable[str]) -> list[str]:
    """All that a reader must be told, once each and with the doubts first."""
    return list(dict.fromkeys([*(doubt.message for doubt in doubts), *notes]))


def refuse_doubts(doubts: Sequence[Doubt]) -> None:
    if doubts:
        said = [part for doubt in doubts for part in (" ", doubt.message)]
        strict = Setting("strict", True)
        raise InputError(Message("With ", strict, ", a doubt is an error.", *said), "strict")
