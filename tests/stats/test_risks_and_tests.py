"""Risk ratios, risk differences and tests of association, against other programs."""

import itertools
import math

import mpmath as mp
import numpy as np
import pytest
from scipy import stats
from statsmodels.stats.proportion import confint_proportions_2indep
from support import interval, printed

from oddsratio import report, risk_difference, risk_ratio

RANDOM = np.random.default_rng(5).integers(1, 80, (40, 4)).tolist()
WITH_ZEROS = [
    t for t in itertools.product((0, 1, 9), repeat=4) if t[0] + t[1] and t[2] + t[3] and t[0] + t[2]
]


@pytest.mark.parametrize(
    ("measure", "method", "theirs"),
    [
        (risk_ratio, "katz", {"compare": "ratio", "method": "log"}),
        (risk_difference, "wald", {"compare": "diff", "method": "wald"}),
        (risk_difference, "newcombe", {"compare": "diff", "method": "newcomb"}),
    ],
)
def test_intervals_match_statsmodels(measure, method, theirs):
    for a, b, c, d in RANDOM + WITH_ZEROS * (method == "newcombe"):
        expected = confint_proportions_2indep(a, a + b, c, c + d, alpha=0.1, **theirs)
        result = measure(a, b, c, d, method=method, level=0.9)
        assert (result.lower, result.upper) == pytest.approx(expected, rel=1e-10)


def koopman_statistic(a, b, c, d, ratio):
    """Pearson's chi-square against the likeliest risks with this ratio."""
    n1, n2, ratio = a + b, c + d, mp.mpf(ratio)
    linear = ratio * (n1 + c) + a + n2
    second = (linear - mp.sqrt(linear**2 - 4 * ratio * (n1 + n2) * (a + c))) / (
        2 * ratio * (n1 + n2)
    )
    groups = ((a, n1, ratio * second), (c, n2, second))
    return sum((x - n * p) ** 2 / (n * p * (1 - p)) for x, n, p in groups if abs(1 - p) > 1e-40)


def test_koopman_limits_satisfy_their_definition():
    with mp.workdps(60):
        for table in RANDOM + WITH_ZEROS:
            result = risk_ratio(*table)
            assert (result.lower == 0, result.upper == math.inf) == (table[0] == 0, table[2] == 0)
            assert result.lower <= result.estimate <= result.upper
            for limit in {result.lower, result.upper} - {0, math.inf}:
                statistic = float(koopman_statistic(*table, limit))
                assert statistic == pytest.approx(stats.chi2.isf(0.05, 1), rel=1e-9), table


def test_no_events_leaves_only_the_difference():
    data = report(0, 101, 0, 105).data
    assert math.isnan(data["odds_ratio"]["estimate"]) and math.isnan(data["risk_ratio"]["estimate"])
    z2 = stats.norm.isf(0.025) ** 2
    assert interval(data["risk_difference"]) == pytest.approx(
        [0, -z2 / (105 + z2), z2 / (101 + z2)]
    )


def test_tests_match_scipy():
    for a, b, c, d in RANDOM + [t for t in WITH_ZEROS if t[1] + t[3]]:
        table, n = [[a, b], [c, d]], a + b + c + d
        pearson, null = (
            stats.chi2_contingency(table, correction=False),
            stats.hypergeom(n, a + b, a + c),
        )
        expected = {
            "pearson": pearson.pvalue,
            "yates": stats.chi2_contingency(table).pvalue,
            "n_minus_1": stats.chi2.sf(pearson.statistic * (n - 1) / n, 1),
            "fisher": stats.fisher_exact(table).pvalue,
            "fisher_greater": stats.fisher_exact(table, "greater").pvalue,
            "fisher_less": stats.fisher_exact(table, "less").pvalue,
            "midp": 2 * min(null.cdf(a), null.sf(a - 1)) - null.pmf(a),
        }
        ours = {name: test["p_value"] for name, test in report(table).data["tests"].items()}
        assert ours == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("table", "scale", "digits"),
    [
        ((1, 78, 1406551982, 2642326796), 1e13, "1.87518"),
        ((5829225, 5692693, 5760959, 5760959), 1e178, "6.1262"),
    ],
)
def test_fisher_on_huge_tables_matches_scipy(table, scale, digits):
    assert [report(*table).data["tests"]["fisher"]["p_value"] * scale] == printed(digits)


def test_the_number_needed_is_the_reciprocal_of_the_difference():
    data = report(30, 70, 60, 40).data
    needed, (_, lower, upper) = data["number_needed"], interval(data["risk_difference"])
    assert (needed["estimate"], needed["kind"]) == (pytest.approx(1 / 0.3), "treat")
    assert needed["limits"] == pytest.approx([-1 / lower, -1 / upper])
    assert not needed["through_infinity"]


def test_the_number_needed_can_pass_through_infinity():
    needed = report(12, 88, 10, 90).data["number_needed"]
    assert needed["through_infinity"]
    assert needed["text"].startswith("NNH 50 (NNH ")
    assert " to infinity to NNT " in needed["text"]
