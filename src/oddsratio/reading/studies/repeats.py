"""The check for studies that would be pooled twice."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import polars as pl

from oddsratio.core.doubts import Doubt
from oddsratio.core.errors import listed, quoted
from oddsratio.reading.formats.grid import ROW
from oddsratio.reading.row_doubts import row_doubt
from oddsratio.reading.tables.rivals import group_sizes

_MOST_NAMED = 3


@dataclass(frozen=True)
class Repeat:
    """Rows that may be one study, with what they share and any names that they have."""

    rows: Sequence[int]
    shared: Sequence[str]
    names: Sequence[str] = ()

    def __str__(self) -> str:
        names = f" ({listed(dict.fromkeys(map(quoted, self.names)), 4)})" if self.names else ""
        return f"Rows {listed(self.rows)}{names} have the same {listed(self.shared)}."


def same_people(rows: pl.DataFrame, labels: Sequence[str]) -> list[Repeat]:
    """Rows of counts with one name and the same group sizes. It is quick on a very long sheet."""
    sizes = group_sizes(rows)
    if not labels or sizes.n_unique() == 1 or any(rows[name].null_count() for name in labels):
        return []
    people = sizes.hstack([rows[name].alias(str(at)) for at, name in enumerate(labels)])
    repeated = people.hstack([rows[ROW]]).filter(people.is_duplicated())
    groups = repeated.group_by(people.columns, maintain_order=True).agg(ROW)[ROW].to_list()
    return [Repeat(numbers, ("name", "group sizes")) for numbers in groups]


def repeat_doubts(repeats: Sequence[Repeat], is_kept: Callable[[int], bool]) -> list[Doubt]:
    """One doubt about all the rows that repeat an earlier one, if there are any."""
    unsettled: dict[int, Repeat] = {}
    for repeat in repeats:
        for row in repeat.rows[1:]:
            if not is_kept(row):
                unsettled.setdefault(row, repeat)
    if not unsettled:
        return []
    rows, findings = sorted(unsettled), list(dict.fromkeys(map(str, unsettled.values())))
    more = f" In all, {len(rows):,} rows repeat another." if findings[_MOST_NAMED:] else ""
    finding = (
        f"{' '.join(findings[:_MOST_NAMED])}{more} They were pooled as separate studies, but one "
        "that appears twice, or shares a control group, counts double and narrows the interval."
    )
    doubt = row_doubt(
        "repeated-studies",
        finding,
        rows,
        question="Does a study appear twice?",
        skip="Keep the first",
        keep="They are separate",
        if_skipped="To keep only the first, ",
        if_kept="If they are separate, ",
    )
    return [doubt]
