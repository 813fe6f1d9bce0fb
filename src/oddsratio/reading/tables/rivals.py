"""Other readings of a sheet of tables that its names or its numbers suggest."""

import re
from collections.abc import Sequence

import polars as pl

from oddsratio.core.doubts import Answer, Doubt
from oddsratio.core.errors import listed, quoted
from oddsratio.core.messages import Message
from oddsratio.reading import words
from oddsratio.reading.formats.grid import NUMERIC, PROBLEM
from oddsratio.reading.natural_reference import natural_reference
from oddsratio.reading.row_doubts import CONFIRM, doubt_between
from oddsratio.reading.sheet import Sheet
from oddsratio.reading.tables import names
from oddsratio.reading.tables.asked import COLUMNS
from oddsratio.reading.tables.cells import CELLS, cells_of
from oddsratio.reading.tables.columns import title_of
from oddsratio.reading.tables.exports import analysis_columns
from oddsratio.reading.tables.headers import CountColumns

_MOST_ANALYSES, _MOST_SPELT_OUT, _MOST_COLUMNS = 12, 4, 300


def sizes_doubt(sheet: Sheet, columns: CountColumns, rows: pl.DataFrame) -> Doubt | None:
    """For four columns given as cells, of which two are named like sizes and fit as sizes."""
    cells = cells_of(rows.filter(rows[PROBLEM].is_null()))
    titles = [re.sub(r" \(\d\)$", "", title_of(sheet, name)) for name in columns.names]
    if names.yes_at(titles[:2]) is not None:
        return None
    are_sizes = list(map(_names_size, titles))
    for size, event in ((1, 0), (0, 1)):
        is_named = all(are_sizes[size::2]) and not any(are_sizes[event::2])
        if not is_named or not len(cells) or (cells[:, size::2] < cells[:, event::2]).any():
            continue
        given, sizes = list(columns.names), listed(map(quoted, columns.names[size::2]))
        rival = {"columns": [], "events": given[event::2], "totals": given[size::2]}
        used = {"columns": [], "events": given[::2], "non_events": given[1::2]}
        return doubt_between(
            "size-columns",
            Message(COLUMNS, f" takes events and non-events, but {sizes} are named like sizes."),
            f"Are {sizes} the sizes of the groups?",
            ("If they are the groups' sizes, ", Answer("Yes", rival)),
            (CONFIRM, Answer("No", used)),
        )
    return None


def _names_size(title: str) -> bool:
    is_counted = words.has_word(title, "event", "non_event")
    return not is_counted and words.has_word(title, "size", "total", "people")


def outcomes_doubt(columns: CountColumns, labels: Sequence[str]) -> Doubt | None:
    """For two columns of fractions that were taken for groups, where the rows are named as such."""
    if natural_reference(columns.groups) is not None or columns.case_control:
        return None
    if not any(words.made_of(label, "comparator") for label in labels):
        return None
    first, second = columns.names
    one, other = (Answer(f"Outcomes: use {quoted(n)}", {"events": [n]}) for n in (first, second))
    return doubt_between(
        "outcome-columns",
        f"{quoted(first)} and {quoted(second)} were taken for two groups, but the rows are named "
        "like groups.",
        "What are the two columns?",
        ("If the columns are outcomes, choose one: for the first, ", one),
        ("", other),
        (CONFIRM, Answer("Groups", {"columns": [first, second]})),
    )


def analysis_keys(
    sheet: Sheet, rows: pl.DataFrame, labels: Sequence[str], counts: Sequence[str]
) -> list[str]:
    """The columns, if any, that divide valid rows into several analyses, such as two outcomes."""
    others = [
        name
        for name in rows.columns[:_MOST_COLUMNS]
        if name in sheet.columns and name not in counts and not rows[name].dtype.is_nested()
    ]
    varying = [name for name in others if rows[name].n_unique() > 1]
    keys = [name for name in analysis_columns(sheet.columns) if name in varying]
    return keys or _repeats_apart(rows, varying, labels)


def analyses_doubt(sheet: Sheet, rows: pl.DataFrame, keys: Sequence[str]) -> Doubt | None:
    """The doubt about pooling several analyses as one, unless the user chose them."""
    if set(keys) <= set(sheet.where):
        return None
    texts = [rows[name].cast(pl.String).fill_null("").str.strip_chars() for name in keys]
    analyses = dict.fromkeys(zip(*texts, strict=True))
    conditions = [[f"{k.strip()}={v}" for k, v in zip(keys, a, strict=True)] for a in analyses]
    first, *others = (
        Answer(", ".join(each), {"where": each}) for each in conditions[:_MOST_ANALYSES]
    )
    everything = list(dict.fromkeys(text for where in conditions for text in where))
    confirm = CONFIRM if len(everything) <= _MOST_SPELT_OUT else ""
    return doubt_between(
        "several-analyses",
        f"The rows seem to belong to {len(analyses):,} analyses, told apart by "
        f"{listed(quoted(key.strip()) for key in keys)}, and were pooled as one, which may count "
        "the same people more than once.",
        "Which analysis should be pooled?",
        ("For the first alone, ", first),
        *(("", other) for other in others),
        (confirm, Answer("All of them together", {"where": everything})),
    )


def group_sizes(rows: pl.DataFrame) -> pl.DataFrame:
    a, b, c, d = (rows[name] for name in CELLS)
    return pl.DataFrame({"first": a + b, "second": c + d})


def _repeats_apart(rows: pl.DataFrame, varying: Sequence[str], labels: Sequence[str]) -> list[str]:
    """The column that is named for the analyses, or sets apart the rows of one study."""
    sizes = group_sizes(rows)
    named = [name for name in varying if _names_analyses(rows[name])]
    # Where each study words its outcome in its own way, the rows are still one analysis.
    is_one_study = sizes.n_unique() == 1 and not any(words.has_word(n, "study") for n in varying)
    for name in named:
        if rows[name].n_unique() < rows.height or is_one_study:
            return [name]
    # Strata of one planned size come back too, and are other people.
    if sizes.n_unique() == 1:
        return []
    studies = [name for name in varying if words.has_word(name, "study")]
    for study in dict.fromkeys(studies or (*labels, *varying[:3])):
        distinct = rows[study].n_unique()
        repeats = rows.height - sizes.with_columns(study=rows[study]).n_unique()
        # One trial that comes back, with a second drug, makes no second analysis.
        is_common = repeats >= max(2, rows.height / 10, (rows.height - distinct) / 2)
        if rows[study].null_count() or not is_common:
            continue
        for name in varying:
            apart = pl.DataFrame({"study": rows[study], "key": rows[name]}).n_unique()
            # A column that is mostly empty holds remarks.
            if name == study or 2 * rows[name].null_count() > rows.height:
                continue
            if rows[name].n_unique() < rows.height and apart > distinct:
                return [name]
    return []


def _names_analyses(column: pl.Series) -> bool:
    """Whether a column is named for analyses or outcomes. Not subgroups, which are other people."""
    name = column.name
    if words.has_word(name, "subgroup"):
        return False
    cells = [str(cell) for cell in column.drop_nulls().unique().head(50)]
    if all(NUMERIC.fullmatch(cell) or words.is_missing(cell) for cell in cells):
        return words.has_word(name, "analysis") and words.made_of(name, "analysis", "identifier")
    return words.has_word(name, "analysis") or words.is_word(name, "outcome")
