"""However a table is written, it gets the right figure, a doubt or a refusal."""

import io
import random

import pytest
from layouts import LANGUAGES, LAYOUTS, percentages_for_counts, saved_somehow

import oddsratio

SEEDS = 40


def attempt(layout, seed):
    """What came of one file, whether its words are known, and how to make it again."""
    chance = random.Random(f"{layout.__name__} {seed}")
    a, b, c, d = table = chance.sample(range(2, chance.choice((12, 90))), 4)
    language = chance.choice(LANGUAGES)
    written = layout(chance, table, language)
    format, content = saved_somehow(chance, written)
    case = f"seed {seed}, {table} as {format}: {written.rows[:9]} {written.options}"
    try:
        made = getattr(oddsratio, written.command)(io.BytesIO(content), **written.options)
    except oddsratio.InputError as error:
        return "refusal", language.is_known, f"{case}: {error}"
    if made.doubts:
        return "doubt", language.is_known, f"{case}: {made.doubts}"
    first = made.data if "table" in made.data else made.data["rows"][0]
    # A row counted twice may leave the odds ratio as it was, but not the number of people.
    is_right = (
        first["table"] is not None
        and first["odds_ratio"]["estimate"] == pytest.approx(a * d / (b * c))
        and sum(first["table"].values()) == written.times * sum(table)
    )
    return "right" if is_right else "wrong", language.is_known, f"{case}: {first['table']}"


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.__name__)
def test_never_a_wrong_figure_in_silence(layout):
    attempts = [attempt(layout, seed) for seed in range(SEEDS)]
    assert [case for outcome, _, case in attempts if outcome == "wrong"] == []
    # Doubting or refusing everything would pass the line above.
    expected = "refusal" if layout is percentages_for_counts else "right"
    assert [case for outcome, known, case in attempts if known and outcome != expected] == []
