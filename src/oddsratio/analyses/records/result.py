"""What `records` finds."""

from collections.abc import Mapping
from dataclasses import dataclass

from oddsratio.analyses.matched.result import MatchedResult
from oddsratio.analyses.one_table.result import OneTableResult
from oddsratio.analyses.strata.result import StrataResult
from oddsratio.analyses.trend.result import TrendResult
from oddsratio.core.doubts import Doubt
from oddsratio.core.errors import either
from oddsratio.core.frozen import Frozen
from oddsratio.core.labels import Labels
from oddsratio.core.messages import Note
from oddsratio.core.results import Result
from oddsratio.core.table import Table
from oddsratio.reading.records.names import Names


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """One `group` of the column `exposure` against its `reference`.

    table: the people in the two groups; of matched sets, only those in complete ones.
    odds_ratio: adjusted for the strata or sets, where there are any.
    adjusted: the whole analysis of those strata or sets.
    missing, missing_rows: the people and the rows left out for lack of a value.
    incomplete: the names of the matched sets left out for lack of a member.
    remarks: how the groups were formed.
    set_notes: how the matched sets were used.
    cautions: what a reader of this odds ratio should know.
    """

    exposure: str
    group: str
    reference: str
    table: Table
    odds_ratio: Result
    adjusted: StrataResult | MatchedResult | None
    missing: int
    missing_rows: int
    incomplete: tuple[str, ...]
    remarks: tuple[str, ...]
    set_notes: tuple[Note, ...]
    cautions: tuple[str, ...]

    @property
    def name(self) -> str:
        return f"{self.exposure}: {self.group} vs {self.reference}"

    @property
    def notes(self) -> tuple[str, ...]:
        return (*self.remarks, *self.set_notes, *self.cautions)


@dataclass(frozen=True, kw_only=True)
class RecordsResult(Frozen):
    """The odds ratios of a line list.

    comparisons: in the order asked for; else with the strongest evidence first.
    detail: the whole analysis of a trend or of the only comparison. None among several.
    outcome, events, non_events: the outcome's column, and how its values were counted.
    strata, pair, weight: the columns adjusted for, of matched sets, and of frequencies.
    labels: the outcome's name in sentences, and the study's design.
    names: what the report calls the columns and values, which have the file's own names here.
    rows_read: the rows of the file, apart from any that were set aside.
    passed_over: the columns that were not compared, each with the reason.
    assumed_missing: words such as NA, read as missing though nobody said so.
    notes: what was assumed in reading the file.
    doubts: where it could be read in another way.
    """

    comparisons: tuple[Comparison, ...]
    detail: OneTableResult | StrataResult | MatchedResult | TrendResult | None
    outcome: str
    events: tuple[str, ...]
    non_events: tuple[str, ...]
    strata: tuple[str, ...]
    pair: str | None
    weight: str | None
    labels: Labels
    names: Names
    rows_read: int
    passed_over: Mapping[str, Note]
    assumed_missing: tuple[str, ...]
    notes: tuple[str, ...]
    doubts: tuple[Doubt, ...]

    @property
    def event(self) -> str:
        """The events as one text, such as "1, 2 or 3"."""
        return either(self.events)
