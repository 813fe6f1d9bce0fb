"""The meta-regression on a moderator, and what limits it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from oddsratio.analyses.meta.notes import studies_counted
from oddsratio.core.errors import InputError, listed, quoted
from oddsratio.core.messages import Message, Note, Setting
from oddsratio.core.results import Result, Significance
from oddsratio.stats.meta.effects import Studies
from oddsratio.stats.meta.pooling import PoolingModel
from oddsratio.stats.meta.regression import FEWEST_STUDIES, meta_regression
from oddsratio.stats.meta.study import Study

_FEWEST_TO_TRUST = 10
# A value stands apart when it is this many times further from the rest than they are wide.
_APART = 3
_BAND_POINTS = 41


@dataclass(frozen=True, kw_only=True)
class Moderation:
    """How the studies' odds ratios change along one number.

    name, per: the moderator's column, and the step.
    odds_ratio: the ratio of odds ratios for each step.
    tau2, residual: the variance between studies that the line leaves, and its Q test.
    points: for each study in the line, its position, its value, its odds ratio and its weight.
    band: along the moderator, its value and the fitted odds ratio with its two limits.
    notes: which studies were left out of it, and why to be wary.
    """

    name: str
    per: float
    odds_ratio: Result
    tau2: float
    residual: Significance
    points: tuple[tuple[int, float, float, float], ...]
    band: tuple[tuple[float, float, float, float], ...]
    notes: tuple[Note, ...]

    @property
    def leaves_differences(self) -> bool:
        """Whether the studies still differ about the line, at the customary 5%."""
        return self.residual.p_value < 0.05

    @property
    def has_few_studies(self) -> bool:
        return len(self.points) < _FEWEST_TO_TRUST


def moderate(
    studies: Sequence[Study], arrays: Studies, model: PoolingModel, name: str, per: float
) -> Moderation:
    used = np.flatnonzero(arrays.used).tolist()
    places = [at for at in used if studies[at].moderator is not None]
    values = np.array([studies[at].moderator for at in places], dtype=float)
    if len(places) < FEWEST_STUDIES:
        raise InputError(
            f"A meta-regression takes at least {FEWEST_STUDIES} studies with an odds ratio and a "
            f"value of {quoted(name)}, and this sheet has {len(places)}.",
            "moderator",
        )
    if values.min() == values.max():
        text = f"Every study has the same value of {quoted(name)}, so it can explain nothing."
        raise InputError(text, "moderator")
    effects, is_wald = arrays.effects[np.array(places)], model.interval == "wald"
    fit = meta_regression(effects, values, per=per, wald=is_wald, level=model.level)
    if not 1e-100 < fit.ratio.lower <= fit.ratio.upper < 1e100:
        text = (
            f"A step of {per:g} is too large for the values of {quoted(name)}. Give another with "
        )
        raise InputError(Message(text, Setting("per"), "."), "per")
    along = np.linspace(values.min(), values.max(), _BAND_POINTS)
    ratios, band = (np.exp(np.clip(x, -230, 230)) for x in (effects.logs, fit.line.band(along)))
    lacking = [studies[at].name for at in used if studies[at].moderator is None]
    return Moderation(
        name=name,
        per=per,
        odds_ratio=fit.ratio,
        tau2=fit.tau2,
        residual=fit.residual,
        points=tuple(
            zip(places, values.tolist(), ratios.tolist(), fit.weights.tolist(), strict=True)
        ),
        band=tuple(zip(along.tolist(), *band.tolist(), strict=True)),
        notes=tuple(_notes(name, [studies[at] for at in places], lacking)),
    )


def _notes(name: str, fitted: Sequence[Study], lacking: Sequence[str]) -> Iterator[Note]:
    if lacking:
        yield Note(
            "moderator-missing",
            f"{quoted(name)} has no value for {studies_counted(len(lacking))}, left out of the "
            f"meta-regression but not of the average: {listed(lacking, 10)}.",
        )
    if len(fitted) < _FEWEST_TO_TRUST:
        yield Note(
            "moderator-few-studies",
            f"The meta-regression has only {studies_counted(len(fitted))}. With fewer than "
            f"{_FEWEST_TO_TRUST}, it can easily miss a real trend or find a false one.",
        )
    ordered = sorted(fitted, key=lambda study: study.moderator or 0)
    values = [study.moderator or 0 for study in ordered]
    for end, gap, rest in (
        (0, values[1] - values[0], values[-1] - values[1]),
        (-1, values[-1] - values[-2], values[-2] - values[0]),
    ):
        if gap > _APART * rest:
            yield Note(
                "moderator-apart",
                f"The slope rests largely on {ordered[end].name}, whose {quoted(name)} of "
                f"{values[end]:.12g} stands far from the others. If that is a code for a missing "
                "value, leave the cell blank.",
            )
