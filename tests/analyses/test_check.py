"""The check of a printed result."""

import csv

import pytest
from support import ROOT

from oddsratio import InputError, report

PEERS = list(csv.DictReader((ROOT / "tests/reference/peers.csv").read_text().splitlines()))


def checked(table, text, **options):
    return report(*table, check=text, **options).data["check"]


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
    check = report(60, 40, 30, 70, check=reported).result.check
    assert (check.outcome, check.slip) == (outcome, slip)
    assert method in check.methods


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
    assert report(*table, check=reported).result.check.outcome == outcome


def test_a_result_that_matches_nothing():
    text = report(60, 40, 30, 70, check="3.00 (1.20-7.94)").text()
    assert "matches nothing" in text
    assert "These counts give 3.50 (1.95 to 6.29)" in text
    assert "adjusted odds ratio" in text


def test_a_check_needs_both_limits_or_neither():
    with pytest.raises(InputError, match="has 2 numbers"):
        report(60, 40, 30, 70, check="3.50 (1.95")


@pytest.mark.parametrize(
    ("text", "outcome", "slip", "words"),
    [
        # By hand: the odds ratio is (40/10)/(35/15) = 1.714, and the risk ratio 40/35 = 1.143.
        ("OR 1.14", "slip", "risk ratio", "It matches the risk ratio"),
        ("80% vs 70%, odds ratio = 1,14", "slip", "risk ratio", "It matches the risk ratio"),
        ("1.71", "match", None, "is the odds ratio of this table"),
        ("RR 1.14", "match", None, "is the risk ratio of this table"),
        ("RR 1.71", "slip", "label", "is not a risk ratio"),
        ("OR 0.58", "slip", "swapped", "can match by chance"),
        ("OR 2.90", "none", None, "matches nothing"),
        ("OR 1.71 per year", "match", None, "given per year, but these counts compare two groups"),
        ("OR per year 1.14 (0.91-1.44)", "none", None, "for a step in a number (per year)"),
    ],
)
def test_an_estimate_alone_or_per_unit(text, outcome, slip, words):
    check = checked((40, 10, 35, 15), text)
    assert (check["outcome"], check["slip"]) == (outcome, slip)
    assert words in check["message"]


@pytest.mark.parametrize(
    ("text", "verdict", "words"),
    [
        # R's chisq.test gives 0.248, or 0.356 with Yates's correction.
        ("OR 1.71 (0.68-4.30), p = 0.25", "agrees", "to the digits printed."),
        ("OR 1.71 (0.68-4.30), p = 0.36", "agrees", "to the digits printed."),
        ("OR 1.71 (0.68-4.30), NS", "agrees", "to the digits printed."),
        ("OR 1.71 (0.68-4.30), p = 0.003", "contradicts", "contradict each other"),
        ("OR 1.71, p < 0.05", "contradicts", "does not fit these counts"),
        ("aOR 2.50 (1.30-4.81), p > 0.05", "contradicts", "contradict each other"),
    ],
)
def test_a_printed_p_value(text, verdict, words):
    check = checked((40, 10, 35, 15), text)
    assert check["p_value"] == verdict
    assert words in check["message"]


@pytest.mark.parametrize("row", PEERS, ids=lambda row: f"{row['peer']} {row['a']} {row['b']}")
def test_what_other_programs_print_is_never_accused(row):
    table = [row[cell] for cell in "abcd"]
    estimate, lower, upper = (float(row[name]) for name in ("estimate", "lower", "upper"))
    for n in (1, 2, 3, 4):
        text = f"OR {estimate:.{n}f} (95% CI {lower:.{n}f}-{upper:.{n}f})"
        assert checked(table, text)["outcome"] in ("match", "near"), text
    misprint = f"{estimate:.4f} ({lower * 0.9 + 0.3:.4f}-{upper * 1.1:.4f})"
    assert checked(table, misprint)["outcome"] == "none"


@pytest.mark.parametrize(
    ("table", "text", "outcome", "slip", "words"),
    [
        ((59, 120, 7, 176), "12.36 (5.82-30.55)", "near", None, "Profile likelihood"),
        ((90, 10, 75, 25), "90% vs 75%; OR 3.00, 95% CI 1.36-6.64", "match", None, "at 95%"),
        ((60, 40, 30, 70), "3.50 (1.94-6.28)", "near", None, "cut off"),
        ((60, 40, 30, 70), "3.50 (1.95-6.31)", "none", None, "matches nothing"),
        ((60, 40, 30, 70), "RR 3.50 (1.95-6.29)", "slip", "label", "is not a risk ratio"),
        ((60, 40, 30, 70), "HR 3.50 (1.95-6.29)", "slip", "label", "is not a hazard ratio"),
        ((59, 120, 7, 176), "RR 12.36 (5.82-30.55)", "slip", "label", "is the odds ratio"),
        ((60, 40, 30, 70), "RR 2.00 (1.42-2.81)", "match", None, "the risk ratio of this table"),
        ((60, 40, 30, 70), "OR 2.00 (1.42-2.81)", "slip", "risk ratio", "not an odds ratio"),
        ((60, 40, 30, 70), "RR 0.50 (0.36-0.70)", "slip", "swapped", "is not the risk ratio"),
        ((8, 500, 0, 500), "RR 16.7 (0.97-289)", "match", None, "0.5 added to each cell"),
        ((8, 500, 0, 500), "16.7 (0.97-289)", "slip", "risk ratio", "0.5 added to each cell"),
        ((60, 40, 30, 70), "1.25 (0.67-1.84)", "slip", "logarithm", "natural logarithm"),
        ((60, 40, 30, 70), "aOR 2.9 (1.5-5.6)", "none", None, "cannot be checked here"),
        ((60, 40, 30, 70), "HR 2.9 (1.5-5.6)", "none", None, "does not compute"),
        ((60, 40, 30, 70), "aOR 3.50 (1.95-6.29)", "match", None, "equals the crude"),
        ((60, 40, 30, 70), "3.50 (6.29-1.95)", "none", None, "does not lie between"),
        ((0, 10, 0, 20), "RR 5 (1-9)", "none", None, "leave the risk ratio undefined"),
    ],
)
def test_labels_and_near_matches(table, text, outcome, slip, words):
    check = checked(table, text)
    assert (check["outcome"], check["slip"]) == (outcome, slip)
    assert words in check["message"]


def test_a_risk_ratio_is_no_result_of_a_case_control_study():
    check = checked((60, 40, 30, 70), "RR 2.00 (1.42-2.81)", design="case-control")
    assert "cannot give a ratio of risks" in check["message"]


def test_a_limit_printed_as_a_bound():
    # By hand, Woolf's interval is 0.0152 (0.0020 to 0.113), or 66.0 (8.84 to 492.5) when turned.
    assert checked((1, 99, 40, 60), "0.02 (<0.01-0.11)")["outcome"] == "match"
    assert checked((40, 60, 1, 99), "66.0 (8.8 to >100)")["outcome"] == "match"
    assert "woolf" not in checked((40, 60, 1, 99), "66.0 (8.8 to >999)")["methods"]
