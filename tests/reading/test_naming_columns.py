"""Files with no header, and columns named by their position or as their names look."""

import io
import random
import shlex
import unicodedata

import pytest
import xlsxwriter
from sheets import CASES, read
from support import tables_of

from oddsratio import InputError, logistic, meta, records, tables

# Exposure and outcome: 3, 4, 2 and 7 people, as in no-header.csv.
PEOPLE = [(True, True)] * 3 + [(True, False)] * 4 + [(False, True)] * 2 + [(False, False)] * 7
TABLE = (3, 4, 2, 7)


def people(first=lambda n: ("north", "south")[n % 2], exposure=("yes", "no"), outcome=("1", "0")):
    return [[first(n), exposure[not x], outcome[not y]] for n, (x, y) in enumerate(PEOPLE)]


def joined(rows, mark=","):
    return "".join(f"{mark.join(row)}\n" for row in rows)


def test_the_first_person_is_not_a_header():
    made = records(CASES / "no-header.csv", "3", "2", strict=True)
    assert tables_of(made) == [TABLE]
    assert "no-header" in [note.code for note in made.result.notes]
    fitted = logistic(CASES / "no-header.csv", "column 3", "2", strict=True)
    assert fitted.odds_ratio.estimate == pytest.approx(3 * 7 / (4 * 2))


@pytest.mark.parametrize(
    "rows",
    [
        people(),
        people(outcome=("Y", "N")),
        people(exposure=("exposed", "unexposed"), outcome=("case", "control")),
        people(exposure=("ja", "nein"), outcome=("oui", "non")),
        people(first=lambda n: f"P{n:03}", outcome=("TRUE", "FALSE")),
        people(first=lambda n: f"2021-03-{n + 10}", outcome=("yes", "no")),
        people(first=lambda n: "ABCDEFGHIJKLMNOP"[n] + "ob", outcome=("yes", "no")),
        people(first=lambda n: str(7 + 4 * n) if n else "NA", outcome=("yes", "no")),
        people(outcome=("yes", "no"))[::-1],
    ],
)
@pytest.mark.parametrize("mark", [",", "\t", " ", "xlsx"])
def test_a_first_row_like_the_rest_is_data(saved, rows, mark):
    if mark != "xlsx":
        origin = saved(joined(rows, mark))
    else:
        with xlsxwriter.Workbook(origin := io.BytesIO(), {"in_memory": True}) as book:
            sheet = book.add_worksheet()
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
        origin.seek(0)
    assert tables_of(records(origin, "3", "2", strict=True)) == [TABLE]


def test_studies_with_no_header(saved):
    printed = (
        "Ito 2001,1.30 (0.90 to 1.88)\nRoy 2003,2.00 (1.00 to 4.00)\nLee 2005,0.80 (0.40 to 1.60)\n"
    )
    assert len(meta(saved(printed), estimates="2", strict=True).result.studies) == 3
    counts = "Ito 2001,12 (24%),50,5 (10%),50\nRoy 2003,20 (20%),100,10 (10%),100\n"
    made = tables(saved(counts), events="2,4", totals="3,5", strict=True)
    assert tables_of(made) == [(12, 38, 5, 45), (20, 80, 10, 90)]


def test_columns_named_for_their_own_values_are_a_doubt_unless_so_named(saved):
    rows = [
        row[1:] for row in people(exposure=("exposed", "unexposed"), outcome=("ill", "not ill"))
    ]
    path = saved("exposed,ill\n" + joined(rows))
    assert tables_of(records(path, "ill", "exposed", strict=True)) == [TABLE]
    made = records(path, "2", "1")
    [doubt] = made.questions
    assert (doubt.code, tables_of(made)) == ("no-header", [TABLE])
    settled = [records(path, "2", "1", strict=True, **each.options) for each in doubt.answers]
    assert list(map(tables_of, settled)) == [[(4, 4, 2, 7)], [TABLE]]


def test_a_first_row_with_a_rare_value_is_a_doubt(saved):
    path = saved(joined(people(first=lambda n: "south" if n else "east", outcome=("Y", "N"))))
    [doubt] = records(path, "3", "2").questions
    assert (doubt.code, doubt.answers[0].options) == ("no-header", {"keep_rows": ["1"]})
    assert "2.63" in doubt.message


@pytest.mark.parametrize(
    "header", ["site,ate,ill", "site,x,y", "north,ate,ill", ",ate,2019", "A,B,C"]
)
def test_a_header_unlike_its_rows_stays(saved, header):
    made = read(saved(f"{header}\n" + joined(people())))
    assert (len(made.rows), made.sheet.doubts, made.sheet.notes) == (16, [], [])


@pytest.mark.parametrize(
    ("name", "typed"),
    [
        ("\u202bגיל\u202c", "גיל"),
        ("گروه", "\u2067گروه\u2069\u200f"),
        ("ex\u00adposure\u2060", "exposure"),
        ("ate\u00a0 salad", "ate salad"),
        ("ate\u2011salad", "ate-salad"),
        (unicodedata.normalize("NFD", "café"), "café"),
    ],
)
def test_names_match_as_they_look(saved, name, typed):
    path = saved(f"site,{name},ill\n" + joined(people()))
    assert tables_of(records(path, "ill", typed)) == [TABLE]
    assert read(path, where=f"{typed}=no").numbers == list(range(9, 18))


def test_the_printed_command_reproduces_a_name_with_invisible_marks(run):
    path = CASES / "bidi-header.csv"
    name = read(path).sheet.columns[1]
    first = run("records", path, "--outcome", "ill", "--exposure", name)
    again = run(*shlex.split(first.out.splitlines()[-1])[1:])
    assert again.status == 0
    assert again.out.splitlines()[0] == first.out.splitlines()[0]


def test_names_that_look_alike_are_told_apart_by_position(saved):
    sheet = read(saved("site,\u200eate,ate\u200f\n" + joined(people()))).sheet
    with pytest.raises(InputError, match="columns 2 and 3"):
        sheet.column("ate", "exposure")
    assert sheet.column("3", "exposure") == "ate\u200f"


def test_a_value_with_an_equals_sign_names_no_position(saved):
    sheet = read(saved("Age (n=3),smoker\n40,1=Yes\n50,2=No\n60,1=Yes\n")).sheet
    assert sheet.split("1=99") == sheet.split("age (n=3)=99") == ("Age (n=3)", "99")
    assert sheet.split("2=2=No") == ("smoker", "2=No")
    assert [sheet.split(text) for text in ("2=no", "3=1", "99", ">=40")] == [None] * 4


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (",Xa,Xb\nA,20,30\nB,40,10\n", {"events": "3"}),
        (",Ill,Rash\nA,30/50,1/50\nB,10/50,2/50\n", {"events": "2"}),
        (
            "site,group,p,q,r\nX,A,1,2,3\nY,A,30,20,7\nY,B,10,40,9\n",
            {"where": "1=Y", "events": "3", "non_events": "4"},
        ),
        ("p,q,r,group\n7,30,20,A\n9,10,40,B\n", {"label": "4", "events": "2", "non_events": "3"}),
    ],
)
def test_a_position_in_one_table_is_the_files_own(saved, text, options):
    assert list(tables(saved(text), **options).data["table"].values()) == [30, 20, 10, 40]


COLUMNS = ["ill", "ate", "age", "site", "n", "id"]


@pytest.mark.parametrize(
    ("analysis", "options"),
    [
        (records, {"exposure": "{ate}", "by": "{site}", "weight": "{n}"}),
        (records, {"exposure": "{age}", "cut": "{age}=40", "missing": "{age}=20"}),
        (records, {"exposure": "{site}", "reference": "{site}=west", "where": "{ate}=yes"}),
        (records, {"exposure": "{site}", "blank": "{site}=east", "keep": "{site}=NA"}),
        (logistic, {"exposure": "{age}", "per": "{age}=10", "cluster": "{id}"}),
        (logistic, {"exposure": "{n}", "categorical": "{n}", "by": "{ate}"}),
        (logistic, {"exposure": "{ate}", "survey_weight": "{age}", "survey_stratum": "{n}"}),
    ],
)
def test_every_option_takes_a_position(saved, analysis, options):
    chance = random.Random(1)
    values = ["01", ("yes", "no"), ("20", "35", "50", "65"), ("north", "west", "", "NA"), "123"]
    rows = [[*map(chance.choice, values), f"P{n // 4}"] for n in range(200)]
    path = saved(joined([COLUMNS, *rows]))

    def figures(spelt):
        given = {name: text.format_map(spelt) for name, text in options.items()}
        return analysis(path, spelt["ill"], **given).frame

    by_position = figures({name: str(at) for at, name in enumerate(COLUMNS, 1)})
    assert by_position.equals(figures({name: name for name in COLUMNS}))


ERRORS = ["#N/A", "#WERT!", "#N/B", "#¡DIV/0!", "#NOME?", "Fehler:502", "Err:601", "#ref!"]


@pytest.mark.parametrize("error", ERRORS)
def test_a_spreadsheet_error_in_any_language_is_no_group(error):
    rows = [["site", "ate", "ill"], *people(), *[["north", error, "1"]] * 3]
    assert tables_of(records(io.StringIO(joined(rows)), "ill", "ate")) == [TABLE]


@pytest.mark.parametrize("error", ERRORS)
def test_a_spreadsheet_error_names_a_pair_only_if_it_is_kept(error):
    # The odds ratio is the pairs with only the case exposed over those with only the control.
    case_exposed = {"a": 1, "b": 1, "c": 1, "d": 0, error: 0}
    rows = [["set", "ill", "ate"]]
    for pair, exposed in case_exposed.items():
        rows += [[pair, "1", str(exposed)], [pair, "0", str(1 - exposed)]]
    for given, expected in (({}, 3 / 1), ({"keep": error}, 3 / 2)):
        made = records(io.StringIO(joined(rows)), "ill", "ate", pair="set", **given)
        assert made.frame["odds_ratio"].drop_nulls().to_list() == pytest.approx([expected])


def test_a_position_after_an_empty_column_is_explained():
    rows = [["site", "ate", "ill"], *people()]
    with xlsxwriter.Workbook(book := io.BytesIO()) as writing:
        sheet = writing.add_worksheet()
        for number, cells in enumerate(rows):
            sheet.write_row(number, 1, cells)
    text = io.StringIO(joined([["", *cells] for cells in rows]))
    for source in (io.BytesIO(book.getvalue()), text):
        made = records(source, "3", "2")
        assert tables_of(made) == [TABLE]
        assert 'Column 3 is "ill", because empty columns are not counted.' in made.warnings
    assert not records(io.StringIO(joined(rows)), "3", "2").warnings


def test_a_paper_names_the_column_that_a_position_chose():
    text = joined([["site", "ate", "ill"], *people() * 4])
    made = logistic(io.StringIO(text), "3", "2", where="1=north")
    assert "Rows were selected by site=north." in made.data["methods"]


def test_answers_joined_to_their_groups_by_a_point():
    named = meta(CASES / "quoted-names.txt", columns="drug.pos,drug.neg,ctl.pos,ctl.neg")
    assert meta(CASES / "quoted-names.txt", strict=True).odds_ratio == named.odds_ratio
