"""A line list's column as the user's options and the file's labels code it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from statistics import median

from oddsratio.core.doubts import Answer, Doubt
from oddsratio.core.errors import listed, quoted
from oddsratio.core.messages import Message, Setting
from oddsratio.reading import words
from oddsratio.reading.coding import Coding, number_in, read_coding, value_key
from oddsratio.reading.records.apart import Tails
from oddsratio.reading.records.instructions import Instructions
from oddsratio.reading.records.numbers import band_names, value_doubt
from oddsratio.reading.row_doubts import doubt_between
from oddsratio.reading.sheet import Sheet

# A level of so many people is no slip, and makes one of a person or two stand out.
_LARGE = 15


def coding_of(
    sheet: Sheet,
    column: str,
    cells: Sequence[str | None],
    told: Instructions,
    *,
    real: Sequence[object],
    blank: Sequence[str] = (),
) -> Coding:
    """A column's levels, from its distinct cells. Values named as `real` are never missing."""
    if column in told.cuts:
        bands = band_names(told.cuts[column])
        coding = read_coding(column, cells, order=bands)
        # A band may also be named by its lower bound.
        lowest = zip(told.cuts[column], bands[1:], strict=True)
        bounds = {f"{bound:.15g}": band for bound, band in lowest if band in coding.levels}
        return replace(coding, spellings=coding.spellings | bounds)
    blanks = told.blank.only_of(column) or blank
    return read_coding(
        column,
        cells,
        labels=sheet.value_labels.get(column),
        order=sheet.orders.get(column, ()),
        missing=told.missing.of(column),
        kept=[*told.kept.of(column), *real],
        blank=blanks[-1] if blanks else None,
    )


def exposure_coding(
    sheet: Sheet, column: str, people: Mapping[str | None, float], told: Instructions
) -> Coding:
    """An exposure's levels and their sizes, from the `people` who have each distinct cell."""
    real, blank = told.references.of(column), told.blank.of(column)
    return with_people(coding_of(sheet, column, list(people), told, real=real, blank=blank), people)


def with_people(coding: Coding, people: Mapping[str | None, float]) -> Coding:
    sizes = dict.fromkeys(coding.levels, 0.0)
    for cell, level in coding.level_of.items():
        if level is not None:
            sizes[level] += people[cell]
    return replace(coding, people=sizes)


def value_doubts(codings: Sequence[Coding], told: Instructions) -> list[Doubt]:
    """The doubts that a group was read as missing, or that a slip or a code became a group."""
    doubts = []
    for coding in codings:
        column, listing = coding.column, listed(map(quoted, coding.levels), 4)
        if alike := [word for word in coding.assumed_missing if _looks_real(word, coding)]:
            said = f"read as missing, but like the values {listing}"
            doubts.append(value_doubt("missing-word", column, alike, said, were_missing=True))
        code, strays = _strays(coding) if column not in told.cuts else ("", [])
        real = [coding.find(each) for each in (*told.kept.of(column), *told.references.of(column))]
        if strays := [level for level in strays if level not in real]:
            others = [quoted(level) for level in coding.levels if level not in strays]
            how = f"taken as real, though unlike {listed(others, 4)}"
            if code == "word-among-numbers":
                how = "taken as a group, though the other values are numbers"
            doubts.append(value_doubt(code, column, strays, how))
    return doubts


def _strays(coding: Coding) -> tuple[str, list[str]]:
    """An exposure's levels that do not belong with the others, and the code of that doubt."""
    people = {level: size for level, size in coding.people.items() if size}
    numbers = {number: level for level in people if (number := number_in(level)) is not None}
    texts, everyone = [each for each in people if number_in(each) is None], sum(people.values())
    is_scale = "2" in people or people.get("3", 0) >= _LARGE or len(numbers) > 5
    if coding.yes in people and coding.no in people and not is_scale:
        few = max(1, min(people[coding.yes], people[coding.no]) / 10, everyone / 100)
        codes = set(coding.missing_codes) - {"-1", "-2", "-3"}
        strays = [each for each in coding.strays if each in codes or 0 < coding.people[each] <= few]
        return "stray-level", strays
    if numbers and coding.missing_codes == list(numbers.values()) and not coding.ordered:
        return "stray-level", coding.missing_codes
    is_rare = sum(people[text] for text in texts) <= max(1, everyone / 10)
    are_outnumbered = len(numbers) > max(2, len(texts) if is_rare else 4 * len(texts))
    # Bands, such as "3+" after 0, 1 and 2, are in order.
    if texts and are_outnumbered and not coding.ordered and not _are_grades(texts, people):
        return "word-among-numbers", texts
    sizes = {number: people[level] for number, level in numbers.items()}
    if len(sizes) > 2 and (apart := Tails.of(sizes).standing_apart()):
        return "missing-code", [numbers[number] for number in apart]
    return "stray-level", _slips(people)


def _are_grades(texts: Sequence[str], people: Mapping[str, float]) -> bool:
    """Whether they are single letters that are as common as the numbers, like K before 1 to 6."""
    fewest = max(3, median(people.values()) / 3)
    return all(len(text) == 1 and text.isalpha() and people[text] >= fewest for text in texts)


def _slips(people: Mapping[str, float]) -> list[str]:
    """Levels of a person or two that are unlike the large ones, or a letter away from one."""
    lone = [level for level, size in people.items() if size <= 2]
    large = {level: size for level, size in people.items() if size >= _LARGE}
    are_two = len(large) == 2 == len(people) - len(lone)
    if are_two and all(len(level) == 1 and level.isdecimal() for level in people):
        # A count that falls away from 0 to 1, as a genotype's does, expects so many at 2.
        smaller, larger = sorted(large.values())
        return lone if smaller * smaller / (4 * larger) >= 10 else []
    are_numbers = all(number_in(level) is not None for level in people)
    marks = [level for level in lone if are_two and len(level) == 1 and not are_numbers]
    return [each for each in lone if each in marks or any(_is_misspelt(each, o) for o in large)]


def _is_misspelt(word: str, other: str) -> bool:
    """Whether two plain words differ by a letter. "Stage II" and "SiteB" are no plain words."""
    if len(other) < 4 or not (word + other).isalpha() or not (word[1:] + other[1:]).islower():
        return False
    shared = sum(block.size for block in SequenceMatcher(None, word, other).get_matching_blocks())
    return shared >= max(len(word), len(other)) - 1


def _looks_real(word: str, coding: Coding) -> bool:
    """Whether a word for missing has the look of the column's other values."""
    levels = coding.levels
    # Programs write NULL or null; "Null" is a genotype.
    if word in ("Null", "null"):
        return any(word == "Null" or words.has_word(level, "beside_null") for level in levels)
    if value_key(word) == "na" and any(words.is_word(level, "beside_na") for level in levels):
        return not any("americ" in words.key(level) for level in levels)
    alike = [level for level in levels if _shape(level) == _shape(word)]
    # Namibia, sodium, and a province or a name. But no genotype, blood group or stage.
    is_code = not all(re.fullmatch(r"[ACGT]+|AB|[IVX]+|(.)\1", level) for level in alike)
    is_answer = coding.yes and coding.no
    return (
        word in ("NA", "Na", "Nan") and is_code and not is_answer and 2 * len(alike) >= len(levels)
    )


def _shape(text: str) -> str:
    return re.sub("[a-z]", "a", re.sub("[A-Z]", "A", text))


def single_value(coding: Coding) -> Message:
    """What a column with one level has, and how its other cells can be made a second."""
    only, column = f"only the value {quoted(coding.levels[0])}", coding.column.strip()
    if coding.has_empty_cells:
        blank = Setting("blank", f"{column}=0", verb="give")
        return Message(f"{only} and empty cells (if an empty cell means no, ", blank, ")")
    if word := next(filter(str.isalpha, coding.assumed_missing), None):
        keep = Setting("keep", f"{column}={word}", verb="give")
        return Message(f"{only} and missing values (if {word} is a group, ", keep, ")")
    return Message(only)


def ticks_doubts(codings: Sequence[Coding], told: Instructions) -> list[Doubt]:
    """The doubt about columns that have one mark, such as x, 1 or Yes, and else empty cells."""
    marked = [each for each in codings if len(each.levels) == 1 and each.has_empty_cells]
    ticked = [each for each in marked if each.yes or words.is_word(each.levels[0], "yes", "tick")]
    if not (columns := [each.column.strip() for each in ticked if not told.blank.of(each.column)]):
        return []
    names = listed(map(quoted, columns), 6)
    doubt = doubt_between(
        "tick-or-blank",
        f"Not compared, having only ticks and empty cells: {names}.",
        f"What does an empty cell mean in {names}?",
        ("If an empty cell means no, ", Answer("No", {"blank": [f"{c}=0" for c in columns]})),
        ("If missing, ", Answer("Missing", {"blank": [f"{c}=NA" for c in columns]})),
    )
    return [doubt]
