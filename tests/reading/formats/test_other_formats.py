"""Workbooks, Parquet, Stata, SPSS and frames, each written by another library."""

import openpyxl
import pandas as pd
import polars as pl
import pyreadstat
import pytest
import xlwt
from support import tables_of

from oddsratio import InputError, records, tables

FRAME = pd.DataFrame(
    {"id": ["007", "x"], "a": [60, 7], "b": [40, 10845], "c": [30, 1], "d": [70, 33]}
)
TABLES = [(60, 40, 30, 70), (7, 10845, 1, 33)]


def write_xls(path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for y, row in enumerate([list(FRAME), *FRAME.to_numpy().tolist()]):
        for x, cell in enumerate(row):
            sheet.write(y, x, cell)
    book.save(path)


WRITERS = {
    "xlsx": lambda path: FRAME.to_excel(path, index=False, startrow=2, startcol=1),
    "ods": lambda path: FRAME.to_excel(path, index=False),
    "xls": write_xls,
    "parquet": FRAME.to_parquet,
    "dta": lambda path: FRAME.to_stata(path, write_index=False, version=118),
    "old.dta": lambda path: FRAME.to_stata(path, write_index=False, version=114),
    "sav": lambda path: pyreadstat.write_sav(FRAME, path),
}


@pytest.mark.parametrize("extension", WRITERS)
def test_the_content_decides_the_format(tmp_path, extension):
    WRITERS[extension](path := tmp_path / f"tables.{extension}")
    made = tables(path.rename(tmp_path / "misnamed.csv"))
    assert tables_of(made) == TABLES
    assert made.frame["id"].to_list() == ["007", "x"]


@pytest.mark.parametrize("extension", WRITERS)
def test_a_file_cut_short_is_refused(tmp_path, extension):
    WRITERS[extension](path := tmp_path / f"tables.{extension}")
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    with pytest.raises(InputError, match="damaged or incomplete"):
        tables(path)


@pytest.mark.parametrize(
    "frame",
    [
        FRAME,
        FRAME.set_index("id"),
        FRAME.astype(object),
        pl.from_pandas(FRAME),
        pl.from_pandas(FRAME).lazy(),
    ],
)
def test_frames(frame):
    assert tables_of(tables(frame)) == TABLES


def test_sheets(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    for name, counts in zip(("Adults", "Children"), TABLES, strict=True):
        sheet = book.create_sheet(name)
        for row in (["Trials"], [], ["study", *"abcd"], ["x", *counts], ["Total", *counts]):
            sheet.append(row)
    book.save(path := tmp_path / "book.xlsx")
    assert tables_of(tables(path)) == TABLES[:1]
    assert 'Read the sheet "Adults"' in tables(path).warnings[0]
    assert (
        tables_of(tables(path, sheet="children")) == tables_of(tables(path, sheet=3)) == TABLES[1:]
    )
    with pytest.raises(InputError, match='"Adults" and "Children"'):
        tables(path, sheet="Infants")


def test_spss_labels_and_declared_missing_values(tmp_path):
    people = [(1, 2)] * 6 + [(0, 2)] * 4 + [(1, 1)] * 3 + [(0, 1)] * 7 + [(1, -99), (-99, 1)]
    pyreadstat.write_sav(
        pd.DataFrame(people, columns=["died", "arm"]),
        path := tmp_path / "trial.sav",
        variable_value_labels={"died": {0: "Alive", 1: "Dead"}, "arm": {1: "Placebo", 2: "Drug"}},
        missing_ranges={"died": [-99], "arm": [-99]},
    )
    [row] = (made := records(path, "died", "arm")).data["rows"]
    assert (made.data["outcome"]["event"], row["group"], row["missing"]) == ("Dead", "Drug", 2)
    assert tables_of(made) == [(6, 4, 3, 7)]
    assert tables_of(records(path, "died", "arm", event="alive", reference=2)) == [(7, 3, 4, 6)]


def test_stata_labels_outrank_their_codes(tmp_path):
    people = [(1, 1)] * 6 + [(2, 1)] * 4 + [(1, 2)] * 3 + [(2, 2)] * 7 + [(1, None)]
    labels = {name: {1: "yes", 2: "no"} for name in ("ill", "milk")}
    frame = pd.DataFrame(people, columns=["ill", "milk"])
    frame.to_stata(path := tmp_path / "outbreak.dta", write_index=False, value_labels=labels)
    made = records(path, "ill")
    assert (tables_of(made), made.data["rows"][0]["missing"]) == ([(6, 4, 3, 7)], 1)


def test_a_codebook_a_title_and_merged_cells(tmp_path):
    book = openpyxl.Workbook()
    for row in (["variable", "meaning"], ["ill", "fell ill"], ["egg", "ate egg"]):
        book.active.append(row)
    sheet = book.create_sheet("Data")
    for row in (["Outcome:", "ill"], ["sex", "egg", "ill", "n"], ["F", 1, 1, 6], [None, 1, 0, 4]):
        sheet.append(row)
    for row in (["M", 0, 1, 3], ["M", 0, 0, 7]):
        sheet.append(row)
    sheet.merge_cells("A3:A4")
    book.save(path := tmp_path / "book.xlsx")
    made = records(path, "ill", "egg", weight="n")
    assert tables_of(made) == [(6, 4, 3, 7)]
    assert "counts for each cell that it covers: row 4" in made.text()
    assert records(path, "ill", weight="n").data["rows_read"] == 4


def test_a_long_number_in_a_workbook_keeps_its_digits(tmp_path):
    FRAME.assign(id=1234567890123456).to_excel(path := tmp_path / "ids.xlsx", index=False)
    assert tables(path).frame["id"][0] == "1234567890123456"
