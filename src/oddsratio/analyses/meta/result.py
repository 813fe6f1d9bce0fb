"""What a meta-analysis found."""

from collections.abc import Mapping
from dataclasses import dataclass

from oddsratio.analyses.meta.claims import Influence, WiderPrediction
from oddsratio.analyses.meta.moderation import Moderation
from oddsratio.analyses.meta.trust import Trust
from oddsratio.core.doubts import Doubt
from oddsratio.core.frozen import Frozen
from oddsratio.core.labels import Labels
from oddsratio.core.messages import Note
from oddsratio.core.results import Result
from oddsratio.stats.explain import Absolute
from oddsratio.stats.meta.heterogeneity import Heterogeneity
from oddsratio.stats.meta.pooling import PooledFit, PoolingModel
from oddsratio.stats.meta.small_studies import FunnelFigures, SmallStudies
from oddsratio.stats.meta.study import Study
from oddsratio.stats.meta.subgroups import Subgroups


@dataclass(frozen=True, kw_only=True)
class StudyResult(Study):
    """One study, with its part in the meta-analysis.

    name, row, subgroup, moderator, input: as the sheet gives them; `input` has all its cells.
    table, printed, log_estimate, error: its result in one of three forms, or why it has none.
    odds_ratio: its own; None if its row is invalid.
    weight: its share of the pooled result, from 0 to 1.
    note: why it was left out or corrected; otherwise empty.
    """

    odds_ratio: Result | None
    weight: float
    note: str


@dataclass(frozen=True, kw_only=True, eq=False)
class MetaResult(Frozen):
    """The pooled odds ratio of several studies, how far they differ, and the checks on it.

    odds_ratio: the pooled result, by the method, interval and level in `model`.
    fit: its standard error, the tau² behind its weights, and any prediction interval.
    wider_prediction: why a prediction interval that excludes 1 may not be relied on, if so.
    heterogeneity: Q, tau² and I².
    studies: all of them, in the sheet's order. `used` of them are pooled, and `corrected` of
        those enter with 0.5 added.
    subgroups: each pooled on its own, where `subgroup_title` names a column of them.
    subgroups_differ_firmly: their difference outlasts the uncertainty that its test leaves out.
    moderator: the meta-regression, if one was asked for.
    methods: the pooled result by every method that these studies allow.
    trust: whether those methods agree, and which to go by.
    leave_one_out: the result without each study, by its position; None if that would be slow.
    influence: the studies without which the verdict changes.
    small_studies, funnel: the test of the funnel plot and its points; None under 10 studies.
    absolute: the risks that follow from a baseline risk, if one was given.
    labels, wanted: the names of the groups and the outcome, and whether the event is a good one.
    cautions: what the choice of method means for these studies, each with a `code`.
    study_notes: which studies were left out or corrected.
    columns_read, notes, doubts: where the figures were found, what was assumed or passed
        over, and what could be read in another way.
    """

    odds_ratio: Result
    model: PoolingModel
    fit: PooledFit
    wider_prediction: WiderPrediction | None
    heterogeneity: Heterogeneity
    studies: tuple[StudyResult, ...]
    used: int
    corrected: int
    subgroups: Subgroups | None
    subgroup_title: str
    subgroups_differ_firmly: bool
    moderator: Moderation | None
    methods: Mapping[PoolingModel, Result]
    trust: Trust
    leave_one_out: Mapping[int, Result] | None
    influence: Influence
    small_studies: SmallStudies | None
    funnel: FunnelFigures | None
    absolute: Absolute | None
    labels: Labels
    wanted: bool
    study_notes: tuple[str, ...]
    columns_read: tuple[str, ...]
    notes: tuple[str, ...]
    doubts: tuple[Doubt, ...]
    cautions: tuple[Note, ...] = ()
