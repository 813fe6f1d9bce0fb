"""Deaths in the seven aspirin trials of Fleiss (1993), against the figures of RevMan 5."""

import io

import pytest
from support import interval

from oddsratio import meta

TRIALS = """study,events1,total1,events2,total2
MRC-1,49,615,67,624
CDP,44,758,64,771
MRC-2,102,832,126,850
GASP,32,317,38,309
PARIS,85,810,52,406
AMIS,246,2267,219,2257
ISIS-2,1570,8587,1720,8600
"""


def test_mantel_haenszel_with_its_weights():
    report = meta(io.StringIO(TRIALS), method="mantel-haenszel")
    assert interval(report.odds_ratio) == pytest.approx([0.89686556, 0.8405144, 0.95699471])
    assert report.odds_ratio.p_value == pytest.approx(0.00101033, abs=5e-9)
    assert report.data["rows"][-1]["weight"] == pytest.approx(0.7287984)
    assert report.data["depends_on_method"]
