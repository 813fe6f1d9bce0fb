"""A finished report, and the forms that it can take."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

from oddsratio.document import Curve, Forest, Headline, Section
from oddsratio.errors import choose
from oddsratio.output.files import format_of, written_whole
from oddsratio.output.strict_json import plain, to_json
from oddsratio.results import Result

if TYPE_CHECKING:
    import polars as pl

REPORT_FORMATS = ("text", "markdown", "json", "csv", "xlsx", "parquet")
PLOT_FORMATS = ("svg", "png", "pdf")


@dataclass(frozen=True, repr=False, eq=False)
class Report:
    """An analysis with its explanation. Print it, read its figures, or save it.

    `odds_ratio` is the headline result, where there is one; `data` has all that the JSON has;
    `frame` has the rows of the CSV.
    """

    headline: Headline
    sections: Sequence[Section]
    figure: Forest | Curve
    values: Mapping[str, Any]
    rows: "pl.DataFrame | Sequence[Mapping[str, object]]"
    odds_ratio: Result | None = None
    # What was assumed or left out in reading a file, for formats that have no room to say it.
    warnings: Sequence[str] = ()
    invalid_rows: int = 0
    input_path: Path | None = None

    @cached_property
    def data(self) -> dict[str, Any]:
        return {key: plain(value) for key, value in self.values.items()}

    @cached_property
    def frame(self) -> "pl.DataFrame":
        import polars as pl

        if isinstance(self.rows, pl.DataFrame):
            return self.rows
        frame = pl.DataFrame(list(self.rows), infer_schema_length=None)
        return frame.cast({pl.Null: pl.String})

    def text(self) -> str:
        from oddsratio.output.terminal import plain_text

        return plain_text(self.headline, self.sections)

    def markdown(self) -> str:
        from oddsratio.output.markdown import markdown

        return markdown(self.headline, self.sections)

    def json(self) -> str:
        """Strict and unrounded: undefined is null, and infinite is "Infinity"."""
        return to_json(self.values, indent=2) + "\n"

    def save(self, path: str | PathLike[str]) -> None:
        """Write the report or its plot, in the format that the file's extension names."""
        format = format_of(Path(path), (*REPORT_FORMATS, *PLOT_FORMATS))
        with written_whole(Path(path), self.input_path) as file:
            self.write(file, format)

    def write(self, file: BinaryIO, format: str) -> None:
        """Write to an open binary file."""
        format = choose(format, (*REPORT_FORMATS, *PLOT_FORMATS), "format")
        if format in PLOT_FORMATS:
            from oddsratio.output.plots import draw

            draw(self.figure, file, format)
        elif format in ("text", "markdown", "json"):
            file.write(getattr(self, format)().encode(errors="replace"))
        else:
            from oddsratio.output.sheets import write_frames

            write_frames([self.frame], file, format, self.warnings)

    def __repr__(self) -> str:
        return self.text().rstrip()

    def _repr_markdown_(self) -> str:
        return self.markdown()
