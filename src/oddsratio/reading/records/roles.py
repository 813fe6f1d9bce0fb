"""The columns of a line list that the options name."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from oddsratio.core.errors import InputError, quoted
from oddsratio.core.messages import Message, Setting
from oddsratio.core.options import several
from oddsratio.reading.records.instructions import Instructions
from oddsratio.reading.sheet import Sheet


class LineListOptions(Protocol):
    """What reading needs of an analysis's options."""

    @property
    def outcome(self) -> str: ...
    @property
    def exposure(self) -> str | Sequence[str] | None: ...
    @property
    def pair(self) -> str | None: ...
    def told(self, sheet: Sheet) -> Instructions: ...


@dataclass(frozen=True)
class Roles:
    """The part that each named column plays, and what the user has said of the values."""

    outcome: str
    # Empty where none was named.
    exposures: list[str]
    strata: list[str]
    pair: str | None
    told: Instructions

    @property
    def sets(self) -> list[str]:
        """The columns within whose values people are compared."""
        return self.strata if self.pair is None else [self.pair]


def name_columns(sheet: Sheet, options: LineListOptions, strata: Sequence[str] = ()) -> Roles:
    outcome = sheet.column(options.outcome, "outcome")
    named = (sheet.column(str(name), "exposure") for name in several(options.exposure))
    exposures = list(dict.fromkeys(named))
    strata = [sheet.column(name, "by") for name in strata]
    pair = None if options.pair is None else sheet.column(options.pair, "pair")
    told = options.told(sheet)
    others = [outcome, *strata, pair, told.weight]
    for name in others:
        if name is not None and [*others, *exposures].count(name) > 1:
            raise InputError(f"The column {quoted(name)} is given two roles.", "exposure")
    for name in told.cuts:
        if name in (pair, told.weight) or (exposures and name not in (*others, *exposures)):
            said = Message(Setting("cut"), f" names {quoted(name)}, which is not an exposure.")
            raise InputError(said, "cut")
    return Roles(outcome, exposures, strata, pair, told)
