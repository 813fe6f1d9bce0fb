import math
import subprocess
import sys
from statistics import NormalDist

import pytest
from support import interval, note_codes

from oddsratio import InputError
from oddsratio.analyses.explain import explain


def test_the_standard_error_and_p_value():
    # By hand: ln(4.8/1.1)/3.92, and ln(2.3) over that.
    data = explain("2.3 (1.1-4.8)").data
    assert data["standard_error"] == pytest.approx(1.473306 / 3.919928)
    assert data["odds_ratio"]["p_value"] == pytest.approx(2 * NormalDist().cdf(-2.216067), 1e-5)
    assert interval(data["odds_ratio"]) == [2.3, 1.1, 4.8]
    assert data["doubts"] == []
    assert "absolute" not in data


@pytest.mark.parametrize("baseline", [0.1, "10%", "10", "1 in 10", "100 per 1,000", "1/10"])
def test_in_people(baseline):
    report = explain("OR 2.3, 95% CI 1.1 to 4.8", baseline=baseline)
    # Odds of 1 to 9 become 2.3 to 9.
    risk = 2.3 / 11.3
    expected = {"baseline": 0.1, "risk": risk, "lower": 1.1 / 10.1, "upper": 4.8 / 13.8}
    expected |= {"risk_ratio": risk / 0.1, "risk_difference": risk - 0.1}
    assert {key: report.data["absolute"][key] for key in expected} == pytest.approx(expected)
    text = " ".join(report.text().split())
    assert "100 would have the outcome without the exposure and 204 (109 to 348) with it" in text
    assert "If the odds ratio is adjusted, the risks are approximate" in text
    assert "do not show that the exposure causes" in text


@pytest.mark.parametrize(
    ("printed", "baseline", "people"),
    [
        ("2.0 (1.0-4.0)", "0.02%", "Of 100,000 people, 20 would"),
        ("0.032 (0.001-1.003)", "10%", "4 (0.1 to 100.3)"),
    ],
)
def test_rounding_hides_no_one(printed, baseline, people):
    assert people in explain(printed, baseline=baseline).data["absolute"]["text"]


@pytest.mark.parametrize("baseline", [0, "100%", 1, "-5%", "3 in 2", "1 in 0", "often"])
def test_an_impossible_baseline(baseline):
    with pytest.raises(InputError) as caught:
        explain("2.3 (1.1-4.8)", baseline=baseline)
    assert caught.value.field == "baseline"


def test_the_level_is_that_of_the_printed_interval():
    stated, told = explain("2.3 (90% CI 1.1-4.8)"), explain("2.3 (1.1-4.8)", level=0.9)
    assert stated.data["standard_error"] == pytest.approx(1.473306 / 3.289707)
    assert stated.odds_ratio == told.odds_ratio
    with pytest.raises(InputError, match="at 90%"):
        explain("2.3 (90% CI 1.1-4.8)", level=0.95)


@pytest.mark.parametrize(
    ("printed", "cause"),
    [
        ("HR 0.80 (0.70-0.91)", "hazard ratio"),
        ("-0.69 (-1.39 to 0.00)", r"logarithms.*0\.50 \(0\.25 to 1\.00\)"),
        ("2.3 (4.8-1.1)", "lower limit is above"),
        ("23 (1.1-4.8)", "outside its limits"),
        ("1.00 (1.00-1.00)", "too few digits"),
        ("5.2 (1.3 to infinity)", "no standard error"),
    ],
)
def test_refusals(printed, cause):
    with pytest.raises(InputError, match=cause):
        explain(printed)


@pytest.mark.parametrize(
    ("printed", "doubt"),
    [("2.30 (1.10-8.40)", "centre on 3.04"), ("0.83 (0.10-1.56)", "looks like logarithms")],
)
def test_doubts(printed, doubt):
    (found,) = explain(printed).result.doubts
    assert found.code == "misprint"
    assert doubt in found.message


@pytest.mark.parametrize("printed", ["0.1 (0.0-0.9)", "1.05 (1.02-1.08)", "12 (1.5-99)"])
def test_rounding_alone_raises_no_doubt(printed):
    assert explain(printed).doubts == []


def test_a_limit_printed_as_one_gives_no_verdict():
    report = explain("0.62 (0.39-1.00)")
    assert report.result.borderline
    assert "border" in report.headline.verdict
    assert "rounding hides" in report.data["explanation"][1]


def test_it_loads_nothing_heavy():
    code = (
        "import sys; from oddsratio.analyses.explain import explain; "
        "explain('2.3 (1.1-4.8)', baseline=0.1).text(); assert 'numpy' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_no_digit_is_added_to_those_printed():
    said = " ".join(explain("2.3 (1.1-4.8)").data["explanation"])
    assert "2.3 times the odds" in said and "from 1.1 to 4.8," in said
    assert "to the digits printed" in explain("1.0 (0.5-2.1)").data["explanation"][0]


@pytest.mark.parametrize(
    ("printed", "shown", "half"),
    [
        ("0.02 (<0.01-0.15)", "<0.01 to 0.15", 7.5),
        ("OR 0.02 (95% CI, <0.001 to 0.50), p<0.01", "<0.001 to 0.50", 25),
        ("age >100: OR 80.0 (4.0->999.9)", "4.0 to >999.9", 20),
        ("p <0.001; OR 80.0, 95% CI 4.0 to >100", "4.0 to >100", 20),
    ],
)
def test_a_limit_printed_as_a_bound(printed, shown, half):
    report = explain(printed, baseline=0.1)
    assert (report.headline.interval, report.doubts) == (shown, [])
    assert report.data["standard_error"] == pytest.approx(math.log(half) / 1.959964)
    assert note_codes(report.odds_ratio)[:2] == ["one-limit", "open-limit"]


@pytest.mark.parametrize("printed", ["<0.01 (<0.01-0.20)", "5.0 (<0.001 to >999.999)"])
def test_two_bounds_imply_nothing(printed):
    with pytest.raises(InputError, match="implies no standard error"):
        explain(printed)


@pytest.mark.parametrize(
    "printed",
    [
        "OR 6.45 (95% CI 2 to 25)",
        "3.2 (1 to 8)",
        "1.30 (0.90 to 1.70)",
        "0.800 (0.500 to 1.200)",
        "3.00 (1.00 to 7.00)",
        "12 (1.2 to 130)",
    ],
)
def test_few_digits_or_padded_ones_raise_no_doubt(printed):
    assert explain(printed).doubts == []


@pytest.mark.parametrize(
    ("printed", "cause"),
    [
        ("6.45 (2 to 95)", "not symmetric"),
        ("0.55 (0.39 to 1)", "not symmetric"),
        ("1.30 (0.90 to 2.70)", "not symmetric"),
        ("0.6 (0.2 to 1)", "logarithms"),
        ("0.90 (0.20 to 1.60)", "logarithms"),
        ("2.00 (1.00 to 3.00)", "logarithms"),
    ],
)
def test_few_digits_do_not_hide_a_misprint(printed, cause):
    (doubt,) = explain(printed).doubts
    assert cause in doubt


@pytest.mark.parametrize(
    ("printed", "agreement"),
    [
        # Wald's p is 0.30 for 1.20 (0.85 to 1.69), and 0.006 for 2.50 (1.30 to 4.81).
        ("OR 1.20 (95% CI 0.85 to 1.69), p = 0.003", "contradicts"),
        ("OR 1.20 (95% CI 0.85 to 1.69), p < 0.05", "contradicts"),
        ("P=.003; OR 1.20 (0.85-1.69)", "contradicts"),
        ("OR 1,20 (IC 95% 0,85-1,69; p = 0,003)", "contradicts"),
        ("OR 1.20, p = 3 × 10⁻³, 95% CI 0.85-1.69", "contradicts"),
        ("OR 1.20 (0.85-1.69), z = 1.04, p-value 0.95", "contradicts"),
        ("OR 2.50 (1.30-4.81), p > 0.05", "contradicts"),
        ("OR 2.50 (1.30-4.81), NS", "contradicts"),
        ("OR 1.20 (0.85-1.69), p = 0.3", "agrees"),
        ("OR 1.20 (0.85-1.69), n.s.", "agrees"),
        ("OR 2.50 (1.30-4.81), p < 0.05", "agrees"),
        ("OR 3.50 (1.95-6.29), p = 0.000", "agrees"),
        ("OR 1.5 (1.0-2.3), p = 0.04", "agrees"),
        ("OR 2.00 (99% CI 0.90-4.44), p = 0.025", "agrees"),
        ("OR 1.50 (0.99-2.27), p = 0.048", "border"),
        ("OR 1.50 (1.01-2.23), NS", "border"),
        ("OR 1.20 (0.85-1.69); I² = 70%, p = 0.003", None),
        ("OR 1.20 (0.85-1.69); p for trend = 0.003", None),
        ("OR 1.20 (0.85-1.69); p = 0.003 for interaction", None),
        ("OR 1.20 (0.85-1.69), RR 1.1 (1.0-1.2), p = 0.003", None),
        ("OR 1.20 (0.85-1.69). Mortality differed (p = 0.003)", None),
    ],
)
def test_a_printed_p_value_is_held_against_its_interval(printed, agreement):
    report = explain(printed)
    assert report.result.p_agreement == agreement
    codes = [doubt.code for doubt in report.result.doubts]
    assert codes == ["p-contradicts-interval"] * (agreement == "contradicts")
    assert ("contradict" in report.headline.verdict) == (agreement == "contradicts")
    assert ("p-borderline" in note_codes(report.odds_ratio)) == (agreement == "border")


def test_an_odds_ratio_per_unit():
    report = explain("OR per gram 1.0012 (95% CI 1.0005 to 1.0019)", baseline="10%")
    larger, text = report.data["larger_step"], " ".join(report.text().split())
    assert (larger["per"], larger["steps"]) == ("per gram", 1000)
    assert interval(larger["odds_ratio"]) == pytest.approx(
        [1.0012**1000, 1.0005**1000, 1.0019**1000]
    )
    assert larger["absolute"]["risk"] == pytest.approx(1.0012**1000 / (9 + 1.0012**1000))
    assert report.data["absolute"]["risk"] == pytest.approx(1.0012 / 10.0012)
    assert "269 (155 to 426) in those 1,000 steps further on" in text
    assert not any(word in text for word in ("exposed", "weak", "without the exposure"))
    assert "group" not in report.figure.caption


@pytest.mark.parametrize(
    ("printed", "step"),
    [
        ("OR per SD 1.45 (1.20-1.75)", "per SD"),
        ("OR 1.05 per 10 mmHg (1.02-1.08)", "per 10 mmHg"),
        ("OR 1.03 (1.01-1.05) per day of delay", "per day"),
        ("Age (per year): OR 1.03 (1.01-1.05)", "per year"),
        ("for each additional cigarette, OR 1.03 (1.01-1.05)", "per additional cigarette"),
        ("A 5 kg increase in weight: OR 1.03 (1.01-1.05)", "per 5 kg increase"),
        ("per-allele OR 1.20 (1.10-1.31)", "per allele"),
        ("OR 1.02/year (1.01-1.03)", "per year"),
        ("OR/SD 1.25 (1.10-1.42)", "per SD"),
        ("Age (years): OR 1.03 (1.01-1.05)", "per year"),
        ("Age, years 1.03 (1.01-1.05)", "per year"),
        ("BMI (continuous) OR 1.03 (1.01-1.05)", "per unit"),
        ("Odds rose with each cigarette smoked (OR 1.04, 1.02-1.06)", "per cigarette"),
        ("Age (years) over 65: OR 3.0 (1.5-6.0)", ""),
        ("Over 2 drinks/day: OR 3.0 (1.5-6.0)", ""),
        ("A 1% increase in HbA1c: OR 1.35 (1.20-1.52)", "per 1% increase"),
        ("A 5 mm Hg increase in pressure: OR 1.10 (1.05-1.15)", "per 5 mm Hg increase"),
        ("An increase of 10 years in age: OR 1.8 (1.5-2.2)", "per 10 years"),
        ("For a unit increase in parity, OR 0.85 (0.76-0.95)", "per unit increase"),
        ("Each hour of delay raised mortality (OR 1.04, 1.02-1.06)", "per hour"),
        ("After adjustment for sex, each extra year: OR 0.92 (0.89-0.95)", "per extra year"),
        ("Dosing every 8 weeks was superior to placebo (OR 2.9, 1.8-4.7)", ""),
        ("Two or more exacerbations per year: OR 2.1 (1.4-3.2)", ""),
        ("Income below $20,000 per year: OR 1.8 (1.3-2.5)", ""),
        ("Those vaccinated each year did better than the rest (OR 0.6, 0.45-0.80)", ""),
        ("Treatment led to a 12-point increase in uptake (OR 1.7, 1.3-2.2)", ""),
        ("A 45% increase in the odds of stroke (OR 1.45, 1.10-1.91)", ""),
        ("Smoking 20 cigarettes per day: OR 3.0 (1.5-6.0)", ""),
        ("More than 2 visits per year, OR 3.0 (1.5-6.0)", ""),
        ("per-protocol OR 3.0 (95 per cent CI 1.5-6.0)", ""),
        ("12 per 1000 vs 4 per 1000; OR 3.0 (1.5-6.0)", ""),
        ("OR 3.0 (1.5-6.0), adjusted for age (per year)", ""),
        ("a 3-fold increase (OR 3.0, 1.5-6.0)", ""),
        ("OR 3.0 (1.5-6.0) for a test every year", ""),
    ],
)
def test_a_step_is_told_from_a_rate(printed, step):
    result = explain(printed).result
    assert (result.printed.step, result.doubts) == (step, ())
    assert (result.larger_step is not None) == bool(step)


@pytest.mark.parametrize(
    ("remark", "adjusted"),
    [("Bonferroni-adjusted p = 0.22", False), ("p adj = 0.22", False), ("adjusted for age", True)],
)
def test_an_adjusted_p_value_makes_no_adjusted_odds_ratio(remark, adjusted):
    assert explain(f"OR 1.5 (1.1-2.05), {remark}").result.printed.adjusted == adjusted


@pytest.mark.parametrize(
    ("printed", "contradicts"),
    [
        ("Smoking raised the odds (OR 2.1, 95% CI 1.3-3.4), but alcohol did not (p=0.62)", False),
        ("OR 2.1 (95% CI 1.3-3.4); Hosmer-Lemeshow p=0.62", False),
        ("Age did not matter (p=0.62), but smoking did (OR 2.1, 95% CI 1.3-3.4)", False),
        ("Mortality was higher in smokers (p=0.003; OR 1.20, 95% CI 0.85-1.69)", True),
        ("OR 1.20 (95% CI 0.85-1.69), which was significant (p=0.003)", True),
    ],
)
def test_only_a_result_s_own_p_value_is_held_against_it(printed, contradicts):
    assert bool(explain(printed).doubts) == contradicts


def test_a_figure_near_one_is_weak_only_if_it_is_between_groups():
    assert "If it is for each unit" in explain("1.02 (1.01-1.03)").data["explanation"][1]
    named = explain("1.02 (1.01-1.03)", group1="men", group2="women")
    assert "each unit" not in named.data["explanation"][1]
