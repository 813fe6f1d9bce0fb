"""Output files: written whole or not at all, and never over the input."""

import os
import re
import shutil
import stat
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from oddsratio.core.errors import InputError, quoted

EXTENSIONS = {"text": "txt", "markdown": "md"}

# What is half written just now, for a process that must end without unwinding.
_unfinished: set[Path] = set()


def format_of(path: Path, formats: Sequence[str]) -> str:
    """The format, among those allowed, that the file's extension names."""
    known = {f".{EXTENSIONS.get(format, format)}": format for format in formats}
    if (suffix := path.suffix.lower()) not in known:
        raise InputError(
            f"Cannot tell what to write to {quoted(path.name)}. "
            f"End its name with one of: {', '.join(known)}."
        )
    return known[suffix]


def over_the_input(path: Path) -> InputError:
    return InputError(f"{path} is the input file. Choose another name for the output.")


def check_writable(path: Path, input_path: Path | None = None) -> None:
    """Refuse what can be seen beforehand, so that no long work is done in vain."""
    with write_errors_named(path):
        if not path.exists():
            if not path.resolve().parent.is_dir():
                raise InputError(f"Cannot write {path}: there is no folder {path.parent}.")
            return
        if input_path and input_path.exists() and path.samefile(input_path):
            raise over_the_input(path)
        if path.is_dir():
            raise InputError(f"Cannot write {path}: it is a folder.")
        # Renaming over a file needs no right to write to it, and root has that right anyway.
        may_write = path.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH)
        if not may_write or not os.access(path, os.W_OK):
            raise InputError(f"Cannot write {path}: it is read-only. Choose another name.")


@contextmanager
def written_whole(path: Path, input_path: Path | None = None) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once the block has ended without an error."""
    check_writable(path, input_path)
    with write_errors_named(path):
        if path.exists() and not path.is_file():
            # A pipe or a device, which renaming would destroy.
            with path.open("wb") as stream:
                yield stream
            return
        target = path.resolve()
        draft = target.with_name(f".{target.name[:50]}.{os.urandom(4).hex()}.part")
        with _removed_afterwards(draft):
            mode = target.stat().st_mode if target.exists() else None
            with _named_when_done(draft, mode) as file:
                yield file
            draft.replace(target)


@contextmanager
def _named_when_done(draft: Path, mode: int | None) -> Iterator[BinaryIO]:
    """On Linux the file has no name until then, so a process that is killed leaves nothing."""
    nameless = None
    if sys.platform == "linux" and hasattr(os, "O_TMPFILE") and Path("/proc/self/fd").is_dir():
        with suppress(OSError):
            nameless = os.open(draft.parent, os.O_TMPFILE | os.O_WRONLY, 0o666)
    with draft.open("xb") if nameless is None else os.fdopen(nameless, "wb") as file:
        place = draft if nameless is None else Path(f"/proc/self/fd/{nameless}")
        if mode is not None:
            place.chmod(mode)
        yield file
        if nameless is not None:
            # Only when it is given a descriptor, which goes unused, does Python follow the link.
            os.link(place, draft, src_dir_fd=nameless)


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """A private temporary folder, which `remove_unfinished` knows of."""
    import tempfile

    with _removed_afterwards(folder := Path(tempfile.mkdtemp(prefix="oddsratio-"))):
        yield folder


def remove_unfinished() -> None:
    for path in list(_unfinished):
        _remove(path)


@contextmanager
def _removed_afterwards(path: Path) -> Iterator[None]:
    _unfinished.add(path)
    try:
        yield
    finally:
        _remove(path)
        _unfinished.discard(path)


def _remove(path: Path) -> None:
    with suppress(OSError):
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink()


@contextmanager
def write_errors_named(name: object) -> Iterator[None]:
    """Turn a failure to write, however a library has wrapped it, into one plain message."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        if not (reason := _system_reason(error)):
            raise
        raise InputError(f"Cannot write {name}: {reason}.") from None


def _system_reason(error: BaseException | None) -> str:
    while error is not None:
        # Polars passes on the system's error only as text.
        if found := re.search(r"([A-Z][^:(]*?)\.? \(os error \d+\)", str(error)):
            return found[1]
        if isinstance(error, PermissionError) and sys.platform == "win32":
            return f"{error.strerror}. If it is open in another program, close it there"
        if isinstance(error, OSError):
            return error.strerror or re.sub(r"^\[Errno \d+\] ", "", str(error))
        error = error.__cause__ or error.__context__
    return ""
