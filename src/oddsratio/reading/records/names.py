"""What a report calls a line list's columns and values: the user's names, or the file's labels."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from oddsratio.core.dtypes import is_plain
from oddsratio.core.errors import InputError, listed, quoted
from oddsratio.core.frozen import Frozen
from oddsratio.core.messages import Message, Setting
from oddsratio.reading.coding import Coding, read_coding
from oddsratio.reading.sheet import Sheet
from oddsratio.reading.words import folded, yes_or_no

# A longer label is a survey's question, and would crowd the figures out of a table.
_LONGEST_LABEL = 50


@dataclass(frozen=True)
class Names(Frozen):
    """Names for tables and sentences, each under the file's own name for its column.

    columns: the name of each column that has another than its own.
    values: the same for each column's values.
    levels: all the values of each column that has groups.
    answers: those among them that say yes (True) or no (False).
    """

    columns: Mapping[str, str] = field(default_factory=dict)
    values: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    levels: Mapping[str, Sequence[str]] = field(default_factory=dict)
    answers: Mapping[str, Mapping[str, bool]] = field(default_factory=dict)

    def column(self, column: str) -> str:
        return self.columns.get(column.strip(), column.strip())

    def value(self, column: str, level: str) -> str:
        return self.values.get(column.strip(), {}).get(level, level)

    def condition(self, column: str, level: str) -> str:
        return f"{self.column(column)} = {self.value(column, level)}"


OWN_NAMES = Names()


def names_of(column: str, values: Sequence[str]) -> Names:
    """For one column that is known only by its heading and its values, as in a crosstab."""
    return Names(levels={column: values}, answers={column: yes_or_no(values)})


def usable_labels(sheet: Sheet) -> dict[str, str]:
    """The file's labels that fit in a table, and that could be taken for no other column."""
    labels = {name: " ".join(label.split()) for name, label in sheet.variable_labels.items()}
    uses = Counter(
        text
        for name in sheet.columns
        for text in {folded(name), folded(labels.get(name, ""))} - {""}
    )
    return {
        name: label
        for name, label in labels.items()
        if len(label) <= _LONGEST_LABEL and uses[folded(label)] == 1
    }


def read_names(
    given: Iterable[str], sheet: Sheet, codings: Sequence[Coding], numbers: Collection[str] = ()
) -> Names:
    """The names for an analysis of these `codings`, and of the columns taken as `numbers`."""
    used = {coding.column: coding for coding in codings}
    columns, values = dict[str, str](), dict[str, dict[str, str]]()
    for text in given:
        column, sign, rest = _split(text, sheet)
        if sign == "=":
            columns[column] = _tidy(rest, text)
        elif column in numbers:
            said = f"{quoted(column)} is taken as a number, so it has no values to name. Use "
            ways = Message(Setting("cut"), " or ", Setting("categorical"), " to give it some.")
            raise InputError(Message(said, ways), "name")
        else:
            level, name = _value_and_name(rest, column, used.get(column), sheet)
            values.setdefault(column, {})[level] = _tidy(name, text)
    taken = set(map(folded, columns.values()))
    labels = {
        name: each for name, each in usable_labels(sheet).items() if folded(each) not in taken
    }
    names = Names(
        columns={column.strip(): name for column, name in (labels | columns).items()},
        values={column.strip(): named for column, named in values.items()},
        levels={column.strip(): tuple(coding.levels) for column, coding in used.items()},
        answers={column.strip(): _answers(coding) for column, coding in used.items()},
    )
    _require_distinct({each: names.column(each) for each in (*used, *numbers)}, columns)
    for column in values.keys() & used.keys():
        shown = {level: names.value(column, level) for level in used[column].levels}
        _require_distinct(shown, values[column])
    return names


def _answers(coding: Coding) -> dict[str, bool]:
    return {coding.yes: True, coding.no: False} if coding.yes and coding.no else {}


def _split(text: str, sheet: Sheet) -> tuple[str, str, str]:
    """The column, the "=" or ":" after it, and the rest. A column's name may hold either sign."""
    if "=" not in text[1:]:
        raise _malformed(text)
    head = text[: text.rindex("=") + 1]
    for sign in "=:":
        for at in reversed(range(1, len(head))):
            if head[at] == sign:
                with suppress(InputError):
                    return sheet.column(text[:at], "name"), sign, text[at + 1 :]
    # This says what is wrong with the column.
    sheet.column(text.partition("=")[0].partition(":")[0], "name")
    raise _malformed(text)


def _value_and_name(text: str, column: str, used: Coding | None, sheet: Sheet) -> tuple[str, str]:
    """Splits VALUE=TEXT, where the value may be one such as ">=65"."""
    splits = [(text[:at], text[at + 1 :]) for at, sign in enumerate(text) if sign == "="]
    for value, name in reversed(splits):
        if used and (level := used.find(value)):
            return level, name
    # A value that the analysis leaves out may be named too, to no effect.
    cells = list(used.level_of) if used else _first_cells(sheet, column)
    labels = sheet.value_labels.get(column, {})
    written = read_coding(column, cells, labels=labels, kept=[*cells, *labels.values()])
    for value, name in reversed(splits):
        if level := written.find(value):
            return level, name
    said = f"{quoted(column)} has no value {quoted(splits[-1][0])}"
    if used:
        raise InputError(f"{said}. {used.listing}", "name")
    raise InputError(f"{said} in its first rows, and no groups in this analysis.", "name")


def _first_cells(sheet: Sheet, column: str) -> list[str | None]:
    cells = sheet.head[column]
    return cells.unique(maintain_order=True).cast(str).to_list() if is_plain(cells.dtype) else []


def _tidy(name: str, text: str) -> str:
    if not folded(name):
        raise _malformed(text)
    return " ".join(name.split())


def _malformed(text: str) -> InputError:
    usage = f" takes COLUMN=TEXT or COLUMN:VALUE=TEXT, and not {quoted(text)}."
    return InputError(Message(Setting("name"), usage), "name")


def _require_distinct(shown: Mapping[str, str], named: Collection[str]) -> None:
    for own in filter(shown.__contains__, named):
        if len(same := [each for each in shown if shown[each] == shown[own]]) > 1:
            said = f"{listed(map(quoted, same))} would have the same name, {quoted(shown[own])}."
            raise InputError(f"{said} A name does not merge them.", "name")
