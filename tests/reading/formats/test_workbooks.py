"""What a workbook holds beside its values, in xlsx, xls and ods."""

import datetime
import io
import re
import zipfile

import openpyxl
import pytest
import xlsxwriter
import xlwt
from sheets import CASES, read
from support import tables_of

from oddsratio import InputError, records, tables
from oddsratio.reading.formats.faults import cell_fault
from oddsratio.reading.formats.source import Limits

PAGE = Limits(columns=2000, unpacked_bytes=500_000_000)
ROWS = [["study", *"abcd"], ["A", 1, 2, 3, 4], ["B", 5, 6, 7, 8], ["C", 9, 10, 11, 12]]


def is_a(cell, sign):
    return isinstance(cell, str) and cell.startswith(sign)


def xlsx(rows, merges=(), hidden=(), far=None):
    """Merges are (top, left, bottom, right), and rows and columns count from 0."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for top, left, bottom, right in merges:
        book.active.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    for row in hidden:
        book.active.row_dimensions[row + 1].hidden = True
    if far:
        book.active.cell(far[0] + 1, far[1] + 1, "x")
    book.save(file := io.BytesIO())
    return io.BytesIO(file.getvalue())


def xls(rows, merges=(), hidden=(), far=None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data", cell_overwrite_ok=True)
    for y, row in enumerate(rows):
        for x, cell in enumerate(row):
            if is_a(cell, "#"):
                sheet.row(y).set_cell_error(x, cell)
            elif isinstance(cell, datetime.date):
                sheet.write(y, x, cell, xlwt.easyxf(num_format_str="mmm-yy"))
            elif cell is not None:
                sheet.write(y, x, xlwt.Formula(cell[1:]) if is_a(cell, "=") else cell)
    for top, left, bottom, right in merges:
        sheet.merge(top, bottom, left, right)
    for row in hidden:
        sheet.row(row).hidden = True
    if far:
        sheet.write(*far, "x")
    book.save(file := io.BytesIO())
    return io.BytesIO(file.getvalue())


def ods_cell(cell, span=""):
    if cell is None:
        return "<table:table-cell/>"
    if is_a(cell, "="):
        return f'<table:table-cell table:formula="of:{cell}"/>'
    if is_a(cell, "#"):
        kind = 'table:formula="of:=1/0" office:value-type="string" office:string-value=""'
    elif isinstance(cell, datetime.date):
        kind = f'office:value-type="date" office:date-value="{cell}"'
    elif isinstance(cell, str):
        kind = 'office:value-type="string"'
    else:
        kind = f'office:value-type="float" office:value="{cell}"'
    return f"<table:table-cell {kind}{span}><text:p>{cell}</text:p></table:table-cell>"


def ods_of(rows_xml):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Data">{rows_xml}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return io.BytesIO(file.getvalue())


def ods_row(cells, attributes=""):
    return f"<table:table-row{attributes}>{cells}</table:table-row>"


def ods(rows, merges=(), hidden=(), far=None):
    spans = {
        (top, left): f' table:number-rows-spanned="{bottom - top + 1}"'
        f' table:number-columns-spanned="{right - left + 1}"'
        for top, left, bottom, right in merges
    }
    xml = ""
    for y, row in enumerate(rows):
        cells = "".join(ods_cell(cell, spans.get((y, x), "")) for x, cell in enumerate(row))
        xml += ods_row(cells, ' table:visibility="collapse"' if y in hidden else "")
    if far:
        gap = f'<table:table-cell table:number-columns-repeated="{far[1]}"/>'
        xml += ods_row(gap, f' table:number-rows-repeated="{far[0] - len(rows)}"')
        xml += ods_row(gap + ods_cell("x"))
    return ods_of(xml)


def rewritten(file, change):
    """The xlsx file with a change to the XML of its sheet."""
    with zipfile.ZipFile(file) as old, zipfile.ZipFile(new := io.BytesIO(), "w") as archive:
        for name in old.namelist():
            text = old.read(name).decode()
            archive.writestr(name, change(text) if "worksheets/" in name else text)
    return io.BytesIO(new.getvalue())


each_kind = pytest.mark.parametrize("write", [xlsx, xls, ods])


@each_kind
def test_merged_cells_fill_their_range(write):
    rows = [["site", "egg", "ham"], ["N", "yes", None], [None, "no", "yes"], ["S", "no", "no"]]
    made = read(write(rows, merges=[(1, 0, 2, 0), (1, 1, 1, 2)]))
    assert made.rows == [("N", "yes", "yes"), ("N", "no", "yes"), ("S", "no", "no")]
    assert "each cell that it covers: rows 2-3" in made.notes


@each_kind
def test_a_merged_title_and_footnote_are_not_rows(write):
    rows = [["Our trials"], *ROWS, [], ["All were blinded"]]
    made = read(write(rows, merges=[(0, 0, 0, 4), (6, 0, 6, 4)]))
    assert (made.sheet.columns, made.numbers) == (ROWS[0], [3, 4, 5])


@each_kind
def test_cells_merged_only_for_room_count_once(write):
    rows = [["egg", None, "ill"], ["yes", None, "no"], [], ["no", None, "no"], []]
    merges = [(0, 0, 0, 1), (1, 0, 2, 1), (1, 2, 2, 2), (3, 0, 4, 1), (3, 2, 4, 2)]
    made = read(write(rows, merges))
    assert (made.sheet.columns, made.rows) == (["egg", "ill"], [("yes", "no"), ("no", "no")])


@each_kind
def test_a_merged_header(write):
    rows = [["Study", "Drug", None, "Control", None], [None, "n", "N", "n", "N"], *ROWS[1:]]
    made = read(write(rows, merges=[(0, 0, 1, 0), (0, 1, 0, 2), (0, 3, 0, 4)]))
    assert made.sheet.columns == ["Study", "Drug n", "Drug N", "Control n", "Control N"]
    assert (made.numbers, made.sheet.notes) == ([3, 4, 5], [])


@each_kind
def test_a_hidden_row_is_a_doubt_that_either_answer_settles(write):
    made = read(write(ROWS, hidden=[2]))
    [doubt] = made.sheet.doubts
    assert (made.numbers, "hides row 3" in doubt.message) == ([2, 3, 4], True)
    for answer, numbers in zip(doubt.answers, ([2, 4], [2, 3, 4]), strict=True):
        settled = read(write(ROWS, hidden=[2]), **answer.options)
        assert (settled.numbers, settled.sheet.doubts) == (numbers, [])


@each_kind
def test_hidden_rows_that_change_nothing_are_no_doubt(write):
    assert not read(write([*ROWS, [], []], hidden=[0, 4])).sheet.doubts
    assert not read(write(ROWS, hidden=[2]), where="study=A").sheet.doubts
    assert not read(write(ROWS, hidden=[2]), skip_rows=3).sheet.doubts
    assert not read(write([*ROWS, ["Total", 15, 18, 21, 24]], hidden=[4])).sheet.doubts


@each_kind
def test_errors_stay(write):
    made = read(write([*ROWS, ["#REF!"] * 5, ["D", 1, 2, 3, "#DIV/0!"]]))
    assert made.rows[3:] == [("#REF!",) * 5, ("D", "1", "2", "3", "#DIV/0!")]


def test_an_error_in_a_line_list_is_missing_and_called_an_error():
    people = [[1, 1]] * 6 + [[1, 0]] * 4 + [[0, 1]] * 2 + [[0, 0]] * 8
    made = records(xlsx([["ate", "ill"], *people, ["#DIV/0!", 1], [1, "#REF!"]]), "ill", "ate")
    assert tables_of(made) == [(6, 4, 2, 8)]
    assert "spreadsheet errors, which give no value: the first is #DIV/0! in row 22" in made.text()


@each_kind
def test_formulas_with_no_result_are_refused_only_where_they_are_used(write):
    sheet = read(write([["a", "b", "x"], [1, "=9-A2", 3], [2, "=9-A3", 4]])).sheet
    sheet.check_cells(["a", "x"])
    with pytest.raises(
        InputError, match='"b" has formulas that were never calculated, in rows 2-3'
    ):
        sheet.check_cells(["a", "b"])


@pytest.mark.parametrize("name", ["formulas-empty.xlsx", "formulas-zero.xlsx"])
def test_formulas_that_were_never_calculated(name):
    with pytest.raises(InputError, match="never calculated"):
        tables(CASES / name)


@pytest.mark.parametrize("write", [xlsx, ods])
@pytest.mark.parametrize("label", ["Total", None])
def test_a_total_that_was_never_calculated_does_not_matter(write, label):
    total = [label, *(f"=SUM({letter}2:{letter}4)" for letter in "BCDE")]
    assert tables_of(tables(write([*ROWS, total]))) == [tuple(row[1:]) for row in ROWS[1:]]


def test_only_the_formulas_of_rows_in_use_matter():
    rows = [*ROWS[:2], ["=X!A1"] * 5, ["B", 5, "=9-B4", 7, 8], ROWS[3]]
    for skipped in (3, 4):
        with pytest.raises(InputError, match=f"never calculated, in row {7 - skipped}"):
            tables(xlsx(rows), skip_rows=skipped)
    assert len(tables_of(tables(xlsx(rows), skip_rows=3, where=["study=A", "study=C"]))) == 2


@each_kind
@pytest.mark.parametrize("far", [None, (60_000, 200)])
def test_rows_keep_their_numbers_in_a_table_away_from_the_corner(write, far):
    made = read(write([[], [], *([None, None, *row] for row in ROWS)], hidden=[4], far=far))
    assert (made.numbers, made.sheet.hidden_rows, made.rows[0][1]) == ([4, 5, 6], {5}, "1")


@each_kind
def test_numbers_as_names_under_a_merged_header(write):
    rows = [["id", "Year", None, "ill"], [None, 2019, 2020, None], [1, 0, 1, 1], [2, 1, 1, 0]]
    made = read(write(rows, merges=[(0, 0, 1, 0), (0, 1, 0, 2), (0, 3, 1, 3)]))
    assert (made.sheet.columns, made.numbers) == (["id", "2019", "2020", "ill"], [3, 4])


def test_a_formula_may_come_to_zero():
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, "abcd")
        sheet.write_row(1, 0, [60, None, 30])
        sheet.write_formula("B2", "=60-A2", None, 0)
        sheet.write_formula("D2", "=100-C2", None, 70)
    assert read(io.BytesIO(file.getvalue())).rows == [("60", "0", "30", "70")]
    # Excel itself does not ask for its results to be calculated again.
    saved_by_excel = rewritten(xlsx(ROWS), lambda xml: xml.replace("<v>1<", "<f>2-1</f><v>1<"))
    assert read(saved_by_excel).rows[0][1] == "1"


@each_kind
def test_a_count_that_became_a_date(write):
    [(_, cell)] = read(write([["study", "drug"], ["A", datetime.date(1950, 12, 1)]])).rows
    assert cell == "1950-12-01"
    assert "12/50" in cell_fault(cell)


@pytest.mark.parametrize("text", ["12/50", "12", "twelve", "Marsh 2001", "#3", "=", ""])
def test_other_text_is_not_a_spreadsheet_s_doing(text):
    assert cell_fault(text) is None


@pytest.mark.parametrize("serial", [-1e7, 3e6, 1e12, 1e300])
def test_a_date_out_of_range(serial):
    book = openpyxl.load_workbook(xlsx([[*ROWS[0], "seen", "took"], [*ROWS[1], serial, serial]]))
    book.active["F2"].number_format, book.active["G2"].number_format = "yyyy-mm-dd", "[h]:mm"
    book.save(file := io.BytesIO())
    assert read(io.BytesIO(file.getvalue())).rows[0][:5] == ("A", "1", "2", "3", "4")


@pytest.mark.parametrize(
    ("write", "far"),
    [(xlsx, (1_048_575, 16_383)), (xls, (65_535, 255)), (ods, (1_048_575, 16_383))],
)
def test_a_stray_cell_costs_one_row_and_one_column(write, far):
    made = read(write(ROWS, hidden=[2], far=far), Limits(columns=6, unpacked_bytes=100_000))
    assert [row[:5] for row in made.rows] == [tuple(map(str, row)) for row in ROWS[1:]]
    assert f"from row {far[0] + 1}" in made.notes
    assert made.sheet.hidden_rows == {3}


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub("<dimension[^>]*>", "", xml),
        lambda xml: re.sub("<dimension[^>]*>", '<dimension ref="A1:B2"/>', xml),
        lambda xml: re.sub("<dimension[^>]*>", '<dimension ref="A1:XFD1048576"/>', xml),
        lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
        lambda xml: re.sub(r'<c (r="\w+") (t="\w+")', r"<c \2 \1", xml),
        lambda xml: xml.replace('"', "'"),
        lambda xml: re.sub(r"(<row|<c |<v>|<is>)", r"\n  \1", xml),
        lambda xml: re.sub(r' r="[A-E]?[1-5]"', "", xml),
    ],
)
@pytest.mark.parametrize("far", [None, (900_000, 9000)])
def test_xml_as_other_programs_write_it(change, far):
    file = xlsx([*ROWS, ["D", "#REF!", 2, 3]], [(3, 4, 4, 4)], hidden=[2], far=far)
    made = read(rewritten(file, change), PAGE)
    assert [row[:2] for row in made.rows] == [("A", "1"), ("B", "5"), ("C", "9"), ("D", "#REF!")]
    assert made.rows[3][4] == "12"
    assert made.sheet.hidden_rows == {3}


def test_an_empty_sheet_is_named():
    with pytest.raises(InputError, match='The sheet "Sheet" is empty'):
        read(xlsx([]), sheet=1)


def test_the_stray_cell_of_an_upload():
    assert read(CASES / "stray-cell.xlsx", PAGE).rows == [("1", "2", "3", "4", None)]


def test_repeats_in_ods_are_judged_before_they_are_expanded():
    def repeated(rows, columns, text="x"):
        cell = ods_cell(text, f' table:number-columns-repeated="{columns}"')
        return ods_of(ods_row(cell, f' table:number-rows-repeated="{rows}"'))

    assert read(repeated(3, 2, 7)).rows == [("7", "7")] * 3
    for file in (repeated(1_000_000, 1000), repeated(100_000, 10, "x" * 1000)):
        with pytest.raises(InputError, match="Unpacked, the file takes"):
            read(file, PAGE)
    with pytest.raises(InputError, match="too large to read"):
        read(repeated(1_000_000, 1000))
    with pytest.raises(InputError, match="1,000,000,000 columns"):
        read(repeated(1, 10**9))


def test_a_shared_text_counts_for_each_cell_that_has_it():
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        book.add_worksheet().write_column(0, 0, ["note", *["x" * 30_000] * 200])
    with pytest.raises(InputError, match="Unpacked, the file takes"):
        read(io.BytesIO(file.getvalue()), Limits(unpacked_bytes=1_000_000))


@each_kind
def test_a_diagonal_is_judged_by_its_area(write):
    rows = [[None] * index + [1] for index in range(200)]
    with pytest.raises(InputError, match="Unpacked, the file takes"):
        read(write(rows), Limits(unpacked_bytes=1_000_000))
