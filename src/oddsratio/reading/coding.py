"""What the values of a column mean: which are blank, which are the same, and which say yes."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from oddsratio.errors import InputError, listed, quoted
from oddsratio.reading.formats.grid import folded

BLANKS = frozenset(
    {"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "?", ".", "unknown", "unk", "missing"}
)
# Each coding's words for yes and for no. A word counts only beside its own coding's opposite:
# alone, "-" is more likely a blank, "N" north and "control" a trial's arm.
_CODINGS = [
    (set(yes.split("|")), set(no.split("|")))
    for yes, no in (
        ("1", "0"),
        ("y|yes|true|ja|j|oui|sí|si|sim|wahr|vrai", "n|no|false|nein|nee|non|não|falsch|faux"),
        ("t", "f"),
        ("case|cases", "control|controls|non-case|non-cases|noncase"),
        ("exposed", "unexposed|not exposed|non-exposed|nonexposed"),
        ("positive|pos", "negative|neg"),
        ("+", "-|−|–"),
    )
]
_UNMISTAKABLE = {"1": True, "yes": True, "y": True, "true": True}
_UNMISTAKABLE |= {"0": False, "no": False, "n": False, "false": False}
CASES = ("case", "cases")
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
    notes: list[str]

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
    def missing_codes(self) -> list[str]:
        """Values such as 9, 99 and -1, unless they go on from an 8 or are half of a pair."""
        coded = [level for level in self.levels if _MISSING_CODE.fullmatch(level)]
        plain = set(self.levels) - set(coded)
        return [code for code in coded if len(plain) > 1 and str(int(code) - 1) not in plain]

    @property
    def strays(self) -> list[str]:
        """Values beside a yes and a no, and ones that look like codes for missing."""
        others = [level for level in self.levels if level not in (self.yes, self.no)]
        # 0, 1, 2, 3 is a scale.
        if self.yes and self.no and ("2" not in others or len(others) == 1):
            return others
        return self.missing_codes


def value_key(text: str, three_zeros: bool = False) -> str:
    """1.0 is 1; but 1.000 may be a thousand, unless the column writes 0.000 too."""
    key = folded(text)
    whole = re.fullmatch(r"(-?\d+)[.,](0+)", key)
    return whole[1] if whole and (len(whole[2]) != 3 or three_zeros or whole[1] == "0") else key


def number_in(level: str) -> float | None:
    """None also for 1.000 and 1,000, which have two readings."""
    ambiguous = re.fullmatch(r"-?[1-9]\d{0,2}[.,]\d{3}", level)
    plain = re.fullmatch(r"-?\d+([.,]\d+)?", level) and not ambiguous
    return float(level.replace(",", ".")) if plain else None


def _natural(text: str) -> tuple[float, list[tuple[int, str]]]:
    number = number_in(text)
    parts = re.findall(r"(\d{1,18})|(\D+)", text.casefold())
    return float("inf") if number is None else number, [(int(n or 10**18), s) for n, s in parts]


def yes_or_no(keys: Iterable[str]) -> dict[str, bool]:
    """The meaning of those values that belong to a known coding."""
    present, meanings = set(keys), dict[str, bool]()
    complete = [(yes, no) for yes, no in _CODINGS if yes & present and no & present]
    for yes, no in complete:
        meanings |= dict.fromkeys(yes & present, True) | dict.fromkeys(no & present, False)
    if complete or present <= set(_UNMISTAKABLE):
        meanings |= {key: _UNMISTAKABLE[key] for key in present & set(_UNMISTAKABLE)}
    return meanings


def read_coding(
    column: str,
    cells: Sequence[str | None],
    *,
    labels: dict[str, str] | None = None,
    order: Sequence[str] = (),
    missing: Iterable[object] = (),
    kept: Iterable[object] = (),
) -> Coding:
    """From a column's distinct cells. Values in `kept` are levels even if they look blank."""
    declared = {value_key(str(value)) for value in missing}
    blanks = (BLANKS - {folded(str(value)) for value in kept}) | declared
    three_zeros = any(cell and re.fullmatch(r"0[.,]000", cell.strip()) for cell in cells)
    codes = {cell: value_key(cell, three_zeros) for cell in cells if cell is not None}
    labelled = {value_key(code): label for code, label in (labels or {}).items() if label.strip()}
    names = {
        cell: labelled.get(code) or (code if number_in(code) is not None else cell.strip())
        for cell, code in codes.items()
    }
    keys = {
        cell: name if _GENOTYPE.fullmatch(name) else folded(name)
        for cell, name in names.items()
        if not {folded(name), codes[cell]} & blanks
    }
    meanings, notes = yes_or_no(keys.values()), []
    if dropped := {name for cell, name in names.items() if {folded(name), codes[cell]} & declared}:
        notes.append(
            f"Read as missing in {quoted(column)}: {listed(map(quoted, sorted(dropped)))}."
        )
    if not meanings:
        # Labels such as "Alive" and "Dead" say nothing, but the 0 and 1 under them do.
        by_code = yes_or_no(codes[cell] for cell in keys)
        meanings = {key: by_code[codes[c]] for c, key in keys.items() if codes[c] in by_code}
        notes += [
            f"In {quoted(column)}, the codes 1 and 0 set the direction: {quoted(name)} is 1."
            for name in {names[cell] for cell, key in keys.items() if meanings.get(key)}
        ]
    first: dict[str | bool, str] = {}
    level_of: dict[str | None, str | None] = dict.fromkeys(cells)
    for cell, key in keys.items():
        level_of[cell] = first.setdefault(meanings.get(key, key), names[cell])
    levels = {cell: str(level_of[cell]) for cell in keys}
    rank = {value: index for index, value in enumerate(order)}
    in_order = sorted(keys, key=lambda cell: (rank.get(cell, 0), _natural(codes[cell])))
    spellings = {codes[cell]: level for cell, level in levels.items()}
    spellings |= {keys[cell]: level for cell, level in levels.items()}
    spelt: dict[str, dict[str, str]] = {}
    for cell, key in keys.items():
        # The letter case of a yes or a no is no news.
        spelt.setdefault(levels[cell], {})[key if key in meanings else names[cell]] = names[cell]
    notes += [
        f"In {quoted(column)}, {listed(map(quoted, words.values()))} count as one."
        for words in spelt.values()
        if len(words) > 1
    ]
    return Coding(
        column,
        list(dict.fromkeys(levels[cell] for cell in in_order)),
        level_of,
        spellings,
        first.get(True),
        first.get(False),
        bool(order) or all(number_in(codes[cell]) is not None for cell in keys),
        notes,
    )
