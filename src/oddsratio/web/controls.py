"""The file page's controls, made from the options that each analysis declares."""

from collections.abc import Sequence
from dataclasses import dataclass

from oddsratio.analyses.commands import FILE_ANALYSES
from oddsratio.options import Option, Options

# Each analysis's title and hint, in the page's order. Any other is described by its docstring.
_TITLES = {
    "records": ("Crude odds ratios", "Each row is a person. One exposure at a time."),
    "logistic": ("Adjusted odds ratios", "Each row is a person. Logistic regression."),
    "tables": ("Tables of counts", "Each row is a table of counts, or the sheet is one."),
    "meta": ("Meta-analysis", "Each row is a study, as counts or a printed odds ratio."),
}
# The options of each part of the form, in order. The part with no title is never folded away, and
# an option that is named nowhere goes in the last.
_PARTS = {
    "": "outcome event exposure columns pool subgroup baseline",
    "Printed odds ratios": "estimates",
    "Strata, pairs, trend and weights": "by pair weight trend order scores",
    "Missing values, references and bands": (
        "missing keep blank non_event reference cut per categorical"
    ),
    "Names of rows, arms and pairs": "label arm paired",
    "Names and study design": "design group1 group2",
    "Method and level": "method interval level firth adjust",
    "Rows, sheet and encoding": "where skip_rows keep_rows sheet encoding decimal",
    "More options": "",
}
# In a sheet of counts, these two names mean something else.
_SHEET_PARTS = {"outcome": "Names and study design", "reference": "Names of rows, arms and pairs"}
# The control of `columns` sets these too.
_WITH_COLUMNS = ("events", "totals", "non_events")
# Options that name columns in a set order, with a title for each place.
_SLOTS = {"estimates": ("Odds ratio, or whole printed result", "Lower limit", "Upper limit")}


@dataclass(frozen=True)
class Control:
    name: str
    option: Option

    @property
    def widget(self) -> str:
        """The name of the macro that draws it, and of the script's object that works it."""
        several = self.option.takes == "several"
        if self.name == "columns":
            return "counts"
        if self.name in _SLOTS:
            return "slots"
        if self.option.takes == "flag":
            return "tick"
        if self.option.names_columns:
            return "chooser" if several else "column"
        if self.option.choices:
            return "ticks" if several else "select"
        # The script knows their choices, from the file or from the other controls.
        if self.name in ("event", "method", "sheet"):
            return "select"
        return "values" if several else "text"

    @property
    def key(self) -> str:
        """Controls with the same key keep their value from one analysis to another."""
        return " ".join([self.name, self.widget, self.option.label, *self.option.choices])

    @property
    def slots(self) -> Sequence[str]:
        return _SLOTS[self.name]


def kinds() -> dict[str, tuple[str, str]]:
    """Each analysis's title and hint."""
    known = {name: titles for name, titles in _TITLES.items() if name in FILE_ANALYSES}
    return known | {
        name: (name.capitalize(), str(kind.__doc__).splitlines()[0])
        for name, kind in FILE_ANALYSES.items()
        if name not in known
    }


def parts_of(kind: type[Options]) -> dict[str, list[Control]]:
    """The parts of the form that this analysis has controls for."""
    declared = {name: option for name, option in kind.declared().items() if option.label}
    places = {name: title for title, names in _PARTS.items() for name in names.split()}
    if "columns" in declared:
        places = {name: title for name, title in places.items() if name not in _SHEET_PARTS}
        places |= _SHEET_PARTS
    parts: dict[str, list[Control]] = {title: [] for title in _PARTS}
    for name in dict.fromkeys([*places, *declared]):
        if name in declared and name not in _WITH_COLUMNS:
            parts[places.get(name, "More options")].append(Control(name, declared[name]))
    return {title: controls for title, controls in parts.items() if controls}
