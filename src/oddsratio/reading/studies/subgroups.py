"""The column of subgroups, and each study's."""

from collections.abc import Iterator, Mapping, Sequence

from oddsratio.core import rounding
from oddsratio.core.doubts import Doubt
from oddsratio.core.errors import listed, quoted
from oddsratio.core.messages import Note
from oddsratio.reading import words
from oddsratio.reading.formats.grid import ROW, folded
from oddsratio.reading.row_doubts import row_doubt
from oddsratio.reading.sheet import Sheet
from oddsratio.reading.studies.figures import NamedCells, cell_text
from oddsratio.reading.tables.exports import analysis_columns, study_column
from oddsratio.stats.meta.study import Study

_NOT_GIVEN = "(not given)"
_MOST_LISTED = 5


def _numbering(sheet: Sheet) -> str | None:
    """The column in which RevMan 5 numbers the subgroups, which it names only in rows above."""
    columns = {folded(name): name for name in sheet.columns}
    return columns.get("subgroup number") if study_column(sheet.columns) else None


def find_column(sheet: Sheet, asked: str) -> str:
    numbering = _numbering(sheet)
    if numbering and folded(asked) == "subgroup" and "subgroup" not in map(folded, sheet.columns):
        return numbering
    return sheet.column(asked, "subgroup")


def title_of_column(sheet: Sheet, column: str) -> str:
    return "Subgroup" if column == _numbering(sheet) else column.strip()


def subgroup_names(sheet: Sheet, column: str, rows: Sequence[NamedCells]) -> list[str]:
    """Each row's subgroup. Spellings that differ only in case are one."""
    if column == _numbering(sheet):
        texts = _named_above(sheet, column, rows)
    else:
        texts = [cell_text(row[column]) for row in rows]
    spellings: dict[str, list[str]] = {}
    for text in dict.fromkeys(texts):
        spellings.setdefault(folded(text), []).append(text)
    sheet.notes += [
        Note("subgroup-spellings", f"{listed(map(quoted, each))} were taken as one subgroup.")
        for each in spellings.values()
        if len(each) > 1
    ]
    return [spellings[folded(text)][0] or _NOT_GIVEN for text in texts]


def _named_above(sheet: Sheet, column: str, rows: Sequence[NamedCells]) -> list[str]:
    """RevMan's subgroups by their headings, or failing that their numbers. 0 is no subgroup."""

    def key(row: NamedCells) -> tuple[str, ...]:
        return tuple(cell_text(row[name]) for name in (*analysis_columns(sheet.columns), column))

    studies, name = {row[ROW] for row in rows}, str(study_column(sheet.columns))
    firsts = {key(row): row for row in reversed(sheet.head.to_dicts())}
    names = {
        at: cell_text(row[name])
        for at, row in firsts.items()
        if row[ROW] not in studies and not sheet.is_skipped(row[ROW])
    }
    keys = map(key, rows)
    return ["" if at[-1] == "0" else names.get(at) or at[-1] for at in keys]


def arms_apart(
    sheet: Sheet, column: str, studies: Sequence[Study], arms: Mapping[int, Sequence[NamedCells]]
) -> Iterator[Doubt]:
    """The doubt where an arm names a subgroup other than the one that its study was given."""
    apart = [
        study
        for study in studies
        if not sheet.is_kept(study.row)
        and any(
            folded(cell_text(arm.get(column))) not in ("", folded(study.subgroup or ""))
            for arm in arms.get(study.row, ())
        )
    ]
    if not apart:
        return
    placed = listed((f"{each.name} in {quoted(each.subgroup)}" for each in apart), _MOST_LISTED)
    yield row_doubt(
        "subgroup-within-study",
        f"{quoted(column)} differs between the arms of "
        f"{rounding.counted(len(apart), 'study', 'studies')}, and one arm's value was used for "
        f"the whole study, which puts {placed}.",
        [arm[ROW] for study in apart for arm in arms[study.row]],
        question="Are these subgroups right?",
        skip="Leave them out",
        keep="They are",
    )


def settles(column: str, doubt: Doubt) -> bool:
    """Whether the rows that were doubted as separate analyses are just this column's subgroups."""
    if words.has_word(column, "analysis") and not words.has_word(column, "subgroup"):
        return False
    conditions = [text for answer in doubt.answers for text in answer.options.get("where", ())]
    return bool(conditions) and all(text.startswith(f"{column.strip()}=") for text in conditions)
