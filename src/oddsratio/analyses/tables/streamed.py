"""Results for a sheet of tables, written as they are computed."""

from collections.abc import Sequence
from typing import BinaryIO

from oddsratio.analyses.tables import Tables
from oddsratio.analyses.tables.sheet_run import SheetRun, one_table, open_tables
from oddsratio.output.sheets import write_frames
from oddsratio.output.strict_json import doubt_values, to_json
from oddsratio.reading.formats.source import Source
from oddsratio.reading.tables.columns import asked_columns
from oddsratio.stats.methods import find_method


class Stream:
    """Writes CSV, JSON or Parquet in bounded memory. What it has to say is known afterwards."""

    def __init__(self, source: Source, options: Tables) -> None:
        self._source, self._options = source, options
        self._asked = asked_columns(options.columns, options.events, options.totals)
        self._method = find_method(options.method or "woolf").name
        self.warnings: Sequence[str] = ()
        self.doubts: Sequence[str] = ()
        self.invalid_rows = 0

    def write(self, file: BinaryIO, format: str) -> None:
        with open_tables(self._source, self._asked) as content:
            if one := one_table(content, self._options, self._asked, self._method):
                one.write(file, format)
                self.warnings = one.warnings
                return
            run = SheetRun(content, self._options, self._asked, self._method)
            if format == "json":
                _stream_json(run, file)
            else:
                write_frames(map(run.view.exported, run.batches()), file, format, ())
        self.warnings, self.invalid_rows = run.warnings, run.invalid


def _stream_json(run: SheetRun, file: BinaryIO) -> None:
    separator = '{"rows": [\n'
    for batch in run.batches():
        for row in run.view.objects(batch):
            file.write((separator + to_json(row)).encode())
            separator = ",\n"
    summary = {**run.summary, "doubts": doubt_values(run.sheet.doubts)}
    opening = '{"rows": [' if separator != ",\n" else ""
    file.write(f"{opening}\n], {to_json(summary)[1:]}\n".encode())
