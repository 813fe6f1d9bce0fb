"""Columns of counts that are evident from their names."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from oddsratio.core.errors import quoted
from oddsratio.reading import words
from oddsratio.reading.natural_reference import natural_reference
from oddsratio.reading.tables import names

# Headers that can mean only one thing, less their spaces and punctuation; and whether the
# second and fourth are totals.
_KNOWN = {
    ("a", "b", "c", "d"): False,
    ("ai", "bi", "ci", "di"): False,
    ("tpos", "tneg", "cpos", "cneg"): False,
    ("group1events", "group1nonevents", "group2events", "group2nonevents"): False,
    ("ai", "n1i", "ci", "n2i"): True,
    ("evente", "ne", "eventc", "nc"): True,
    ("events1", "total1", "events2", "total2"): True,
    ("events1", "n1", "events2", "n2"): True,
    ("ee", "ne", "ec", "nc"): True,
    ("et", "nt", "ec", "nc"): True,
    ("rt", "nt", "rc", "nc"): True,
    ("xt", "nt", "xc", "nc"): True,
    ("e1", "n1", "e2", "n2"): True,
    ("x1", "n1", "x2", "n2"): True,
    ("r1", "n1", "r2", "n2"): True,
    ("experimentalcases", "experimentaln", "controlcases", "controln"): True,
}
# Beyond this, a header is no hand-made sheet of studies, and is not searched word by word.
_MOST_SEARCHED = 300
_LONGEST_WORD = 6

Role = Literal["events", "non-events", "size"]


@dataclass(frozen=True)
class CountColumns:
    """Where a sheet's counts are.

    names: group 1's two columns, then group 2's.
    totals: each group's second column is its size, and not its non-events.
    sizes: those in the header, where each group has one column and its cells are not like 12/50.
    groups: what the header calls the two groups, if anything.
    case_control: the groups are cases and controls, and what is counted in them is exposure.
    said: in place of the usual account, where the columns are not the file's own.
    """

    names: tuple[str, ...]
    totals: bool
    sizes: tuple[int, int] | None = None
    groups: tuple[str, str] = ("", "")
    case_control: bool = False
    said: str = ""

    def __str__(self) -> str:
        if self.said:
            return self.said
        if self.case_control and self.sizes:
            return (
                "Each row is an exposure: its counts are the exposed among "
                f"{self.sizes[0]:,} cases and among {self.sizes[1]:,} controls."
            )
        shown = [quoted(name.strip()) for name in self.names]
        if len(shown) == 4:
            link = "of" if self.totals else "against"
            link = link if self.case_control else f"events {link}"
            shown = [f"{shown[0]} {link} {shown[1]}", f"{shown[2]} {link} {shown[3]}"]
        elif self.sizes:
            shown = [f"{name}, out of {n:,}" for name, n in zip(shown, self.sizes, strict=True)]
        if self.case_control:
            return f"The exposed among cases are in {shown[0]}, and among controls in {shown[1]}."
        return f"Group 1 is {shown[0]}; group 2 is {shown[1]}."

    def of_groups(self, first: str, second: str) -> "CountColumns":
        """With the groups' names, unless they are cases and controls, which are outcomes."""
        if names.is_case(first) and names.are_cases_and_controls([first, second]):
            return replace(self, case_control=True)
        return replace(self, groups=(first, second))

    def against(self, reference: str) -> "CountColumns | None":
        """With the group of this name second; None if the columns name no such group."""
        keys = [words.folded(group) for group in self.groups]
        if not all(keys) or words.folded(reference) not in keys:
            return None
        if keys[1] == words.folded(reference):
            return self
        half = len(self.names) // 2
        return replace(
            self,
            names=(*self.names[half:], *self.names[:half]),
            sizes=self.sizes[::-1] if self.sizes else None,
            groups=self.groups[::-1],
        )

    @property
    def roles(self) -> dict[str, str]:
        groups = ("cases", "controls") if self.case_control else ("group 1", "group 2")
        if len(self.names) == 2:
            return dict(zip(self.names, groups, strict=True))
        counted = ("exposed", "unexposed") if self.case_control else ("events", "non-events")
        parts = (counted[0], "total" if self.totals else counted[1])
        roles = (f"{group} {part}" for group in groups for part in parts)
        return dict(zip(self.names, roles, strict=True))


def recognised_columns(header: Sequence[str]) -> CountColumns | None:
    return _conventional(header) or described_columns(header, header)


def _conventional(header: Sequence[str]) -> CountColumns | None:
    keys = [re.sub(r"[\s._-]", "", words.folded(name)) for name in header]
    for known, totals in _KNOWN.items():
        if all(keys.count(name) == 1 for name in known):
            return CountColumns(tuple(header[keys.index(name)] for name in known), totals)
    return None


def described_columns(header: Sequence[str], titles: Sequence[str]) -> CountColumns | None:
    """Two groups that each have events and a size or non-events: "Drug deaths", "Drug N"."""
    if not 4 <= len(header) <= _MOST_SEARCHED:
        return None
    columns = {
        column: title
        for column, title in zip(header, titles, strict=True)
        if not names.is_percent(title)
    }
    return _cases_and_controls(columns) or _two_groups(columns) or _yes_and_no(columns)


def _yes_and_no(columns: dict[str, str]) -> CountColumns | None:
    """Such as "Exposed yes", "Exposed no", "Unexposed yes" and "Unexposed no"; or "drug.pos"."""
    found: dict[str, dict[str, str]] = defaultdict(dict)
    for column, title in columns.items():
        if parts := re.fullmatch(r"(.+)[ ._](.+)", title.strip()):
            found[parts[1]][parts[2]] = column
    yes_first = {}
    for group, answers in found.items():
        if (yes := names.yes_at(list(answers))) is not None:
            pair = list(answers.values())
            yes_first[group] = (pair[yes], pair[1 - yes])
    groups = list(yes_first)
    if len(groups) != 2 or (reference := natural_reference(groups)) is None:
        return None
    first, second = groups[1 - reference], groups[reference]
    return CountColumns(yes_first[first] + yes_first[second], totals=False, groups=(first, second))


def _by_group_and_role(columns: dict[str, str]) -> dict[str, dict[Role, list[str]]]:
    found: dict[str, dict[Role, list[str]]] = defaultdict(lambda: defaultdict(list))
    for column, title in columns.items():
        role, group = _role_and_group(title)
        if role and group:
            found[group][role].append(column)
    for roles in found.values():
        _tell_n_from_capital_n(roles, columns)
    return found


def _two_groups(columns: dict[str, str]) -> CountColumns | None:
    found = _by_group_and_role(columns)
    others: tuple[Role, ...] = ("size", "non-events")
    for other in others:
        whole = [g for g, roles in found.items() if roles["events"] and roles[other]]
        if len(whole) != 2 or any(len(found[g]["events"] + found[g][other]) > 2 for g in whole):
            continue
        if natural_reference(whole) == 0 or whole in (["2", "1"], ["c", "e"], ["c", "t"]):
            whole.reverse()
        chosen = tuple(found[g][role][0] for g in whole for role in ("events", other))
        first, second = (_as_written(g, columns[found[g][other][0]]) for g in whole)
        groups = (first, second) if first and second else ("", "")
        return CountColumns(chosen, totals=other == "size", groups=groups)
    return None


def _role_and_group(title: str) -> tuple[Role | None, str]:
    """What a column holds, and what is left of its name without the words that say so."""
    parts = words.key(re.sub(r"(?i)\bno\.", "number ", title.replace("(%)", ""))).split()
    counted = _places(parts, "event", "non_event")
    # In "Non-smokers ill" the denial belongs to the group.
    denials = {at for at in _places(parts, "not") if {at - 1, at + 1} & counted}
    sizes = _places(parts, "size", "total", "people")
    rest = _without(parts, counted | denials | sizes | _places(parts, "filler"))
    if _places(parts, "non_event") or denials:
        return "non-events", rest
    if counted:
        return "events", rest
    return "size" if sizes else None, rest


def _places(parts: Sequence[str], *kinds: words.Kind) -> set[int]:
    """Where words of these kinds stand. One may be several parts long, as in Chinese."""
    found = set[int]()
    if not words.has_word(" ".join(parts), *kinds):
        return found
    for start in range(len(parts)):
        for stop in range(start + 1, min(start + _LONGEST_WORD, len(parts)) + 1):
            if words.is_word(" ".join(parts[start:stop]), *kinds):
                found.update(range(start, stop))
    return found


def _without(parts: Sequence[str], places: set[int]) -> str:
    return " ".join(part for at, part in enumerate(parts) if at not in places)


def _tell_n_from_capital_n(roles: dict[Role, list[str]], titles: dict[str, str]) -> None:
    """Takes n for the events and N for the size, as reviews write them."""
    small = [name for name in roles["size"] if re.search(r"(?<![a-zA-Z])n(?![a-z])", titles[name])]
    large = [name for name in roles["size"] if re.search(r"(?<![A-Z])N(?![a-zA-Z])", titles[name])]
    if not roles["events"] and len(small) == len(large) == 1 and small != large:
        roles["events"], roles["size"] = small, large


def _as_written(group: str, title: str) -> str:
    """The group's name as the title spells it, or nothing if it is only a number or a letter."""
    found = re.search(r"[\W_]*".join(map(re.escape, group.split())), title, re.IGNORECASE)
    return found[0] if found and len(group) > 2 else ""


def _cases_and_controls(columns: dict[str, str]) -> CountColumns | None:
    """Such as "Cases exposed", "Cases total", "Controls exposed" and "Controls total"."""
    cases, controls = dict[str, str](), dict[str, str]()
    for column, title in columns.items():
        parts = words.key(title).split()
        if names.is_case(title):
            cases[_without(parts, _places(parts, "case"))] = column
        elif words.has_word(title, "control"):
            controls[_without(parts, _places(parts, "control"))] = column
    shared = [part for part in cases if part in controls]
    sizes = [part for part in shared if names.is_size(part)]
    parts = [part for part in shared if part not in sizes]
    if (yes := names.yes_at(parts)) is not None:
        parts, totals = [parts[yes], parts[1 - yes]], False
    elif len(parts) == len(sizes) == 1 and words.has_word(parts[0], "treatment", "event", "with"):
        parts, totals = [*parts, *sizes], True
    else:
        return None
    chosen = tuple(group[part] for group in (cases, controls) for part in parts)
    return CountColumns(chosen, totals, case_control=True)
