"""Version 1.0.0's names, order and figures stay. Wording may change, and additions come last."""

import json
import pickle

import pytest
import release_cases as cases
from fastapi.testclient import TestClient

import oddsratio
from oddsratio.web.app import create_app

# Keys and columns that hold sentences: they keep their type, but not their words.
PROSE = {
    *("explanation", "sentence", "notes", "exact_note", "warnings", "findings", "passed_over"),
    *("message", "text", "title", "working", "error", "problem", "reason"),
}


def recorded(name):
    entries = json.loads((cases.RECORDED / f"{name}.json").read_text())
    return pytest.mark.parametrize(("case", "then"), entries.items(), ids=list(entries))


def assert_kept(then, now, where=""):
    if isinstance(then, dict):
        assert list(now)[: len(then)] == list(then), where
        for key, value in then.items():
            if key in PROSE:
                assert isinstance(now[key], type(value)), f"{where}/{key}"
            else:
                assert_kept(value, now[key], f"{where}/{key}")
    elif isinstance(then, list):
        assert len(now) == len(then), where
        for index, (old, new) in enumerate(zip(then, now, strict=True)):
            assert_kept(old, new, f"{where}/{index}")
    elif isinstance(then, float):
        assert now == pytest.approx(then, rel=1e-9, abs=0, nan_ok=True), where
    else:
        assert (type(now), now) == (type(then), then), where


def assert_same_calls_work(then, now):
    """Old parameters keep their order, kind and default; a required one may become optional."""
    old_names = [name for name, _, _ in then]
    kept = [parameter for parameter in now if parameter[0] in old_names]
    assert [parameter[:2] for parameter in kept] == [parameter[:2] for parameter in then]
    for (name, _, old_default), (_, _, default) in zip(then, kept, strict=True):
        assert old_default in (default, "required"), name
    by_position = [name for name, kind, _ in then if kind != "KEYWORD_ONLY"]
    assert [name for name, _, _ in now[: len(by_position)]] == by_position
    for name, kind, default in now:
        assert name in old_names or default != "required" or kind.startswith("VAR_"), name


@pytest.fixture(scope="module")
def client():
    with TestClient(create_app()) as client:
        yield client


@recorded("names")
def test_a_public_name(case, then):
    assert case in oddsratio.__all__
    now = cases.described(case)
    assert_same_calls_work(then["parameters"], now["parameters"])
    for member, parameters in then["members"].items():
        assert member in now["members"]
        if parameters:
            assert_same_calls_work(parameters, now["members"][member])


def test_the_error_is_a_value_error_with_a_field():
    with pytest.raises(ValueError, match="negative") as caught:
        oddsratio.odds_ratio(60, -4, 30, 70)
    assert isinstance(caught.value, oddsratio.InputError)
    assert caught.value.field == "b"


def test_pickled_results():
    result = pickle.loads((cases.RECORDED / "result.pickle").read_bytes())
    assert (result.estimate, result.method, result.significant) == (3.5, "woolf", True)
    assert "3.50 (1.95 to 6.29)" in str(result)
    results = pickle.loads((cases.RECORDED / "results.pickle").read_bytes())
    assert list(results.estimate) == pytest.approx([3.5, 7 * 33 / 27])
    assert "3.50 (1.95 to 6.29)" in str(results)


@recorded("flags")
def test_the_flags_of_a_command(case, then):
    assert set(then) <= set(cases.flags(case))


@recorded("commands")
def test_the_keys_columns_and_figures_of_a_command(case, then):
    assert_kept(then, cases.command_output(case))


@recorded("exports")
def test_an_exported_file_is_read_back(case, then):
    assert_kept(then, cases.read_back(case))


@recorded("routes")
def test_the_parameters_of_a_route(client, case, then):
    assert set(then) <= set(cases.api_parameters(client)[case])


@recorded("urls")
def test_a_saved_url(client, case, then):
    assert_kept(then, client.get(cases.api_url(case)).json())
    assert_kept(then, client.get(f"{case}&download=json").json())
    page = client.get(case)
    assert page.status_code == 200
    assert "aria-invalid" not in page.text
    if isinstance(then.get("odds_ratio"), dict):
        assert f"{then['odds_ratio']['estimate']:.2f}" in page.text


@pytest.mark.parametrize(
    "path", ["/", "/strata", "/matched", "/trend", "/plan", "/files", "/guide"]
)
def test_a_page(client, path):
    assert "<h1" in client.get(path).text


@pytest.mark.parametrize("format", cases.DOWNLOADS)
def test_a_download(client, format):
    answer = client.get(f"{cases.URLS[0]}&download={format}")
    assert answer.headers["content-disposition"].startswith("attachment")
    assert answer.content


@recorded("uploads")
def test_an_upload(client, case, then):
    assert_kept(then, cases.upload(client, "json", case).json())
    for step in ("preview", "result", "csv"):
        assert cases.upload(client, step, case).status_code == 200
