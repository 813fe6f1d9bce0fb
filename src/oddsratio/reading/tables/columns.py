"""Which columns of a sheet of tables hold the counts, and which name the rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from oddsratio.errors import InputError, listed, quoted
from oddsratio.options import Names
from oddsratio.reading.formats.grid import HEAD_ROWS, NUMERIC, folded
from oddsratio.reading.sheet import Sheet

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
    ("e1", "n1", "e2", "n2"): True,
    ("x1", "n1", "x2", "n2"): True,
}


@dataclass(frozen=True)
class CountColumns:
    """Group 1's two columns, then group 2's. With `totals`, each second one is a group size."""

    names: tuple[str, ...]
    totals: bool

    def __str__(self) -> str:
        a, b, c, d = (quoted(name.strip()) for name in self.names)
        link = "events of" if self.totals else "events against"
        return f"Group 1 is {a} {link} {b}; group 2 is {c} {link} {d}."


def _split(names: Names, count: int, flag: str) -> list[str]:
    parts = names.split(",") if isinstance(names, str) else [str(name) for name in names or ()]
    if len(parts) != count:
        raise InputError(f"--{flag} takes {count} column names, but got {len(parts)}.", flag)
    return parts


def asked_columns(columns: Names, events: Names, totals: Names) -> CountColumns | None:
    if columns is not None and (events is not None or totals is not None):
        raise InputError("Give either --columns, or --events with --totals.", "columns")
    if columns is not None:
        return CountColumns(tuple(_split(columns, 4, "columns")), totals=False)
    if events is None and totals is None:
        return None
    (e1, e2), (n1, n2) = _split(events, 2, "events"), _split(totals, 2, "totals")
    return CountColumns((e1, n1, e2, n2), totals=True)


def recognised_columns(header: Sequence[str]) -> CountColumns | None:
    keys = [re.sub(r"[\s._-]", "", folded(name)) for name in header]
    for names, totals in _KNOWN.items():
        if all(keys.count(name) == 1 for name in names):
            return CountColumns(tuple(header[keys.index(name)] for name in names), totals)
    return None


def has_names(header: Sequence[str], names: Sequence[str]) -> bool:
    """Numbers stand for positions, so they are no sign of a header."""
    wanted = {folded(str(name)) for name in names if not str(name).strip().isdecimal()}
    return bool(wanted) and wanted <= set(map(folded, header))


def find_columns(sheet: Sheet, asked: CountColumns | None) -> CountColumns:
    if asked is None:
        if found := recognised_columns(sheet.columns):
            return found
        raise InputError(
            "Which columns hold the counts? Name the four cells with --columns, or give --events "
            f"and --totals. The columns are {listed(map(quoted, sheet.columns), 40)}. (A single "
            "2x2 table needs neither, if it has only its labels, its counts and their totals.)",
            "columns",
        )
    names = tuple(sheet.column(name, "columns") for name in asked.names)
    # Two groups may well be the same size; anything else twice is a slip.
    if len(set(names)) < 4 - (asked.totals and names[1] == names[3]):
        raise InputError("The same column is named for two different counts.", "columns")
    return CountColumns(names, asked.totals)


def label_columns(sheet: Sheet, counts: CountColumns, label: Names) -> list[str]:
    """Those asked for; else up to two others, such as drug and event, or author and year."""
    if label:
        return [sheet.column(n, "label") for n in ([label] if isinstance(label, str) else label)]
    kinds = sheet.head.schema
    others = [n for n in sheet.columns if n not in counts.names and not kinds[n].is_nested()]
    if len(others) <= 2:
        return others
    head = sheet.labelled(sheet.head.head(HEAD_ROWS), others)
    texts = [
        name
        for name in others
        if head.schema[name] in (pl.String, pl.Categorical, pl.Enum)
        and not all(map(NUMERIC.fullmatch, head[name].cast(pl.String).drop_nulls()))
    ]
    first = (texts or others)[0]
    return [first, *(n for n in others if folded(n) in ("year", "event") and n != first)][:2]
