"""Each calculator's parameters. They are text, as typed, so that the core does all the judging."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Annotated, Any, ClassVar, Self
from urllib.parse import urlencode

from pydantic import BaseModel, Field

import oddsratio
from oddsratio.errors import InputError
from oddsratio.labels import DESIGNS, Labels, opposite_outcome
from oddsratio.output.report import Report
from oddsratio.parsing import read_level, read_share
from oddsratio.stats.methods import METHODS, PAIRED_METHODS, POOLED_METHODS
from oddsratio.table import read_table

MOST_ROWS = 100


def _described(text: str) -> Any:
    return Field(description=text)


def _one_of(choices: Sequence[str] | dict[str, Any]) -> Any:
    return _described(f"One of {', '.join(choices)}.")


class Form(BaseModel):
    path: ClassVar[str]
    name: ClassVar[str]
    example: ClassVar[dict[str, Any]]
    # The lists that hold one entry for each stratum or level, and how many to start with.
    repeated: ClassVar[tuple[str, ...]] = ()
    least_rows: ClassVar[int] = 0

    level: Annotated[str, _described("The confidence level: 0.95, 95 or 95%.")] = "95"

    def report(self, *, full: bool = False) -> Report:
        """`full` adds the sections that the page has room for."""
        raise NotImplementedError

    def edited(self, action: str) -> Self:
        """The form after one of its buttons."""
        if action in ("reset", "example"):
            return type(self)(**self.example) if action == "example" else type(self)()
        rows = self.rows()
        if action == "add" and len(rows) < MOST_ROWS:
            rows.append(("",) * len(self.repeated))
        rows = [row for index, row in enumerate(rows) if action != f"remove{index}"]
        columns = zip(self.repeated, map(list, zip(*rows, strict=True)), strict=False)
        return self.model_copy(update=dict(columns))

    def rows(self) -> list[tuple[str, ...]]:
        columns = [getattr(self, name) for name in self.repeated]
        rows = list(zip_longest(*columns, fillvalue=""))
        return rows + [("",) * len(columns)] * (self.least_rows - len(rows))

    def filled_rows(self) -> list[tuple[str, ...]]:
        """Blank rows at the end are spare, not missing."""
        rows = self.rows()
        if len(rows) > MOST_ROWS:
            raise InputError(f"The page takes {MOST_ROWS} rows. For more, use a file.")
        while len(rows) > 1 and not "".join(rows[-1]).strip():
            rows.pop()
        return rows

    def query(self, **extra: str) -> str:
        changed = self.model_dump(exclude_defaults=True)
        kept = {name: value for name, value in changed.items() if value}
        return urlencode({**dict(sorted(kept.items())), **extra}, doseq=True)

    def has_changed(self, names: Sequence[str]) -> bool:
        return any(self.model_dump(include=set(names), exclude_defaults=True).values())

    @property
    def confidence(self) -> float:
        return read_level(self.level.strip() or "95")


class _Named(Form):
    group1: Annotated[str, _described("Your name for group 1.")] = ""
    group2: Annotated[str, _described("Your name for group 2.")] = ""
    outcome: Annotated[str, _described("Your name for the event.")] = ""

    @property
    def labels(self) -> Labels:
        design = getattr(self, "design", "").strip().lower()
        return Labels(self.group1, self.group2, design=design if design in DESIGNS else "cohort")

    def shared(self) -> dict[str, Any]:
        chosen = self.model_dump(include={"group1", "group2", "outcome", "design", "method"})
        return {name: value for name, value in chosen.items() if value} | {"level": self.confidence}


class TableForm(_Named):
    """One 2x2 table."""

    path, name = "/", "odds-ratio"
    example = {"a": "60", "b": "40", "c": "30", "d": "70"}

    a: Annotated[str, _described("Group 1 events, or events/total. Required.")] = ""
    b: Annotated[str, _described("Group 1 non-events. Required unless a has a total.")] = ""
    c: Annotated[str, _described("Group 2 events, or events/total. Required.")] = ""
    d: Annotated[str, _described("Group 2 non-events. Required unless c has a total.")] = ""
    method: Annotated[str, _one_of(METHODS)] = "woolf"
    design: Annotated[str, _one_of(DESIGNS)] = "cohort"
    check: Annotated[str, _described("A printed result to check: 3.00 (1.20-7.94).")] = ""
    all: Annotated[bool, _described("Add all the methods side by side.")] = False
    steps: Annotated[bool, _described("Add the working.")] = False

    def report(self, *, full: bool = False) -> Report:
        return oddsratio.report(
            *(self.a, self.b, self.c, self.d),
            all_methods=full or self.all,
            steps=full or self.steps,
            check=self.check.strip() or None,
            **self.shared(),
        )

    def edited(self, action: str) -> Self:
        a, b, c, d = self.a, self.b, self.c, self.d
        if action == "swap-groups":
            names = {"group1": self.group2, "group2": self.group1}
            return self.model_copy(update={"a": c, "b": d, "c": a, "d": b, **names})
        if action == "swap-outcomes":
            if "/" in a + c:
                a, b, c, d = map(str, read_table((a, b, c, d)).counts)
            outcome = opposite_outcome(self.outcome)
            return self.model_copy(update={"a": b, "b": a, "c": d, "d": c, "outcome": outcome})
        return super().edited(action)


class StrataForm(_Named):
    """Strata: repeat a, b, c and d, once for each."""

    path, name = "/strata", "strata"
    example = {"a": ["66", "139"], "b": ["28", "61"], "c": ["36", "93"], "d": ["32", "54"]}
    repeated, least_rows = ("a", "b", "c", "d", "stratum"), 2

    a: Annotated[list[str], _described("Group 1 events.")] = []
    b: Annotated[list[str], _described("Group 1 non-events.")] = []
    c: Annotated[list[str], _described("Group 2 events.")] = []
    d: Annotated[list[str], _described("Group 2 non-events.")] = []
    stratum: Annotated[list[str], _described("The stratum's name.")] = []
    method: Annotated[str, _one_of(POOLED_METHODS)] = "mantel-haenszel"
    design: Annotated[str, _one_of(DESIGNS)] = "cohort"

    def report(self, *, full: bool = False) -> Report:
        rows = self.filled_rows()
        names = [row[4] for row in rows]
        return oddsratio.pool([row[:4] for row in rows], names=names, **self.shared())

    def edited(self, action: str) -> Self:
        # A single table brings its own method along, which may not be one for strata.
        if action == "stratify" and self.method not in POOLED_METHODS:
            return self.model_copy(update={"method": next(iter(POOLED_METHODS))})
        return super().edited(action)


class MatchedForm(_Named):
    """Matched case-control pairs."""

    path, name = "/matched", "matched"
    example = {"both": "8", "case_only": "8", "control_only": "3", "neither": "8"}

    both: Annotated[str, _described("Pairs with both exposed.")] = ""
    case_only: Annotated[str, _described("Pairs with only the case exposed.")] = ""
    control_only: Annotated[str, _described("Pairs with only the control exposed.")] = ""
    neither: Annotated[str, _described("Pairs with neither exposed.")] = ""
    method: Annotated[str, _one_of(PAIRED_METHODS)] = "exact"

    def report(self, *, full: bool = False) -> Report:
        counts = (self.both, self.case_only, self.control_only, self.neither)
        return oddsratio.matched(*counts, **self.shared())


class TrendForm(Form):
    """Ordered levels: repeat events and total, once for each."""

    path, name = "/trend", "trend"
    example = {
        "events": ["48", "38", "5", "1", "1"],
        "total": ["17114", "14502", "793", "127", "38"],
        "score": ["0", "0.5", "1.5", "4", "7"],
    }
    repeated, least_rows = ("label", "events", "total", "score"), 3

    label: Annotated[list[str], _described("The level's name.")] = []
    events: Annotated[list[str], _described("The level's events.")] = []
    total: Annotated[list[str], _described("The level's size.")] = []
    score: Annotated[list[str], _described("The level's score; 1, 2, 3... if none has one.")] = []
    method: Annotated[str, _one_of(METHODS)] = "woolf"
    outcome: Annotated[str, _described("Your name for the event.")] = ""

    def report(self, *, full: bool = False) -> Report:
        names, events, totals, scores = zip(*self.filled_rows(), strict=True)
        return oddsratio.trend(
            events,
            totals,
            scores=scores if "".join(scores).strip() else None,
            names=names,
            method=self.method or "woolf",
            level=self.confidence,
            outcome=self.outcome,
        )


class PlanForm(Form):
    """A study to plan. Give one of power, size and width, or say which counts with goal."""

    path, name = "/plan", "plan"
    example = {"odds_ratio": "2", "baseline": "30%", "power": "90%", "design": "case-control"}

    odds_ratio: Annotated[str, _described("The odds ratio to detect.")] = ""
    baseline: Annotated[str, _described("The proportion in group 2, or of controls exposed.")] = ""
    goal: Annotated[str, _one_of(("power", "size", "width"))] = ""
    power: Annotated[str, _described("The power wanted; 80% if nothing else is given.")] = ""
    size: Annotated[str, _described("The size of group 1, or the number of cases.")] = ""
    width: Annotated[str, _described("The upper limit over the lower.")] = ""
    ratio: Annotated[str, _described("The size of group 2 over that of group 1.")] = "1"
    design: Annotated[str, _one_of(DESIGNS)] = "cohort"
    continuity: Annotated[bool, _described("Use the continuity correction.")] = False

    def report(self, *, full: bool = False) -> Report:
        typed = {"power": self.power, "size": self.size, "width": self.width}
        goals: dict[str, Any] = {
            name: text for name, text in typed.items() if (name == self.goal if self.goal else text)
        }
        baseline = read_share(self.baseline, "The baseline", "baseline")
        if "power" in goals:
            goals["power"] = read_share(self.power, "The power", "power")
        return oddsratio.plan(
            self.odds_ratio,
            baseline,
            ratio=self.ratio or "1",
            level=self.confidence,
            design=self.design or "cohort",
            continuity=self.continuity,
            **goals,
        )


FORMS: tuple[type[Form], ...] = (TableForm, StrataForm, MatchedForm, TrendForm, PlanForm)
