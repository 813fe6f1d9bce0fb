"""--where, --skip-rows and --keep-rows."""

import pandas as pd
import polars as pl
import pyreadstat
import pytest
from sheets import read
from support import line_list, tables_of

from oddsratio import InputError, records, tables
from oddsratio.reading.formats import detect

PEOPLE = "sex,site,ill\nF,north,Y\nM,north,N\n f ,south,yes\nM,south,Y\n,east,N\nNA,east,Y\n"
TRIALS = "study,a,b,c,d\nA,1,2,3,4\nB,5,6,7,8\nC,9,10,11,12\nTotal,2,3,4,5\n"


@pytest.mark.parametrize(
    ("where", "rows"),
    [
        ("sex=f", [2, 4]),
        (" SEX = F ", [2, 4]),
        ("1=F", [2, 4]),
        (["site=north", "site=south"], [2, 3, 4, 5]),
        (["site=north", "site=south", "sex=M"], [3, 5]),
        ({"site": ["north", "south"], "sex": "M"}, [3, 5]),
        ("ill=yes", [2, 4, 5, 7]),
        ({"ill": False}, [3, 6]),
        ("sex=", [6]),
        ({"sex": None}, [6]),
        ("sex=NA", [7]),
    ],
)
def test_where(saved, where, rows):
    made = read(saved(PEOPLE), where=where)
    assert made.numbers == rows
    assert f"left out {6 - len(rows)} other" in made.notes


@pytest.mark.parametrize(
    ("where", "cause"),
    [
        ("gender=F", 'no column "gender"'),
        ("site=west", 'No row has "west" in "site". Its values are "north", "south" and "east"'),
        (["site=north", "site=west"], 'No row has "west"'),
        (["site=east", "sex=M"], 'no row where "site" is "east" and "sex" is "M"'),
        ("north", "COLUMN=VALUE"),
        ("=north", "COLUMN=VALUE"),
        ({"site": []}, "no value"),
    ],
)
def test_where_names_what_is_wrong(saved, where, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(saved(PEOPLE), where=where)
    assert caught.value.field == "where"


def test_where_takes_labels_and_codes(tmp_path):
    frame = pd.DataFrame({"sex": [1, 2, 2, 1], "dose": [0.5, 1, 1, 2]})
    labels = {"sex": {1: "Male", 2: "Female"}}
    pyreadstat.write_sav(frame, path := tmp_path / "a.sav", variable_value_labels=labels)
    for where in ("sex=female", "sex=2", "sex=2.0", "dose=1"):
        assert read(path, where=where).numbers == [2, 3]
    with pytest.raises(InputError, match='"Male" and "Female"'):
        read(path, where="sex=3")


def test_names_and_values_with_an_equals_sign(saved):
    path = saved("Age (n=3),x\n>=40,1\n<40,2\n>=40,3\n")
    assert read(path, where="Age (n=3)=>=40").numbers == [2, 4]


def test_a_number_matches_with_any_zeros_at_its_end(saved):
    path = saved("dose,x\n1.50,a\n1.5,b\n15,c\n1.0,d\n")
    assert read(path, where="dose=1.5").numbers == [2, 3]


def test_genotypes_keep_their_case():
    assert read(pl.DataFrame({"g": ["AA", "Aa", "aa", "Aa"]}), where="g=Aa").numbers == [2, 4]


def test_where_in_a_long_file_whose_first_blocks_have_no_match(saved, monkeypatch):
    monkeypatch.setattr(detect, "BLOCK_BYTES", 4000)
    text = "id,site\n" + "".join(f"P{n},{'late' if n >= 2990 else 'early'}\n" for n in range(3000))
    assert read(saved(text), where="site=late").numbers == list(range(2992, 3002))
    assert read(saved(text), where="id=p2500").numbers == [2502]
    assert len(read(saved(text), where="site=early").rows) == 2990


def test_the_report_counts_the_rest_but_not_the_foot(saved):
    groups = [("F,1,1", 6), ("F,1,0", 4), ("F,0,1", 2), ("F,0,0", 8), ("M,1,0", 5)]
    path = saved(line_list("sex,ate,ill", *groups) + "Total,15,8\n\nSource: a survey\n")
    made = records(path, "ill", "ate", where="sex=F")
    assert tables_of(made) == [(6, 4, 2, 8)]
    assert 'Used the 20 rows where "sex" is "F", and left out 5 others.' in made.warnings


def test_where_does_not_hide_a_misshapen_row(saved):
    made = tables(saved("id,set,a,b,c,d\nA,x,1,2,3,4\nB, Jr,x,5,6,7,8\n"), where="set=x")
    assert tables_of(made) == [(1, 2, 3, 4), None]


@pytest.mark.parametrize("rows", ["2,4", "2, 4 - 4", [2, 4], ["2", "4"], "4;2"])
def test_skip_rows(saved, rows):
    made = read(saved(TRIALS), skip_rows=rows)
    assert made.numbers == [3]
    assert "Left out 2 rows, as asked: rows 2, 4." in made.notes


def test_a_skipped_row_is_not_the_header(saved):
    path = saved("one,two,three,four,five\n" + TRIALS)
    assert read(path, skip_rows=1).sheet.columns == ["study", *"abcd"]


def test_keep_rows_keeps_a_total_and_a_footnote(saved):
    assert read(saved(TRIALS)).numbers == [2, 3, 4]
    assert read(saved(TRIALS), keep_rows=5).numbers == [2, 3, 4, 5]
    assert read(saved("id,x\nA,1\nB,2\n\nNot yet seen\n"), keep_rows=5).numbers == [2, 3, 5]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"skip_rows": "two"}, "takes row numbers"),
        ({"skip_rows": "0"}, "takes row numbers"),
        ({"keep_rows": "4-2"}, "takes row numbers"),
        ({"skip_rows": 9}, "no row 9: the last is row 5"),
        ({"keep_rows": 9}, "no row 9"),
        ({"skip_rows": "2-999999999"}, "leaves no rows"),
        ({"skip_rows": "2-4", "keep_rows": 3}, "Row 3 cannot be both"),
    ],
)
def test_rows_that_cannot_be_meant(saved, options, cause):
    with pytest.raises(InputError, match=cause):
        read(saved(TRIALS), **options)
