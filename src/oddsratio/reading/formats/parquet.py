"""Parquet files, streamed."""

from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

import polars as pl

from oddsratio.reading.formats.frames import grid_of_frames
from oddsratio.reading.formats.grid import Grid
from oddsratio.reading.formats.source import Source

_BATCH_CELLS, _BATCH_ROWS = 2_000_000, 125_000


def read_parquet(file: Path | BinaryIO, source: Source) -> Grid:
    scan = pl.scan_parquet(file, glob=False)
    schema, rows = scan.collect_schema(), scan.select(pl.len()).collect().item()
    source.limits.check_shape(rows, len(schema))
    step = min(_BATCH_ROWS, max(1000, _BATCH_CELLS // max(1, len(schema))))

    def batches() -> Iterator[pl.DataFrame]:
        for start in range(0, rows, step):
            yield scan.slice(start, step).collect()
            source.progress(min(1, (start + step) / rows))

    return grid_of_frames(schema, batches())
