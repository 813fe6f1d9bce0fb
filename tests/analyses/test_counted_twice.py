"""People who would be pooled twice: in a shared control group, a repeat, or a pasted summary."""

import io

import pytest

from oddsratio import InputError, meta

OTHERS = "Baker 2003,30,380,41,364\nChen 2005,8,52,14,48\nDiaz 2006,15,80,22,70\n"
PRINTED = """Study,OR (95% CI)
Adams 2001,0.41 (0.20-0.87)
Baker 2003,0.70 (0.43-1.15)
Chen 2005,0.53 (0.20-1.37)
Fox 2010,0.66 (0.40-1.09)
Gill 2011,0.72 (0.44-1.17)
"""


def doubts(report):
    return [(each.code, *each.answers[0].options.values()) for each in report.result.doubts]


def sheet(rows):
    return io.StringIO(f"study,a,b,c,d\n{rows}")


@pytest.mark.parametrize("arms", [("2001 low dose", "2001 high dose"), ("2001a", "2001b")])
def test_arms_that_share_a_control_group(arms):
    rows = f"Adams {arms[0]},12,108,25,93\nAdams {arms[1]},9,112,25,93\n{OTHERS}"
    assert doubts(meta(sheet(rows))) == [("repeated-studies", ["3"])]


def test_centres_may_have_the_same_counts_in_one_group():
    rows = "Centre North,9,11,5,15\nCentre South,7,13,5,15\nCentre East,8,12,3,17\n"
    assert not meta(sheet(rows)).doubts


def test_one_repeat_makes_no_second_analysis():
    lines = [f"{line},north" for line in OTHERS.splitlines()]
    text = "\n".join(["study,a,b,c,d,region", *lines, "Baker 2003,30,380,41,364,south"])
    assert doubts(meta(io.StringIO(text))) == [("repeated-studies", ["5"])]


# By inverse variance the five give 0.64 (0.49 to 0.82), and tau² is 0.
@pytest.mark.parametrize("names", [["D+L pooled OR"], ["Gesamteffekt"], ["I-V", "D+L"]])
def test_a_pasted_summary_is_known_by_its_result(names):
    text = PRINTED + "".join(f"{name},0.64 (0.49-0.82)\n" for name in names)
    assert ("summary-rows", [",".join(map(str, range(7, 7 + len(names))))]) in doubts(
        meta(io.StringIO(text))
    )


@pytest.mark.parametrize("last", ["Hill 2012,0.64 (0.49-0.82)", "MEGA,0.90 (0.70-1.16)"])
def test_a_large_last_study_is_no_summary(last):
    assert not meta(io.StringIO(PRINTED + last)).doubts


@pytest.mark.parametrize("mark", [" ", "\t"])
def test_studies_as_r_writes_their_names_with_no_header(mark):
    rows = OTHERS.replace(" ", "")
    written = meta(io.StringIO(f"ai,bi,ci,di\n{rows}".replace(",", mark)))
    assert written.odds_ratio == meta(sheet(rows)).odds_ratio


@pytest.mark.parametrize("mark", [" ", "\t"])
def test_a_last_column_with_no_name_does_not_shift_the_others(mark):
    rows = OTHERS.replace(" ", "").replace("\n", ",7\n")
    with pytest.raises(InputError, match="6 cells where the header has 5"):
        meta(io.StringIO(f"site,a,b,c,d\n{rows}".replace(",", mark)))
