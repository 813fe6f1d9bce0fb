"""Stata and SPSS files, whose codes have labels."""

import io
from typing import Any

import polars as pl

from oddsratio.reading.formats.frames import read_frame
from oddsratio.reading.formats.grid import (
    Grid,
)
from oddsratio.reading.formats.source import Source


def read_labelled(content: bytes, source: Source, stata: bool) -> Grid:
    """Declared missing values arrive as nulls."""
    import pyreadstat

    def read(**options: object) -> Any:
        reader = pyreadstat.read_dta if stata else pyreadstat.read_sav
        return reader(
            io.BytesIO(content), output_format="polars", encoding=source.reading.encoding, **options
        )

    shape = read(metadataonly=True)[1]
    source.limits.check_shape(shape.number_rows or 0, shape.number_columns)
    frame, metadata = read()
    # These formats store whole numbers as floats.
    floats = [column for column in frame if column.dtype.is_float()]
    whole = [c.name for c in floats if ((c % 1 == 0) & (c.abs() < 2**53)).all()]
    sheet = read_frame(frame.cast(dict.fromkeys(whole, pl.Int64)))
    sheet.value_labels = {
        name: {str(code).removesuffix(".0"): label for code, label in labels.items()}
        for name, labels in metadata.variable_value_labels.items()
    }
    return sheet
