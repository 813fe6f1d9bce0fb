"""Rows that may not be studies of their own: repeats, and summaries with no name."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from oddsratio.core.doubts import Doubt
from oddsratio.core.errors import listed, quoted
from oddsratio.core.messages import Note
from oddsratio.reading.row_doubts import row_doubt
from oddsratio.reading.studies.repeats import Repeat, repeat_doubts
from oddsratio.reading.studies.sheet import SheetStudies, StudyRow
from oddsratio.stats.meta.effects import Studies
from oddsratio.stats.meta.heterogeneity import is_pooled_from
from oddsratio.stats.meta.repeats import same_counts, same_keys, same_results

_MOST_LISTED, _FEWEST_POOLED = 5, 3


def with_repeats(found: SheetStudies) -> list[Doubt]:
    """The doubts of the reading, and that about repeats."""
    kept = {row.study.row for row in found.rows if row.is_kept}
    same_people = found.columns.counts.repeats if found.columns.counts else []
    repeats = repeat_doubts([*_same_studies(found.rows), *same_people], kept.__contains__)
    # A row that repeats another looks like its sum too, and needs only one doubt.
    covered = _skipped_by(*repeats)
    earlier = [d for d in found.doubts if not (_skipped_by(d) and _skipped_by(d) <= covered)]
    return [*earlier, *repeats]


def _skipped_by(*doubts: Doubt) -> set[str]:
    options = (answer.options for doubt in doubts for answer in doubt.answers)
    return {n for each in options for text in each.get("skip_rows", ()) for n in text.split(",")}


def _same_studies(rows: Sequence[StudyRow]) -> list[Repeat]:
    """Studies with one name in a subgroup, the same figures, or a control group in common."""
    studies = [row.study for row in rows]
    names: list[Hashable | None] = []
    controls: list[Hashable | None] = []
    for row, study, author in zip(rows, studies, _authors(rows), strict=True):
        names.append((row.name_key, study.subgroup) if row.name_key and not study.error else None)
        controls.append((author, study.table.counts[2:]) if author and study.table else None)
    shared: dict[tuple[int, ...], list[str]] = {}
    for feature, found in (
        ("name", same_keys(names)),
        ("counts", same_counts([each.table.counts if each.table else None for each in studies])),
        ("result", same_results([each.figures for each in studies])),
    ):
        for places in found:
            shared.setdefault(tuple(places), []).append(feature)
    for places in same_keys(controls):
        same_name = len({rows[at].name_key for at in places}) == 1
        shared.setdefault(tuple(places), ["name" if same_name else "author", "counts in group 2"])
    return [
        Repeat([studies[at].row for at in twins], what, [studies[at].name for at in twins])
        for twins, what in shared.items()
    ]


def _authors(rows: Sequence[StudyRow]) -> list[str]:
    """Each name's first word, as in "Adams 2001 low dose", unless it is one such as "Centre"."""
    firsts = [row.author_key.partition(" ")[0] for row in rows]
    times = Counter(firsts)
    return [
        row.author_key if times[first] > min(len(rows) / 2, 4) else first
        for row, first in zip(rows, firsts, strict=True)
    ]


def in_several_subgroups(rows: Sequence[StudyRow]) -> Iterator[Note]:
    names = [
        rows[places[0]].study.name
        for places in same_keys(row.name_key or None for row in rows)
        if len({rows[at].study.subgroup for at in places}) > 1
    ]
    if names:
        yield Note(
            "several-subgroups",
            f"In more than one subgroup: {listed(names, _MOST_LISTED)}. Each row counts as a "
            "study, so the total and the test between subgroups hold only if the rows are "
            "different people.",
        )


def nameless_doubts(rows: Sequence[StudyRow]) -> Iterator[Doubt]:
    nameless = [row for row in rows if row.study.lacks_counts and not row.has_name]
    if 2 * len(nameless) < len(rows) and not all(row.is_kept for row in nameless):
        numbers = [row.study.row for row in nameless]
        which = f"Row {numbers[0]} has" if len(numbers) == 1 else f"Rows {listed(numbers)} have"
        yield row_doubt(
            "summary-rows",
            f"{which} a result but, unlike the rest, no name. That was pooled as a study, but may "
            "be a summary of the others.",
            numbers,
            question="Is a row with no name a study?",
            skip="A summary",
            keep="A study",
        )


def pooled_row_doubts(rows: Sequence[StudyRow], arrays: Studies) -> Iterator[Doubt]:
    """About last rows with no year in their name, whose result is that of pooling those above."""
    used = np.flatnonzero(arrays.used)
    # There may be two: one for a common effect, and one for random effects.
    for size in (2, 1):
        last, above = used[-size:], used[:-size]
        suspects = [rows[at] for at in last if _may_be_summary(rows[at], rows[0])]
        if len(suspects) < size or len(above) < _FEWEST_POOLED:
            continue
        if all(is_pooled_from(arrays.effects[above], arrays.effects[at]) for at in last[:, None]):
            names = listed(quoted(row.study.name) for row in suspects)
            yield row_doubt(
                "summary-rows",
                f"The result of {names} was pooled as a study's, but it is that of pooling the "
                "rows above, so it may be their summary.",
                [row.study.row for row in suspects],
                question="Is it a summary of the others?",
                skip="A summary",
                keep="A study",
            )
            return


def _may_be_summary(row: StudyRow, first: StudyRow) -> bool:
    """One that lacks a name where the others have one has a doubt already."""
    is_undated = row.has_name == first.has_name and not re.search(r"\d{4}", row.study.name)
    return is_undated and row.study.lacks_counts and not row.is_kept
