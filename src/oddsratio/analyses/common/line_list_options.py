"""How to read a line list, for every analysis of one."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY
from typing import TYPE_CHECKING

from oddsratio.analyses.common.from_file import FileAnalysis
from oddsratio.core.labels import DESIGNS
from oddsratio.core.options import declaration, option, required, several
from oddsratio.reading.records.instructions import (
    MODEL_OPTIONS,
    Instructions,
    by_column,
    read_blanks,
    read_cuts,
    read_weight,
)

if TYPE_CHECKING:
    from oddsratio.reading.sheet import Sheet

Values = str | int | float | Mapping[str, object] | Iterable[object] | None

RECODING = frozenset({"event", "non_event", "reference", "missing", "keep", "blank", "design"})


def _as_typed(names: Mapping[str, object]) -> Iterator[str]:
    """A column's values may also be named by a mapping of their own."""
    for column, name in names.items():
        if isinstance(name, Mapping):
            yield from _as_typed({f"{column}:{value}": text for value, text in name.items()})
        else:
            yield f"{column}={'' if name is None else name}"


@declaration
class LineListAnalysis(FileAnalysis):
    outcome: str = required("The outcome's column.", label="Outcome column", names_columns=True)
    exposure: str | Sequence[str] | None = option(
        "An exposure's column. The default is each column with a few levels.",
        takes="several",
        takes_codes=True,
        label="Exposures",
        names_columns=True,
    )
    _: KW_ONLY
    event: object = option(
        "An outcome value that is the event. Yes/no codings need no option.",
        takes="several",
        takes_codes=True,
        label="Event",
    )
    non_event: Values = option(
        "An outcome value that is a non-event. If no event is named, all the others are events.",
        takes="several",
        takes_codes=True,
        label="Non-events",
        hint="Only for an outcome with several values.",
    )
    reference: Values = option(
        "The exposure's value that the others are compared with; COLUMN=VALUE for one column "
        "alone.",
        takes="several",
        takes_codes=True,
        label="Reference",
    )
    missing: Values = option(
        "A value that means missing, such as 9, or COLUMN=VALUE.",
        takes="several",
        takes_codes=True,
        label="Values that mean missing",
        hint="Such as 9, 99. Blanks and NA always do.",
    )
    keep: Values = option(
        "A value that is real though it looks like a missing one or a total, such as region=NA; "
        "or the name of a column that does hold frequencies.",
        takes="several",
        takes_codes=True,
        label="Values that are real",
        hint="Such as NA for North America.",
    )
    blank: Values = option(
        "What an empty exposure cell means on a tick-or-blank form, such as 0; or COLUMN=VALUE.",
        takes="several",
        takes_codes=True,
        label="An empty cell means",
        hint="For tick-or-blank forms: such as 0 or no.",
    )
    cut: Values = option(
        "Bands of a number, such as age=18,50. Each includes its lower bound.",
        metavar="COLUMN=BOUNDS",
        in_python='Bands of a number, such as {"age": [18, 50]}. Each includes its lower bound.',
        takes="several",
        label="Bands",
        hint="Such as age=18,50.",
    )
    weight: str | None = option(
        'A column of frequencies, or "none" if each row is one person. Not for survey weights.',
        label="Frequencies",
        names_columns=True,
    )
    pair: str | None = option(
        "The column that identifies matched pairs or sets.",
        label="Matched sets",
        names_columns=True,
    )
    design: str | None = option(
        "cohort or case-control. The default follows the outcome's coding.",
        label="Study design",
        choices=DESIGNS,
    )
    name: str | Iterable[str] | Mapping[str, object] | None = option(
        "What to call a column or a value in tables, plots and sentences: COLUMN=TEXT, or "
        "COLUMN:VALUE=TEXT. CSV and JSON keep the file's own names.",
        in_python="What to call columns and values in tables, plots and sentences, such as "
        '{"chd": "heart disease", "sex:1": "male"}. CSV and JSON keep the file\'s own names.',
        takes="several",
        takes_codes=True,
        metavar="COLUMN=TEXT",
        label="Name",
        hint="Such as chd=heart disease, or sex:1=male.",
    )

    def __post_init__(self) -> None:
        if isinstance(self.name, Mapping):
            object.__setattr__(self, "name", list(_as_typed(self.name)))
        super().__post_init__()

    def told(self, sheet: "Sheet") -> Instructions:
        return Instructions(
            events=several(self.event),
            non_events=several(self.non_event),
            references=by_column(self.reference, sheet),
            missing=by_column(self.missing, sheet),
            kept=by_column(self.keep, sheet),
            blank=read_blanks(self.blank, sheet),
            cuts=read_cuts(self.cut, sheet),
            weight=read_weight(self.weight, sheet),
            settles_rows=self.weight is not None,
            decimal=self.decimal,
            names=list(map(str, several(self.name))),
            model_options={n: getattr(self, n) for n in MODEL_OPTIONS if n in self.declared()},
        )
