"""The calculators' pages, rendered without a server."""

import html
import json
import re
from urllib.parse import parse_qs, urlsplit

import pytest

from oddsratio.web import jobs
from oddsratio.web.forms import (
    ExplainForm,
    MatchedForm,
    PlanForm,
    StrataForm,
    TableForm,
    TrendForm,
)


def shown(form):
    return jobs.calculator(form, {"level": ""}).content.decode()


def pressed(form, action):
    location = jobs.calculator(form, {"action": action}).headers["Location"]
    return type(form)(**{k: v[0] for k, v in parse_qs(urlsplit(location).query).items()})


def data(form):
    return json.loads(jobs.api(form).content)


@pytest.mark.parametrize(
    ("form", "fields"),
    [
        (TableForm(a="x", b="-1", c="3", d="", baseline="y"), "a b d baseline"),
        (TableForm(a="4.2", b="5", c="x", d="7", level="x"), "a c level"),
        (TableForm(a="x", b="200", c="51", d="", percentages=True), "a d"),
        (StrataForm(a=["x", "1"], b=["2", "y"], c=["3", "3"], d=["4", "-4"]), "a0 b1 d1"),
        (MatchedForm(both="x", case_only="1", control_only="", neither="2"), "both control_only"),
        (
            TrendForm(events=["x", "9", "1"], total=["5", "8", "y"], score=["0", "z", "2"]),
            "events0 events1 score1 total2",
        ),
        (PlanForm(odds_ratio="x", baseline="y", ratio="z"), "odds_ratio baseline ratio"),
        (ExplainForm(result="x", baseline="y"), "result baseline"),
    ],
)
def test_every_bad_cell_is_flagged_at_once_with_its_own_message(form, fields):
    page = shown(form)
    flagged = dict(re.findall(r'id="(\w+)"[^>]*aria-invalid="true" aria-describedby="(\S+)"', page))
    assert list(flagged) == fields.split()
    assert sorted(re.findall(r'class="error" id="(\S+)"', page)) == sorted(flagged.values())
    assert page.count("autofocus") == 1


def test_swapping_the_groups_of_a_case_control_study_swaps_their_default_names():
    form = TableForm(a="60", b="40", c="30", d="70", design="case-control")
    swapped = pressed(form, "swap-groups")
    assert (swapped.a, data(swapped)["labels"]["rows"]) == ("30", ["Unexposed", "Exposed"])
    assert pressed(swapped, "swap-groups") == form


@pytest.mark.parametrize(
    "form",
    [
        TableForm(a="42% of 200", c="51% of 100"),
        TableForm(a="42", b="200", c="51%", d="100", percentages=True),
    ],
)
def test_percentages_with_their_sizes(form):
    assert data(form)["table"] == {"a": 84, "b": 116, "c": 51, "d": 49}
    assert data(pressed(form, "swap-outcomes"))["table"] == {"a": 116, "b": 84, "c": 49, "d": 51}


def test_the_design_is_not_stated_until_it_is_chosen():
    counts = {"a": "60", "b": "40", "c": "30", "d": "70"}
    assert '<option value="" selected>Not stated' in shown(TableForm(**counts))
    assert "chosen by their outcome" in shown(TableForm(**counts))
    cohort = pressed(TableForm(**counts, design="cohort"), "calculate")
    assert "chosen by their outcome" not in shown(cohort)


def test_cohort_pairs_have_a_risk_difference():
    pairs = MatchedForm(both="8", case_only="8", control_only="3", neither="1", design="cohort")
    assert data(pairs)["risk_difference"]["estimate"] == pytest.approx((8 - 3) / 20)


def test_a_baseline_gives_the_effect_in_people():
    table = TableForm(a="60", b="40", c="30", d="70", baseline="10%")
    assert data(table)["absolute"]["risk"] == pytest.approx(0.35 / (0.9 + 0.35))
    page = html.unescape(shown(ExplainForm(result="2.3 (1.1-4.8)", baseline="10%")))
    assert "204 (109 to 348)" in page


def test_explain_takes_the_level_from_the_text():
    assert data(ExplainForm(result="2.3 (90% CI 1.1-4.8)"))["odds_ratio"]["level"] == 0.9


@pytest.mark.parametrize(
    "form",
    [
        TableForm(a="1", b="1000000000", c="1000000000", d="1", baseline="0.0001%"),
        PlanForm(odds_ratio="1.01", baseline="0.001%"),
        TrendForm(events=["1", "50", "99"], total=["100"] * 3),
        MatchedForm(both="1", case_only="900000000", control_only="1", neither="1"),
        ExplainForm(result="50 (40 to 62.5)", baseline="0.0001%"),
    ],
)
def test_no_figure_is_shown_as_a_program_writes_it(form):
    text = re.sub(r"<[^>]*>", " ", shown(form))
    assert "× 10" in text.replace("\u00a0", " ")
    assert re.findall(r"\de[-+]\d+", text) == []
