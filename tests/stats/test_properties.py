"""What must hold for every table, checked on seeded random ones and on all small ones."""

import itertools
import math

import definitions
import numpy as np
import pytest
from definitions import CONDITIONAL, METHODS, TWO_SIDED
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from oddsratio import odds_ratio, odds_ratios


def tables(cell):
    return st.tuples(cell, cell, cell, cell).filter(
        lambda t: min(t[0] + t[1], t[2] + t[3], t[0] + t[2], t[1] + t[3]) > 0
    )


SMALL = tables(st.integers(0, 4) | st.integers(0, 40))
ANY = tables(st.integers(0, 5) | st.integers(0, 3000) | st.integers(0, 10**12)).filter(
    lambda t: sorted(t)[0] < 10**6
)
LEVELS = st.sampled_from([0.500001, 0.8, 0.9, 0.95, 0.99, 0.999, 1 - 1e-9])
each_method = pytest.mark.parametrize("method", METHODS)


def interval(table, method, level):
    r = odds_ratio(*table, method=method, level=level)
    return [r.estimate, r.lower, r.upper]


def inverse(values):
    estimate, lower, upper = (1 / x if x else math.inf for x in values)
    return [estimate, upper, lower]


@each_method
@settings(max_examples=60)
@given(ANY, LEVELS)
def test_swapping_inverts_and_transposing_changes_nothing(method, table, level):
    a, b, c, d = table
    result = interval(table, method, level)
    assert interval((c, d, a, b), method, level) == pytest.approx(inverse(result), 1e-9, 0)
    assert interval((b, a, d, c), method, level) == pytest.approx(inverse(result), 1e-9, 0)
    assert interval((a, c, b, d), method, level) == pytest.approx(result, 1e-9, 0)


@each_method
@settings(max_examples=40)
@given(ANY)
def test_intervals_nest(method, table):
    _, lowers, uppers = zip(
        *(interval(table, method, level) for level in (0.8, 0.9, 0.95, 0.999)), strict=True
    )
    limits = [*reversed(lowers), *uppers]
    assert all(x <= y * (1 + 1e-10) for x, y in itertools.pairwise(limits))


@each_method
@settings(max_examples=60)
@given(SMALL, LEVELS)
def test_limits_and_p_satisfy_their_definitions(method, table, level):
    r = odds_ratio(*table, method=method, level=level)
    assert r.p_value == pytest.approx(float(definitions.p_value(table, 1, method)), 1e-10, 0)
    for limit, inward in ((r.lower, 1 + 1e-9), (r.upper, 1 - 1e-9)):
        if 0 < limit < math.inf:
            assert definitions.p_value(table, limit * inward, method) > (1 - level) * (1 - 1e-14)
            assert definitions.p_value(table, limit / inward, method) < 1 - level


@pytest.mark.parametrize("method", ["exact", "midp"])
@pytest.mark.parametrize("level", [0.8, 0.95, 0.999])
def test_one_last_step_leaves_a_central_limit_right_to_twelve_digits(method, level):
    for table in np.random.default_rng(2).integers(1, [15, 60, 25, 90], (40, 4)).tolist():
        r = odds_ratio(*table, method=method, level=level)
        for limit, inward in ((r.lower, 1 + 1e-12), (r.upper, 1 - 1e-12)):
            assert definitions.p_value(table, limit * inward, method) > 1 - level
            assert definitions.p_value(table, limit / inward, method) < 1 - level


@pytest.mark.parametrize("method", CONDITIONAL)
@pytest.mark.parametrize("total", [510, 511, 512, 513])
def test_p_is_right_on_both_sides_of_the_listed_factorials(method, total):
    for cells in ((1, 0, 0), (255, 0, 0), (3, 250, 9), (140, 115, 110), (500, 2, 4)):
        table = (*cells, total - sum(cells))
        expected = float(definitions.p_value(table, 1, method))
        assert odds_ratio(*table, method=method).p_value == pytest.approx(expected, 1e-12, 0)


@pytest.mark.parametrize("method", TWO_SIDED)
@settings(max_examples=40)
@given(SMALL, LEVELS)
def test_nothing_beyond_a_two_sided_limit_is_accepted(method, table, level):
    lower = odds_ratio(*table, method=method, level=level).lower
    assert (lower == 0) == (table[0] * table[3] == 0)
    for jump in definitions.jumps_below(table, method):
        if jump < lower * (1 - 1e-9):
            assert definitions.p_value(table, jump * (1 + 1e-15), method) < 1 - level


@given(SMALL.filter(lambda t: 0 not in t))
def test_estimates_satisfy_their_definitions(table):
    pmf = definitions.distribution(table, odds_ratio(*table, method="exact").estimate)
    assert float(sum(x * p for x, p in pmf.items())) == pytest.approx(table[0], rel=1e-10)
    median = odds_ratio(*table, method="midp").estimate
    assert float(definitions.p_value(table, median, "midp")) == pytest.approx(1, rel=1e-9)


@pytest.mark.parametrize("method", ["exact", "baptista-pike", "blaker"])
@pytest.mark.parametrize("sizes", [(3, 3), (5, 12), (15, 15), (8, 40)])
@pytest.mark.parametrize("level", [0.9, 0.95])
def test_coverage_by_full_enumeration(method, sizes, level):
    n1, n2 = sizes
    a, c = (grid.ravel() for grid in np.mgrid[: n1 + 1, : n2 + 1])
    r = odds_ratios(a, n1 - a, c, n2 - c, method=method, level=level)
    limits = np.unique([r.lower, r.upper])[1:-1]
    # Coverage is at its lowest just outside some table's limit.
    for psi in np.concatenate([limits * (1 - 1e-8), limits * (1 + 1e-8), [1]]):
        log_weights = stats.binom.logpmf(a, n1, psi / (1 + psi)) + stats.binom.logpmf(c, n2, 0.5)
        weights = np.exp(log_weights)
        covered = np.bincount(a + c, weights * ((r.lower <= psi) & (psi <= r.upper)))
        # Given each total of events, and so for every baseline risk.
        assert (covered >= (level - 1e-12) * np.bincount(a + c, weights)).all()


@each_method
@pytest.mark.parametrize("level", [0.8, 0.9, 0.95, 0.99])
def test_p_value_agrees_with_interval_on_all_small_tables(method, level):
    cells = np.mgrid[:17, :17, :17, :17].reshape(4, -1)
    r = odds_ratios(*cells, method=method, level=level)
    excludes_one = (r.lower > 1) | (r.upper < 1)
    for alpha in (1 - level, round(1 - level, 2)):
        for index in np.flatnonzero(excludes_one != (r.p_value < alpha)):
            table = cells[:, index].tolist()
            assert method in TWO_SIDED
            assert definitions.p_value(table, 1, method) < alpha
            assert "hole" in odds_ratio(*table, method=method, level=level).notes[0]


@pytest.mark.parametrize("method", ["baptista-pike", "blaker"])
def test_a_limit_of_exactly_one_is_not_significant(method):
    r = odds_ratio(7, 27, 1, 33, method=method)
    assert (r.lower, r.significant) == (1, False)
    assert odds_ratio(1, 33, 7, 27, method=method).upper == 1


@each_method
def test_log10_p_stays_finite(method):
    r = odds_ratio(600_000_000, 400_000_000, 300_000_000, 700_000_000, method=method)
    assert r.p_value == 0
    assert -4.1e7 < r.log10_p < -3.7e7


@pytest.mark.parametrize("method", METHODS)
def test_log10_p_is_right_where_p_underflows(method):
    table = (1500, 40, 30, 1700)
    expected = float(definitions.mp.log10(definitions.p_value(table, 1, method)))
    assert odds_ratio(*table, method=method).log10_p == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("method", CONDITIONAL)
def test_the_largest_tables_approach_the_normal_interval(method):
    table = (10**12, 10**12 - 4 * 10**6, 10**12 - 10**6, 10**12)
    r, normal = odds_ratio(*table, method=method), odds_ratio(*table)
    assert [r.estimate, r.lower, r.upper] == pytest.approx(
        [normal.estimate, normal.lower, normal.upper], rel=2e-11
    )
    assert r.p_value == pytest.approx(normal.p_value, rel=1e-4)


@pytest.mark.parametrize("method", CONDITIONAL)
def test_a_level_next_to_one_is_solved_too(method):
    table, level = (150, 40, 30, 170), 1 - 2.0**-50
    lower = odds_ratio(*table, method=method, level=level).lower
    assert definitions.p_value(table, lower * (1 + 1e-9), method) > 1 - level
    assert definitions.p_value(table, lower * (1 - 1e-9), method) < 1 - level


@pytest.mark.parametrize(
    ("table", "method"),
    [((0, 52, 1556, 20906), "baptista-pike"), ((154, 148, 7, 1), "baptista-pike-midp")],
)
def test_a_note_says_when_one_falls_in_a_hole(table, method):
    r = odds_ratio(*table, method=method)
    assert definitions.p_value(table, 1, method) < 0.05
    assert r.lower < 1 < r.upper
    assert "hole" in r.notes[0]
