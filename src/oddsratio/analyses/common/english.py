"""A line list's columns and values inside sentences: "the odds of death", "in smokers".

Each phrase must be true of any file. Where a column's name and its value do not surely make one
phrase, both are given: "those whose region was north", "those with sex coded 1".
"""

import re
from collections.abc import Sequence

from oddsratio.analyses.common.traits import (
    Trait,
    as_noun,
    is_person,
    known_trait,
    trait_of,
    word_set,
)
from oddsratio.core.errors import either, quoted
from oddsratio.core.labels import Labels
from oddsratio.reading import words
from oddsratio.reading.coding import number_in
from oddsratio.reading.records.names import Names

A_CASE = "being a case"

# Other ways to write yes and no.
_MARKS = word_set("1 0 + - − ✓ ✔ ✗ ✘ y n t f x true false checked unchecked ticked unticked")
# Names that say nothing of what is recorded, so that the values must.
_EMPTY = word_set("status outcome result event group arm vital case control or")
# Nobody is with or without these, even where they are coded 0 and 1.
_SCALE = re.compile(r"\b(status|result|age|agecat|education|bmi|score|residence|colou?r)$")
# The numbers of these mean something: "stage 3".
_NUMBERED = re.compile(r"\b(stage|grade|class|level|type|parity)$")
_DEGREES = word_set(
    "low medium high mild moderate severe poor good normal abnormal positive negative"
)
_SEXES = {"male": "males", "female": "females", "man": "men", "woman": "women"}
_SEXES |= {"boy": "boys", "girl": "girls"}
# In a column's name, the people of the study themselves, and not their mothers or doctors.
_OWN = r"((patient|participant|respondent|subject|passenger)( s)? )?"
_SEX = re.compile(rf"{_OWN}(sex|gender)")
_SMOKING = re.compile(r"smok(e|er|ing)( status)?")
_HABITS = word_set("never former past current daily occasional")
_AGE = re.compile(rf"{_OWN}age( ?(group|grp|band|cat|category)| (in )?years)?")
_BAND = re.compile(r"(under |over )?[<>≤≥=(\[ -]*\d.*")
_RANKED = re.compile(r"(class|trimester|tertile|quartile|quintile|decile|wave)$")
_ORDINAL = re.compile(r"\d+(st|nd|rd|th)|first|second|third|fourth|fifth")
_PEOPLE = re.compile(r"(those|people|patients|participants|children|adults|men|women) .+")


def comparison(
    study: Labels, names: Names, column: str, levels: tuple[str, str], *, paired: bool = False
) -> tuple[str, str, str]:
    """What the odds are of, in whom and against whom, for a group and its reference."""
    if study.case_control:
        cases = "cases" if study.outcome in ("", A_CASE) else f"cases ({study.outcome})"
        return _exposure(names, column, *levels), cases, "controls"
    first, second = (group(names, column, level) for level in levels)
    if paired:
        first, second = _observations(first), _observations(second)
    return study.outcome, first, second


def event(names: Names, column: str, levels: Sequence[str]) -> str:
    """What follows "the odds of", where these values are the event."""
    name, values = names.column(column), [_spelt(names, column, level) for level in levels]
    if len(levels) == 1 and (trait := _trait(names, column, levels[0])):
        return trait.event
    if len(levels) == 1 and words.is_word(values[0], "case"):
        return A_CASE
    if all(traits := [_own_trait(names, column, level) for level in levels]):
        return either([trait.event for trait in traits if trait])
    if _SEX.fullmatch(words.key(name)) and values[0].lower() in ("male", "female"):
        return f"being {either(values).lower()}"
    if all(_is_degree(name, value) for value in values):
        return f"{either(values).lower()} {name}"
    if _NUMBERED.search(words.key(name)) and all(map(str.isdecimal, values)):
        return f"{name} {either(values)}"
    coded = "coded " if all(_is_code(name, value) for value in values) else ""
    return f"{as_noun(name)} being {coded}{either(values)}"


def _exposure(names: Names, column: str, level: str, reference: str) -> str:
    """What follows "the odds of", where cases and controls are compared for this value."""
    said = event(names, column, [level])
    if len(names.levels[column]) == 2 and _trait(names, column, level):
        return said
    other = event(names, column, [reference])
    shared = said.partition("being ")[0] + "being "
    return f"{said} rather than {other.removeprefix(shared).removeprefix('coded ')}"


def group(names: Names, column: str, level: str) -> str:
    """The people who have this value."""
    if trait := _trait(names, column, level) or _own_trait(names, column, level):
        return trait.having
    name, value = names.column(column), _spelt(names, column, level)
    key, noun, plain = words.key(name), as_noun(name), value.lower()
    if _SEX.fullmatch(key) and plain in (*_SEXES, *_SEXES.values()):
        return _SEXES.get(plain, plain)
    if _SMOKING.fullmatch(key) and plain in _HABITS:
        return f"{plain} smokers"
    if value != level and _PEOPLE.fullmatch(plain):
        return value
    if key in ("group", "arm"):
        return f"{key} {value}" if len(value) <= 2 else f"the {value} {key}"
    if _RANKED.search(key) and _ORDINAL.fullmatch(plain):
        return f"the {plain} {name}"
    if _is_degree(name, value):
        return f"those with {plain} {name}"
    if _is_code(name, value):
        return f"those with {noun} coded {value}"
    if noun == name and _BAND.fullmatch(plain):
        is_age = _AGE.fullmatch(key) and not value.isdecimal()
        return f"those aged {value}" if is_age else f"those with {name} {value}"
    # "Was" would not suit a plural, nor a value such as "never" or "smoker".
    if noun != name or re.search(r"[^sui]s$", key) or plain == "never" or known_trait(value):
        return f"those with {noun} recorded as {value}"
    return f"those whose {name} was {value}"


def _observations(people: str) -> str:
    """A `group` in paired data, where a before and an after may be one person."""
    is_plain = people.startswith(("those with", "those whose", "those exposed", "those not"))
    return people.replace("those", "observations", 1) if is_plain else people


def topic(names: Names, column: str) -> str:
    """A column where a sentence needs a noun, as after "adjustment for"."""
    name, levels = names.column(column), names.levels.get(column.strip(), ())
    if is_person(name):
        return f"{name} status"
    is_yes_or_no = any(_answer(names, column, level) for level in levels)
    return trait_of(name).event if is_yes_or_no else as_noun(name)


def marked_topic(names: Names, column: str) -> str:
    """A `topic` for a caution. A column's own name may be no word, and so has quotation marks."""
    return topic(names, column) if column in names.columns else quoted(column)


def value(names: Names, column: str, level: str) -> str:
    """A value beside its column's name. Marks such as 1 and 0 are read out as yes and no."""
    shown = names.value(column, level)
    if shown.lower() not in _MARKS or (says := _answer(names, column, level)) is None:
        return shown
    return "yes" if says else "no"


def row_title(names: Names, column: str, level: str, reference: str | None = None) -> str:
    """A value with its column, and with the `reference` that it is compared with, if any."""
    title = f"{names.column(column)}: {value(names, column, level)}"
    return title if reference is None else f"{title} vs {value(names, column, reference)}"


def heading(names: Names, column: str, level: str) -> str:
    """A value over its counts. One that is a mere answer or number needs its column too."""
    shown = value(names, column, level)
    is_bare = len(shown) < 3 or shown[0].isdecimal() or words.is_word(shown, "yes", "no")
    return row_title(names, column, level) if is_bare else shown


def _answer(names: Names, column: str, level: str) -> bool | None:
    """Whether a value says just yes, or just no, to its column's name. None if it says more."""
    name, shown = names.column(column), names.value(column, level)
    # The user may have called a 1 and a 2 so.
    if shown.lower() in ("yes", "no"):
        return shown.lower() == "yes"
    if shown.isdecimal():
        # Beside a 2, or under a heading such as "sex", 0 and 1 are only codes.
        is_scale = _SCALE.search(words.key(name)) or words.has_word(name, "category")
        if is_scale or shown != level or len(names.levels[column.strip()]) > 2:
            return None
    is_mark = shown.lower() in (*_MARKS, "present", "absent")
    if is_mark or words.is_word(shown, "yes", "no", "tick"):
        return names.answers[column.strip()].get(level)
    return None


def _trait(names: Names, column: str, level: str) -> Trait | None:
    """What a yes or a no says of people. A yes may say it itself: "Rash" beside "No rash"."""
    subject, says = names.column(column), _answer(names, column, level)
    if level in (answers := names.answers[column.strip()]) and len(answers) == 2:
        yes, no = sorted(answers, key=answers.__getitem__, reverse=True)
        claim, denial = names.value(column, yes), names.value(column, no)
        is_denied = words.denies(denial, claim) or _answer(names, column, no) is False
        if is_denied and _answer(names, column, yes) is None and _stands_alone(names, column, yes):
            subject, says = claim, answers[level]
    if says is None:
        return None
    return trait_of(subject) if says else trait_of(subject).opposite


def _own_trait(names: Names, column: str, level: str) -> Trait | None:
    """What a value such as "Died" or "Former smoker" says, where its column adds nothing."""
    shown = names.value(column, level)
    return trait_of(shown) if known_trait(shown) and _stands_alone(names, column, level) else None


def _stands_alone(names: Names, column: str, level: str) -> bool:
    """Whether a value needs no column: "Smoker" under "smoking", but not under "mother smokes"."""
    shown = names.value(column, level)
    if shown.lower() in _DEGREES or _BAND.fullmatch(shown):
        return False
    # Whoever names a value, and not its column, means it to be read alone.
    if shown != level and column.strip() not in names.columns:
        return not _SEX.fullmatch(words.key(column))
    telling = set(words.key(names.column(column)).split()) - _EMPTY
    return all(word[:4] in words.key(shown) for word in telling)


def _spelt(names: Names, column: str, level: str) -> str:
    shown, initials = names.value(column, level), {"F": "female", "M": "male"}
    are_initials = {each.upper() for each in names.levels[column.strip()]} == initials.keys()
    is_sex = are_initials and _SEX.fullmatch(words.key(names.column(column)))
    return initials.get(shown.upper(), shown) if is_sex else shown


def _is_degree(name: str, value: str) -> bool:
    return value.lower() in _DEGREES and as_noun(name) == name


def _is_code(name: str, value: str) -> bool:
    """Whether a number may only stand for something, unlike those of "stage 3" and "dose 20"."""
    is_meant = _NUMBERED.search(words.key(name)) or words.has_word(name, "measurement")
    return number_in(value) is not None and len(value) <= 2 and not is_meant
