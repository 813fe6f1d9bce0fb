"""What the report on one table says."""

import io
import itertools
import re

import pytest
from definitions import METHODS
from markdown_it import MarkdownIt
from support import MARKUP

from oddsratio import InputError, report


@pytest.mark.parametrize(
    ("table", "phrases"),
    [
        ((60, 40, 30, 70), ["3.50 (1.95 to 6.29)", "higher in group 1", "excludes 1"]),
        ((30, 70, 60, 40), ["lower in group 1", "is statistically significant at the 5% level"]),
        ((20, 20, 10, 10), ["are equal", "includes 1", "no proof", "is imprecise"]),
        ((6000, 4000, 3000, 7000), ["is precise"]),
        ((0, 10, 3, 7), ["0.5 was added to all four cells", "0.5 added to each cell"]),
        ((0, 10, 1, 1000), ["are lower in group 1", "comes from adding 0.5 to each cell"]),
        ((0, 10, 0, 7), ["Odds ratio: undefined", "cannot show whether the odds differ"]),
    ],
)
def test_the_explanation(table, phrases):
    text = report(*table).text()
    assert [phrase for phrase in phrases if phrase not in text] == []


@pytest.mark.parametrize("method", METHODS)
def test_every_corner_is_worded_with_care(method):
    for table in itertools.product((0, 1, 30), repeat=4):
        if sum(table[:2]) and sum(table[2:]):
            made = report(*table, method=method, steps=True, all_methods=method == "woolf")
            assert not re.search(r"(?i)as likely|more likely|\bcause|\bnan\b|\binf\b", made.text())
            assert ("excludes 1, so" in made.text()) == (made.odds_ratio.p_value < 0.05)


def test_the_sentence_has_the_names_the_level_and_the_method():
    made = report(60, 40, 30, 70, group1="smokers", group2="others", outcome="cough", level=0.99)
    assert made.data["sentence"] == (
        "The odds ratio for cough in smokers compared with others was 3.50 "
        "(99% CI 1.62 to 7.56; p < 0.001; Woolf interval, Wald test)."
    )
    assert "at the 1% level" in made.text()


def test_a_case_control_study_has_no_risks():
    made = report(60, 40, 30, 70, design="case-control")
    assert not {"risks", "risk_ratio", "risk_difference", "number_needed"} & set(made.data)
    assert re.search(r"Cases +Controls", made.text())
    assert "odds of exposure are higher in cases than in controls" in made.text()
    assert "the investigator chooses how many cases and controls" in made.text()


def test_the_working_uses_the_numbers():
    text = report(60, 40, 30, 70, steps=True).text()
    assert "(60 × 70) / (40 × 30) = 3.5" in text
    assert "sqrt(1/60 + 1/40 + 1/30 + 1/70) = 0.29881" in text
    assert "1.96 × 0.29881" in text


def test_small_counts_bring_the_exact_interval():
    assert "exact" not in report(60, 40, 30, 70).data
    assert "Its verdict is the same" in report(1, 9, 2, 8).text()
    # Fisher's one-sided p is C(10, 6) / C(20, 6) = 0.0054, while Woolf's interval holds 1.
    assert "The verdicts differ: the exact interval excludes 1" in report(5, 5, 0, 10).text()


def test_all_methods_and_sample_sizes():
    made = report(60, 40, 30, 70, all_methods=True)
    assert [result["method"] for result in made.data["methods"]] == METHODS
    assert made.odds_ratio.method == "woolf"
    # exp(ln 3.5 ± 1.96 × 0.29881 / sqrt(10))
    assert re.search(r"Ten times +2,000 +3\.50 \(2\.91 to 4\.21\)", made.text())


@pytest.mark.parametrize(
    ("reported", "outcome", "slip", "method"),
    [
        ("3.50 (1.95-6.29)", "match", None, "woolf"),
        ("OR = 3.5, 95% CI 1.9 to 6.3, p<0.001", "match", None, "woolf"),
        ("p<0.001, OR 3.50 (1.95-6.29)", "match", None, "woolf"),
        ("3,500 (1,949-6,287)", "match", None, "woolf"),
        ("3,50 [1,95; 6,29]", "match", None, "woolf"),
        ("3·50 (1·95–6·29)", "match", None, "woolf"),
        ("3.50 (99% CI 1.62-7.56)", "match", None, "woolf"),
        # R's fisher.test.
        ("3.48 (1.87-6.57)", "match", None, "exact"),
        ("0.29 (0.16-0.51)", "slip", "swapped", "woolf"),
        ("2.00 (1.42-2.81)", "slip", "risk ratio", "katz"),
        ("2.00 (1.19-3.36)", "slip", "totals", "woolf"),
        ("3.50 (2.14-5.72)", "slip", "level", "woolf"),
    ],
)
def test_checking_a_reported_result(reported, outcome, slip, method):
    check = report(60, 40, 30, 70, check=reported).data["check"]
    assert (check["outcome"], check["slip"]) == (outcome, slip)
    assert method in check["methods"]


@pytest.mark.parametrize(
    ("table", "reported", "outcome"),
    [
        ((75, 285, 1, 1140), "299 (52-12,015)", "match"),
        # As R 4.2's fisher.test prints it.
        ((20, 3, 6, 10), "10.28 (1.88-77.99)", "near"),
        ((20, 3, 6, 10), "10.28 (1.88-79.99)", "none"),
        ((0, 10, 0, 20), "1.95 (0.04-105.52)", "slip"),
    ],
)
def test_checking_at_the_edges(table, reported, outcome):
    assert report(*table, check=reported).data["check"]["outcome"] == outcome


def test_an_added_half_is_not_taken_for_a_gap_between_odds_and_risks():
    assert "within 10% of each other" in report(1, 999, 3, 997, method="gart").text()


def test_a_result_that_matches_nothing():
    text = report(60, 40, 30, 70, check="3.00 (1.20-7.94)").text()
    assert "matches nothing" in text
    assert "These counts give 3.50 (1.95 to 6.29)" in text
    assert "adjusted odds ratio" in text


def test_a_check_needs_three_numbers():
    with pytest.raises(InputError, match="has 1 number"):
        report(60, 40, 30, 70, check="3.50")


def test_names_stay_text_in_markdown():
    made = report(60, 40, 30, 70, group1=MARKUP, group2="# [x](http://a.b)\n- y", steps=True)
    html = MarkdownIt("commonmark").enable("table").render(made.markdown())
    assert not re.search("<img|<a |<strong>b|<h1|<ul", html)
    assert f">{MARKUP.replace('<', '&lt;').replace('>', '&gt;')}</td>" in html


def test_names_cannot_steer_a_terminal():
    text = report(60, 40, 30, 70, group1="\x1b[2Jx\u202e", group2=MARKUP).text()
    assert r"\x1b[2Jx\u202e" in text
    assert "\x1b" not in text
    assert MARKUP in text


def test_an_unknown_format_is_refused():
    with pytest.raises(InputError, match="Unknown format"):
        report(60, 40, 30, 70).write(io.BytesIO(), "pptx")
