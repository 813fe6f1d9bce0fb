"""What ECMA-376 and OpenDocument allow in a workbook, written out by hand."""

import io
import zipfile

import pytest
from sheets import CASES, read
from support import printed, tables_of

from oddsratio import InputError, meta, tables

TRANSITIONAL = (
    "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
)
STRICT = (
    "http://purl.oclc.org/ooxml/spreadsheetml/main",
    "http://purl.oclc.org/ooxml/officeDocument/relationships",
)


def zipped(parts):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return io.BytesIO(file.getvalue())


def word(text):
    return f'<c t="inlineStr"><is><t>{text}</t></is></c>'


def xlsx_parts(rows, after="", shared="", styles="", settings="", spaces=TRANSITIONAL, **places):
    """A header above these rows. Its sheet is listed first, but is sheet2.xml."""
    folder, target = places.get("folder", "xl"), places.get("target", "worksheets/sheet2.xml")
    own = f'xmlns="{spaces[0]}" xmlns:r="{spaces[1]}" xmlns:other="urn:other"'

    def links(*pairs):
        each = (
            f'<Relationship Id="r{n}" Type="{spaces[1]}/{kind}" Target="{path}"/>'
            for n, (kind, path) in enumerate(pairs)
        )
        space = "http://schemas.openxmlformats.org/package/2006/relationships"
        return f'<Relationships xmlns="{space}">{"".join(each)}</Relationships>'

    header = f"<row>{word('name')}{word('value')}</row>"
    return {
        "[Content_Types].xml": "<Types/>",
        "_rels/.rels": links(("officeDocument", f"{folder}/workbook.xml")),
        f"{folder}/workbook.xml": f"<workbook {own}>{settings}<sheets>"
        '<sheet name="Data" sheetId="2" r:id="r1"/><sheet name="Chart" sheetId="3" r:id="r4"/>'
        '<sheet name="Old" sheetId="1" state="veryHidden" r:id="r0"/></sheets></workbook>',
        f"{folder}/_rels/workbook.xml.rels": links(
            ("worksheet", "worksheets/sheet1.xml"),
            ("worksheet", target),
            ("sharedStrings", places.get("strings", "sharedStrings.xml")),
            ("styles", "styles.xml"),
            ("chartsheet", "chartsheets/sheet1.xml"),
        ),
        f"{folder}/worksheets/sheet1.xml": f"<worksheet {own}><sheetData/></worksheet>",
        places.get("member", f"{folder}/worksheets/sheet2.xml"): f"<worksheet {own}><sheetData>"
        f"{header}{rows}</sheetData>{after}</worksheet>",
        f"{folder}/{places.get('strings', 'sharedStrings.xml')}": f"<sst {own}>{shared}</sst>",
        f"{folder}/styles.xml": f"<styleSheet {own}>{styles}</styleSheet>",
    }


def xlsx(rows, **parts):
    return read(zipped(xlsx_parts(rows, **parts)))


def xlsx_cell(cell, **parts):
    return xlsx(f"<row>{word('a')}{cell}</row>", **parts).rows[0][1]


def test_a_check_box_does_not_hide_the_merges():
    subgroups = meta(CASES / "merged-checkbox.xlsx", subgroup="region").data["subgroups"]
    assert (len(subgroups["groups"]), [subgroups["p_value"]]) == (2, printed("0.962"))


TWO_ROWS = f"<row>{word('a')}<c><v>1</v></c></row><row><c/><c><v>2</v></c></row>"
MERGED = '<mergeCells><mergeCell ref="A2:A3"/></mergeCells>'


@pytest.mark.parametrize(
    "after",
    [
        MERGED
        + '<extLst><other:row r="2" hidden="1"><other:c><v>9</v></other:c></other:row></extLst>',
        MERGED + '<extLst><other:mergeCell ref="B2:B3"/></extLst>',
        MERGED + '<!-- <row r="2" hidden="1"> -->',
        '<mergeCells><mergeCell xmlns:x="x" ref="$A$2:$A$3"/><mergeCell ref="B2"/></mergeCells>',
        f"<other:AlternateContent><other:Choice>{MERGED}</other:Choice>"
        f"<other:Fallback>{MERGED}</other:Fallback></other:AlternateContent>",
    ],
)
def test_only_the_sheet_s_own_elements_count(after):
    made = xlsx(TWO_ROWS, after=after)
    assert (made.rows, made.sheet.hidden_rows) == ([("a", "1"), ("a", "2")], set())


def test_what_a_merged_cell_covers_is_not_read():
    made = xlsx(TWO_ROWS.replace("<c/>", word("left over")), after=MERGED)
    assert made.rows == [("a", "1"), ("a", "2")]


@pytest.mark.parametrize(
    "parts",
    [
        {"spaces": STRICT},
        {"folder": "book"},
        {"strings": "texts.xml"},
        {"target": "/xl/worksheets/sheet2.xml"},
        {"target": "../xl/./worksheets/Sheet2.xml"},
        {"target": "worksheets\\sheet2.xml"},
        {"target": "data/my%20sheet.xml", "member": "xl/data/my sheet.xml"},
    ],
    ids=str,
)
def test_parts_are_found_by_their_relationships(parts):
    made = xlsx(
        '<row><c t="s"><v>0</v></c><c><v>1</v></c></row>', shared="<si><t>a</t></si>", **parts
    )
    assert (made.rows, made.sheet.sheet_names) == ([("a", "1")], ["Data", "Old"])


def test_a_sheet_that_is_cut_short_or_missing():
    parts, path = xlsx_parts(TWO_ROWS), "xl/worksheets/sheet2.xml"
    cut = parts | {path: parts.pop(path).rpartition("<row>")[0]}
    for damaged in (cut, parts):
        with pytest.raises(InputError, match="damaged or incomplete"):
            read(zipped(damaged))


def test_rows_and_cells_with_and_without_addresses():
    rows = (
        '<row r="9"><c r="B9"><v>8</v></c><c r="A9"><v>7</v></c></row>'
        f'<row r="3">{word("a")}<c><v>2</v></c></row><row/>'
        '<row><c r="A5"/><c><v>4</v></c></row><row><c r="A7"><v>5</v></c><c><v>6</v></c></row>'
    )
    made = xlsx(rows)
    assert made.rows == [("a", "2"), (None, "4"), ("5", "6"), ("7", "8")]
    assert made.numbers == [3, 5, 7, 9]


@pytest.mark.parametrize(
    ("attributes", "hidden"),
    [
        ('hidden="true"', {2}),
        ('hidden = "1"', {2}),
        ('ht="0.00" customHeight="1"', {2}),
        ('hidden="0" ht="0.75"', set()),
        ('other:hidden="1" collapsed="1"', set()),
    ],
)
def test_hidden_rows_in_xlsx(attributes, hidden):
    assert xlsx(TWO_ROWS.replace("<row>", f"<row {attributes}>", 1)).sheet.hidden_rows == hidden


@pytest.mark.parametrize(
    ("item", "text"),
    [
        ('<r><rPr><b/></rPr><t xml:space="preserve">not </t></r><r><t>ill</t></r>', "not ill"),
        ('<t>東京</t><rPh sb="0" eb="2"><t>トウキョウ</t></rPh><phoneticPr fontId="1"/>', "東京"),
        ("<t>a_x000A_b _x005F_x000A_ _xD83D__xDE00_</t>", "a\nb _x000A_ 😀"),
        ("<t><![CDATA[<row> & co]]></t>", "<row> & co"),
    ],
)
def test_texts_shared_and_inline(item, text):
    assert xlsx_cell('<c t="s"><v>1</v></c>', shared=f"<si/><si>{item}</si>") == text
    assert xlsx_cell(f'<c t="inlineStr"><is>{item}</is></c>') == text


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ('<c t="b"><v>0</v></c>', "FALSE"),
        ('<c t="b"><v>true</v></c>', "TRUE"),
        ('<c t="d"><v>1950-12-01T00:00:00Z</v></c>', "1950-12-01"),
        ('<c t="e"><f>A1#</f><v>#SPILL!</v></c>', "#SPILL!"),
        ('<c t="e"><v>#BLOCKED!</v></c>', "#BLOCKED!"),
        ('<c t="e"><v>#PUUTTUU</v></c>', "#ERROR!"),
        ('<c t="str"><f>""</f><v/></c>', None),
        ('<c t="str"><f>A1</f><v>007</v></c>', "007"),
        ("<c><v> 1.2E+2 </v></c>", "120"),
    ],
)
def test_types_of_cell_in_xlsx(cell, text):
    assert xlsx_cell(cell) == text


def styles(number, code=""):
    """With formats that no cell has, under the same numbers, in the other lists."""
    own = f"<numFmts><numFmt numFmtId='{number}' formatCode='{code}'/></numFmts>" if code else ""
    return (
        f'{own}<cellStyleXfs><xf numFmtId="14"/><xf numFmtId="14"/></cellStyleXfs>'
        f'<cellXfs><xf numFmtId="0"/><xf numFmtId="{number}"/></cellXfs>'
        f'<dxfs><dxf><numFmt numFmtId="{number}" formatCode="yy"/></dxf></dxfs>'
    )


@pytest.mark.parametrize(
    ("format", "value", "text"),
    [
        ((17,), 18598, "1950-12-01"),
        # What Japanese and Chinese Excel make of 12/1.
        ((56,), 18598, "1950-12-01"),
        ((22,), 59.5, "1900-02-28 12:00:00"),
        ((20,), 0.75, "18:00:00"),
        ((46,), 1.25, "1 day, 6:00:00"),
        ((164, "[$-409]mmm\\-yy;@"), 18598, "1950-12-01"),
        ((164, '0 "days"'), 12, "12"),
        ((164, "[Red]0\\ \\m\\g_s"), 12, "12"),
        ((164, "General"), 12, "12"),
        ((164, "0.00E+00"), 12, "12"),
    ],
)
def test_number_formats(format, value, text):
    assert xlsx_cell(f'<c s="1"><v>{value}</v></c>', styles=styles(*format)) == text


@pytest.mark.parametrize(("flag", "year"), [("1", 1904), ("true", 1904), ("false", 1900)])
def test_the_1904_system(flag, year):
    settings = f'<workbookPr date1904="{flag}"/>'
    text = xlsx_cell('<c s="1"><v>40</v></c>', styles=styles(14), settings=settings)
    assert text == (f"{year}-02-10" if year == 1904 else f"{year}-02-09")


def cell(inside="", attributes=""):
    return f"<table:table-cell {attributes}>{inside}</table:table-cell>"


def row(*texts, attributes=""):
    cells = (text if text.startswith("<") else cell(f"<text:p>{text}</text:p>") for text in texts)
    return f"<table:table-row {attributes}>{''.join(cells)}</table:table-row>"


def table(rows, attributes='table:name="Inner"'):
    return f"<table:table {attributes}>{rows}</table:table>"


def ods(rows, styles="", after=""):
    names = {name: name for name in ("office", "table", "text", "style")} | {"draw": "drawing"}
    spaces = " ".join(
        f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for prefix, name in names.items()
    )
    header = f"<table:table-header-rows>{row('name', 'value')}</table:table-header-rows>"
    sheet = table(header + rows, 'table:name="Data"')
    content = (
        f"<office:document-content {spaces}><office:automatic-styles>{styles}"
        f"</office:automatic-styles><office:body><office:spreadsheet>{sheet}{after}"
        "</office:spreadsheet></office:body></office:document-content>"
    )
    return read(zipped({"content.xml": content}))


def test_an_error_that_excel_saved_as_a_number():
    made = tables(CASES / "error-as-float.ods")
    [invalid] = [each for each in made.data["rows"] if each["error"]]
    assert ("#DIV/0!" in invalid["error"], tables_of(made).count(None)) == (True, 1)


NUMBER = 'office:value-type="float" office:value="{}"'
CALC = 'xmlns:c="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"'
NOTE = "<office:annotation><text:p>Ask again</text:p></office:annotation>"
FRAME = f"<draw:frame>{table(row('p', 'q'))}</draw:frame>"


@pytest.mark.parametrize(
    ("inside", "attributes", "text"),
    [
        ("<text:p>#N/A</text:p>", NUMBER.format(0), "#N/A"),
        ("<text:p>#DEEL/0!</text:p>", NUMBER.format(0), "#DEEL/0!"),
        ("<text:p>Err:502</text:p>", NUMBER.format(0), "Err:502"),
        ("<text:p>Hiba:502</text:p>", f'{CALC} c:value-type="error"', "#ERROR!"),
        ("<text:p>#tag</text:p>", 'office:value-type="string"', "#tag"),
        ("<text:p>02:00</text:p>", 'office:time-value="PT26H00M00S"', "26:00:00"),
        ("<text:p>###</text:p>", NUMBER.format(12), "12"),
        ("<text:p>#12</text:p>", NUMBER.format(12), "12"),
        ("<text:p>25%</text:p>", 'office:value-type="percentage" office:value="0.25"', "0.25"),
        (
            "<text:p>WAHR</text:p>",
            'office:value-type="boolean" office:boolean-value="true"',
            "TRUE",
        ),
        ("", 'office:value-type="time" office:time-value="PT12H50M"', "PT12H50M"),
        (
            '<text:p>a<text:s text:c="2"/><text:span>b</text:span><text:tab/>c</text:p>',
            "",
            "a  b\tc",
        ),
        ("<text:h>a</text:h><text:p>b</text:p>", "", "a\nb"),
        (f"{NOTE}<text:p>yes</text:p>", "", "yes"),
        (f"<text:p>y{NOTE}es</text:p>", "", "yes"),
        (f"{FRAME}<text:p>yes</text:p>", "", "yes"),
        (f"<text:p>{FRAME}yes</text:p>", "", "yes"),
        (table(row("p", "q"), 'table:is-sub-table="true"'), "", None),
        (
            "<text:p><text:ruby><text:ruby-base>東</text:ruby-base>"
            "<text:ruby-text>ひがし</text:ruby-text></text:ruby></text:p>",
            "",
            "東",
        ),
    ],
)
def test_a_cell_in_ods(inside, attributes, text):
    made = ods(row("a", cell(inside, attributes)) + row("b", "no"))
    assert (made.rows, made.numbers) == ([("a", text), ("b", "no")], [2, 3])
    assert made.sheet.sheet_names == ["Data"]


def test_the_table_of_a_link_is_no_sheet():
    link = (
        f"<table:dde-links><table:dde-link>{table(row('p'), '')}</table:dde-link></table:dde-links>"
    )
    assert ods(row("a", "b"), after=link).sheet.sheet_names == ["Data"]


def test_repeated_and_covered_cells():
    wide = cell("<text:p>a</text:p>", 'table:number-columns-spanned="2"')
    covered = "<table:covered-table-cell><text:p>left over</text:p></table:covered-table-cell>"
    twice = row(wide, covered, "c", attributes='table:number-rows-repeated="2"')
    rows = twice + row("d", "<text:soft-page-break/>", "e", "f")
    assert ods(rows).rows == [("a", "a", "c"), ("a", "a", "c"), ("d", "e", "f")]


def group(rows, display):
    return f'<table:table-row-group table:display="{display}">{rows}</table:table-row-group>'


@pytest.mark.parametrize(
    ("rows", "hidden"),
    [
        (group(group(row("a", "b"), "true"), "true"), set()),
        (group(group(row("a", "b"), "true"), "false"), {2}),
        (row("a", "b", attributes='table:visibility="filter"'), {2}),
        (row("a", "b", attributes='table:style-name="0cm"'), {2}),
        (row("a", "b", attributes='table:style-name="0.45cm"'), set()),
    ],
)
def test_hidden_rows_in_ods(rows, hidden):
    heights = "".join(
        f'<style:style style:name="{height}"><style:table-row-properties '
        f'style:row-height="{height}"/></style:style>'
        for height in ("0cm", "0.45cm")
    )
    made = ods(rows + row("c", "d"), heights)
    assert (made.numbers, made.sheet.hidden_rows) == ([2, 3], hidden)
