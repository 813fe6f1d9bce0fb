"""What the results of the typed analyses have in common."""

import copy
import dataclasses
import pickle
import re

import numpy as np
import pytest
from sheets import CASES
from support import ROOT, note_codes

import oddsratio
from oddsratio import InputError
from oddsratio.core.messages import Command
from oddsratio.text.counts import cells_among

CALLS = {
    "one table": lambda: oddsratio.report(
        "0% of 10", None, "30% of 10", all_methods=True, steps=True, check="2 (1-4)", baseline=0.1
    ),
    "strata": lambda: oddsratio.pool([("90% of 100", None, 50, 50), (50, 50, 50, 50), (0,) * 4]),
    "pairs": lambda: oddsratio.matched(1, 5, 0, 12, method="wilson", design="cohort"),
    "trend": lambda: oddsratio.trend([1, 2, 3], [50] * 3),
    "plan": lambda: oddsratio.plan(1, 0.3, size=5),
    "explain": lambda: oddsratio.explain("0.02 (<0.01-0.15)", baseline=0.1),
}


EXAMPLES = ROOT / "src" / "oddsratio" / "pages" / "static"
OUTBREAK, TRIALS = EXAMPLES / "synthetic-outbreak.csv", EXAMPLES / "synthetic-trials.csv"
OF_FILES = {
    "records": lambda: oddsratio.records(OUTBREAK, "ill", name="age group:60+=old"),
    "records by": lambda: oddsratio.records(OUTBREAK, "ill", "egg salad", by="age group"),
    "logistic": lambda: oddsratio.logistic(OUTBREAK, "ill", ["egg salad", "age group"]),
    "tables": lambda: oddsratio.tables(TRIALS, pool=True),
    "groups": lambda: oddsratio.tables(CASES / "three-groups.csv", adjust="holm"),
    "meta": lambda: oddsratio.meta(TRIALS, method="peto"),
}


def parts_of(value):
    yield value
    if dataclasses.is_dataclass(value):
        inner = vars(value).values()
    else:
        inner = (
            value.values() if isinstance(value, dict) else value if isinstance(value, tuple) else ()
        )
    for each in inner:
        yield from parts_of(each)


@pytest.mark.parametrize("call", (CALLS | OF_FILES).values(), ids=CALLS | OF_FILES)
def test_nothing_in_a_result_can_be_changed_and_it_can_be_pickled(call):
    result = call().result
    for part in parts_of(result):
        assert not isinstance(part, list | set)
        assert not (isinstance(part, np.ndarray) and part.flags.writeable)
        if isinstance(part, dict):
            with pytest.raises(TypeError, match="cannot be changed"):
                part.clear()
    assert pickle.loads(pickle.dumps(result)).__dict__.keys() == result.__dict__.keys()


def test_strata_behave_as_a_tuple():
    first, second = (oddsratio.pool([(n, 5, 3, 9) for n in range(1, 6)]).result for _ in range(2))
    whole = tuple(first.strata)
    for part in (slice(None, None, -1), slice(3, 0, -2), slice(1, None, 3), slice(4, 2)):
        assert tuple(first.strata[part]) == whole[part]
    assert first == second == pickle.loads(pickle.dumps(first))


@pytest.mark.parametrize("name", CALLS)
def test_a_result_is_frozen_and_explains_every_field(name):
    result = CALLS[name]().result
    names = [field.name for field in dataclasses.fields(result)]
    assert [name for name in names if not re.search(rf"\b{name}\b", result.__doc__)] == []
    assert [name for name in names if isinstance(getattr(result, name), list)] == []
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.labels = None


@pytest.mark.parametrize(
    ("name", "codes"),
    [
        ("one table", ["counts-from-percentages", "zero-cell", "exact-agrees"]),
        ("strata", ["counts-from-percentages", "uninformative-strata", "heterogeneity"]),
        ("pairs", ["exact-differs"]),
        ("trend", ["few-events"]),
        ("plan", ["small-expected-count", "nothing-to-detect"]),
    ],
)
def test_every_note_has_its_code(name, codes):
    assert note_codes(CALLS[name]().result) == codes


def test_a_note_is_text_that_survives_copying():
    result = oddsratio.odds_ratio(0, 10, 3, 7)
    assert result.notes == ("A cell is zero, so 0.5 was added to all four cells.",)
    for twin in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
        assert (twin, note_codes(twin)) == (result, ["zero-cell"])
    assert type(oddsratio.report(0, 10, 3, 7).data["odds_ratio"]["notes"][0]) is str


def test_three_groups_point_to_the_trend_command():
    with pytest.raises(InputError) as caught:
        cells_among(["1/10", "2/10", "3/10"])
    assert Command("trend") in caught.value.message.parts
