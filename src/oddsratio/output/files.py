"""Output files: written whole or not at all, and never over the input."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from oddsratio.errors import InputError, quoted

EXTENSIONS = {"text": "txt", "markdown": "md"}


def format_of(path: Path, formats: Sequence[str]) -> str:
    """The format, among those allowed, that the file's extension names."""
    known = {f".{EXTENSIONS.get(format, format)}": format for format in formats}
    if (suffix := path.suffix.lower()) not in known:
        raise InputError(
            f"Cannot tell what to write to {quoted(path.name)}. "
            f"End its name with one of: {', '.join(known)}."
        )
    return known[suffix]


@contextmanager
def written_whole(path: Path, input_path: Path | None = None) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once the block has ended without an error."""
    try:
        if input_path and path.exists() and input_path.exists() and path.samefile(input_path):
            raise InputError(f"{path} is the input file. Choose another name for the output.")
        if path.is_dir():
            raise InputError(f"Cannot write {path}: it is a folder.")
        if path.exists() and not path.is_file():
            # A pipe or a device, which renaming would destroy.
            with path.open("wb") as stream:
                yield stream
            return
        target = path.resolve()
        draft = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.part")
        try:
            with draft.open("xb") as file:
                if target.exists():
                    draft.chmod(target.stat().st_mode)
                yield file
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from None
