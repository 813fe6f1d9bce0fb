import math

import numpy as np
import pandas as pd
import pytest
from definitions import distribution
from statsmodels.stats.contingency_tables import StratifiedTable
from support import interval

from oddsratio import InputError, odds_ratio, pool


def random_strata(seed, high):
    random = np.random.default_rng(seed)
    strata = random.integers(1, high, (random.integers(2, 7), 4))
    strata[0, seed % 4] = 0
    return strata


@pytest.mark.parametrize("seed", range(30))
def test_mantel_haenszel_matches_statsmodels(seed):
    strata = random_strata(seed, (8, 60, 5000)[seed % 3])
    theirs = StratifiedTable(list(strata.reshape(-1, 2, 2).astype(float)))
    data = pool(strata, level=0.9).data
    expected = [theirs.oddsratio_pooled, *theirs.oddsratio_pooled_confint(0.1)]
    assert interval(data["odds_ratio"]) == pytest.approx(expected, rel=1e-10)
    assert data["risk_ratio"]["estimate"] == pytest.approx(theirs.riskratio_pooled, rel=1e-10)
    tests = [theirs.test_null_odds(correction=False), theirs.test_equal_odds(adjust=True)]
    for ours, test in zip(data["tests"].values(), tests, strict=True):
        assert ours["statistic"] == pytest.approx(test.statistic, rel=1e-8)
        assert ours["p_value"] == pytest.approx(test.pvalue, rel=1e-8)


def tails(strata, psi, weight):
    """Both tails and the mean of the total of the a cells, less what was observed."""
    total = {0: 1}
    for table in strata.tolist():
        sums = {}
        for x, p in distribution(table, psi).items():
            for y, q in total.items():
                sums[x + y - table[0]] = sums.get(x + y - table[0], 0) + p * q
        total = sums
    lower = sum(p for k, p in total.items() if k < 0) + weight * total[0]
    upper = sum(p for k, p in total.items() if k > 0) + weight * total[0]
    return float(lower), float(upper), float(sum(k * p for k, p in total.items()))


@pytest.mark.parametrize(("method", "weight"), [("exact", 1), ("midp", 0.5)])
@pytest.mark.parametrize("seed", range(12))
def test_conditional_results_satisfy_their_definitions(seed, method, weight):
    strata = random_strata(seed, 12)
    result = pool(strata, method=method).odds_ratio
    assert tails(strata, result.lower, weight)[1] == pytest.approx(0.025, rel=1e-9)
    assert tails(strata, result.upper, weight)[0] == pytest.approx(0.025, rel=1e-9)
    lower, upper, mean = tails(strata, result.estimate, weight)
    assert (mean if method == "exact" else upper - lower) == pytest.approx(0, abs=1e-9)
    assert result.p_value == pytest.approx(min(1, 2 * min(tails(strata, 1, weight)[:2])), rel=1e-9)


@pytest.mark.parametrize("method", ["exact", "midp"])
@pytest.mark.parametrize(
    "table", [(75, 285, 1, 1140), (5, 0, 2, 9), (0, 5, 9, 2), (90_000, 10_000, 10_000, 90_000)]
)
def test_one_stratum_is_one_table(method, table):
    pooled, single = pool([table], method=method).odds_ratio, odds_ratio(*table, method=method)
    assert interval(pooled) == pytest.approx(interval(single), rel=1e-9)
    assert pooled.log10_p == pytest.approx(single.log10_p, rel=1e-9)


@pytest.mark.parametrize("method", ["mantel-haenszel", "exact", "midp"])
def test_strata_without_information_are_named_and_change_nothing(method):
    useful, idle = (
        [(6, 4, 3, 7), (0, 5, 2, 9)],
        [(0, 9, 0, 8), (3, 4, 0, 0), (0, 0, 0, 0), (1, 0, 0, 0)],
    )
    made = pool(useful + idle, names="ABCDEF", method=method)
    assert made.odds_ratio == pool(useful, method=method).odds_ratio
    assert "4 strata with an empty row or column carry no information" in made.text()
    assert made.data["uninformative"] == [*"CDEF"]
    assert math.isnan(pool(idle, method=method).odds_ratio.estimate)


def test_no_half_enters_a_pooled_estimate():
    result = pool([(3, 0, 2, 5), (4, 1, 0, 6)]).odds_ratio
    assert result.estimate == math.inf
    assert "The exact method was used instead" in result.notes[0]
    assert tails(np.array([(3, 0, 2, 5), (4, 1, 0, 6)]), result.lower, 1)[1] == pytest.approx(0.025)


@pytest.mark.parametrize("method", ["mantel-haenszel", "exact", "midp"])
@pytest.mark.parametrize("table", [(0, 10, 1, 100), (2, 1, 1, 2)])
def test_identical_strata_cannot_confound(table, method):
    assert pool([table, table], method=method).data["findings"] == []


@pytest.mark.parametrize("strata", [[(5, 4, 1, 2), (1, 3, 2, 2)], [(4, 1, 0, 2), (1, 4, 5, 4)]])
def test_equal_sums_give_exactly_one(strata):
    made = pool(strata)
    assert (made.odds_ratio.estimate, "are equal" in made.text()) == (1, True)


def test_limits_beyond_the_range_of_a_float():
    result = pool([(1, 1, 2_000_000, 1), (0, 10, 10, 10)]).odds_ratio
    assert (result.lower, result.upper) == (0, math.inf)


@pytest.mark.parametrize(
    ("strata", "findings"),
    [
        ([(20, 10, 10, 20), (40, 20, 20, 40)], []),
        ([(80, 20, 16, 8), (8, 16, 20, 80)], ["confounding"]),
        ([(90, 10, 50, 50), (50, 50, 50, 50)], ["heterogeneity"]),
    ],
)
def test_findings(strata, findings):
    assert pool(strata).data["findings"] == findings


def test_a_case_control_study_has_no_pooled_risk_ratio():
    assert "risk_ratio" not in pool([(6, 4, 3, 7)], design="case-control").data


def test_a_bad_count_names_its_stratum():
    with pytest.raises(InputError, match=r"Stratum 2: Group 2 Events .* negative"):
        pool([(6, 4, 3, 7), (1, 2, -3, 4)])


def test_a_frames_plain_column_names_decide():
    frame = pd.DataFrame({"n1i": [94, 200], "ai": [66, 139], "ci": [36, 93], "n2i": [68, 147]})
    assert pool(frame).odds_ratio.estimate == pytest.approx(1.535965)
