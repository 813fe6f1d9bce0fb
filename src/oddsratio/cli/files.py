"""Running an analysis of a file."""

import sys
from pathlib import Path
from typing import Any, BinaryIO

from oddsratio.analyses.common.from_file import FileAnalysis
from oddsratio.cli.destination import Destination
from oddsratio.cli.progress import progress_bar
from oddsratio.cli.saving import Saving
from oddsratio.core.errors import InputError
from oddsratio.reading.formats.source import Source


def run_file(kind: type[FileAnalysis], file: str, given: dict[str, Any]) -> int:
    """Returns the exit status."""
    origin = _standard_input() if file == "-" else Path(file)
    # The command saves further plots with its other files, so the analysis must not.
    plots = [(given.pop(name), plot) for name, plot in kind.plots.items() if given.get(name)]
    input_path = origin if isinstance(origin, Path) else None
    destination = Destination(Saving.among(given), input_path, plots)
    if not isinstance(origin, Path):
        destination.check_apart_from(origin)
    analysis = kind.typed(given)
    with progress_bar() as bar:
        source = Source(origin, progress=bar.reading, calculating=bar.calculating, name=file)
        return destination.deliver(analysis.results(source, destination.formats), bar)


def _standard_input() -> BinaryIO:
    if sys.stdin is None:
        raise InputError("Cannot read standard input: it is closed.", "file")
    return sys.stdin.buffer
