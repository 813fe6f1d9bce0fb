"""The user's own names, and the design that decides how they are used."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from oddsratio.core.errors import choose
from oddsratio.core.frozen import Frozen
from oddsratio.core.rounding import share

DESIGNS = {"cohort": "Cohort or trial", "case-control": "Case-control"}
_EXPOSURES = ("Exposed", "Unexposed")


class _Assumed(str):
    """Equal to the design that it names, but known not to have come from the user."""


# The default of every `design`. An empty design means the same.
UNSTATED: str = _Assumed("cohort")


@dataclass(frozen=True)
class Labels(Frozen):
    """What the two groups and the event are called, and whether this is a case-control study.

    group1, group2, outcome: their names, each empty where it has none.
    design: "cohort" or "case-control". A cohort is assumed where none is stated.
    in_words: the `comparison`, where those names are titles that would not fit in a sentence.
    shown: what to show for the strata or levels that a file calls otherwise.
    """

    group1: str = ""
    group2: str = ""
    outcome: str = ""
    design: str = UNSTATED
    in_words: tuple[str, str, str] | None = None
    shown: Mapping[str, str] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        stated = self.design and self.design_stated
        design = choose(self.design, DESIGNS, "design") if stated else UNSTATED
        object.__setattr__(self, "design", design)
        for name in ("group1", "group2", "outcome"):
            object.__setattr__(self, name, str(getattr(self, name) or "").strip())

    def called(self, name: str) -> str:
        return self.shown.get(name, name)

    @property
    def design_stated(self) -> bool:
        return not isinstance(self.design, _Assumed)

    @property
    def case_control(self) -> bool:
        return self.design == "case-control"

    @property
    def rows(self) -> tuple[str, str]:
        first, second = _EXPOSURES if self.case_control else ("Group 1", "Group 2")
        return self.group1 or first, self.group2 or second

    @property
    def columns(self) -> tuple[str, str]:
        first, second = ("Cases", "Controls") if self.case_control else ("Events", "Non-events")
        return f"{first} ({self.outcome})" if self.outcome else first, second

    @property
    def count_titles(self) -> tuple[str, str]:
        """The titles of `fractions`. "The drug group" needs its article only in a sentence."""
        first, second = (name.removeprefix("the ") for name in self.rows)
        if self.case_control:
            return f"{first} among cases", f"{first} among controls"
        return f"{first} n/N (%)", f"{second} n/N (%)"

    def fractions(self, a: int, b: int, c: int, d: int) -> tuple[str, str]:
        """A table in two cells. Cases over the exposed would read as a risk, and is none."""
        if self.case_control:
            return share(a, a + c), share(b, b + d)
        return share(a, a + b), share(c, c + d)

    @property
    def swapped_groups(self) -> tuple[str, str]:
        """The names once the rows have changed places. "Group 1" names a place, and stays."""
        if not self.case_control:
            return self.group2, self.group1
        first, second = self.rows
        return ("", "") if (second, first) == _EXPOSURES else (second, first)

    @property
    def comparison(self) -> tuple[str, str, str]:
        """What the odds are of, in whom, and against whom; for use inside a sentence."""
        if self.in_words:
            return self.in_words
        if not self.case_control:
            return self.outcome or "the event", self.group1 or "group 1", self.group2 or "group 2"
        pair = f" ({self.group1 or 'exposed'} against {self.group2 or 'unexposed'})"
        named = pair if self.group1 or self.group2 else ""
        cases = f"cases ({self.outcome})" if self.outcome else "cases"
        if self.rows == _EXPOSURES[::-1]:
            return "being unexposed", cases, "controls"
        return f"exposure{named}", cases, "controls"

    @property
    def contrast(self) -> str:
        """What follows "the odds ratio for"."""
        return "{} in {} compared with {}".format(*self.comparison)

    @property
    def direction(self) -> str:
        return "An odds ratio above 1 means higher odds of {} in {} than in {}.".format(
            *self.comparison
        )


def opposite_outcome(outcome: str) -> str:
    """The event's name once events and non-events have changed places."""
    name = outcome.strip()
    return name[3:] if name.lower().startswith("no ") else name and f"no {name}"
