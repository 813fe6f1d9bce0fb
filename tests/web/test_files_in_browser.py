import json
import re
import shlex
from pathlib import Path

import polars as pl
import pyreadstat
from playwright.sync_api import expect
from sheets import CASES
from support import line_list
from xlsxwriter import Workbook

PEOPLE = line_list("arm,fate", ("B,died", 60), ("B,lived", 40), ("A,died", 30), ("A,lived", 70))


def calculate(page):
    page.get_by_role("button", name="Calculate", exact=True).click()


def upload(page, path, url="/files"):
    page.goto(url)
    page.set_input_files("#file", path)
    expect(page.locator("#file-name")).to_contain_text(path.name)


def downloaded(page, label):
    if not (control := page.get_by_label(f"Download {label}")).is_visible():
        page.get_by_text("More formats").click()
    with page.expect_download() as download:
        control.click()
    return Path(download.value.path()).read_text()


def test_each_sample_takes_one_click(page):
    page.goto("/files")
    page.get_by_role("button", name="Try a synthetic sample").click()
    expect(page.locator("#answer")).to_contain_text("ill = yes")
    expect(page.locator("#file-name")).to_contain_text("synthetic")
    page.get_by_role("button", name="adjusted odds ratios").click()
    expect(page.locator("#answer")).to_contain_text("per 10")
    page.get_by_role("button", name="meta-analysis").click()
    expect(page.locator("#answer")).to_contain_text("Trial L")
    assert "<svg" in downloaded(page, "Funnel SVG")


def test_a_line_list_from_choosing_to_download(page, saved):
    upload(page, saved(PEOPLE))
    expect(page.locator("#choices h2")).to_contain_text("200 rows, 2 columns")
    page.get_by_label("Outcome column").select_option("fate")
    calculate(page)
    expect(page.locator("#error")).to_contain_text('Which value of "fate" is the event?')
    expect(page.locator("#event")).to_be_focused()
    page.locator("#event").select_option("died")
    calculate(page)
    expect(page.locator("#headline")).to_contain_text("3.50 (1.95 to 6.29)")
    assert "arm,B,A,60,40,30,70,0,3.5," in downloaded(page, "CSV")
    assert "60/100" in downloaded(page, "Plot SVG")


def test_several_values_may_be_the_event(page, saved):
    rows = [("B,mild", 25), ("B,severe", 35), ("B,well", 40), ("A,mild", 30), ("A,well", 70)]
    upload(page, saved(line_list("arm,fate", *rows)))
    page.get_by_label("Outcome column").select_option("fate")
    page.locator("#event").select_option("mild")
    page.get_by_role("group", name="These count too").get_by_label("severe").check()
    calculate(page)
    expect(page.locator("#headline")).to_contain_text("3.50 (1.95 to 6.29)")


def test_pasted_trials_pooled(page):
    page.goto("/files")
    page.fill("#pasted", "trial\tx\tof x\ty\tof y\nA\t66\t94\t36\t68\nB\t139\t200\t93\t147\n")
    page.get_by_label("Tables of counts").check()
    page.get_by_label("Events and totals").check()
    columns = {"1 events": "x", "1 total": "of x", "2 events": "y", "2 total": "of y"}
    for title, column in columns.items():
        page.get_by_role("combobox", name=f"Group {title}").select_option(column)
    page.get_by_label("Pool the rows").check()
    calculate(page)
    expect(page.locator("#headline")).to_contain_text("1.54 (1.06 to 2.22)")
    expect(page.locator("#marked thead .taken", has_text="of y")).to_be_visible()


def test_an_answer_sets_the_controls_and_settles_the_doubt(page, saved):
    rows = [("Aspirin,yes", 30), ("Aspirin,no", 20), ("None,yes", 10), ("None,no", 40)]
    upload(page, saved(line_list("drug,ill", *rows)))
    page.get_by_role("group", name="Exposures").get_by_label("drug").check()
    calculate(page)
    expect(page.locator("#headline")).to_contain_text("0.17")
    page.locator(".doubt").get_by_role("button", name="None").click()
    expect(page.locator("#headline")).to_contain_text("6.00 (2.45 to 14.68)")
    expect(page.locator(".doubt")).to_have_count(0)
    expect(page.get_by_label("Reference: drug")).to_have_value("None")


def test_a_button_takes_the_outcome_as_events_of_a_total(page):
    upload(page, CASES / "deaths-of-n.csv", "/files?kind=logistic")
    page.get_by_label("Outcome column").select_option("deaths")
    page.get_by_role("group", name="Exposures").get_by_label("dose").check()
    calculate(page)
    page.locator(".doubt").get_by_role("button", name="Yes").click()
    expect(page.locator("#headline")).to_contain_text("1.31 (1.02 to 1.75)")
    expect(page.locator(".doubt")).to_have_count(0)


def test_a_button_confirms_two_groups_of_events_and_non_events(page, saved):
    upload(page, saved("trial,x,n1,y,n2\nA,12,50,5,50\nB,20,90,10,99\n"), "/files?kind=tables")
    page.get_by_label("Four cells").check()
    for place, name in enumerate(["x", "n1", "y", "n2"]):
        page.locator(f"#columns{place}").select_option(name)
    calculate(page)
    page.locator(".doubt").get_by_role("button", name="No", exact=True).click()
    expect(page.locator(".doubt")).to_have_count(0)
    expect(page.locator("#answer")).to_contain_text("12/62")


def test_one_button_settles_doubts_that_were_gathered(page):
    upload(page, CASES / "extraction-sheet.csv", "/files?kind=meta")
    calculate(page)
    misprints = page.locator(".doubt", has_text="Dogwood")
    expect(misprints).to_have_count(1)
    misprints.get_by_role("button", name="Leave it out (for all)").click()
    expect(page.locator("#answer")).to_contain_text("Left out 4 rows, as asked")
    expect(misprints).to_have_count(0)


def test_choosing_among_2000_columns_gives_a_command_that_reproduces(page, saved, run, monkeypatch):
    header = ["ill", *(f"q{number}" for number in range(1997)), "age, years", "smoker"]
    rows = [
        [n % 3 == 0, *[n % 2] * 1997, 20 + n if n else "", ("never", "past")[n % 5 < 2]]
        for n in range(60)
    ]
    path = saved("".join("\t".join(map(str, row)) + "\n" for row in [header, *rows]), "a b.tsv")
    upload(page, path, "/files?kind=logistic")
    exposures = page.get_by_role("group", name="Exposures")
    assert exposures.get_by_role("checkbox").count() <= 200
    exposures.get_by_role("searchbox").fill("past")
    exposures.get_by_role("searchbox").press("Enter")
    exposures.get_by_role("searchbox").fill("years")
    exposures.get_by_label("1 missing numbers from 21 to 79").check()
    page.get_by_label("Reference: smoker").select_option("past")
    page.get_by_label("Odds ratio per: age, years").fill("10")
    calculate(page)
    shown = json.loads(downloaded(page, "JSON"))
    assert [(row["exposure"], row["group"]) for row in shown["rows"]] == [
        ("smoker", "never"),
        ("age, years", "per 10"),
    ]
    monkeypatch.chdir(path.parent)
    _, *words = shlex.split(page.inner_text(".command code"))
    assert run(*words, "--format", "json").json == shown


def test_counts_in_clusters_within_subgroups(page, saved):
    rows = [f"{n},{n % 2},{'fm'[n // 2 % 2]},{2 + n % 7},20" for n in range(40)]
    upload(page, saved("\n".join(["ward,arm,sex,dead,of", *rows])), "/files?kind=logistic")
    page.get_by_label("Outcome column", exact=True).select_option("dead")
    page.get_by_role("group", name="Exposures").get_by_label("arm").check()
    for fold, label, column in (
        ("Subgroups", "Within each level of", "sex"),
        ("Clusters and surveys", "Clusters", "ward"),
        ("Pairs, frequencies and counts", "Column of totals", "of"),
    ):
        page.locator("summary", has_text=fold).click()
        page.get_by_label(label, exact=True).select_option(column)
    calculate(page)
    expect(page.locator("#answer")).to_contain_text("Test of interaction")
    model = json.loads(downloaded(page, "JSON"))["model"]
    assert (model["n"], model["clusters"]) == (800, 40)


def test_a_file_that_cannot_be_read_can_be_given_an_encoding(page, saved):
    page.goto("/files")
    page.set_input_files("#file", saved(PEOPLE.encode("cp500")))
    expect(page.locator("#choices h2")).to_contain_text("could not be read")
    expect(page.get_by_label("Sheet", exact=True)).to_be_editable()
    page.get_by_label("Encoding").fill("cp500")
    page.get_by_role("button", name="Read it again").click()
    expect(page.locator("#choices h2")).to_contain_text("200 rows, 2 columns")
    page.get_by_label("Outcome column").select_option("fate")
    page.get_by_label("Rows to leave out", exact=True).fill("the first")
    calculate(page)
    expect(page.get_by_label("Rows to leave out", exact=True)).to_be_focused()
    expect(page.get_by_label("Outcome column")).to_have_value("fate")


def drop(page, content):
    transfer = page.evaluate_handle(
        """text => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([text], "dropped.csv"));
            return transfer;
        }""",
        content,
    )
    page.dispatch_event("#drop", "drop", {"dataTransfer": transfer})


def test_a_file_that_is_chosen_before_the_script_has_loaded(page, saved):
    # The request is held until the route is removed.
    page.route("**/files.js", lambda route: None)
    page.goto("/files", wait_until="commit")
    page.set_input_files("#file", saved(",Ill,Well\nAte,60,40\nDid not,30,70\n"))
    page.unroute("**/files.js")
    expect(page.locator("#file-name")).to_contain_text("input.csv")


def test_dropping_a_bad_file_and_then_a_good_one(page):
    page.goto("/files")
    drop(page, "<html></html>")
    expect(page.locator("#error")).to_contain_text("Save the table as CSV")
    drop(page, ",Ill,Well\nAte,60,40\nDid not,30,70\n")
    calculate(page)
    expect(page.locator("#headline")).to_contain_text("3.50 (1.95 to 6.29)")
    expect(page.locator("#error")).to_have_count(0)


def test_the_sheet_on_show_is_the_one_that_is_analysed(page, tmp_path):
    with Workbook(path := tmp_path / "book.xlsx") as book:
        for name, counts in (("First", [60, 40, 30, 70]), ("Second", [30, 20, 10, 40])):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["study", "a", "b", "c", "d"])
            sheet.write_row(1, 0, [name, *counts])
    upload(page, path)
    expect(page.get_by_label("Sheet", exact=True)).to_have_value("First")
    page.get_by_label("Sheet", exact=True).select_option("Second")
    calculate(page)
    expect(page.locator("#answer")).to_contain_text("6.00 (2.45 to 14.68)")
    expect(page.locator("#marked")).to_contain_text("Second")


def test_a_band_can_be_picked_as_the_reference(page, saved):
    rows = [("20,yes", 10), ("21,no", 40), ("30,yes", 30), ("31,no", 20), ("40,yes", 30)]
    upload(page, saved(line_list("bmi,ill", *rows, ("41,no", 10))))
    page.get_by_role("group", name="Exposures").get_by_label("bmi").check()
    page.get_by_label("Bands: bmi").fill("25.0, 37.5")
    reference = page.get_by_label("Reference: bmi")
    bands = ["<25", "25 to <37.5", "37.5+"]
    expect(reference.get_by_role("option")).to_have_text(["Automatic", *bands])
    reference.select_option(bands[1])
    calculate(page)
    shown = json.loads(downloaded(page, "JSON"))["rows"]
    assert [(row["group"], row["reference"]) for row in shown] == [
        (bands[0], bands[1]),
        (bands[2], bands[1]),
    ]
    page.get_by_label("Bands: bmi").fill("35")
    expect(reference).to_have_value("")


def pasted_elsewhere(page):
    """What another program would be handed, as tabbed text and as HTML."""
    page.evaluate(
        """document.addEventListener("paste", event => {
            event.preventDefault();
            window.got = ["text/plain", "text/html"].map(type => event.clipboardData.getData(type));
        })"""
    )
    page.locator("#pasted").press("ControlOrMeta+V")
    return page.evaluate("got")


def test_a_copied_table_is_a_table_of_text_with_its_caption(page, saved):
    studies = "study,a,b,c,d\n=1+1,12,38,6,44\n<b>A & B</b>,60,40,30,70\n"
    upload(page, saved(studies))
    calculate(page)
    page.get_by_role("button", name="Copy table").click()
    expect(page.locator("#shared")).to_have_text("Copied")
    text, html = pasted_elsewhere(page)
    _, first, second, caption = (line.split("\t") for line in text.splitlines())
    assert first[:3] == ["'=1+1", "12/50 (24%)", "6/50 (12%)"]
    assert second[:3] == ["<b>A & B</b>", "60/100 (60%)", "30/100 (30%)"]
    assert second[3:] == ["3.50 (1.95 to 6.29)", "<0.001"]
    assert "Odds ratios for the event" in html.partition("<table")[0]
    assert caption[0].startswith("Woolf method.")
    cells = re.findall(r"<td([^>]*)>(.*?)</td>", html)
    assert (html.count("<tr>"), len(cells), cells[5][1]) == (3, 15, "=1+1")
    assert all("mso-number-format:" in attributes for attributes, _ in cells)
    assert not re.search("<(svg|b)>", html)


def test_columns_and_values_are_named_beside_them(page, tmp_path):
    frame = pl.DataFrame({"y": [0, 1, 1, 0, 1] * 12, "dose": [">=1", "<1"] * 30, "age": range(60)})
    path = tmp_path / "people.sav"
    labels = {"y": "stroke", "age": "Age in years"}
    pyreadstat.write_sav(frame, str(path), column_labels=labels)
    upload(page, path, "/files?kind=logistic")
    page.get_by_label("Outcome column").select_option("y")
    expect(page.get_by_label("Name: y", exact=True)).to_have_attribute("placeholder", "stroke")
    for column in ("dose", "age"):
        page.locator(f"#exposure [type=checkbox][value={column}]").check()
    page.get_by_label("Name: dose", exact=True).fill("Daily dose")
    page.locator("[data-column=dose]").get_by_text("Name its values").click()
    page.get_by_label("Name: dose:>=1").fill("one = enough")
    page.get_by_label("Bands: age").fill("30")
    page.locator("[data-column=age]").get_by_text("Name its values").click()
    page.get_by_label("Name: age:<30").fill("young")
    page.get_by_label("Name: age:30+").fill("old")
    # A band's name goes when the band does.
    page.get_by_label("Bands: age").fill("30, 45")
    calculate(page)
    expect(page.locator("#headline")).to_contain_text("Daily dose, one = enough against <1")
    for text in ("odds of stroke", "Age in years (reference: young)", "30 to <45"):
        expect(page.locator("#answer")).to_contain_text(text)
    assert "\ndose,>=1,<1," in downloaded(page, "CSV")
