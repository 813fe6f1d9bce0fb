import numpy as np
import pytest

from oddsratio import InputError, trend

DISCORDANT = [(1, 7), (8, 3), (5, 5), (140, 95), (1, 3000), (2_000_000, 1_998_000)]


@pytest.mark.parametrize("seed", range(10))
def test_the_trend_statistic_is_n_times_the_squared_correlation(seed):
    random = np.random.default_rng(seed)
    totals, scores = random.integers(5, 60, 4), random.normal(2000, 3, 4)
    events = random.binomial(totals, 0.4)
    outcomes = np.concatenate([np.arange(n) < x for x, n in zip(events, totals, strict=True)])
    r = np.corrcoef(np.repeat(scores, totals), outcomes)[0, 1]
    data = trend(events, totals, scores=scores).data
    assert data["tests"]["cochran_armitage"]["statistic"] == pytest.approx(totals.sum() * r**2)
    assert data["direction"] == ("rising" if r > 0 else "falling")


@pytest.mark.parametrize(
    ("events", "totals", "scores", "cause"),
    [
        ([1], [5], None, "at least two"),
        ([1, 6], [5, 5], None, "Level 2 events is 6, more than its total"),
        ([1, 0], [5, 0], None, "Level 2 is empty"),
        ([1, 2], [5, 5], [1, 1], "all equal"),
        ([1, 2], [5, 5], [1, 2, 3], "2 levels but 3 scores"),
    ],
)
def test_a_bad_trend_names_its_cause(events, totals, scores, cause):
    with pytest.raises(InputError, match=cause):
        trend(events, totals, scores=scores)
