"""The order of bands."""

import pytest

from oddsratio.reading.coding import read_coding


@pytest.mark.parametrize(
    "labels",
    [
        *("<40|40-59|60+", "≤5|6–10|>10", "Under 18|18 to 64|65 and over", "0|1-4|5|6 or more"),
        *("<18.5|18.5-24.9|25-29.9|>=30", "<18,5|18,5 - 24,9|≥ 25", "(0,5]|(5,100]|(100,Inf]"),
        *("(-inf, -2.5]|(-2.5, 0.0]|(0.0, 10.0]", "CD4 <200|CD4 200-499|CD4 500+"),
        *("Less than $5,000|$5,000-$19,999|$20,000 or more", "<500|500-5k|5k+"),
        *("до 40|от 40 до 59|60 и старше", "40岁以下|40-59岁|60岁以上", "40未満|40～59|60以上"),
        *("unter 40|40 bis 59|ab 60", "<-2|-2 to 2|>2", "<25 kg/m2|25-30 kg/m2|>30 kg/m2"),
        *("0-28 days|1-11 months|1-4 years|5+ years", "6-11 mois|12-59 mois|5 ans et plus"),
        "<6 months|6 months to 2 years|>2 years",
    ],
)
def test_bands_are_in_their_true_order(labels):
    coding = read_coding("x", sorted(labels.split("|")))
    assert (coding.levels, coding.ordered) == (labels.split("|"), True)


@pytest.mark.parametrize(
    "labels",
    [
        "A2|B1",
        "Stage 2|Stage 10",
        "2019-12|2020-01",
        "1+|2+|3+",
        "<500 g|1-2 kg",
        "1-9|10+|None",
    ],
)
def test_other_labels_have_no_sure_order(labels):
    coding = read_coding("x", labels.split("|")[::-1])
    assert (coding.levels, coding.ordered) == (labels.split("|"), False)
