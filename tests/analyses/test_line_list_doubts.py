"""What the values and rows of a line list show of themselves, for both of its commands."""

import io
import itertools

import numpy as np
import polars as pl
import pytest
from support import ROOT, interval, line_list, printed

from benchmarks.doubts import false_doubts
from oddsratio import InputError, logistic, records
from oddsratio.analyses import ANALYSES
from oddsratio.reading.formats import detect
from oddsratio.reading.records.apart import Tails

CASES = ROOT / "tests" / "cases"
SIZE = 240

both = pytest.mark.parametrize("command", [records, logistic])


def codes(report):
    return [doubt.code for doubt in report.result.doubts]


def people(**columns):
    random = np.random.default_rng(3)
    size = len(next(iter(columns.values()))) if columns else SIZE
    return pl.DataFrame({name: random.integers(2, size=size) for name in ("ill", "x")} | columns)


def settled(command, source, outcome, exposure, code, **options):
    """The doubt of this kind, once each of its answers is shown to be usable and to end it."""
    report = command(source, outcome, exposure, **options)
    [doubt] = [each for each in report.result.doubts if each.code == code]
    declared = ANALYSES[command.__name__].load().declared()
    for answer in doubt.answers:
        given = {
            name: values if declared[name].takes == "several" else next(iter(values), None)
            for name, values in answer.options.items()
        }
        assert code not in codes(command(source, outcome, exposure, **options | given))
    return doubt


@both
@pytest.mark.parametrize(
    ("file", "exposure", "code", "values"),
    [
        ("zero-for-missing", "blood_pressure", "missing-code", ["0"]),
        ("score-77-88-99", "trust", "missing-code", ["77", "88", "99"]),
        ("code-nine", "pork", "stray-level", ["9"]),
        ("word-among-ages", "age", "word-among-numbers", ["twenty"]),
    ],
)
def test_values_that_do_not_belong(command, file, exposure, code, values):
    doubt = settled(command, CASES / f"{file}.csv", "ill", exposure, code)
    assert doubt.answers[0].options == {"missing": [f"{exposure}={value}" for value in values]}


def test_the_figures_without_them_are_those_of_r():
    def without(file, exposure, missing):
        return logistic(CASES / f"{file}.csv", "ill", exposure, missing=missing, strict=True)

    pressure = without("zero-for-missing", "blood_pressure", "blood_pressure=0")
    assert [pressure.odds_ratio.estimate] == printed("1.068")
    trust = without("score-77-88-99", "trust", [77, 88, 99])
    assert interval(trust.odds_ratio) == printed("1.2822", "1.1948", "1.3803")
    assert [without("code-nine", ["cake", "pork"], 9).odds_ratio.estimate] == printed("4.03")


def apart(*parts):
    tails = Tails()
    for part in parts:
        tails.add(pl.Series(np.array(part, float)))
    return tails.standing_apart()


def test_numbers_stand_apart_whatever_they_are():
    random = np.random.default_rng(1)
    ages, scale = random.integers(18, 66, 300), random.integers(1, 6, 300)
    assert apart(random.normal(120, 30, 700).clip(44).round(), [0] * 5) == [0]
    assert apart(random.normal(130, 15, 60).round(), [0]) == [0]
    assert apart(random.normal(170, 9, 300).round(), [1.62, 1.75]) == [1.62, 1.75]
    assert apart(ages, [450]) == [450]
    assert apart(ages, [-9, -1, 99, 999]) == [-9, -1, 99, 999]
    assert apart(ages, [-1] * 200) == [-1]
    assert apart(scale, [8, 9, 9]) == [8, 9]
    assert apart(scale, [23]) == [23]
    assert apart(random.integers(1, 8, 300), [9] * 4) == [9]
    assert apart([60, 70, 80, 90, 100] * 40, [0] * 6) == [0]
    # Diastolic pressures that thin out, down to 24.
    assert apart(random.normal(72, 12, 700).clip(44).round(), [24, 30, 30, 38], [0] * 35) == [0]


def test_groups_and_long_tails_do_not_stand_apart():
    random = np.random.default_rng(1)
    assert apart([0] * 200, random.integers(1, 41, 100)) == []
    assert apart([0] * 200, random.normal(20, 5, 100).round()) == []
    assert apart(random.lognormal(3, 1.5, 5000).round()) == []
    assert apart(random.choice([0, 1, 10, 100, 1000], 200)) == []
    assert apart(random.integers(-2, 2, 200)) == []
    assert apart([10, 20, 40, 80, 160, 320] * 30, [640] * 4, [1280]) == []
    assert apart([0, 80, 90, 100] * 50) == []
    assert apart([0, 1, 10, 100] * 50, [1000] * 3) == []
    assert apart([0] * 20, [6, 8, 9, 10, 11, 13, 14, 16, 18, 20] * 60, [12] * 600) == []


def test_only_the_tails_of_a_long_column_are_kept():
    tails, numbers = Tails(), np.random.default_rng(1).integers(0, 5000, 50_000).astype(float)
    for part in np.array_split(numbers, 7):
        tails.add(pl.Series([*part, None]), pl.Series([2.0] * (len(part) + 1)))
    values, rows = np.unique(numbers, return_counts=True)
    ends = [*range(40), *range(-40, 0)]
    assert tails.people == dict(zip(values[ends], 2 * rows[ends], strict=True))
    assert tails.everyone == 100_000


@both
def test_a_code_late_in_a_long_file_is_found(command, monkeypatch):
    monkeypatch.setattr(detect, "BLOCK_BYTES", 4000)
    pulse = [*np.random.default_rng(1).normal(75, 9, 6000).round(1), *[0] * 300]
    file = io.StringIO(people(pulse=pulse).write_csv())
    assert codes(command(file, "ill", "pulse", cut="pulse=75")) == ["missing-code"]


@both
@pytest.mark.parametrize(
    ("usual", "odd", "doubted"),
    [
        (["yes", "no"], ["yse"], True),
        (["0", "1"], ["7", "7"], True),
        (["1", "2", "3", "4"], ["four"], True),
        (["F", "M"], ["9"], True),
        (["yes", "no"], ["sometimes"] * 40, False),
        (["0", "1"], ["2"], True),
        (["1", "2"], ["3"], True),
        (["F", "M"], ["U"], True),
        (["male", "female"], ["femal"], True),
        (["Male", "Female"], ["2"], True),
        (["Male", "Female"], ["M", "M"], True),
        (["Male", "Female"], ["Other"], False),
        (["K", "1", "2", "3", "4", "5"], [], False),
        (["Oslo", "Paris", "Lisbon"], ["Pairs"], True),
        (["1", "2", "3", "4", "5"], ["keine Ahnung"] * 70, True),
        (["0", "0", "0", "1"], ["2"], False),
        (["Stage I", "Stage II"], ["Stage III"], False),
        (["Austria", "France"], ["Australia"], False),
        (["0", "1", "2"], ["3+"] * 3, False),
        (["north", "south"], ["east"], False),
    ],
)
def test_a_stray_among_levels(command, usual, odd, doubted):
    frame = people(z=usual * 60 + odd)
    assert bool(command(frame, "ill", "z").doubts) == doubted


@both
def test_a_small_or_exceptional_group_is_no_natural_reference(command):
    assert not command(CASES / "never-level.csv", "rich", "work").doubts
    assert not command(CASES / "negated-level.csv", "ill", "status").doubts
    for levels in (["Current", "Former", "Never"], ["Diabetes", "No diabetes", "Prediabetes"]):
        assert codes(command(people(z=levels * 40), "ill", "z")) == ["reference"]


@both
@pytest.mark.parametrize("options", [{"event": [3, 1, "2"]}, {"non_event": 0}])
def test_several_values_may_be_the_event(command, options):
    frame = pl.read_csv(CASES / "graded-outcome.csv")
    recoded = command(frame.with_columns(pl.col("grade") > 0), "grade", "sex")
    report = command(frame, "grade", "sex", strict=True, **options)
    assert interval(report.odds_ratio) == pytest.approx(interval(recoded.odds_ratio))
    assert report.data["outcome"]["event"] == "1, 2 or 3"


@pytest.mark.parametrize("command", ["records", "logistic"])
def test_a_graded_outcome_says_how_to_go_on(run, command):
    words = (command, CASES / "graded-outcome.csv", "--outcome", "grade", "--exposure", "sex")
    assert "repeat --event, or give --non-event 0 alone" in run(*words).err
    assert (
        "--event 1 --event 2 --event 3"
        in run(*words, *["--event", "1", "--event", "2", "--event", "3"]).out
    )


@both
def test_a_code_or_a_lost_person_never_becomes_an_event_in_silence(command):
    with pytest.raises(InputError, match='nor a non-event: "99"'):
        command(people(ill=[0, 1, 2] * 20 + [99]), "ill", "x", non_event=0)
    frame = people(ill=["well", "mild", "severe", "lost"] * 20)
    doubt = settled(command, frame, "ill", "x", "events", non_event="well")
    assert doubt.answers[0].options == {"missing": ["ill=lost"], "event": ["mild", "severe"]}


@pytest.mark.parametrize("command", ["records", "logistic"])
@pytest.mark.parametrize(
    ("file", "outcome", "exposure", "advice"),
    [
        ("events-of-total", "events", "dose", "--totals total"),
        ("yes-and-no-counts", "yes", "smoker", "--non-events no"),
    ],
)
def test_counts_of_events_point_to_their_option(run, command, file, outcome, exposure, advice):
    said = run(command, CASES / f"{file}.csv", "--outcome", outcome, "--exposure", exposure).err
    assert advice in said and ("oddsratio logistic" in said) == (command == "records")


@both
@pytest.mark.parametrize("name", ["n", "tested", "At risk"])
def test_few_events_of_a_total_are_in_doubt(command, name):
    frame = pl.read_csv(CASES / "deaths-of-n.csv").rename({"n": name})
    doubt = settled(command, frame, "deaths", "dose", "events-of-total")
    assert f"totals='{name}'" in doubt.message


@both
def test_a_table_that_lacks_a_cell_is_not_events_of_a_total(command):
    text = "x,ill,n\n0,0,30\n0,1,10\n1,1,20\n2,0,15\n2,1,25\n"
    assert not command(io.StringIO(text), "ill", "x").doubts


@both
@pytest.mark.parametrize("names", [{}, {".imp": "draw", ".id": "subject"}])
def test_stacked_imputations_are_not_pooled(command, names):
    frame = pl.read_csv(CASES / "stacked-imputations.csv").rename(names)
    doubt = settled(command, frame, "ill", "smoker", "stacked-imputations")
    assert "does not pool imputations" in doubt.message


def repeated(sizes):
    return np.repeat(np.arange(len(sizes)), sizes)


UNEVEN = repeated([1, 2, 3, 6] * 20)
SOME = repeated([1, 1, 1, 1, 2] * 80)
CODES = np.random.default_rng(4).permutation(9000)[:400]
TIED = np.random.default_rng(4).choice(CODES[:150], 600)
SHUFFLED = np.random.default_rng(4).permutation(SOME)


@both
@pytest.mark.parametrize(
    "columns",
    [
        {"id": repeated([4] * 60), "q": [7, 8, 9, 10] * 60},
        {"family_id": UNEVEN, "id": range(SIZE)},
        {"Household": [f"H{number}" for number in UNEVEN]},
        {"patient": [*range(1200)] * 2},
        {"Tier": repeated([3] * 80)},
        {"Tier": SOME + 1001},
        {"Akte": [f"K-{code}" for code in CODES[SOME]]},
        {"Akte": CODES[SHUFFLED], "sexo": SHUFFLED % 2},
        {"Akte": [*CODES] * 3},
        {"Tier": UNEVEN, "x": UNEVEN // 3 % 2},
    ],
)
def test_an_identifier_that_repeats_points_to_clusters(command, columns):
    doubt = settled(command, people(**columns), "ill", "x", "repeated-people")
    name = next(iter(columns))
    assert f"cluster='{name}'" in doubt.message
    assert (doubt.answers[0].options == {"cluster": [name]}) == (command is logistic)


@both
@pytest.mark.parametrize(
    "columns",
    [
        {"clinic": ["East", "North", "West"] * 80},
        {"treatment_id": [1, 2, 3] * 80},
        {"subject": ["art", "maths", "music"] * 80},
        {"age": repeated([4] * 60)},
        {"sbp": UNEVEN + 100, "high": UNEVEN > 40},
        {"change": TIED - 4500, "large": TIED > 6000},
        {"id": [*map(str, range(200)), *["NA"] * 40]},
        {"onset": [f"2020-{day // 28 + 1}-{day % 28 + 1}" for day in repeated([4] * 60)]},
    ],
)
def test_a_category_or_a_number_is_no_identifier(command, columns):
    assert not command(io.StringIO(people(**columns).write_csv()), "ill", "x").doubts


@both
@pytest.mark.parametrize("name", ["id", "Pnr"])
def test_people_come_back_late_in_a_long_file(command, name, monkeypatch):
    monkeypatch.setattr(detect, "BLOCK_BYTES", 20_000)
    first = np.arange(9000)
    frame = people(**{name: [*first, *first[first % 5 < 2]]}, wave=repeated([9000, 3600]))
    [doubt] = command(io.StringIO(frame.write_csv()), "ill", "x").result.doubts
    assert f"cluster='{name}'" in doubt.message and "where='wave=0'" in doubt.message
    renumbered = frame.with_columns(pl.int_range(pl.len()).alias(name))
    assert not command(io.StringIO(renumbered.write_csv()), "ill", "x").doubts


@both
def test_a_doubt_about_frequencies_does_not_hide_an_identifier(command):
    frame = people(id=repeated([4] * 60), number=UNEVEN % 7 + 1)
    assert codes(command(frame, "ill", "x")) == ["frequencies", "repeated-people"]


def test_events_of_a_total_may_share_a_herd():
    frame = people(herd=repeated([4] * 15), size=[20, 25, 31] * 20, ill=[2, 5, 3, 9, 0] * 12)
    doubt = settled(logistic, frame, "ill", "x", "repeated-people", totals="size")
    assert doubt.answers[0].options == {"cluster": ["herd"]}


@both
def test_matched_sets_are_offered_and_then_not_doubted(command):
    frame = people(stratum=repeated([3] * 80), ill=[1, 0, 0] * 80)
    doubt = settled(command, frame, "ill", "x", "repeated-people")
    assert {"pair": ["stratum"]} in [answer.options for answer in doubt.answers]


def survey(**names):
    weights = np.random.default_rng(2).lognormal(9, 0.7, SIZE)
    frame = people(SDMVPSU=[1, 2] * 120, SDMVSTRA=repeated([20] * 12), WTMEC2YR=weights)
    return frame.rename(names)


@both
@pytest.mark.parametrize("names", [{}, {"SDMVPSU": "village", "WTMEC2YR": "final_weight"}])
def test_a_survey_whose_design_goes_unused(command, names):
    frame = survey(**names)
    doubt = settled(command, frame, "ill", "x", "survey-design")
    assert all(name in doubt.message for name in frame.columns[2:])


@pytest.mark.parametrize(
    ("given", "unused"),
    [
        (["cluster"], ["survey_weight", "survey_stratum"]),
        (["cluster", "survey_weight"], ["survey_stratum"]),
        (["cluster", "survey_stratum"], ["survey_weight"]),
    ],
)
def test_the_unused_part_of_a_design(given, unused):
    design = {"cluster": "SDMVPSU", "survey_weight": "WTMEC2YR", "survey_stratum": "SDMVSTRA"}
    frame = survey().with_columns(SDMVPSU=repeated([10] * 24))
    doubt = settled(logistic, frame, "ill", "x", "survey-design", **{o: design[o] for o in given})
    assert doubt.answers[0].options == {option: [design[option]] for option in unused}


def test_the_codes_of_the_dhs_name_a_design():
    frame = survey(SDMVPSU="v021", WTMEC2YR="v005", SDMVSTRA="v022")
    assert "survey_stratum='v022'" in records(frame, "ill", "x").doubts[0]


@pytest.mark.parametrize("name", ["wt", "pweight", "perwt", "finalwt", "WTMEC2YR", "peso"])
def test_a_survey_weight_is_told_from_a_body_weight(name):
    random = np.random.default_rng(1)
    spread = random.lognormal(0, 0.7, SIZE)
    strata = random.choice([44.21, 20.36, 15.12], SIZE)
    for weights in ((spread * 9000).round(), (spread / spread.mean()).round(2), strata):
        doubt = settled(logistic, people(**{name: weights}), "ill", "x", "survey-design")
        assert doubt.answers[0].options == {"survey_weight": [name]}
    pounds = random.normal(170, 30, SIZE).round()
    for weights in (pounds, pounds * 0.45359237, random.normal(3300, 600, SIZE).round()):
        frame = people(**{name: weights}, village=UNEVEN)
        assert not logistic(frame, "ill", "x", cluster="village").doubts


def test_children_may_differ_widely_in_weight():
    kilograms = np.random.default_rng(1).lognormal(3.1, 0.55, SIZE).round(1)
    assert not records(people(weight=kilograms), "ill", "x").doubts


@both
def test_weights_that_are_no_frequencies(command):
    with pytest.raises(InputError, match="survey_weight='WTMEC2YR'"):
        command(survey(), "ill", "x", weight="WTMEC2YR")
    rounded = survey().select("ill", "x", v=pl.col("WTMEC2YR").round())
    assert (
        "survey_weight='v'"
        in settled(command, rounded, "ill", "x", "survey-weight", weight="v").message
    )


@both
def test_a_long_table_of_frequencies_is_no_survey(command):
    cells = itertools.product(range(30), (0, 1), (0, 1))
    rows = [(f"county {c},{x},{y},{500 + 37 * c + 90 * x * y}", 1) for c, x, y in cells]
    assert not command(io.StringIO(line_list("area,x,ill,v", *rows)), "ill", "x", weight="v").doubts


@pytest.mark.parametrize("command", ["records", "logistic"])
def test_clean_lists_are_seldom_doubted(command):
    doubted, tried = false_doubts(command, 150)
    assert tried.total() > 130 and doubted.total() < tried.total() / 100


@pytest.mark.parametrize(("mean", "deviation"), [(6, 4), (2, 3), (10, 6), (5, 4)])
def test_a_bell_that_reaches_below_zero_has_no_codes(mean, deviation):
    draws = (np.random.default_rng(seed).normal(mean, deviation, 300) for seed in range(40))
    assert sum(bool(apart(draw.round())) for draw in draws) <= 2


def test_negative_codes_beside_a_floor_of_zero():
    random = np.random.default_rng(1)
    assert apart(random.integers(0, 11, 300), [-1] * 10, [-2] * 3) == [-2, -1]
    assert apart(random.poisson(2, 300), [-1] * 2) == [-1]
    assert apart(random.poisson(3, 300), [-1] * 7) == [-1]
    assert apart(random.integers(0, 90, 300), [-1] * 6) == [-1]


@pytest.mark.parametrize("zeros", [20, 170, 230])
def test_many_zeros_far_below_a_measurement(zeros):
    cholesterol = np.random.default_rng(zeros).normal(245, 58, 730).clip(85).round()
    assert apart(cholesterol, [0] * zeros) == [0]
    assert apart(cholesterol, [0] * zeros, [9999] * 4) == [0, 9999]


@both
@pytest.mark.parametrize("doses", [(1, 2, 4, 8), (0, 1, 2, 4, 8), (0, 1, 3, 9), (0, 1, 3, 7)])
def test_a_series_of_doses_has_no_code(command, doses):
    assert not command(people(dose=doses * 40), "ill", "dose").doubts


DEAD = [0, 0, 1, 0, 0, 1, 0, 1, 1, 0, 1, 1]
LARVAE = [40, 38, 35, 30, 28, 25, 24, 22, 21, 20, 18, 15]


@both
@pytest.mark.parametrize(
    ("doses", "sizes"), [(range(12), LARVAE), (CODES[:12], [6] * 12), (range(12, 0, -1), LARVAE)]
)
def test_a_total_is_known_by_its_place_in_an_experiment(command, doses, sizes):
    frame = pl.DataFrame({"v1": doses, "v2": sizes, "v3": DEAD})
    assert "totals='v2'" in settled(command, frame, "v3", "v1", "events-of-total").message


def test_a_short_list_of_people_has_no_total():
    unsorted = pl.DataFrame({"v1": CODES[:12], "v2": LARVAE, "v3": DEAD})
    with_ages = pl.DataFrame({"v1": range(0, 24, 2), "age": LARVAE, "v3": DEAD})
    for frame in (unsorted, with_ages):
        assert not logistic(frame, "v3", "v1", per="v1=1").doubts


@both
def test_replicate_groups_may_be_events_of_a_total(command):
    frame = pl.DataFrame({"dose": repeated([3] * 4), "n": LARVAE, "deaths": DEAD})
    assert "totals='n'" in settled(command, frame, "deaths", "dose", "frequencies").message


def copies(times, *, redrawn=()):
    random, one = np.random.default_rng(5), people(bmi=np.arange(120) % 17 + 18)
    gaps = pl.Series(random.random(120) < 0.3)
    blocks = []
    for number in range(times):
        drawn = {
            "bmi": pl.when(gaps).then(pl.Series(random.integers(18, 35, 120))).otherwise("bmi")
        }
        drawn |= {name: pl.Series(random.integers(2, size=120)) for name in redrawn}
        blocks.append(one.with_columns(**drawn, Datensatz=number))
    return pl.concat(blocks)


@both
def test_copies_are_known_without_a_name_or_an_identifier(command):
    doubt = settled(command, copies(5), "ill", "x", "stacked-imputations")
    assert doubt.answers[0].options == {"where": ["Datensatz=0"]}


@both
def test_blocks_of_other_people_are_no_copies(command):
    assert not command(copies(5, redrawn=["ill"]), "ill", "x").doubts
    assert not command(people(IMP=["a", "b"] * 60), "ill", "IMP").doubts


@both
def test_advice_holds_every_value_that_its_figure_needs(command):
    unknown = [-9, -8, -2, -1, 77, 88, 99]
    frame = people(v=[*range(11)] * 30 + unknown * 4)
    [doubt] = command(frame, "ill", "v", cut="v=5").result.doubts
    assert all(f"v={code}" in doubt.message for code in unknown)


@both
def test_the_lowest_grade_is_named_as_the_non_event(command):
    with pytest.raises(InputError, match="non_event='none' alone"):
        command(people(ill=["mild", "none", "severe"] * 20), "ill", "x")


@pytest.mark.parametrize("first", ["placebo,no,<5,cook,A", "placebo,no,31,nurse,AB"])
def test_a_first_row_with_a_plain_answer_is_not_lost_in_silence(first):
    rows = [
        f"{'drug' if n % 2 else 'placebo'},{'yes' if n % 3 else 'no'},{n + 20}," for n in range(39)
    ]
    rows = [row + ("cook,A" if n % 5 else "clerk,O") for n, row in enumerate(rows)]
    report = records(io.StringIO("\n".join([first, *rows])), "2", "1", reference="placebo")
    assert report.data["rows_read"] == 40 or codes(report) == ["no-header"]


@both
def test_a_reference_with_no_events_points_to_another(command):
    counts = {"x": [*"aabbcc"], "ill": [0, 1] * 3, "n": [30, 0, 900, 20, 900, 80]}
    [note] = [
        each for each in command(pl.DataFrame(counts), "ill", "x").warnings if "blurs" in each
    ]
    assert "reference='x=b'" in note


def test_a_code_among_strata_is_doubted():
    frame = people(cake=[0, 1] * 100 + [9] * 40)
    assert codes(records(frame, "ill", "x", by="cake")) == ["stray-level"]
    assert not records(
        people(cake=["no", "yes"] * 118 + ["unknown"] * 4), "ill", "x", by="cake"
    ).doubts


@both
@pytest.mark.parametrize("name", ["children", "visits", "size"])
def test_a_person_s_own_count_is_no_total(command, name):
    own = np.random.default_rng(1).integers(2, 6, 30)
    frame = people(age=CODES[:30] % 70, **{name: own})
    for listed in (frame, frame.with_columns(pl.col(name) * 5, id=pl.int_range(30))):
        assert "events-of-total" not in codes(command(listed, "ill", ["x", "age"], cut="age=40"))
    assert "events-of-total" not in codes(logistic(frame, "ill", "age"))


@both
def test_to_deny_a_total_keeps_the_present_figure(command):
    frame = pl.DataFrame({"dose": range(12), "tested": LARVAE, "dead": DEAD})
    doubt = settled(command, frame, "dead", "dose", "events-of-total")
    assert doubt.answers[-1].options == {"weight": ["none"]}


def test_codes_that_are_common_or_follow_a_tail():
    random = np.random.default_rng(1)
    assert apart(random.integers(1, 41, 250), [-1] * 150) == [-1]
    assert apart(random.binomial(27, random.beta(1, 3, 250)), [-1, -2, -3] * 50) == [-3, -2, -1]
    assert apart([0, 1, 2] * 70, [3, 4] * 30, [5] * 13, [6] * 2, [9] * 15) == [9]
    assert apart(random.lognormal(5.5, 0.33, 380).round(), [0] * 20) == [0]
    assert apart(random.integers(-5, 6, 300)) == []


@both
def test_copies_that_take_turns(command):
    frame = copies(5).with_row_index().sort(pl.col("index") % 120, "Datensatz").drop("index")
    assert codes(command(frame, "ill", "x")) == ["stacked-imputations"]


@both
def test_one_stray_in_a_small_outbreak(command):
    assert codes(command(people(z=["yes"] * 16 + ["no"] * 7 + ["yse"]), "ill", "z")) == [
        "stray-level"
    ]
