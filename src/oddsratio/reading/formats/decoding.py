"""Bytes in any encoding, with any line ends, as blocks of whole UTF-8 lines."""

import codecs
import re
from collections.abc import Iterator

from oddsratio.errors import InputError, quoted

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# What Windows and older Macs save text in.
_CODE_PAGES = [
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874"),
    *("cp932", "gb18030", "cp949", "cp950"),
]
_LONGEST_LINE = 64 << 20


def utf8_blocks(chunks: Iterator[bytes], encoding: str | None, notes: list[str]) -> Iterator[bytes]:
    pending = b""
    for chunk in _as_utf8(chunks, encoding, notes):
        pending += chunk
        # A final CR may belong to a line end that the next chunk completes.
        whole = pending.rstrip(b"\r")
        cut = max(whole.rfind(b"\n"), whole.rfind(b"\r")) + 1
        if cut:
            yield _tidy(pending[:cut])
            pending = pending[cut:]
        elif len(pending) > _LONGEST_LINE:
            raise InputError("The file has a line of over 64 MB, so it is not a table.", "file")
    if pending := pending.rstrip(b"\x1a\r"):
        yield _tidy(pending + b"\n")


def _tidy(block: bytes) -> bytes:
    if b"\0" in block:
        raise InputError(
            "This is not a text table, a workbook, or a Parquet, Stata or SPSS file: "
            "it holds binary data.",
            "file",
        )
    if b"\r" in block:
        block = block.replace(b"\r\n", b"\n")
        if b"\r" in block:
            block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return block if block.isascii() else block.replace(codecs.BOM_UTF8, b"")


def _as_utf8(chunks: Iterator[bytes], encoding: str | None, notes: list[str]) -> Iterator[bytes]:
    decoder = None
    for index, chunk in enumerate(chunks):
        if index == 0:
            encoding = _named(encoding) if encoding else _marked(chunk)
        # Plain ASCII reads the same in every code page, so the choice can wait.
        if encoding is None and chunk.isascii():
            yield chunk
            continue
        if encoding is None:
            # The chunk may end in the middle of a character, which only more bytes can show.
            chunk += (following := next(chunks, b""))
            is_utf8 = _reads_as(chunk, "utf-8", final=not following)
            encoding = "utf-8" if is_utf8 else _code_page(chunk, notes)
        decoder = decoder or codecs.getincrementaldecoder(encoding)()
        yield _decoded(decoder, chunk, encoding)
    if decoder and encoding:
        yield _decoded(decoder, b"", encoding)


def _decoded(decoder: codecs.IncrementalDecoder, chunk: bytes, encoding: str) -> bytes:
    try:
        return decoder.decode(chunk, final=not chunk).encode()
    except UnicodeError as error:
        where = ""
        if isinstance(error, UnicodeDecodeError):
            around = error.object[max(0, error.start - 20) : error.end + 20]
            where = f", at {quoted(' '.join(around.decode(error.encoding, 'replace').split()))}"
        raise InputError(
            f"Part of the file is not valid {encoding} text{where}. Correct that part, or name "
            "the encoding with --encoding.",
            "encoding",
        ) from None


def _named(encoding: str) -> str:
    try:
        "".encode(encoding), b"    ".decode(encoding, "ignore")
    except (LookupError, ValueError):
        raise InputError(f"Unknown encoding {quoted(encoding)}.", "encoding") from None
    return encoding


def _marked(start: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    even, odd = start[0:2000:2].count(0), start[1:2000:2].count(0)
    if max(even, odd) > min(len(start), 2000) / 8 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8" if start.startswith(codecs.BOM_UTF8) else None


def _code_page(chunk: bytes, notes: list[str]) -> str:
    lines = [line for line in chunk.splitlines() if not line.isascii()][:500]
    # Read in one encoding, a mixed file would spell the same group in two ways.
    if 2 * sum(_reads_as(line, "utf-8") for line in lines) >= len(lines):
        _decoded(codecs.getincrementaldecoder("utf-8")(), chunk, "utf-8")
    sample = b"\n".join(lines)
    # Detection is poor on a few accented letters, and those nearly always mean Western Europe.
    runs = re.findall(rb"[\x80-\xff]+", sample)
    encoding = "cp1252"
    if sum(map(len, runs)) > 1.6 * len(runs) or not _reads_as(sample, encoding):
        from charset_normalizer import from_bytes

        best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
        encoding = best.encoding if best else "latin-1"
    notes.append(
        f"The file is not UTF-8, and was read as {encoding}. If letters look wrong, name its "
        "encoding with --encoding."
    )
    return encoding


def _reads_as(chunk: bytes, encoding: str, final: bool = True) -> bool:
    try:
        codecs.getincrementaldecoder(encoding)().decode(chunk, final)
    except UnicodeError:
        return False
    return True
