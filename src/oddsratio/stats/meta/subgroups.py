"""Each subgroup pooled on its own, with its own tau², and the test between them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from oddsratio.core.results import Significance
from oddsratio.stats.meta.effects import Effects, Studies
from oddsratio.stats.meta.heterogeneity import Heterogeneity, q_test
from oddsratio.stats.meta.pooling import PooledFit, PoolingModel, heterogeneity_under, pool_studies


@dataclass(frozen=True)
class Subgroup:
    """The studies of one subgroup, by its `name`.

    members, used: their positions among all the studies, and how many of them are pooled.
    fit, heterogeneity: of these studies alone; None where they are too few.
    """

    name: str
    members: tuple[int, ...]
    used: int
    fit: PooledFit | None
    heterogeneity: Heterogeneity | None

    @property
    def testable(self) -> bool:
        return self.fit is not None and 0 < self.fit.wald.estimate < math.inf


@dataclass(frozen=True)
class Subgroups:
    """The `groups` of studies, and whether they differ.

    test: Wald's chi-square; None unless two subgroups have a finite estimate.
    """

    groups: tuple[Subgroup, ...]
    test: Significance | None

    @property
    def differ(self) -> bool:
        """By that test, at the customary 5%."""
        return self.test is not None and self.test.p_value < 0.05


def pool_subgroups(studies: Studies, names: Sequence[str], model: PoolingModel) -> Subgroups:
    """`names` gives each study's subgroup. They come in the order of their first study."""
    positions: dict[str, list[int]] = {}
    for index, name in enumerate(names):
        positions.setdefault(name, []).append(index)
    groups = []
    for name, members in positions.items():
        part = studies[np.array(members)]
        used = int(part.used.sum())
        fit = pool_studies(part, model) if used else None
        groups.append(Subgroup(name, tuple(members), used, fit, heterogeneity_under(part, model)))
    fits = [group.fit for group in groups if group.fit and group.testable]
    if len(fits) < 2:
        return Subgroups(tuple(groups), None)
    logs = np.log([fit.wald.estimate for fit in fits])
    return Subgroups(
        tuple(groups), q_test(Effects(logs, np.square([fit.wald_error for fit in fits])))
    )
