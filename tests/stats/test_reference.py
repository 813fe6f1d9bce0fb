import csv
from pathlib import Path

import pytest
from definitions import METHODS

import oddsratio

with (Path(__file__).parents[1] / "reference" / "intervals.csv").open() as file:
    ROWS = list(csv.DictReader(file))


def check(row, estimate, lower, upper, p):
    expected = [float(row[name]) for name in ("estimate", "lower", "upper")]
    assert [estimate, lower, upper] == pytest.approx(expected, rel=1e-9, abs=0), row
    if row["p_value"] and float(row["p_value"]) < 1e-300:
        assert p < 1e-300, row
    elif row["p_value"]:
        assert p == pytest.approx(float(row["p_value"]), rel=1e-8, abs=0), row


@pytest.mark.parametrize("method", METHODS)
def test_one_table_at_a_time(method):
    rows = [row for row in ROWS if row["method"] == method]
    assert len(rows) > 50
    for row in rows:
        counts = [int(row[cell]) for cell in "abcd"]
        r = oddsratio.odds_ratio(*counts, method=method, level=float(row["level"]))
        check(row, r.estimate, r.lower, r.upper, r.p_value)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("level", ["0.9", "0.95", "0.99", "0.999"])
def test_as_arrays(method, level):
    rows = [row for row in ROWS if (row["method"], row["level"]) == (method, level)]
    assert rows
    columns = [[int(row[cell]) for row in rows] for cell in "abcd"]
    r = oddsratio.odds_ratios(*columns, method=method, level=float(level))
    for values in zip(rows, r.estimate, r.lower, r.upper, r.p_value, strict=True):
        check(*values)
