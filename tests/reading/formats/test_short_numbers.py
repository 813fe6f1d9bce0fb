"""A number of less than double precision is the decimal that was typed."""

import io
import struct

import numpy as np
import pandas as pd
import polars as pl
import pyreadstat
import pytest
from sheets import CASES, read
from support import printed, tables_of

from oddsratio import logistic, records
from oddsratio.reading.dust import without_dust

# As singles and as halves, the first two lie just below their decimals.
TYPED = [0.9] * 9 + [5.7] * 11
ILL = [1] * 2 + [0] * 7 + [1] * 8 + [0] * 3
TABLE = [(8, 3, 2, 7)]


def people(dtype):
    return pd.DataFrame({"ill": ILL, "dose": pd.Series(TYPED).astype(dtype)})


def saved_by(write, **options):
    write(file := io.BytesIO(), **options)
    return io.BytesIO(file.getvalue())


def transport(tmp_path, values, size):
    """A SAS transport file of one variable, with each value cut to `size` bytes as LENGTH does."""
    frame = pd.DataFrame({"x": values})
    pyreadstat.write_xport(frame, path := tmp_path / "a.xpt", file_format_version=5)
    content = path.read_bytes()
    start = content.index(b"HEADER RECORD*******OBS") + 80
    head = content[:start].replace(
        struct.pack(">4h", 1, 0, 8, 1), struct.pack(">4h", 1, 0, size, 1)
    )
    cells = b"".join(content[start + 8 * row :][:size] for row in range(len(values)))
    return io.BytesIO(head + cells.ljust(80))


SOURCES = {
    "Stata 114": lambda: saved_by(people("float32").to_stata, write_index=False, version=114),
    "Stata 118": lambda: saved_by(people("float32").to_stata, write_index=False, version=118),
    "Parquet": lambda: saved_by(people("float32").to_parquet),
    "Parquet half": lambda: saved_by(people("float16").to_parquet),
    "Polars": lambda: pl.from_pandas(people("float32")),
    "Polars half, lazy": lambda: pl.from_pandas(people(float)).cast({"dose": pl.Float16}).lazy(),
    "widened to a double": lambda: people("float32").astype({"dose": float}),
    "widened, in CSV": lambda: saved_by(people("float32").astype({"dose": float}).to_csv),
    "nine digits": lambda: saved_by(people("float32").to_csv, float_format="%.9g"),
    "eight digits": lambda: saved_by(people("float32").to_csv, float_format="%.8g"),
    "xlsx": lambda: saved_by(people("float32").to_excel, index=False, engine="xlsxwriter"),
    **{kind: lambda kind=kind: people(kind) for kind in ("float32", "Float32", "float16")},
    "Arrow": lambda: people("float32[pyarrow]"),
    "categories": lambda: people("float32").astype({"dose": "category"}),
    "ordered": lambda: people("float32").assign(
        dose=lambda f: pd.Categorical(f.dose, ordered=True)
    ),
}


@pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)
def test_cuts_levels_and_conditions(source):
    assert tables_of(records(source(), "ill", "dose", cut={"dose": [5.7]})) == TABLE
    [row] = records(source(), "ill", "dose", reference=0.9).data["rows"]
    assert (row["group"], row["reference"]) == ("5.7", "0.9")
    assert len(read(source(), where="dose=5.7").rows) == 11


@pytest.mark.parametrize("decimal", [".", ","])
def test_differences_are_the_decimals_that_they_stand_for(decimal):
    # The lower is always 0.1 and the higher 0.3, but for the last of their 17 digits.
    starts = np.arange(20) * 0.7 + 5.4
    rises = (starts + np.where(np.array(TYPED) > 1, 0.3, 0.1)).round(1) - starts.round(1)
    text = pd.DataFrame({"ill": ILL, "rise": rises}).to_csv(index=False, sep=";", decimal=decimal)
    assert len(set(rises)) > 4
    assert tables_of(records(io.StringIO(text), "ill", "rise")) == TABLE
    assert tables_of(records(io.StringIO(text), "ill", "rise", cut="rise=0.3")) == TABLE


def test_long_decimals_that_are_meant_stay():
    meant = np.array([1234567.25, 1 / 3, 0.1234567891, 123456704, 1e-300, 0, np.nan, np.inf])
    assert np.array_equal(without_dust(meant), meant, equal_nan=True)
    drawn = np.random.default_rng(1).lognormal(0, 3, 100_000)
    assert without_dust(drawn) == pytest.approx(drawn, rel=1e-11)


@pytest.mark.parametrize("kind", ["Float32", "categories", "ordered"])
def test_pandas_without_pyarrow(monkeypatch, kind):
    def lacking(column):
        raise ImportError

    frame = SOURCES[kind]()
    monkeypatch.setattr(pl, "from_pandas", lacking)
    assert read(frame).rows == [(str(ill), str(dose)) for ill, dose in zip(ILL, TYPED, strict=True)]


def test_the_unit_of_a_model():
    single, double = (logistic(people(k), "ill", "dose", per="dose=1") for k in ("float32", float))
    assert single.data["rows"] == double.data["rows"]


def test_an_ordinary_stata_file():
    made = records(CASES / "float32.dta", "ill", "hba1c", cut="hba1c=5.7")
    assert [made.data["rows"][0]["odds_ratio"]["estimate"]] == printed("7.62")


@pytest.mark.parametrize("kind", [pl.Float32, pl.Float16])
def test_blanks_and_extremes(kind):
    column = pl.Series([None, -0.1, 0.00001, float("inf"), 100.0]).cast(kind)
    assert read(pl.DataFrame({"x": column})).rows == [(None,), (-0.1,), (1e-5,), (np.inf,), (100,)]


def test_a_double_keeps_its_digits(tmp_path):
    frame = pd.DataFrame(
        {"single": np.float32([5.7, np.nan]), "long_one": [5.699999809265137, 0.5]}
    )
    stata = saved_by(frame.to_stata, write_index=False)
    for source in (frame, stata, saved_by(frame.to_parquet)):
        assert read(source).rows == [(5.7, 5.699999809265137), (None, 0.5)]
    pyreadstat.write_sav(frame[["long_one"]], path := tmp_path / "a.sav")
    assert read(path).rows[0] == (5.699999809265137,)


def test_value_labels_of_a_single_among_fractions():
    frame = pd.DataFrame({"x": np.float32([1, 2.1, 123456792])})
    labels = {"x": {1: "one", 123456792: "refused"}}
    made = read(saved_by(frame.to_stata, write_index=False, value_labels=labels)).sheet
    assert made.labelled(made.head, ["x"])["x"].to_list() == ["one", "2.1", "refused"]


@pytest.mark.parametrize("size", [3, 4, 5, 6, 7, 8])
def test_sas_numbers_of_a_short_length(tmp_path, size):
    typed = [5.7, -0.1, 0.0, 37.2, 9999.0, 0.25]
    assert read(transport(tmp_path, typed, size)).rows == [(each,) for each in typed]


@pytest.mark.parametrize("write", ["write_dta", "write_sav", "write_xport"])
def test_variable_labels(tmp_path, write):
    labels = {"ill": "Fell ill within a week"}
    getattr(pyreadstat, write)(people(float), path := tmp_path / "file", column_labels=labels)
    assert read(path).sheet.variable_labels == labels


def test_variable_labels_in_a_named_encoding():
    label = "Возраст".encode("cp1251").decode("latin-1")
    file = saved_by(people(float).to_stata, version=114, variable_labels={"dose": label})
    assert read(file, encoding="cp1251").sheet.variable_labels == {"dose": "Возраст"}
