"""Results to standard output or files; progress and warnings to standard error."""

import io
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO, cast

from oddsratio.analyses.from_file import Writable
from oddsratio.errors import InputError
from oddsratio.options import Saving
from oddsratio.output.files import format_of, written_whole
from oddsratio.output.report import PLOT_FORMATS, REPORT_FORMATS, Report
from oddsratio.output.terminal import lines, printable


def complain(message: str) -> None:
    print(printable(message), file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        complain(f"Note: {warning}")


class Destination:
    """Where a command's results go. Making one checks the names before any work is done."""

    def __init__(self, saving: Saving, input_path: Path | None = None) -> None:
        self.output, self.plot, self.input_path = saving.output, saving.plot, input_path
        if self.output == Path("-"):
            self.output = None
        self.format = saving.format or "text"
        if self.output and (not saving.format or self.output.suffix in (".xlsx", ".parquet")):
            self.format = format_of(self.output, REPORT_FORMATS)
        self.plot_format = format_of(self.plot, PLOT_FORMATS) if self.plot else ""
        if self.plot and self.output and self.plot.resolve() == self.output.resolve():
            raise InputError("The plot and the output need different names.")

    @property
    def formats(self) -> list[str]:
        return [self.format, self.plot_format] if self.plot else [self.format]

    @contextmanager
    def file(self) -> Iterator[BinaryIO]:
        """Standard output, too, gets all or nothing."""
        if self.output:
            with written_whole(self.output, self.input_path) as file:
                yield file
            return
        with tempfile.SpooledTemporaryFile(max_size=32 << 20) as spool:
            yield cast(BinaryIO, spool)
            spool.seek(0)
            shutil.copyfileobj(spool, sys.stdout.buffer)
            sys.stdout.flush()

    def deliver(self, report: Writable, before_showing: Callable[[], None] = lambda: None) -> int:
        on_screen = self.format == "text" and not self.output
        with ExitStack() as stack:
            if self.plot:
                plot = stack.enter_context(written_whole(self.plot, self.input_path))
                report.write(plot, self.plot_format)
            if not on_screen:
                report.write(stack.enter_context(self.file()), self.format)
            before_showing()
        if on_screen and isinstance(report, Report):
            _show(report)
        # On a terminal, the text itself has just said all this.
        if not (on_screen and sys.stdout.isatty()):
            warn(report.warnings)
        return 1 if report.invalid_rows else 0


def _show(report: Report) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    if not sys.stdout.isatty():
        print(report.text(), end="", flush=True)
        return
    from rich.console import Console

    console = Console(highlight=False)
    for line, style in lines(report, console.width):
        console.out(line, style=style)


@dataclass(frozen=True)
class ProgressBar:
    show: Callable[[float | None], None] = lambda share: None
    stop: Callable[[], None] = lambda: None


@contextmanager
def progress_bar() -> Iterator[ProgressBar]:
    if not sys.stderr.isatty():
        yield ProgressBar()
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Reading", total=None)

        def show(share: float | None) -> None:
            bar.update(task, total=None if share is None else 1, completed=share)

        yield ProgressBar(show, bar.stop)
