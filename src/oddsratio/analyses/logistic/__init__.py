"""`logistic`: crude and adjusted odds ratios from a line list."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY

from oddsratio.analyses.common.declaration import Page
from oddsratio.analyses.common.library import file_function_of
from oddsratio.analyses.common.line_list_options import RECODING, LineListAnalysis
from oddsratio.analyses.common.options import READING_FOLD
from oddsratio.core.errors import choose
from oddsratio.core.messages import Setting
from oddsratio.core.options import declaration, option, required

StepSizes = str | Sequence[str] | Mapping[str, float] | None

_METHODS = {"profile": "Profile likelihood", "wald": "Wald"}


@declaration
class LogisticOptions(LineListAnalysis):
    """Crude and adjusted odds ratios from a line list, by logistic regression.

    A column of more than 10 different numbers gives an odds ratio per unit, and any other one for
    each level; `per`, `categorical` and `cut` choose otherwise. With `pair` the model is
    conditional. Separated data get Firth's method. With `cluster`, `survey_weight` or
    `survey_stratum` the intervals are design-based, and `where` chooses a subpopulation.

    >>> import polars as pl
    >>> people = pl.DataFrame({"ate": [1, 1, 0, 0], "ill": [1, 0, 1, 0], "n": [60, 40, 30, 70]})
    >>> report = oddsratio.logistic(people, "ill", ["ate"], weight="n")
    >>> round(report.odds_ratio.estimate, 2)
    3.5
    """

    command = "logistic"
    recoding = RECODING | {"per", "categorical"}
    page = Page(
        "Adjusted odds ratios",
        "Each row is a person or a visit. Logistic regression.",
        main="outcome event exposure",
        folds={
            "Subgroups": "by",
            "Clusters and surveys": "cluster survey_weight survey_stratum",
            "Pairs, frequencies and counts": "pair weight totals non_events",
            "Missing values, references, bands and steps": (
                "missing keep blank non_event reference cut per categorical"
            ),
            "Names for the table": "name",
            "Study design": "design",
            "Method and level": "method firth level",
            **READING_FOLD,
        },
    )
    keyword_order = (
        "per categorical cut pair firth method event non_event reference missing keep blank weight "
        "level design sheet encoding decimal where skip_rows keep_rows strict"
    )

    outcome: str = required(
        "The column whose odds are modelled.",
        label="Outcome column",
        names_columns=True,
    )
    exposure: str | Sequence[str] = required(
        "An exposure's column. Each is adjusted for all the others.",
        takes="several",
        takes_codes=True,
        label="Exposures",
        names_columns=True,
    )
    _: KW_ONLY
    per: StepSizes = option(
        "COLUMN=UNITS: take the column as a number, with an odds ratio for each such step.",
        metavar="COLUMN=UNITS",
        in_python='Take a column as a number, with an odds ratio for each such step: {"age": 10}.',
        takes="several",
        label="Odds ratio per",
        hint="Such as age=10.",
    )
    categorical: str | Sequence[str] | None = option(
        "A column of numbers to take as levels, however many values it has.",
        takes="several",
        takes_codes=True,
        label="Take as levels",
        names_columns=True,
    )
    firth: bool = option(
        "Use Firth's penalised likelihood, even without separation.",
        takes="flag",
        label="Firth's method",
        hint="For few events. It is used anyway where the data are separated.",
    )
    method: str = option(
        "profile (the default), with likelihood-ratio p-values; or wald, with Wald's. Clusters and "
        "surveys always take wald.",
        label="Confidence intervals",
        choices=_METHODS,
        default="profile",
    )
    cluster: str | None = option(
        "Rows that share a value in this column are not independent: a person's visits, a "
        "household, or a survey's sampling unit.",
        label="Clusters",
        hint="Such as the person, where each has several rows.",
        names_columns=True,
    )
    survey_weight: str | None = option(
        "The column of a survey's sampling weights.", label="Survey weights", names_columns=True
    )
    survey_stratum: str | None = option(
        "The column of a survey's strata.", label="Survey strata", names_columns=True
    )
    by: str | None = option(
        "Also give the first exposure's odds ratio within each level of this column, and test "
        "whether they differ. The column is adjusted for.",
        label="Within each level of",
        hint="For the first exposure, with a test of interaction.",
        names_columns=True,
    )
    totals: str | None = option(
        "The column of each row's number of people. ",
        Setting("outcome"),
        " is then a count of events.",
        label="Column of totals",
        hint="Where the outcome column counts events.",
        names_columns=True,
    )
    non_events: str | None = option(
        "The column of each row's number of non-events. ",
        Setting("outcome"),
        " is then a count of events.",
        label="Column of non-events",
        hint="Instead of totals.",
        names_columns=True,
    )

    def __post_init__(self) -> None:
        object.__setattr__(self, "method", choose(self.method or "profile", _METHODS, "method"))
        super().__post_init__()


logistic = file_function_of(LogisticOptions, "logistic")
