"""Readings that rest on no evidence, where another would change the answer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from oddsratio.errors import InputError


@dataclass(frozen=True)
class Answer:
    """One way to settle a doubt: options by their names in the library, with values as typed.

    A value is added to those given before where the option takes several.
    """

    label: str
    options: Mapping[str, Sequence[str]]


@dataclass(frozen=True)
class Doubt:
    """`message` stands alone: what was assumed, the other reading, and the option that settles it.

    The page asks the `question` too, with a button for each answer.
    """

    message: str
    question: str = ""
    answers: Sequence[Answer] = field(default_factory=tuple)


def refuse_doubts(doubts: Sequence[Doubt]) -> None:
    if doubts:
        messages = " ".join(doubt.message for doubt in doubts)
        raise InputError(f"With --strict, a doubt is an error. {messages}", "strict")
