"""Look-ups in words.toml, which says what each kind of word means."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, Literal

from oddsratio.reading.formats.faults import is_error

Kind = Literal[
    "yes",
    "no",
    "tick",
    "case",
    "control",
    "missing",
    "not_known",
    "unknown",
    "reference",
    "reference_anywhere",
    "treatment",
    "comparator",
    "before",
    "after",
    "below",
    "above",
    "days",
    "weeks",
    "months",
    "years",
    "not",
    "with",
    "not_prefix",
    "no_denial",
    "total",
    "summary",
    "size",
    "people",
    "event",
    "non_event",
    "either_outcome",
    "usual_outcome",
    "part",
    "risk_factor",
    "factors",
    "paired",
    "subgroup",
    "percent",
    "frequency",
    "pivot",
    "weight",
    "amount",
    "measurement",
    "study",
    "year",
    "arm",
    "analysis",
    "outcome",
    "identifier",
    "cluster",
    "category",
    "beside_na",
    "beside_null",
    "filler",
]
# A coding's words for yes, and for no.
_Pair = tuple[frozenset[str], frozenset[str]]

# Thai, Chinese and Japanese put no spaces between words, so each character stands alone.
_UNSPACED = "\u0e00-\u0e7f\u3040-\u30ff\u3400-\u9fff"
_SIGNS = "%‰#<>≤≥+"
_PUNCTUATION = r"\s!-/:-@\[-`{-~\u00a1-\u00bf\u2010-\u205e\u2212\u3001-\u3004\u3008-\u301f"
_TOKEN = re.compile(rf"[{_SIGNS}{_UNSPACED}]|\d+|[^{_PUNCTUATION}{_SIGNS}{_UNSPACED}\d]+")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])")
_NUMBER_OF = re.compile(r"(?i)\bno(\.|\s+of\b)")
# These mean yes and no even alone, or beside another coding's words.
_UNMISTAKABLE = {"1": True, "yes": True, "y": True, "true": True}
_UNMISTAKABLE |= {"0": False, "no": False, "n": False, "false": False}
# Marks of direction, joining and breaking; the first also as a terminal is shown them, in escapes.
_INVISIBLE = re.compile(
    "[\u00ad\u034f\u061c\u180e\u200b-\u200f\u202a-\u202e\u2060-\u206f\ufe00-\ufe0f\ufeff]"
    r"|\\u(061c|200[ef]|202[a-e]|206[6-9])"
)
_REMEMBERED = 20_000
# The most words, or unspaced characters, that one entry has.
_LONGEST = 12


@lru_cache(_REMEMBERED)
def folded(name: str) -> str:
    """What names and values are compared by: no case, invisible marks, or spare spaces."""
    visible = unicodedata.normalize("NFKC", _INVISIBLE.sub("", name)).replace("\u2010", "-")
    return " ".join(visible.casefold().split())


@lru_cache(_REMEMBERED)
def _plain(text: str) -> str:
    """Folded, and without the accents that people leave off."""
    if text.isascii():
        return folded(text)
    letters = []
    for letter in folded(text).replace("ı", "i").replace("ё", "е").replace("\u0307", ""):
        # Beyond Greek, marks make another letter: "tổng" is a total, and Tong an author.
        letters.append(unicodedata.normalize("NFD", letter)[0] if letter < "\u0400" else letter)
    return "".join(letters)


@lru_cache(_REMEMBERED)
def key(text: str) -> str:
    """The text's words, numbers and signs, one space apart: "nTotal_1" is "n total 1"."""
    return " ".join(_TOKEN.findall(_plain(_CAMEL_HUMP.sub(" ", text))))


@cache
def _languages() -> dict[str, dict[str, Any]]:
    return tomllib.loads(files(__package__).joinpath("words.toml").read_text(encoding="utf-8"))


def _split(words: str) -> list[str]:
    return [" ".join(word.split()) for word in words.split(",") if word.strip()]


@cache
def words_of(*kinds: Kind) -> tuple[str, ...]:
    """The words of these kinds in every language, as the data file spells them."""
    lists = (language.get(kind, "") for language in _languages().values() for kind in kinds)
    return tuple(dict.fromkeys(word for words in lists for word in _split(words)))


@cache
def _keys(*kinds: Kind) -> frozenset[str]:
    return frozenset(map(key, words_of(*kinds))) - {""}


@cache
def pattern(*kinds: Kind) -> str:
    """Alternatives for `re` or Polars, to search a long column. The caller adds (?i) and edges."""
    spelt = {word.lower() for word in words_of(*kinds)}
    return f"(?:{'|'.join(map(re.escape, sorted(spelt | set(map(_plain, spelt)))))})"


def _other_words(text: str, *kinds: Kind) -> list[str]:
    """What is left of a key without its words of these kinds, the longest taken first."""
    words, known = text.split(), _keys(*kinds)
    others, start = [], 0
    while start < len(words):
        ends = range(min(len(words), start + _LONGEST), start, -1)
        end = next((end for end in ends if " ".join(words[start:end]) in known), None)
        if end is None:
            others.append(words[start])
        start = end or start + 1
    return others


def is_word(text: str, *kinds: Kind) -> bool:
    """Whether the whole text is a word of one of these kinds: "Total:", but not "Total hip"."""
    return key(text) in _keys(*kinds)


def has_word(text: str, *kinds: Kind) -> bool:
    """Whether such a word is among the text's: "Cases (n=40)", but not "Showcases"."""
    return _other_words(key(text), *kinds) != key(text).split()


def made_of(text: str, *kinds: Kind) -> bool:
    """Whether the text has such words and else only fillers and numbers: "No. of patients 2"."""
    text = _NUMBER_OF.sub("number ", text)
    if not has_word(text, *kinds):
        return False
    return all(word.isdecimal() for word in _other_words(key(text), *kinds, "filler"))


@cache
def _blanks() -> frozenset[str]:
    return frozenset({"", *map(_plain, words_of("missing", "not_known"))})


def is_missing(text: str) -> bool:
    """Whether the text stands for no value: "n/a" and "?" do, but "-" and "Na+" do not."""
    return _plain(text) in _blanks() or is_error(text)


def _without(text: str, kind: Kind) -> str | None:
    """The rest of a key that starts or ends with a word of this kind."""
    words, known = text.split(), _keys(kind)
    for size in range(min(len(words) - 1, 4), 0, -1):
        if " ".join(words[:size]) in known:
            return " ".join(words[size:])
        if " ".join(words[-size:]) in known:
            return " ".join(words[:-size])
    return None


def is_negated(text: str) -> bool:
    """True of "No disease", "non-smoker" and "未发病", but not of "No. of patients"."""
    return not _NUMBER_OF.search(text) and _without(key(text), "not") is not None


def denies(text: str, other: str) -> bool:
    """Whether the first is the second's negation: "No rash" of "Rash" or of "With rash"."""
    denial, claim = key(text), key(other)
    if not re.search(r"[^\W\d]", claim) or _NUMBER_OF.search(text):
        return False
    claims = {claim, _without(claim, "with") or claim}
    if _without(denial, "not") in claims:
        return True
    # The denial may stand inside: "Patients without rash", "Patients with rash".
    bare = _other_words(denial, "not")
    if bare and bare != denial.split() and bare in (claim.split(), _other_words(claim, "with")):
        return True
    return len(claim) > 1 and any(denial == prefix + claim for prefix in _keys("not_prefix"))


def _pair(yes: str, no: str) -> _Pair:
    return frozenset(map(_plain, _split(yes))), frozenset(map(_plain, _split(no)))


@cache
def _pairs(kind: Literal["pairs", "pairs_alone"]) -> list[_Pair]:
    languages = _languages().values()
    pairs = [_pair(*text.split(" / ")) for each in languages for text in each.get(kind, ())]
    if kind == "pairs_alone":
        return pairs
    english = _languages()["english"]
    for each in languages:
        for yes, no in (("yes", "no"), ("case", "control")):
            pairs.append(_pair(each.get(yes, ""), f"{each.get(no, '')}, {english[no]}"))
            pairs.append(_pair(english[yes], each.get(no, "")))
    return [_pair("1", "0"), *pairs]


def yes_or_no(values: Iterable[str]) -> dict[str, bool]:
    """The meaning of those among a column's values, or two labels, that are a yes or a no.

    A word counts only beside its opposite: alone, "-" is more likely a blank, "N" north and
    "control" a trial's arm.
    """
    plain = {value: _plain(value) for value in values}
    meanings = _meanings(frozenset(plain.values()))
    return {value: meanings[word] for value, word in plain.items() if word in meanings}


@lru_cache(1000)
def _meanings(present: frozenset[str]) -> dict[str, bool]:
    words = {word for word in present if not re.fullmatch(r"-?\d+", word)}
    alone = [(yes, no) for yes, no in _pairs("pairs_alone") if words <= yes | no]
    meanings: dict[str, bool] = {}
    for yes, no in (*_pairs("pairs"), *alone):
        if yes & present and no & present:
            meanings |= dict.fromkeys(yes & present, True) | dict.fromkeys(no & present, False)
    if meanings or present <= set(_UNMISTAKABLE):
        return meanings | {word: _UNMISTAKABLE[word] for word in present & set(_UNMISTAKABLE)}
    answers = sorted(words)
    if len(answers) != 2:
        return {}
    for yes_word, no_word in (answers, answers[::-1]):
        if denies(no_word, yes_word):
            return {yes_word: True, no_word: False}
    return _explained(*answers)


def _explained(first: str, second: str) -> dict[str, bool]:
    """The meanings of two answers that have a code or a remark: "1 - Yes", "Yes, daily"."""
    answers = []
    for text in (first, second):
        uncoded = re.sub(r"^[(\[]?\d\s*[-–=.:,)\]]?\s*", "", text)
        answers.append(re.split(r"\s*[,(\[:=/]|\s[-–]\s", uncoded)[0])
    if answers == [first, second] or not all(answer[:1].isalpha() for answer in answers):
        return {}
    meanings = _meanings(frozenset(answers))
    if len(set(meanings.values())) < 2:
        return {}
    return {first: meanings[answers[0]], second: meanings[answers[1]]}
