"""Open any source as a grid. A file's first bytes decide its format, not its name."""

import io
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import BinaryIO, cast

import polars as pl

from oddsratio.errors import InputError
from oddsratio.reading.formats.decoding import utf8_blocks
from oddsratio.reading.formats.delimited import read_text
from oddsratio.reading.formats.frames import is_pandas, read_frame
from oddsratio.reading.formats.grid import Grid, HeaderFinder
from oddsratio.reading.formats.labelled import read_labelled
from oddsratio.reading.formats.parquet import read_parquet
from oddsratio.reading.formats.source import Source
from oddsratio.reading.formats.workbook import read_workbook

# Several blocks are in memory at once. Larger ones are no quicker.
BLOCK_BYTES = 2 << 20

_FORMATS = {
    b"PK\x03\x04": "workbook",
    b"\xd0\xcf\x11\xe0": "workbook",
    b"PAR1\x15": "Parquet file",
    b"$FL2": "SPSS file",
    b"$FL3": "SPSS file",
    b"<stata_dta>": "Stata file",
    # Before version 13: the release, the byte order, and a 1.
    **{bytes([n, order, 1]): "Stata file" for n in range(104, 116) for order in (1, 2)},
}


@contextmanager
def open_grid(source: Source, finder: HeaderFinder) -> Iterator[Grid]:
    origin = source.origin
    if isinstance(origin, pl.DataFrame | pl.LazyFrame) or is_pandas(origin):
        yield read_frame(origin)
        return
    with ExitStack() as stack:
        if source.path:
            try:
                origin = stack.enter_context(source.path.open("rb"))
            except OSError as error:
                raise InputError(f"Cannot read {source.path}: {error.strerror}.", "file") from None
        elif isinstance(origin, io.TextIOBase):
            origin = io.BytesIO(origin.read().encode())
        elif not hasattr(origin, "read"):
            raise InputError(
                "The source must be a path, an open file, or a pandas or Polars frame.", "file"
            )
        yield _read(cast(BinaryIO, origin), source, finder)


def _read(file: BinaryIO, source: Source, finder: HeaderFinder) -> Grid:
    size = None
    if file.seekable():
        position = file.tell()
        size = file.seek(0, io.SEEK_END) - file.seek(position)
    start = file.read(BLOCK_BYTES)
    kind = next((name for magic, name in _FORMATS.items() if start.startswith(magic)), None)
    if source.reading.sheet is not None and kind != "workbook":
        raise InputError("This file is not a workbook, so it has no sheets.", "sheet")
    if start.startswith(b"\x1f\x8b"):
        raise InputError("The file is compressed with gzip. Unpack it first.", "file")
    if kind is None:
        notes: list[str] = []
        blocks = utf8_blocks(_chunks(start, file, size, source), source.reading.encoding, notes)
        return read_text(blocks, finder, source.limits, notes)
    with _damage_reported(kind):
        if kind == "Parquet file":
            whole = source.path if size and source.path else io.BytesIO(start + file.read())
            sheet = read_parquet(whole, source)
            sheet.rest = _guarded(sheet.rest, kind)
            return sheet
        if kind == "workbook":
            return read_workbook(start + file.read(), source, finder)
        return read_labelled(start + file.read(), source, stata=kind == "Stata file")


def _chunks(chunk: bytes, file: BinaryIO, size: int | None, source: Source) -> Iterator[bytes]:
    done = 0
    while chunk:
        yield chunk
        done += len(chunk)
        source.progress(done / size if size else None)
        chunk = file.read(BLOCK_BYTES)


def _guarded(batches: Iterator[pl.DataFrame], kind: str) -> Iterator[pl.DataFrame]:
    with _damage_reported(kind):
        yield from batches


@contextmanager
def _damage_reported(kind: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    # Each library has its own errors for a damaged file, and some of them are plain ones.
    except (Exception, pl.exceptions.PanicException) as error:
        cause = str(error).strip().partition("\n")[0][:200] or type(error).__name__
        raise InputError(
            f"This {kind} cannot be read; it may be damaged or incomplete ({cause}).", "file"
        ) from None
