"""`odds_ratios`, and the cache of its compiled code."""

import math
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest
from definitions import METHODS
from support import interval

import oddsratio
from oddsratio import InputError, odds_ratio, odds_ratios

COLUMNS = [[60, 7], [40, 27], [30, 1], [70, 33]]


@pytest.mark.parametrize(
    "kind",
    [
        *(list, tuple, np.array, pd.Series, pl.Series),
        lambda values: np.array(values, np.uint8),
        lambda values: np.repeat(values, 2)[::2],
        lambda values: pd.Series(values, [5, 3], "Int64"),
    ],
)
def test_kinds_of_column(kind):
    assert odds_ratios(*map(kind, COLUMNS)).estimate == pytest.approx([3.5, 7 * 33 / 27])


@pytest.mark.parametrize(
    "a",
    [
        *([60, None], [60, math.nan], pd.Series([60, None], dtype="Int64"), pl.Series([60, None])),
        np.ma.array([60, 7], mask=[False, True]),
    ],
)
def test_a_missing_count_gives_nan(a):
    assert odds_ratios(a, *COLUMNS[1:]).estimate == pytest.approx([3.5, math.nan], nan_ok=True)


@pytest.mark.parametrize("method", ["woolf", "exact"])
def test_an_empty_row_or_column_gives_nan(method):
    many = odds_ratios([0, 0, 4], [0, 5, 0], [1, 0, 2], [2, 6, 0], method=method)
    assert np.isnan(many.estimate).all()


@pytest.mark.parametrize("bad", [-1, 2.5, math.inf, 10**12 + 1, "x"])
def test_a_bad_count_names_its_index(bad):
    good = [5] * 40_000
    with pytest.raises(InputError, match="c at index 39999"):
        odds_ratios(good, good, [*good[1:], bad], good)


def test_bad_shapes_and_threads():
    with pytest.raises(InputError, match="equally long"):
        odds_ratios([1], [1, 2], [1], [1])
    with pytest.raises(InputError, match="one-dimensional"):
        odds_ratios(1, 2, 3, 4)
    with pytest.raises(InputError, match="threads"):
        odds_ratios(*COLUMNS, threads=0)
    assert len(odds_ratios([], [], [], [])) == 0


@pytest.mark.parametrize("method", METHODS)
def test_threads_agree_with_the_interpreter_and_leave_the_input(method):
    cells = np.floor(10 ** np.random.default_rng(2).uniform(-0.3, 4.5, (4, 400)))
    cells[[1, 3]] += 1
    before = cells.copy()
    many = odds_ratios(*cells, method=method, threads=3)
    singles = [odds_ratio(*table, method=method) for table in cells.T]
    expected = np.array([[*interval(one), one.log10_p] for one in singles]).T
    np.testing.assert_allclose([*interval(many), many.log10_p], expected, rtol=1e-10)
    np.testing.assert_array_equal(cells, before)


def in_a_copy(folder, **env):
    code = "import oddsratio; print(oddsratio.odds_ratios([60], [40], [30], [70]).estimate[0])"
    kept = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    env = kept | {"PYTHONPATH": str(folder), "NUMBA_DEBUG_CACHE": "1"} | env
    return subprocess.check_output([sys.executable, "-c", code], env=env, text=True)


@pytest.fixture
def package(tmp_path):
    ignored = shutil.ignore_patterns("__pycache__")
    return shutil.copytree(Path(oddsratio.__file__).parent, tmp_path / "oddsratio", ignore=ignored)


def test_a_change_to_a_kernel_invalidates_the_cache(package):
    assert "data saved" in in_a_copy(package.parent)
    assert "data loaded" in in_a_copy(package.parent)
    kernel = package / "stats/kernels/wald.py"
    kernel.write_text(kernel.read_text().replace("estimate = a * d /", "estimate = 2 * a * d /"))
    assert in_a_copy(package.parent).split()[-1] == "7.0"


@pytest.mark.skipif(sys.platform != "linux", reason="XDG_CACHE_HOME is a Linux convention")
def test_a_read_only_install(package, tmp_path):
    # A file in the folder's place stops even root, whom permissions do not.
    (package / "stats" / "__pycache__").touch()
    home = {"XDG_CACHE_HOME": str(tmp_path / "cache")}
    assert "data saved" in in_a_copy(package.parent, **home)
    assert "data loaded" in in_a_copy(package.parent, **home)
    nowhere = str(package / "stats" / "__pycache__" / "cache")
    assert in_a_copy(package.parent, XDG_CACHE_HOME=nowhere).split() == ["3.5"]
