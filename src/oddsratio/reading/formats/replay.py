"""Reading a source more than once, even if it is a pipe."""

import io
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from typing import Any, BinaryIO

from oddsratio.reading.formats.archives import Joined
from oddsratio.reading.formats.options import Reading
from oddsratio.reading.formats.source import Source

# A file is short up to these sizes. So much of a pipe is held in memory.
_SHORT_BYTES, _SHORT_CELLS = 4 << 20, 250_000
# Bytes that yield no cells cost time too, as a workbook's other sheets do.
_BYTES_AS_A_CELL = 4


@dataclass(frozen=True)
class Replay:
    """A `source` to read first, and the means to read it again.

    `start` is where an open file stood. Only a long pipe `is_spent` by one reading.
    """

    source: Source
    start: int | None = None
    is_spent: bool = False

    def again(self, reading: Reading) -> Source:
        """The source from its start, with no progress shown and nothing yet taken from it."""
        if self.start is not None:
            self.source.origin.seek(self.start)
        return Source(self.source.origin, reading, self.source.limits)

    def effort(self) -> int | None:
        """What the reading that was just made cost, in cells. None if the file is not short."""
        if self.is_spent:
            return None
        size, cells, path = 0, self.source.taken.cells, self.source.path
        if self.start is not None:
            size = self.source.origin.tell() - self.start
        elif path:
            size = path.stat().st_size
        is_short = size <= _SHORT_BYTES and cells <= _SHORT_CELLS
        return cells + size // _BYTES_AS_A_CELL if is_short else None


@contextmanager
def replayed(source: Source, *, even_if_long: bool = False) -> Iterator[Replay]:
    """Holds a short pipe in memory. With `even_if_long`, a long one goes to a file with no name."""
    with ExitStack() as stack:
        origin, path = source.origin, source.path
        # What cannot be opened is left for the reader to explain.
        with suppress(OSError):
            if path and (path.is_fifo() or path.is_char_device()):
                origin = stack.enter_context(path.open("rb"))
        if isinstance(origin, io.TextIOBase):
            origin = io.BytesIO(origin.read().encode())
        # A pandas frame may have a column called "read".
        if not hasattr(origin, "read") or hasattr(origin, "columns"):
            yield Replay(source)
            return
        if not origin.seekable():
            origin = _copied(origin, stack) if even_if_long else _held_if_short(origin)
        start = origin.tell() if origin.seekable() else None
        yield Replay(replace(source, origin=origin), start, is_spent=start is None)


def _copied(pipe: BinaryIO, stack: ExitStack) -> Any:
    copy = stack.enter_context(tempfile.SpooledTemporaryFile(_SHORT_BYTES))  # noqa: SIM115
    shutil.copyfileobj(pipe, copy)
    copy.seek(0)
    return copy


def _held_if_short(pipe: BinaryIO) -> BinaryIO:
    head = io.BytesIO()
    while head.tell() <= _SHORT_BYTES and (block := pipe.read(_SHORT_BYTES // 4)):
        head.write(block)
    is_whole = head.tell() <= _SHORT_BYTES
    head.seek(0)
    if is_whole:
        return head
    rest = iter(partial(pipe.read, _SHORT_BYTES // 4), b"")
    return io.BufferedReader(Joined(chain([head.getvalue()], rest)))
