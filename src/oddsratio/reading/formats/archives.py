"""gzip, zip and their kin, around one file."""

import io
import zipfile
from collections.abc import Iterator
from importlib import import_module
from pathlib import PurePosixPath
from typing import IO, Any

from oddsratio.core.errors import InputError, listed, quoted
from oddsratio.reading.formats.source import Limits

# Each is imported when it is needed, since some builds of Python lack two of them.
_MODULES = {"gzip file": "gzip", "bzip2 file": "bz2", "xz file": "lzma"}
KINDS = ("zip file", *_MODULES)


def is_plain_zip(content: bytes) -> bool:
    """Workbooks and other documents are zip files too."""
    if not content.startswith(b"PK"):
        return False
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return not {"[Content_Types].xml", "content.xml", "xl/workbook.xml"} & {*archive.namelist()}


def unpacked(kind: str, chunks: Iterator[bytes], limits: Limits, size: int) -> Iterator[bytes]:
    """The file inside, in chunks of this size. What an archive says of its size is not trusted."""
    if kind in _MODULES:
        file = import_module(_MODULES[kind]).open(io.BufferedReader(Joined(chunks)))
    else:
        file = _only_member(zipfile.ZipFile(io.BytesIO(b"".join(chunks))), limits)
    with file:
        while chunk := file.read(size):
            limits.check_unpacked(file.tell(), so_far=True)
            yield chunk


def _only_member(archive: zipfile.ZipFile, limits: Limits) -> IO[bytes]:
    members = [member for member in archive.infolist() if not _is_clutter(member)]
    if not members:
        raise InputError("The zip file holds no file.", "file")
    if len(members) > 1:
        names = listed(quoted(member.filename) for member in members)
        said = f"The zip file holds {len(members):,} files: {names}. Unpack it, and choose one."
        raise InputError(said, "file")
    if members[0].flag_bits & 1:
        raise InputError("The zip file has a password. Unpack it first.", "file")
    limits.check_unpacked(members[0].file_size)
    return archive.open(members[0])


def _is_clutter(member: zipfile.ZipInfo) -> bool:
    """Folders, and what macOS and Windows put in them."""
    path = PurePosixPath(member.filename)
    hidden = path.name.startswith(".") or path.name.lower() in ("thumbs.db", "desktop.ini")
    return member.is_dir() or hidden or "__MACOSX" in path.parts


class Joined(io.RawIOBase):
    """Chunks as a file, so that a pipe can be read as it arrives."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks, self._pending = chunks, memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        pending = self._pending or memoryview(next(self._chunks, b""))
        size = min(len(buffer), len(pending))
        buffer[:size], self._pending = pending[:size], pending[size:]
        return size
