"""The commands that read a file, made from their analyses' declared options."""

import inspect
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

from oddsratio.analyses.from_file import FileAnalysis
from oddsratio.cli.console import Destination, progress_bar
from oddsratio.cli.options import parameters_of
from oddsratio.options import Saving
from oddsratio.reading.formats.source import Source

_FILE = Parameter(
    allow_leading_hyphen=True,
    help="Text, a workbook, Parquet, Stata or SPSS; - is standard input.",
)


def file_command(kind: type[FileAnalysis]) -> Callable[..., int]:
    def command(file: str, /, **given: Any) -> int:
        # Standard input may be redirected from the very file that the output names.
        input_path = Path("/dev/stdin" if file == "-" else file)
        destination = Destination(Saving.among(given), input_path)
        analysis = kind.typed(given)
        with progress_bar() as progress:
            source = Source(
                sys.stdin.buffer if file == "-" else file, progress=progress.show, name=file
            )
            results = analysis.results(source, destination.formats)
            return destination.deliver(results, before_showing=progress.stop)

    first = inspect.Parameter(
        "file", inspect.Parameter.POSITIONAL_ONLY, annotation=Annotated[str, _FILE]
    )
    parameters = [first, *parameters_of(kind), *parameters_of(Saving)]
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    command.__annotations__ = {each.name: each.annotation for each in parameters}
    command.__name__, command.__doc__ = kind.command, kind.__doc__
    return command
