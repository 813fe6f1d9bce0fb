"""What the values of a column mean: which are blank, which are the same, and which say yes."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from oddsratio.core.errors import InputError, listed, quoted
from oddsratio.core.messages import Note
from oddsratio.reading import words
from oddsratio.reading.bands import in_band_order
from oddsratio.reading.dust import text_without_dust
from oddsratio.reading.words import folded

# AA, Aa and aa are three groups, though letter case means nothing elsewhere.
_GENOTYPE = re.compile(r"(?i)([a-z])/?\1")
_MISSING_CODE = re.compile(r"-\d{1,9}|9{1,9}|7{2,9}|8{2,9}|9{1,9}[78]")


@dataclass(frozen=True)
class Coding:
    """A column's levels in their natural order, each named as the file first writes it."""

    column: str
    levels: list[str]
    # Every cell's level; None for a blank.
    level_of: dict[str | None, str | None]
    # Every spelling and code of a level, folded.
    spellings: dict[str, str]
    yes: str | None
    no: str | None
    # Whether the order comes from numbers or the file, and not from the alphabet.
    ordered: bool
    notes: list[Note]
    # Whether only the 1 and 0 under a file's labels say which is yes.
    by_codes: bool
    # Words such as NA, which were read as missing though nobody said so.
    assumed_missing: list[str]
    # The people at each level, for an exposure of a line list.
    people: Mapping[str, float] = field(default_factory=dict)

    def find(self, value: object) -> str | None:
        if (text := str(value).strip()) in self.levels:
            return text
        return self.spellings.get(value_key(str(value)))

    def require(self, value: object, field: str) -> str:
        if (level := self.find(value)) is None:
            raise InputError(
                f"{quoted(self.column)} has no value {quoted(value)}. {self.listing}", field
            )
        return level

    @property
    def listing(self) -> str:
        return f"Its values are {listed(map(quoted, self.levels), 20) or 'all blank'}."

    @property
    def has_empty_cells(self) -> bool:
        return any(is_empty(cell) and level is None for cell, level in self.level_of.items())

    @property
    def missing_codes(self) -> list[str]:
        """Values such as 9, 99 and -1, unless they go on from an 8 or are half of a pair."""
        coded = [level for level in self.levels if _MISSING_CODE.fullmatch(level)]
        # Beside "60-", "-39" is the lowest band.
        if self.ordered and re.fullmatch(r"\d+-", self.levels[-1] if self.levels else ""):
            return []
        plain = set(self.levels) - set(coded)
        return [code for code in coded if len(plain) > 1 and str(int(code) - 1) not in plain]

    @property
    def strays(self) -> list[str]:
        """Values beside a yes and a no, and ones that look like codes for missing."""
        others = [level for level in self.levels if level not in (self.yes, self.no)]
        # 0, 1, 2 is a scale.
        if self.yes and self.no and "2" not in others:
            return others
        return self.missing_codes


def is_empty(cell: str | None) -> bool:
    return cell is None or not folded(cell)


def value_key(text: str, *, three_zeros: bool = False) -> str:
    """What values match by. 1.0 is 1; 1.000 is too only with `three_zeros`, or else a thousand."""
    key = text_without_dust(folded(text))
    whole = re.fullmatch(r"(-?\d+)[.,](0+)", key)
    if whole and (len(whole[2]) != 3 or three_zeros or whole[1] in ("0", "-0")):
        key = whole[1]
    return "0" if key == "-0" else key


def number_in(level: str) -> float | None:
    """The number that a level is, if any. Not 1.000 or 1,000, which have two readings."""
    ambiguous = re.fullmatch(r"-?[1-9]\d{0,2}[.,]\d{3}", level)
    plain = re.fullmatch(r"-?\d+([.,]\d+)?", level) and not ambiguous
    return float(level.replace(",", ".")) if plain else None


def _natural(text: str) -> tuple[float, list[tuple[int, str]]]:
    number = number_in(text)
    parts = re.findall(r"(\d{1,18})|(\D+)", text.casefold())
    return float("inf") if number is None else number, [(int(n or 10**18), s) for n, s in parts]


@dataclass(frozen=True)
class _Value:
    """A cell as the file stores it, folded; and as it is shown, by its label if it has one."""

    code: str
    name: str

    @property
    def key(self) -> str:
        return self.name if _GENOTYPE.fullmatch(self.name) else folded(self.name)

    @property
    def looks_missing(self) -> bool:
        return words.is_missing(self.name) or words.is_missing(self.code)

    def is_among(self, keys: set[str]) -> bool:
        return self.code in keys or folded(self.name) in keys


def _values(
    cells: Sequence[str | None], labels: Mapping[str, str], blank: str | None
) -> dict[str | None, _Value]:
    three_zeros = any(cell and re.fullmatch(r"0[.,]000", cell.strip()) for cell in cells)
    labelled = {value_key(code): label for code, label in labels.items() if label.strip()}
    values = {}
    # Empty cells last, so that the file's own spelling names a level.
    for cell in sorted(cells, key=is_empty):
        if text := blank if is_empty(cell) else cell:
            code = value_key(text, three_zeros=three_zeros)
            plain = code if number_in(code) is not None else text.strip()
            values[cell] = _Value(code, labelled.get(code) or plain)
    return values


def _ticks(values: Mapping[str | None, _Value]) -> dict[str, bool]:
    """The yes and the no of a column with one mark, such as x, and blanks that have a meaning."""
    marks = {value.key for cell, value in values.items() if not is_empty(cell)}
    filled_in = {value.key for value in values.values()} - marks
    if len(marks) != 1 or not filled_in:
        return {}
    mark, empty = marks.pop(), filled_in.pop()
    mark_is_no = words.is_word(mark, "no") or empty == "1" or words.is_word(empty, "yes")
    return {mark: not mark_is_no, empty: mark_is_no}


def read_coding(
    column: str,
    cells: Sequence[str | None],
    *,
    labels: Mapping[str, str] | None = None,
    order: Sequence[str] = (),
    missing: Iterable[object] = (),
    kept: Iterable[object] = (),
    blank: str | None = None,
) -> Coding:
    """A column's coding, from its distinct cells.

    Values in `kept` are levels even if they look missing. `blank` is what an empty cell stands for.
    """
    values = _values(cells, labels or {}, blank)
    declared, real = ({value_key(str(value)) for value in given} for given in (missing, kept))
    dropped = sorted({value.name for value in values.values() if value.is_among(declared)})
    values = {cell: value for cell, value in values.items() if not value.is_among(declared)}
    assumed = {
        value for value in values.values() if value.looks_missing and not value.is_among(real)
    }
    values = {cell: value for cell, value in values.items() if value not in assumed}
    meanings = words.yes_or_no(value.key for value in values.values()) or _ticks(values)
    # Labels such as "Alive" and "Dead" are a yes and a no by the codes under them.
    coded = {} if meanings else words.yes_or_no(value.code for value in values.values())
    meanings |= {value.key: coded[value.code] for value in values.values() if value.code in coded}
    first: dict[str | bool, str] = {}
    level_of: dict[str | None, str | None] = dict.fromkeys(cells)
    spellings, spelt = dict[str, str](), dict[str, dict[str, str]]()
    for cell, value in values.items():
        level = level_of[cell] = first.setdefault(meanings.get(value.key, value.key), value.name)
        spellings.setdefault(value.code, level)
        spellings[value.key] = level
        # The letter case of a yes or a no is no news.
        spelling = value.key if value.key in meanings else value.name
        spelt.setdefault(level, {})[spelling] = value.name

    notes, name = [], quoted(column)
    if dropped:
        said = f"Read as missing in {name}: {listed(map(quoted, dropped))}."
        notes.append(Note("declared-missing", said))
    if coded and True in first:
        said = f"In {name}, the codes 1 and 0 set the direction: {quoted(first[True])} is 1."
        notes.append(Note("direction-by-codes", said))
    if filled_in := [level_of[cell] for cell in values if is_empty(cell)]:
        said = f"In {name}, an empty cell counts as {quoted(filled_in[0])}."
        notes.append(Note("blank-counted", said))
    for names in spelt.values():
        if len(names) > 1:
            said = f"In {name}, {listed(map(quoted, names.values()))} count as one."
            notes.append(Note("spellings-merged", said))
    levels, ordered = _in_order(values, level_of, order)
    return Coding(
        column=column,
        levels=levels,
        level_of=level_of,
        spellings=spellings,
        yes=first.get(True),
        no=first.get(False),
        ordered=ordered,
        notes=notes,
        by_codes=bool(coded),
        assumed_missing=sorted({value.name for value in assumed} - {""}),
    )


def _in_order(
    values: Mapping[str | None, _Value],
    level_of: Mapping[str | None, str | None],
    order: Sequence[str],
) -> tuple[list[str], bool]:
    rank: dict[str | None, int] = {value: index for index, value in enumerate(order)}
    cells = sorted(values, key=lambda cell: (rank.get(cell, 0), _natural(values[cell].code)))
    levels = list(dict.fromkeys(str(level_of[cell]) for cell in cells))
    if order or all(number_in(value.code) is not None for value in values.values()):
        return levels, True
    return in_band_order(levels)
