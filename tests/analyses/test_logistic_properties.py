"""What must hold of a regression on any data."""

import numpy as np
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import interval

import oddsratio
from oddsratio import logistic

FIGURES = ["odds_ratio", "lower", "upper", "p_value"]
FIGURES += [f"crude_{name}" for name in FIGURES]
KINDS = [{}, {"method": "wald"}, {"firth": True}, {"pair": "set"}]

few = settings(max_examples=3, deadline=None)
seeds = st.integers(0, 10**6)


def made_up(seed, size=80):
    random = np.random.default_rng(seed)
    x = random.normal(50, 10, size).round(2)
    ill = random.random(size) < 1 / (1 + np.exp((50 - x) / 20))
    rows = np.arange(size)
    group = np.array(list("ABC"))[random.permutation(rows % 3)]
    weights = random.integers(0, 4, size)
    return pl.DataFrame({"ill": ill, "x": x, "group": group, "set": rows // 8, "w": weights})


def figures(frame, **options):
    options = {"weight": "none"} | options
    return logistic(frame, "ill", ["x", "group"], **options).frame[FIGURES].to_numpy()


@settings(max_examples=25, deadline=None)
@given(
    st.tuples(*[st.integers(1, 50) | st.integers(1, 10**9)] * 4),
    st.sampled_from([("profile", "profile"), ("wald", "woolf")]),
    st.sampled_from([0.6, 0.95, 0.999]),
)
def test_one_binary_exposure_is_its_table(counts, methods, level):
    frame = pl.DataFrame({"ill": [1, 0, 1, 0], "x": [1, 1, 0, 0], "n": counts})
    found = logistic(frame, "ill", "x", weight="n", method=methods[0], level=level).odds_ratio
    expected = oddsratio.odds_ratio(*counts, method=methods[1], level=level)
    assert interval(found) == pytest.approx(interval(expected), rel=1e-8, abs=0)
    assert found.log10_p == pytest.approx(expected.log10_p, rel=1e-8, abs=1e-8)


@settings(max_examples=10, deadline=None)
@given(st.tuples(st.integers(0, 20), st.integers(1, 20), st.integers(1, 20), st.integers(0, 20)))
def test_pairs_are_the_matched_analysis(counts):
    exposed = np.repeat([[1, 1], [1, 0], [0, 1], [0, 0]], counts, axis=0).ravel()
    rows = np.arange(len(exposed))
    frame = pl.DataFrame({"ill": 1 - rows % 2, "x": exposed, "pair": rows // 2})
    found = logistic(frame, "ill", "x", pair="pair", method="wald").odds_ratio
    expected = oddsratio.matched(*counts, method="wald").odds_ratio
    assert interval(found) == pytest.approx(interval(expected), rel=1e-9)
    assert found.p_value == pytest.approx(expected.p_value, rel=1e-8)


@pytest.mark.parametrize("kind", KINDS)
@few
@given(seeds)
def test_weights_are_repeated_rows(kind, seed):
    frame = made_up(seed)
    repeated = frame[np.repeat(np.arange(frame.height), frame["w"])]
    np.testing.assert_allclose(figures(frame, weight="w", **kind), figures(repeated, **kind), 1e-7)


@pytest.mark.parametrize("kind", KINDS)
@few
@given(seeds, st.sampled_from([1e-30, 1e-3, 7.0, 1e30]), st.sampled_from([-50, 1e6]))
def test_the_origin_and_unit_of_a_number_and_the_order_of_rows_change_nothing(
    kind, seed, scale, shift
):
    frame = made_up(seed)
    changed = frame.with_columns(x=(pl.col("x") + shift) * scale)
    changed = changed.sample(fraction=1, shuffle=True, seed=seed)
    found = figures(changed, per={"x": scale}, **kind)
    np.testing.assert_allclose(found, figures(frame, **kind), 1e-7)


@pytest.mark.parametrize("kind", KINDS)
@few
@given(seeds)
def test_the_other_event_gives_the_reciprocals(kind, seed):
    frame = made_up(seed)
    usual, turned = figures(frame, **kind), figures(frame, event=False, **kind)
    np.testing.assert_allclose(turned[:, :3], 1 / usual[:, [0, 2, 1]], 1e-7)
    np.testing.assert_allclose(turned[:, 3], usual[:, 3], 1e-7)
