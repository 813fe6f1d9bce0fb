"""The words of files, in every language."""

import re
from typing import get_args

import polars as pl
import pytest

from oddsratio.reading import words


@pytest.mark.parametrize(
    "coding",
    [
        *("Checked|Unchecked", "present|ABSENT", "Да|Нет", "是|否", "はい|いいえ", "예|아니오"),
        *("Sim|Nao", "Evet|HAYIR", "ΝΑΙ|ΟΧΙ", "Tak|Nie", "نعم|لا", "हाँ|नहीं", "Có|Không", "S|N"),
        *("Ja|No", "Cas|Témoins", "Fall|Kontrolle", "病例|对照", "Disease|No disease"),
        *("smoker|non-smoker", "Raucher|Nichtraucher", "With rash|Without rash", "发病|未发病"),
        *("有症状|无症状", "発症あり|発症なし", "ป่วย|ไม่ป่วย", "Selected|Not selected"),
        *(
            "1 - Yes|2 - No",
            "Yes (1)|No (0)",
            "Yes, I did|No, I did not",
            "HIV positive|HIV negative",
        ),
        *("Men with gout|Men without gout", "enfermo|no enfermo", "курит|не курит"),
    ],
)
def test_codings(coding):
    yes, no = coding.split("|")
    assert words.yes_or_no([no, yes]) == {yes: True, no: False}


@pytest.mark.parametrize(
    "values",
    [
        *("N|S|E|W", "control|drug", "-|x", "1|2", "M|F", "Dead|Alive", "Aspirin|None"),
        *("Employed|Unemployed", "smoker|non-smoker|ex-smoker", "ill|No. ill", "DA|NO2", "1-5|0-1"),
    ],
)
def test_what_is_no_coding(values):
    assert words.yes_or_no(values.split("|")) == {}


def test_whole_names_and_their_parts():
    assert words.is_word(" TOTAL: ", "total") and words.is_word("小计", "total")
    assert not words.is_word("Total hip", "total") and not words.is_word("Tong", "total")
    assert words.has_word("Cases (n=40)", "case") and words.has_word("对照组人数", "control")
    assert words.has_word("nEvents1", "event") and not words.has_word("Showcases", "case")
    assert words.made_of("No. of patients", "people") and words.made_of("Total 2", "size")
    assert not words.made_of("Patients with stroke", "people")
    assert words.is_negated("No disease") and not words.is_negated("No. of cases")
    assert words.is_missing(" N/A") and not words.is_missing("Na+")


@pytest.mark.parametrize("kind", get_args(words.Kind))
def test_every_word_is_found_by_its_pattern(kind):
    spelt, whole = words.words_of(kind), f"(?i)^{words.pattern(kind)}$"
    assert pl.Series(spelt).str.contains(whole).all()
    assert all(re.match(whole, word) for word in spelt)
    assert all(words.has_word(f"x {word} x", kind) for word in spelt if words.key(word))


def test_the_data_file_has_only_known_keys_and_no_word_means_yes_and_no():
    for language in words._languages().values():
        assert set(language) <= {*get_args(words.Kind), "pairs", "pairs_alone"}
    assert not any(yes & no for yes, no in words._pairs("pairs"))
