"""Reading a file as far as its rows, with no analysis."""

from dataclasses import dataclass

import polars as pl
from support import ROOT

from oddsratio.reading.formats.grid import ROW
from oddsratio.reading.formats.options import Reading
from oddsratio.reading.formats.source import Limits, Source
from oddsratio.reading.sheet import Sheet, open_sheet

CASES = ROOT / "tests" / "cases"


@dataclass
class Read:
    sheet: Sheet
    rows: list[tuple]
    numbers: list[int]

    @property
    def notes(self):
        return " ".join(self.sheet.notes)


def read(origin, limits=None, **options):
    with open_sheet(Source(origin, Reading(**options), limits or Limits())) as sheet:
        frame = pl.concat(sheet.batches())
    return Read(sheet, frame[sheet.columns].rows(), frame[ROW].to_list())
